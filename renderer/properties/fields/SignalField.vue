<script setup lang="ts">
import { SquareFunction } from '@lucide/vue';
import { computed } from 'vue';
import { real, TIME, type Signal } from '../../../solver/model/fields';
import IconButton from '../../widgets/IconButton.vue';
import { dimensionAt, useField, valuesAt, type FieldProps } from '../editing';
import { describeSchema } from '../schema';
import FieldRow from './FieldRow.vue';
import NumberControl from './NumberControl.vue';
import ReferenceSelect from './ReferenceSelect.vue';

const props = defineProps<FieldProps>();
const { editing, update } = useField<Signal | undefined>(props);
const signals = computed(() => valuesAt(editing, props.path) as (Signal | undefined)[]);
const varies = computed(() => signals.value.every((signal) => typeof signal === 'object'));
const sources = computed(() => [
  ...new Set(signals.value.map((signal) => (typeof signal === 'object' ? signal.source : ''))),
]);

const FACTOR = describeSchema(real('Scale', 'none', 'Absent: 1.').optional());
const offset = computed(() => {
  const dimension = dimensionAt(editing, props.field, props.path) ?? 'none';
  return describeSchema(real('Offset', dimension, 'Absent: 0.').optional());
});

/** A constant becomes the scale of its source, and back. */
function toggle(): void {
  const toConstant = varies.value;
  update((old) => {
    if (typeof old === 'object') return toConstant ? (old.scale ?? 1) : old;
    return old ? { source: TIME, scale: old } : { source: TIME };
  });
}

function chooseSource(source = TIME): void {
  editing.apply({ path: [...props.path, 'source'], label: props.label, update: () => source });
}
</script>

<template>
  <FieldRow :label="label" :help="field.description">
    <ReferenceSelect
      v-if="varies"
      :value="sources.length === 1 ? sources[0] : undefined"
      :mixed="sources.length > 1"
      :label="`${label} source`"
      :refers-to="['functions', 'sensors', 'blocks']"
      @choose="chooseSource"
    />
    <NumberControl v-else :field="field" :path="path" :label="label" />
    <IconButton :icon="SquareFunction" :label="`Take ${label} from a function`" :pressed="varies" @click="toggle" />
  </FieldRow>
  <template v-if="varies">
    <FieldRow label="times" class="term">
      <NumberControl
        :field="{ ...FACTOR, dimension: undefined }"
        :path="[...path, 'scale']"
        :label="`${label} scale`"
      />
    </FieldRow>
    <FieldRow label="plus" class="term">
      <NumberControl :field="offset" :path="[...path, 'offset']" :label="`${label} offset`" />
    </FieldRow>
  </template>
</template>

<style scoped>
.term :deep(.label) {
  text-align: right;
}
</style>
