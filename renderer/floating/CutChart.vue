<script setup lang="ts">
import { computed, ref } from 'vue';
import type { PartitionedMotion } from '../../solver/analysis/floating/staged-mesh';
import { describeCut } from '../../solver/analysis/floating/wrench-text';
import { unitLabel } from '../../solver/model/units';
import LineChart from '../plots/LineChart.vue';
import { useProject } from '../project/project-store';

const MOST_CURVES = 8;
/** Of a curve's peak. */
const ALIKE = 1e-6;

const { motion } = defineProps<{ motion: PartitionedMotion }>();
const store = useProject();
const quantity = ref<'force' | 'moment'>('force');

/** The two sides of a cut that has no load of its own give one curve, so the second is left out. */
const curves = computed(() => {
  const first = quantity.value === 'force' ? 0 : 3;
  const all = motion.cuts.map((cut) => {
    const y = cut.wrenches.map((wrench) => Math.hypot(...wrench.slice(first, first + 3)));
    const sides = JSON.stringify([cut.substructure, ...cut.neighbours].sort());
    return { label: describeCut(cut), x: motion.times, y, sides, peak: Math.max(...y) };
  });
  const repeats = ({ sides, y, peak }: (typeof all)[number], index: number): boolean =>
    all
      .slice(0, index)
      .some((other) => other.sides === sides && other.y.every((value, k) => Math.abs(value - y[k]) <= ALIKE * peak));
  return all.filter((curve, index) => !repeats(curve, index)).sort((a, b) => b.peak - a.peak);
});
</script>

<template>
  <p class="row">
    <select v-model="quantity" aria-label="Quantity in the cuts">
      <option value="force">Force</option>
      <option value="moment">Moment</option>
    </select>
    <span v-if="curves.length > MOST_CURVES" class="muted">
      The {{ MOST_CURVES }} most loaded of {{ curves.length }} cuts.
    </span>
    <span v-else-if="curves.length === 0" class="muted"
      >The part is in one piece, and nothing holds it: it has no cut.</span
    >
  </p>
  <div class="chart">
    <LineChart
      :series="curves.slice(0, MOST_CURVES)"
      x-label="Time (s)"
      :y-label="`Size of the ${quantity} (${unitLabel(quantity, store.project.units)})`"
    />
  </div>
</template>

<style scoped>
.chart {
  display: flex;
  flex-direction: column;
  height: 270px;
}
</style>
