<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import { withUnit } from '../../solver/model/quantity-labels';
import { formatNumber } from '../../solver/model/units';
import { statistics } from '../../solver/post/signal-tools';
import { usePlayback } from '../playback/playback-store';
import LineChart from '../plots/LineChart.vue';
import { resultAxis } from '../results/axis';
import { useContent } from '../view/content-store';
import { notifyError } from '../workbench/notices';
import { useContours } from './contour-store';
import { useProbe } from './probe';

const [contours, probe, playback, content] = [useContours(), useProbe(), usePlayback(), useContent()];
const history = shallowRef<Float64Array>();

watch(
  [() => probe.pinned, () => contours.contour, () => contours.run?.summary.state],
  async ([pinned, contour], _, onStale) => {
    history.value = undefined;
    if (!pinned || !contour || !contours.run) return;
    let isWanted = true;
    onStale(() => (isWanted = false));
    const request = { run: contours.run.id, part: pinned.part, point: pinned.point, contour };
    const values = await useApi().call('readPointHistory', request).catch(notifyError);
    if (values && isWanted) history.value = values;
  },
  { immediate: true },
);

const series = computed(() => {
  const [x, y] = [contours.run?.times, history.value];
  return x && y && { label: contours.title, x: x.subarray(0, y.length), y: y.subarray(0, x.length) };
});
const summary = computed(() => {
  if (!series.value) return '';
  const { min, max, mean } = statistics(series.value);
  return Object.entries({ minimum: min, maximum: max, mean })
    .map(([name, value]) => `${name} ${formatNumber(value, 4)}`)
    .join(', ');
});
const axis = computed(() => resultAxis(content.project));
</script>

<template>
  <div class="panel">
    <template v-if="series">
      <div class="toolbar" role="status">Node {{ probe.pinned?.node }}: {{ summary }} {{ contours.unit }}</div>
      <div class="chart">
        <LineChart
          no-legend
          :series="[series]"
          :x-label="withUnit(axis.label, axis.unit)"
          :y-label="contours.title"
          :cursor="playback.time"
          @seek="playback.seek"
        />
      </div>
    </template>
    <div v-else class="empty">
      <p>Show stress or strain contours, then click a part for the history at that node.</p>
    </div>
  </div>
</template>

<style scoped>
.chart {
  position: relative;
  flex: 1;
  min-height: 0;
}
</style>
