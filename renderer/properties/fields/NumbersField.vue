<script setup lang="ts">
import { computed } from 'vue';
import { InputError } from '../../../solver/base/errors';
import { faultOf } from '../../project/validation';
import { useField, type FieldProps } from '../editing';
import { absentText } from '../schema';
import FieldRow from './FieldRow.vue';
import TextInput from './TextInput.vue';

const props = defineProps<FieldProps>();
const { value, mixed, set } = useField<number[] | number[][]>(props);
const isMatrix = computed(() => props.field.type === 'list' && props.field.item.type === 'list');
const text = computed(() => value.value?.map((row) => [row].flat().join(' ')).join(isMatrix.value ? '; ' : ' ') ?? '');
const form = computed(() =>
  isMatrix.value ? 'Numbers with spaces between them, and ; between rows.' : 'Numbers with spaces between them.',
);

function readRow(row: string): number[] {
  // A comma between digits may be a decimal mark, so it separates nothing.
  const numbers = row.split(/,?\s+/).filter(Boolean).map(Number);
  if (!numbers.every(Number.isFinite)) throw new InputError(form.value);
  return numbers;
}

function read(typed: string): number[] | number[][] | undefined {
  if (typed.trim() === '' && props.field.optional) return undefined;
  const result = isMatrix.value
    ? typed
        .split(';')
        .filter((row) => row.trim())
        .map(readRow)
    : readRow(typed);
  const fault = faultOf(props.field.schema, result);
  if (fault) throw new InputError(fault);
  return result;
}
</script>

<template>
  <FieldRow :label="label" :help="`${field.description ?? ''} ${form}`.trim()">
    <TextInput
      :text="text"
      :label="label"
      :placeholder="mixed ? 'Mixed' : absentText(field)"
      :check="(typed) => void read(typed)"
      @commit="set(read($event))"
    />
  </FieldRow>
</template>
