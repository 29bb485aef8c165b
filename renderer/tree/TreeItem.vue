<script setup lang="ts">
import { ChevronDown, ChevronRight, Eye, EyeOff, Folder } from '@lucide/vue';
import { computed } from 'vue';
import type { Collection } from '../../solver/model/fields';
import { useProblems } from '../problems/problems-store';
import { COLLECTION_ICONS } from '../project/icons';
import { useSelection } from '../project/selection-store';
import IconButton from '../widgets/IconButton.vue';
import SeverityIcon from '../widgets/SeverityIcon.vue';
import type { TreeRow } from './rows';

const DRAWN: Collection[] = ['parts', 'beams', 'joints', 'springs', 'dampers', 'loads', 'triads'];

const { row } = defineProps<{ row: TreeRow }>();
const selection = useSelection();
const problems = useProblems();

const isFolder = computed(() => row.open !== undefined);
const hidden = computed(() => row.ids.every((id) => selection.hidden.has(id)));
const problem = computed(() => {
  const id = row.open ? undefined : row.ids.find((candidate) => problems.byObject.has(candidate));
  return problems.byObject.get(id ?? '')?.[0];
});
</script>

<template>
  <div
    class="item row"
    role="treeitem"
    :class="{ hidden, top: row.depth === 0 }"
    :style="{ paddingLeft: `${4 + 14 * row.depth}px` }"
    :aria-label="row.label"
    :aria-level="row.depth + 1"
    :aria-expanded="row.open"
    :aria-selected="isFolder ? undefined : selection.selected.has(row.ids[0])"
    :title="problem?.message ?? row.label"
    @pointerenter="selection.hovered = isFolder ? undefined : row.ids[0]"
    @pointerleave="selection.hovered = undefined"
  >
    <component :is="row.open ? ChevronDown : ChevronRight" v-if="isFolder" :size="14" class="muted" />
    <component
      :is="isFolder ? Folder : COLLECTION_ICONS[row.collection]"
      v-if="row.depth > 0"
      :size="14"
      class="muted"
    />
    <slot>
      <span class="clip">{{ row.label }}</span>
      <span class="detail clip">{{ isFolder ? row.ids.length : row.detail }}</span>
      <SeverityIcon v-if="problem" :severity="problem.severity" />
      <IconButton
        v-if="DRAWN.includes(row.collection)"
        tabindex="-1"
        :icon="hidden ? EyeOff : Eye"
        :label="hidden ? 'Show' : 'Hide'"
        @click.stop="selection.setHidden(row.ids, !hidden)"
        @dblclick.stop
      />
    </slot>
  </div>
</template>

<style scoped>
.item {
  gap: 5px;
  height: 22px;
  padding-right: 4px;
}
.item:hover {
  background: var(--hover);
}
.item[aria-selected='true'] {
  background: var(--selected);
}
.top {
  font-weight: 600;
}
.hidden {
  color: var(--faint);
}
.detail {
  flex: 1 1 0;
  color: var(--faint);
  font-size: 11px;
  font-weight: 400;
}
.item > button {
  height: 20px;
}
.item:not(:hover, .hidden) > button {
  display: none;
}
</style>
