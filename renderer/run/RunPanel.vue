<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import { withUnit } from '../../solver/model/quantity-labels';
import { formatNumber, unitLabel } from '../../solver/model/units';
import CommandButton from '../commands/CommandButton.vue';
import LineChart from '../plots/LineChart.vue';
import { useProject } from '../project/project-store';
import { resultAxis } from '../results/axis';
import { useResults } from '../results/results-store';
import FactsTable from '../widgets/FactsTable.vue';
import { formatDuration, useRun } from './run-store';

const CHARTS = [
  { quantity: 'iterations', title: 'Newton iterations', dimension: 'none' },
  { quantity: 'timeStep', title: 'Time step', dimension: 'time' },
  { quantity: 'energyCheckSum', title: 'Energy check-sum', dimension: 'energy' },
] as const;
const REFRESH_MS = 500;

const store = useProject();
const run = useRun();
const results = useResults();
/** Time, then a column for each chart. */
const columns = shallowRef<Float64Array[]>([]);
let reading = false;

const project = computed(() => results.runs.find(({ id }) => id === run.latest?.run)?.stored?.project ?? store.project);
const axis = computed(() => resultAxis(project.value));

const charts = computed(() =>
  CHARTS.map(({ title, dimension }, index) => {
    const unit = unitLabel(dimension, project.value.units);
    const label = withUnit(title, unit);
    return { label, series: [{ label, x: columns.value[0], y: columns.value[index + 1] }] };
  }),
);

const facts = computed(() => {
  const [times = [], iterations = []] = columns.value;
  const counts = Array.from(iterations).filter(Number.isFinite);
  return {
    Elapsed: formatDuration(run.latest?.seconds ?? 0),
    'Steps stored': (run.latest?.rowCount ?? 0).toLocaleString('en'),
    Reached: times.length > 0 ? `${formatNumber(times[times.length - 1])} ${axis.value.unit}` : '–',
    'Mean iterations':
      counts.length > 0 ? formatNumber(counts.reduce((sum, count) => sum + count, 0) / counts.length, 2) : '–',
    'Most iterations': formatNumber(counts.reduce((most, count) => Math.max(most, count), 0)),
  };
});

async function read(): Promise<void> {
  const { latest } = run;
  if (reading) return;
  if (!latest || latest.rowCount < 2) return void (columns.value = []);
  reading = true;
  try {
    const quantities = [{ quantity: 'time' }, ...CHARTS.map(({ quantity }) => ({ quantity }))];
    // The first row is the start, which no step led to.
    columns.value = (await useApi().call('readQuantities', { run: latest.run, quantities, from: 1 })).values;
    await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
  } finally {
    reading = false;
  }
  if (run.latest !== latest) void read();
}

watch(() => run.latest, read, { immediate: true });
</script>

<template>
  <div v-if="run.latest" class="panel">
    <div class="toolbar">
      <b>{{ run.summary }}</b>
      <span class="grow" />
      <template v-if="run.active">
        <progress :value="run.latest.fraction" aria-label="Progress of this stage" />
        <CommandButton command="run.cancel" label="Stop" />
      </template>
    </div>
    <div class="body">
      <FactsTable label="The run so far" :facts="facts" />
      <template v-if="columns.length">
        <figure v-for="{ label, series } in charts" :key="label">
          <figcaption class="muted">{{ label }}</figcaption>
          <div class="grow"><LineChart :series="series" :x-label="withUnit(axis.label, axis.unit)" /></div>
        </figure>
      </template>
    </div>
  </div>
  <p v-else class="empty">Progress, convergence and the energy balance appear here when you run the model.</p>
</template>

<style scoped>
.toolbar {
  padding-left: 12px;
}
.body {
  display: grid;
  flex: 1;
  grid-template: minmax(130px, 1fr) / 170px repeat(3, minmax(160px, 1fr));
  gap: 10px;
  min-height: 0;
  padding: 6px;
  overflow: auto;
}
table {
  align-self: start;
}
figure {
  display: flex;
  flex-direction: column;
  margin: 0;
  text-align: center;
}
figure div {
  min-height: 0;
}
</style>
