<script setup lang="ts">
import { computed } from 'vue';
import type { Parameter } from '../../../solver/model/parameters';
import { knownParameters } from '../../project/bindings';
import { useProject } from '../../project/project-store';
import { useField, type FieldProps } from '../editing';
import FieldRow from './FieldRow.vue';
import NumberInput from './NumberInput.vue';

const props = defineProps<FieldProps>();
const { editing, value, mixed, set } = useField<Parameter['value']>(props);
const store = useProject();
const parameter = computed(() => editing.roots()[0] as Parameter | undefined);
const number = computed(() =>
  typeof value.value === 'string' ? knownParameters(store.project).get(parameter.value?.name ?? '') : value.value,
);
</script>

<template>
  <FieldRow :label="label" :help="field.description">
    <NumberInput
      :value="number"
      :label="label"
      :dimension="parameter?.dimension"
      :expression="typeof value === 'string' ? value : undefined"
      :placeholder="mixed ? 'Mixed' : ''"
      bindable
      @commit="(typed, expression) => set(expression ?? typed)"
    />
  </FieldRow>
</template>
