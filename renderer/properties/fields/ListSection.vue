<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import { displayName } from '../../../solver/model/project';
import { freshId } from '../../project/objects';
import { useProject } from '../../project/project-store';
import IconButton from '../../widgets/IconButton.vue';
import { defaultValue, UNCHOSEN } from '../defaults';
import { useField, type FieldProps } from '../editing';
import type { FieldOf } from '../schema';
import FieldRow from './FieldRow.vue';
import FoldingSection from './FoldingSection.vue';
import GroupBody from './GroupBody.vue';
import SimpleControl from './SimpleControl.vue';

const PAGE = 30;

const props = defineProps<FieldProps<FieldOf<'list'>>>();
const { value, mixed, set, setShifted } = useField<unknown[]>(props);
const store = useProject();
const section = useTemplateRef('section');
const items = computed(() => value.value ?? []);
const limit = ref(PAGE);
/** An item that was just added starts open. */
const added = ref(-1);
const canRemove = computed(
  () => items.value.length > props.field.least || (props.field.optional && items.value.length === 1),
);

function titleOf(item: unknown, index: number): string {
  const { name, triad, set: setName } = item as Record<string, string | undefined>;
  const target = store.objects.get(triad ?? '');
  const own = target ? displayName(target.object) : (name ?? setName);
  return own && own !== UNCHOSEN ? own : `${props.field.item.title ?? 'Entry'} ${index + 1}`;
}

function add(): void {
  const { project } = store;
  const item = defaultValue(props.field.item, '', { project });
  const isCurve = props.path.at(-1) === 'curves';
  added.value = items.value.length;
  limit.value = Math.max(limit.value, added.value + 1);
  set([
    ...items.value,
    isCurve ? { ...(item as object), id: freshId(project, 'curve'), name: `Curve ${added.value + 1}` } : item,
  ]);
  section.value?.unfold();
}

function remove(index: number): void {
  const rest = items.value.toSpliced(index, 1);
  setShifted(rest.length === 0 && props.field.optional ? undefined : rest, { at: index, by: -1 });
}
</script>

<template>
  <FoldingSection
    ref="section"
    :title="mixed ? `${label} (mixed)` : label"
    :help="field.description"
    :empty="items.length === 0"
  >
    <template #actions>
      <IconButton
        :icon="Plus"
        :label="`Add to ${label}`"
        :disabled="mixed || items.length >= field.most"
        @click="add"
      />
    </template>
    <template v-for="(item, index) in items.slice(0, limit)" :key="index">
      <FoldingSection
        v-if="field.item.type === 'group' || field.item.type === 'variant'"
        :title="titleOf(item, index)"
        :closed="items.length > 1 && index !== added"
      >
        <template #actions>
          <IconButton
            :icon="X"
            :label="`Remove ${titleOf(item, index)}`"
            :disabled="!canRemove"
            @click="remove(index)"
          />
        </template>
        <GroupBody :field="field.item" :path="[...path, index]" :label="label" />
      </FoldingSection>
      <FieldRow v-else label="" wide>
        <SimpleControl
          :field="field.item"
          :path="[...path, index]"
          :label="`${field.item.title ?? label} ${index + 1}`"
        />
        <IconButton :icon="X" :label="`Remove entry ${index + 1}`" :disabled="!canRemove" @click="remove(index)" />
      </FieldRow>
    </template>
    <button v-if="items.length > limit" class="quiet" @click="limit += 10 * PAGE">
      {{ items.length - limit }} more
    </button>
  </FoldingSection>
</template>
