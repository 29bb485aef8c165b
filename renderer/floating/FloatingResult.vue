<script setup lang="ts">
import { computed } from 'vue';
import type { FloatingResult, Peak } from '../../main/api/floating-types';
import { cutRows, wrenchCells } from '../../solver/analysis/floating/wrench-text';
import { describeProblem } from '../../solver/base/errors';
import type { FixedDimension } from '../../solver/model/dimensions';
import { formatNumber, unitLabel } from '../../solver/model/units';
import { usePlayback } from '../playback/playback-store';
import { useProject } from '../project/project-store';
import { counted } from '../widgets/counted';
import FactsTable from '../widgets/FactsTable.vue';
import CutChart from './CutChart.vue';
import WrenchTable from './WrenchTable.vue';

const { result, part } = defineProps<{ result: FloatingResult; part: string; isStale: boolean }>();
const store = useProject();
const unit = (dimension: FixedDimension): string => unitLabel(dimension, store.project.units);

const facts = computed(() => {
  if (result.kind === 'motion') return {};
  const peak = (at: Peak | undefined, dimension: FixedDimension): string =>
    at ? `${formatNumber(at.value, 5)} ${unit(dimension)} at node ${at.node}` : '–';
  const common = {
    'Free motions': `${result.rigidCount} rigid, ${counted(result.mechanisms.length, 'mechanism')}`,
    'Largest displacement': peak(result.deformed.largestDisplacement, 'length'),
    'Largest von Mises stress': peak(result.deformed.largestStress, 'stress'),
  };
  if (result.kind === 'staged')
    return { ...common, Multipliers: `${result.multiplierCount}, found in ${result.iterations} iterations` };
  const [cells] = wrenchCells([result.acceleration]);
  return {
    Mass: `${formatNumber(result.mass, 5)} ${unit('mass')}`,
    'Acceleration of the centre': `${cells.slice(0, 3).join(', ')} ${unit('acceleration')}`,
    'Angular acceleration': `${cells.slice(3).join(', ')} ${unit('angularAcceleration')}`,
    ...common,
  };
});

function show(): void {
  if (result.kind === 'motion') return;
  const { shapes, vonMises } = result.deformed;
  usePlayback().showDeformation({
    title: result.kind === 'relief' ? 'Inertia relief' : 'Staged solution',
    part,
    shapes,
    vonMises,
  });
}
</script>

<template>
  <p v-for="(note, index) in result.notes" :key="index" :class="note.severity">{{ describeProblem(note) }}</p>
  <CutChart v-if="result.kind === 'motion'" :motion="result" />
  <template v-else>
    <p><button type="button" :disabled="isStale" @click="show">Show deformation and stress</button></p>
    <FactsTable class="facts" label="Result" :facts="facts" />
  </template>
  <template v-if="result.kind === 'staged'">
    <p class="muted">The principal forces follow from equilibrium alone. Flexibility adds the correction.</p>
    <WrenchTable
      label="Forces in the cuts"
      :heads="['Cut', 'Stage']"
      :rows="cutRows(result.cuts)"
      :units="store.project.units"
    />
  </template>
</template>

<style scoped>
table.facts {
  max-width: 480px;
}
</style>
