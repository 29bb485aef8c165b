<script setup lang="ts">
import { computed } from 'vue';
import { describeProblem } from '../../../solver/base/errors';
import { formatNumber, unitLabel } from '../../../solver/model/units';
import { useProject } from '../../project/project-store';
import { counted } from '../../widgets/counted';
import type { MeshFacts } from './mesh-facts';
import FactsTable from '../../widgets/FactsTable.vue';

const { facts } = defineProps<{ facts: MeshFacts; withNotes?: boolean }>();
const store = useProject();

const rows = computed(() => {
  if (!facts.geometry) return { Size: '…', Mass: '…', Mesh: '…' };
  const { bounds, mass, nodeCount, elementCount } = facts.geometry;
  const { units } = store.project;
  const sizes = bounds.max.map((value, axis) => formatNumber(value - bounds.min[axis], 4));
  return {
    Size: `${sizes.join(' × ')} ${units.length}`,
    Mass: `${formatNumber(mass, 5)} ${unitLabel('mass', units)}`,
    Mesh: `${counted(nodeCount, 'node')}, ${counted(elementCount, 'element')}`,
  };
});
</script>

<template>
  <p v-if="facts.failure" class="error" role="alert">{{ facts.failure }}</p>
  <FactsTable v-else label="The mesh" :facts="rows" />
  <template v-if="withNotes">
    <p v-for="(note, index) in facts.geometry?.notes" :key="index" :class="note.severity">
      {{ describeProblem(note) }}
    </p>
  </template>
</template>

<style scoped>
table {
  margin: 4px 0;
}
table.data :is(th, td) {
  padding: 0;
}
</style>
