<script setup lang="ts">
import { computed } from 'vue';
import { quantitySchema, TIME, type Quantity } from '../../../solver/model/fields';
import { describeQuantity, listQuantities } from '../../../solver/model/quantities-list';
import { unitLabel } from '../../../solver/model/units';
import { useProject } from '../../project/project-store';
import { useField, type FieldProps } from '../editing';
import { describeSchema, type Field } from '../schema';
import FieldRow from './FieldRow.vue';
import ReferenceSelect from './ReferenceSelect.vue';
import SimpleControl from './SimpleControl.vue';

const props = defineProps<FieldProps>();
const { value, mixed, set } = useField<Quantity>(props);
const store = useProject();
const part = (key: keyof Quantity): Field => describeSchema(quantitySchema.shape[key]);

const quantity = computed(() => value.value ?? { quantity: TIME });
const kinds = computed(() => listQuantities(store.project, quantity.value.object));
const kind = computed(() => describeQuantity(store.project, quantity.value));
const options = computed(() => [
  ...(kind.value && kind.value.relativeTo !== 'never' ? (['relativeTo'] as const) : []),
  ...(kind.value?.axes ? (['axes'] as const) : []),
]);

/** Keeps the quantity and its options as far as they still apply. */
function choose(object: string | undefined, name: string): void {
  const offered = listQuantities(store.project, object);
  const chosen = offered.find((candidate) => candidate.name === name) ?? offered.at(0);
  const { relativeTo, axes } = quantity.value;
  if (!object && chosen?.name === TIME && props.field.optional) return set(undefined);
  set({
    object,
    quantity: chosen?.name ?? name,
    relativeTo: chosen?.relativeTo === 'never' ? undefined : relativeTo,
    axes: chosen?.axes ? axes : undefined,
  });
}
</script>

<template>
  <FieldRow :label="`${label} of`" :help="field.description">
    <ReferenceSelect
      :value="quantity.object"
      :mixed="mixed"
      :label="`${label} of`"
      :refers-to="part('object').refersTo ?? []"
      none="The whole system"
      @choose="choose($event, quantity.quantity)"
    />
  </FieldRow>
  <template v-if="!mixed">
    <FieldRow :label="label">
      <select
        class="grow"
        :aria-label="label"
        :aria-invalid="!kind"
        :value="quantity.quantity"
        @change="choose(quantity.object, ($event.target as HTMLSelectElement).value)"
      >
        <option v-if="!kinds.some(({ name }) => name === quantity.quantity)" :value="quantity.quantity" disabled>
          {{ kind?.label ?? `Missing: ${quantity.quantity}` }}
        </option>
        <option v-for="each in kinds" :key="each.name" :value="each.name">
          {{ each.label }}{{ each.dimension === 'none' ? '' : ` [${unitLabel(each.dimension, store.project.units)}]` }}
        </option>
      </select>
    </FieldRow>
    <FieldRow v-for="key in options" :key="key" :label="part(key).title ?? key" :help="part(key).description">
      <SimpleControl :field="part(key)" :path="[...path, key]" :label="part(key).title ?? key" />
    </FieldRow>
  </template>
</template>
