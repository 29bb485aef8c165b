<script setup lang="ts">
import { computed } from 'vue';
import type { z } from 'zod';
import { InputError } from '../../../solver/base/errors';
import type { FixedDimension } from '../../../solver/model/dimensions';
import { formatNumber, unitLabel } from '../../../solver/model/units';
import { parseEntry, type Entry } from '../../../solver/model/units-entry';
import { knownParameters } from '../../project/bindings';
import { useProject } from '../../project/project-store';
import { faultOf } from '../../project/validation';
import TextInput from './TextInput.vue';

const DEGREE = Math.PI / 180;

const props = defineProps<{
  value?: number;
  label: string;
  dimension?: FixedDimension;
  /** What the number is bound to. */
  expression?: string;
  bindable?: boolean;
  optional?: boolean;
  schema?: z.ZodType;
  /** Leaves out the unit, which the caller shows. */
  bare?: boolean;
}>();
const emit = defineEmits<{ commit: [value: number | undefined, expression?: string] }>();
const store = useProject();

const isAngle = computed(() => props.dimension === 'angle');
const shownIn = computed(() => (isAngle.value ? DEGREE : 1));
const unit = computed(() => (isAngle.value ? '°' : unitLabel(props.dimension ?? 'none', store.project.units)));
const shown = (value: number, digits?: number): string => formatNumber(value / shownIn.value, digits);
const written = (digits: number): string =>
  props.expression ?? (props.value === undefined ? '' : shown(props.value, digits));
/** Short enough that a narrow box never cuts off an exponent. */
const text = computed(() => (written(6).length > 9 && !props.expression ? written(4) : written(6)));
const suffix = computed(() => {
  if (props.bare) return '';
  return props.expression && props.value !== undefined ? `= ${shown(props.value, 4)} ${unit.value}` : unit.value;
});

function read(typed: string): Entry | undefined {
  if (typed.trim() === '' && props.optional) return undefined;
  if (typed.trim() === '') throw new InputError('Enter a number.');
  const { project } = store;
  const parameters = knownParameters(project);
  const entry = parseEntry(typed, {
    units: project.units,
    dimension: props.dimension,
    parameters,
    shownIn: shownIn.value,
  });
  if (entry.expression && !props.bindable) throw new InputError('This field cannot follow a parameter.');
  const fault = props.schema && faultOf(props.schema, entry.value);
  if (fault) throw new InputError(fault);
  return entry;
}

function check(typed: string): string | undefined {
  const entry = read(typed);
  return entry && Number.isNaN(Number(typed)) ? `= ${shown(entry.value)} ${unit.value}` : undefined;
}

function commit(typed: string): void {
  const entry = read(typed);
  emit('commit', entry?.value, entry?.expression);
}
</script>

<template>
  <TextInput
    :class="{ bound: expression }"
    :text="text"
    :full-text="written(12)"
    :label="label"
    :suffix="suffix"
    :check="check"
    @commit="commit"
  />
</template>

<style scoped>
.bound {
  color: var(--accent);
}
</style>
