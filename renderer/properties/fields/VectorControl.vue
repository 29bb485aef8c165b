<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed } from 'vue';
import { unitLabel } from '../../../solver/model/units';
import { useProject } from '../../project/project-store';
import IconButton from '../../widgets/IconButton.vue';
import { dimensionAt, useField, valuesAt, type FieldProps } from '../editing';
import NumberInput from './NumberInput.vue';

const props = defineProps<FieldProps>();
const { editing, value, mixed, set, update } = useField<number[] | undefined>(props);
const store = useProject();
const dimension = computed(() => dimensionAt(editing, props.field, props.path));

const components = computed(() =>
  ['x', 'y', 'z'].map((name, axis) => {
    const distinct = new Set(valuesAt(editing, [...props.path, axis]) as (number | undefined)[]);
    return distinct.size > 1 ? { name, placeholder: 'Mixed' } : { name, value: [...distinct][0], placeholder: '–' };
  }),
);

function commit(axis: number, component = 0, expression?: string): void {
  const { path, label } = props;
  if (valuesAt(editing, path).includes(undefined)) {
    update((old = [0, 0, 0]) => old.with(axis, component));
    if (expression === undefined) return;
  }
  editing.apply({ path: [...path, axis], label, update: () => component, expression });
}
</script>

<template>
  <NumberInput
    v-for="(component, axis) in components"
    :key="axis"
    :value="component.value"
    :label="`${label} ${component.name}`"
    :prefix="component.name"
    :placeholder="component.placeholder"
    :dimension="dimension"
    :expression="editing.expressionAt?.([...path, axis])"
    :bindable="editing.expressionAt !== undefined"
    optional
    bare
    @commit="(typed, expression) => commit(axis, typed, expression)"
  />
  <span class="unit">{{ unitLabel(dimension ?? 'none', store.project.units) }}</span>
  <IconButton
    v-if="field.optional && (value || mixed) && editing.collection?.() !== 'parts'"
    :icon="X"
    :label="`Clear ${label}`"
    @click="set(undefined)"
  />
</template>

<style scoped>
.unit {
  min-width: 24px;
  color: var(--faint);
  font-size: 11px;
  text-align: center;
}
</style>
