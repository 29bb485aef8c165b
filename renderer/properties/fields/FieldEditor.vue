<script setup lang="ts">
import { computed, type Component } from 'vue';
import { hasMixedUnits, useEditing, valuesAt, type FieldProps } from '../editing';
import { absentText, type Field } from '../schema';
import DofTable from './DofTable.vue';
import FieldRow from './FieldRow.vue';
import GroupSection from './GroupSection.vue';
import ListSection from './ListSection.vue';
import NumberControl from './NumberControl.vue';
import NumbersField from './NumbersField.vue';
import OrientationControl from './OrientationControl.vue';
import ParameterValue from './ParameterValue.vue';
import PointsTable from './PointsTable.vue';
import QuantityField from './QuantityField.vue';
import SignalField from './SignalField.vue';
import SimpleControl from './SimpleControl.vue';
import VectorControl from './VectorControl.vue';

type ByType = Partial<Record<Field['type'], Component>>;

/** These draw their own labels. */
const BLOCKS: ByType = {
  group: GroupSection,
  variant: GroupSection,
  signal: SignalField,
  quantity: QuantityField,
  tuple: NumbersField,
};
const CONTROLS: ByType = { number: NumberControl, vector: VectorControl, orientation: OrientationControl };

const props = defineProps<FieldProps>();

const editing = useEditing();

const block = computed((): Component | undefined => {
  const { field, path } = props;
  if (path.at(-1) === 'dofs') return DofTable;
  if (editing.collection?.() === 'parameters' && path[0] === 'value') return ParameterValue;
  if (field.type !== 'list') return BLOCKS[field.type];
  const { item } = field;
  if (item.type === 'tuple' && item.items.length === 2) return PointsTable;
  return (item.type === 'list' ? item.item : item).type === 'number' ? NumbersField : ListSection;
});
const isWide = computed(
  () => ['vector', 'orientation'].includes(props.field.type) || props.path.at(-1) === 'description',
);
/** An empty vector has no room for its own placeholder. */
const caption = computed(() => {
  const isEmpty = props.field.type === 'vector' && valuesAt(editing, props.path).every((value) => value === undefined);
  return isEmpty && absentText(props.field) ? `${props.label}: ${absentText(props.field)}` : props.label;
});
const help = computed(() =>
  props.field.type === 'orientation' ? 'Turns about the global x, then y, then z axis.' : props.field.description,
);
</script>

<template>
  <FieldRow v-if="hasMixedUnits(editing, field, path)" :label="label" help="Select objects of one kind to edit this.">
    <span class="muted">Mixed units</span>
  </FieldRow>
  <component :is="block" v-else-if="block" v-bind="props" />
  <FieldRow v-else :label="caption" :help="help" :wide="isWide">
    <component :is="CONTROLS[field.type] ?? SimpleControl" v-bind="props" />
  </FieldRow>
</template>
