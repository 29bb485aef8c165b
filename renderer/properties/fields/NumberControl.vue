<script setup lang="ts">
import { dimensionAt, useField, type FieldProps } from '../editing';
import { absentText } from '../schema';
import NumberInput from './NumberInput.vue';

const props = defineProps<FieldProps>();
const { editing, value, mixed, set } = useField<number>(props);
</script>

<template>
  <NumberInput
    :value="value"
    :label="label"
    :dimension="dimensionAt(editing, field, path)"
    :expression="editing.expressionAt?.(path)"
    :bindable="editing.expressionAt !== undefined"
    :optional="field.optional"
    :schema="field.schema"
    :placeholder="mixed ? 'Mixed' : absentText(field)"
    @commit="set"
  />
</template>
