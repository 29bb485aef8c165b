<script setup lang="ts">
import { computed } from 'vue';
import type { HotSpot, HotSpotDetail } from '../../main/api/post-types';
import { withUnit } from '../../solver/model/quantity-labels';
import { formatNumber } from '../../solver/model/units';
import { usePlayback } from '../playback/playback-store';
import LineChart from '../plots/LineChart.vue';
import { useProject } from '../project/project-store';
import { resultAxis } from '../results/axis';
import { useResults } from '../results/results-store';
import RainflowMatrix from './RainflowMatrix.vue';

const { spot, detail, unit } = defineProps<{ spot: HotSpot; detail: HotSpotDetail; unit: string }>();
const [playback, results] = [usePlayback(), useResults()];

const series = computed(() =>
  detail.histories.map(({ run, repeats, damage, times, stress }) => ({
    label: `${results.runs.find(({ id }) => id === run)?.name ?? run} × ${repeats}: damage ${formatNumber(damage, 3)}`,
    x: times,
    y: stress,
  })),
);
const axis = computed(() => resultAxis(results.current?.stored?.project ?? useProject().project));
</script>

<template>
  <section :aria-label="`Hot spot at node ${spot.node}`">
    <p class="muted">
      Node {{ spot.node }}: {{ formatNumber(detail.cycleCount) }} cycles, equal on slope
      {{ detail.equivalent.slope }} to {{ formatNumber(detail.equivalent.cycles) }} of range
      {{ formatNumber(detail.equivalent.range, 3) }} {{ unit }}
    </p>
    <div class="chart">
      <LineChart
        :series="series"
        :no-legend="series.length === 1"
        :x-label="withUnit(axis.label, axis.unit)"
        :y-label="withUnit('Stress', unit)"
        :cursor="playback.time"
        @seek="playback.seek"
      />
    </div>
    <RainflowMatrix :matrix="detail.matrix" :unit="unit" class="matrix" />
  </section>
</template>

<style scoped>
section {
  display: grid;
  flex: 1;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) minmax(0, 42%);
  min-width: 400px;
  padding: 4px 8px 4px 0;
}
p {
  margin: 0 8px;
  font-size: 11px;
}
.chart {
  position: relative;
}
.matrix {
  grid-area: 1 / 2 / 3;
}
</style>
