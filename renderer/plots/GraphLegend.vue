<script setup lang="ts">
import { TriangleAlert, X } from '@lucide/vue';
import { formatNumber } from '../../solver/model/units';
import IconButton from '../widgets/IconButton.vue';
import { pointAt } from './chart/series';
import type { GraphLine } from './use-graph';

const { instant = undefined } = defineProps<{
  lines: GraphLine[];
  shown: GraphLine[];
  crowded: boolean;
  instant?: number;
}>();
defineEmits<{ toggle: [line: GraphLine] }>();

function reading(line: GraphLine): string {
  const point = instant === undefined ? undefined : pointAt(line, instant);
  return point ? `${formatNumber(point[1], 5)} ${line.unit}` : '';
}
</script>

<template>
  <ul class="legend" aria-label="Curves">
    <li v-if="crowded" class="muted crowded">Too many units for one chart. Click a faint curve to bring it in.</li>
    <li v-for="line in lines" :key="line.key" class="row" :class="{ off: !shown.includes(line), other: line.dashed }">
      <button
        class="quiet grow"
        role="switch"
        :aria-checked="shown.includes(line)"
        :title="line.failure ?? line.label"
        @click="$emit('toggle', line)"
      >
        <i :style="{ borderColor: line.colour }" />
        <span class="clip grow">{{ line.label }}</span>
        <TriangleAlert v-if="line.failure" class="warning" :size="13" :aria-label="line.failure" />
        <span v-else class="reading muted" :style="{ width: `${11 + line.unit.length}ch` }">{{ reading(line) }}</span>
      </button>
      <IconButton v-if="line.remove" :icon="X" :label="`Remove ${line.label}`" @click="line.remove" />
    </li>
  </ul>
</template>

<style scoped>
.legend {
  flex: none;
  min-width: 150px;
  max-width: 36%;
  margin: 0;
  padding: 4px 2px;
  overflow-y: auto;
  border-left: 1px solid var(--border);
  list-style: none;
}
li {
  position: relative;
}
li button {
  height: 21px;
  text-align: left;
}
i {
  flex: none;
  width: 12px;
  border-top: 2px solid;
}
.other i {
  margin-left: 8px;
  border-top-style: dotted;
}
.off {
  opacity: 0.45;
}
.crowded {
  width: 0;
  min-width: 100%;
  padding: 0 6px 2px;
  font-size: 11px;
}
.reading {
  display: flex;
  flex: none;
  justify-content: flex-end;
  font-size: 11px;
  font-variant-numeric: tabular-nums;
}
li .icon {
  position: absolute;
  right: 0;
  background-color: var(--panel);
  opacity: 0;
}
li:hover .icon,
li .icon:focus-visible {
  opacity: 1;
}
</style>
