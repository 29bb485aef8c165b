<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import { formatNumber } from '../../solver/model/units';
import CommandButton from '../commands/CommandButton.vue';
import LineChart from '../plots/LineChart.vue';
import { formatDuration, useRun } from './run-store';

const CHARTS = [
  { quantity: 'iterations', label: 'Newton iterations' },
  { quantity: 'timeStep', label: 'Time step (s)' },
  { quantity: 'energyCheckSum', label: 'Energy check-sum' },
];
const REFRESH_MS = 500;

const run = useRun();
/** Time, then a column for each chart. */
const columns = shallowRef<Float64Array[]>([]);
let reading = false;

const facts = computed(() => {
  if (!run.latest) return [];
  const { seconds, rowCount, step } = run.latest;
  return [
    ['Elapsed', formatDuration(seconds)],
    ['Steps stored', rowCount.toLocaleString('en')],
    ['Reached', step ? formatNumber(step.time) : '–'],
    ['Last step', step ? formatNumber(step.timeStep, 3) : '–'],
    ['Its iterations', step ? formatNumber(step.iterations) : '–'],
  ];
});

async function read(): Promise<void> {
  const { latest } = run;
  if (reading) return;
  if (!latest?.rowCount) return void (columns.value = []);
  reading = true;
  try {
    const quantities = [{ quantity: 'time' }, ...CHARTS.map(({ quantity }) => ({ quantity }))];
    columns.value = (await useApi().call('readQuantities', { run: latest.run, quantities })).values;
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
      <table class="data">
        <tbody>
          <tr v-for="[name, value] in facts" :key="name">
            <th>{{ name }}</th>
            <td class="number">{{ value }}</td>
          </tr>
        </tbody>
      </table>
      <template v-if="columns.length">
        <figure v-for="({ label }, index) in CHARTS" :key="label">
          <figcaption class="muted">{{ label }}</figcaption>
          <div class="grow"><LineChart :series="[{ label, x: columns[0], y: columns[index + 1] }]" /></div>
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
  grid-template: minmax(0, 1fr) / 170px repeat(3, minmax(0, 1fr));
  gap: 10px;
  min-height: 0;
  padding: 6px;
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
