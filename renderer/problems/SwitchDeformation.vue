<script setup lang="ts">
import { computed } from 'vue';
import type { Problem } from '../../solver/base/errors';
import { useProject } from '../project/project-store';

const { problem } = defineProps<{ problem: Problem }>();
const store = useProject();
const label = computed(() => (problem.switchTo === 'fullNonlinear' ? 'Make full nonlinear' : 'Make nonlinear'));
const isOffered = computed(() =>
  store.project.parts.some(
    (part) => part.id === problem.object && part.kind === 'fe' && part.deformation !== problem.switchTo,
  ),
);

function apply(): void {
  store.edit(label.value, ({ parts }) => {
    for (const part of parts) if (part.id === problem.object && part.kind === 'fe') part.deformation = problem.switchTo;
  });
}
</script>

<template>
  <button v-if="isOffered" @click="apply">{{ label }}</button>
</template>

<style scoped>
button {
  margin: 0 0 4px 34px;
}
</style>
