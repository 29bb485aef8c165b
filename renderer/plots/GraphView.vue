<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { Graph } from '../../solver/model/graphs';
import { isSpectrum } from '../../solver/post/curves';
import { usePlayback } from '../playback/playback-store';
import { useResults } from '../results/results-store';
import GraphLegend from './GraphLegend.vue';
import LineChart from './LineChart.vue';
import { usePlots } from './plots-store';
import { useGraph } from './use-graph';
import { useShownLines } from './use-shown-lines';

const { graph } = defineProps<{ graph: Graph }>();
const [playback, plots, results] = [usePlayback(), usePlots(), useResults()];
const view = useGraph(() => graph);
const { shown, crowded, toggle } = useShownLines(() => view.value.lines);
const pointed = shallowRef<number>();

/** A sweep has a second chart, of phases. */
const charts = computed(() => {
  const lines = shown.value;
  const phases = lines.flatMap((line) => (line.phases ? [{ ...line, y: line.phases, axis: 'Phase (°)' }] : []));
  return view.value.isSweep ? [lines, phases] : [lines];
});

/** The x of a spectrum is no instant of the run. */
const cursor = computed(() => (graph.curves.some(isSpectrum) ? undefined : playback.time));

function seek(instant: number): void {
  if (cursor.value === undefined) return;
  playback.playing = false;
  playback.seek(instant);
}
</script>

<template>
  <div class="graph">
    <div v-for="(series, index) in charts" :key="index" class="chart grow">
      <LineChart
        no-legend
        :series="series"
        :x-label="view.xLabel"
        :x-range="view.xRange"
        :log-x="view.logX"
        :log-y="plots.logY && index === 0"
        :cursor="cursor"
        @seek="seek"
        @point="pointed = $event"
      />
      <p v-if="view.lines.length === 0" class="hint muted">Drag a quantity here from the Results panel.</p>
      <p v-else-if="!results.current && view.xRange" class="hint muted">Run the model to see these curves.</p>
    </div>
    <GraphLegend :lines="view.lines" :shown="shown" :crowded="crowded" :instant="pointed ?? cursor" @toggle="toggle" />
  </div>
</template>

<style scoped>
.graph {
  display: flex;
  height: 100%;
}
.chart {
  position: relative;
}
.hint {
  position: absolute;
  top: 38%;
  left: 50%;
  margin: 0;
  padding: 2px 10px;
  background: var(--panel);
  white-space: nowrap;
  transform: translate(-45%, -50%);
  pointer-events: none;
}
</style>
