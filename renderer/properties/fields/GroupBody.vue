<script setup lang="ts">
import { computed, ref } from 'vue';
import type { FieldPath } from '../../../solver/model/references';
import { useProject } from '../../project/project-store';
import { asKind } from '../defaults';
import { isRotationAt, useField, valuesAt } from '../editing';
import LawPreview from '../previews/LawPreview.vue';
import { sharedFields, without, type Field } from '../schema';
import FieldRow from './FieldRow.vue';

/** Optional fields that few models need. They wait behind "More" until they have a value. */
const RARE = new Set([
  ...['stiffnessFunction', 'coefficientFunction', 'scale', 'compressionScale', 'freeLengthChange', 'yield', 'failure'],
  ...['followsSpring', 'stiffnessDamping', 'excites', 'dofAxes', 'frame', 'massScale', 'stiffnessScale', 'massMatrix'],
  ...['coupledTranslations', 'coupledRotations', 'timeStepFrom', 'outputStart', 'quasiStaticUntil', 'gravityScale'],
  ...['positionTolerance', 'bearingSpacing', 'loadFactor', 'normalLoad', 'xy', 'xz', 'yz', 'line', 'loadCases'],
]);
const BLOCKS: Field['type'][] = ['group', 'variant', 'list'];

const props = defineProps<{ field: Field; path: FieldPath; label: string; omit?: readonly string[] }>();
const { editing, update } = useField<unknown>(props);
const store = useProject();
const showRare = ref(false);

const kinds = computed(() => [...new Set(valuesAt(editing, [...props.path, 'kind']))]);
const entries = computed(() => {
  const fields = without(sharedFields(props.field, valuesAt(editing, props.path)), props.omit ?? []);
  const all = Object.entries(fields).filter(
    ([key, { type }]) => type !== 'constant' && !(type === 'text' && ['id', 'group'].includes(key)),
  );
  return all.map(([key, field]) => {
    const path = [...props.path, key];
    const isRare = field.optional && RARE.has(key) && valuesAt(editing, path).every((value) => value === undefined);
    return { key, field, path, isRare, isBlock: BLOCKS.includes(field.type) };
  });
});
const rareCount = computed(() => entries.value.filter(({ isRare }) => isRare).length);
const shown = computed(() =>
  entries.value
    .filter(({ isRare }) => !isRare || showRare.value || rareCount.value < 2)
    .sort((a, b) => Number(a.isBlock) - Number(b.isBlock)),
);

function changeKind(event: Event): void {
  const { field, path } = props;
  const context = { project: store.project, isRotation: isRotationAt(editing, path) };
  if (field.type === 'variant') update((old) => asKind(field, old, (event.target as HTMLSelectElement).value, context));
}
</script>

<template>
  <FieldRow
    v-if="field.type === 'variant' && !omit?.includes('kind')"
    label="Kind"
    :help="field.kinds[String(kinds[0])]?.description"
  >
    <select class="grow" :aria-label="`${label} kind`" :value="kinds.length > 1 ? '' : kinds[0]" @change="changeKind">
      <option v-if="kinds.length > 1" value="" disabled>Mixed</option>
      <option v-for="(group, kind) in field.kinds" :key="kind" :value="kind">{{ group.title }}</option>
    </select>
  </FieldRow>
  <FieldEditor
    v-for="entry in shown"
    :key="entry.key"
    :field="entry.field"
    :path="entry.path"
    :label="entry.field.title ?? entry.key"
  />
  <button v-if="rareCount > 1" class="quiet more" :aria-expanded="showRare" @click="showRare = !showRare">
    {{ showRare ? 'Fewer options' : `${rareCount} more options` }}
  </button>
  <LawPreview :path="path" />
</template>

<style scoped>
button.more {
  height: 20px;
  margin: 2px 0 2px -3px;
  padding: 0 2px;
  color: var(--accent);
  font-size: 11px;
}
</style>
