<script setup lang="ts">
import { Compass } from '@lucide/vue';
import { computed } from 'vue';
import type { Vector3 } from '../../../solver/base/geometry';
import type { Orientation } from '../../../solver/model/fields';
import { DIRECTIONS } from '../../building/directions';
import type { Command } from '../../commands/registry';
import DropMenu from '../../widgets/DropMenu.vue';
import IconButton from '../../widgets/IconButton.vue';
import { anglesOf, orientationOf } from '../angles';
import { useField, type FieldProps } from '../editing';
import NumberInput from './NumberInput.vue';

const props = defineProps<FieldProps>();
const { value, mixed, set, update } = useField<Orientation | undefined>(props);
const angles = computed(() => (mixed.value ? [] : anglesOf(value.value)));

function commit(axis: number, angle = 0): void {
  update((old) => orientationOf(anglesOf(old).with(axis, angle) as Vector3));
}

function shortcuts(): Command[] {
  return Object.entries(DIRECTIONS).map(([name, z]) => ({ id: name, title: `z along ${name}`, run: () => set({ z }) }));
}
</script>

<template>
  <NumberInput
    v-for="(name, axis) in ['x', 'y', 'z']"
    :key="name"
    :value="angles[axis]"
    :label="`${label} about ${name}`"
    :prefix="name"
    :placeholder="mixed ? 'Mixed' : ''"
    dimension="angle"
    optional
    @commit="commit(axis, $event)"
  />
  <DropMenu :commands="shortcuts"><IconButton :icon="Compass" label="Align the z axis" /></DropMenu>
</template>
