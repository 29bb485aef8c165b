<script setup lang="ts">
import { computed, reactive, shallowRef } from 'vue';
import { caseColumns, type StudyReport } from '../../solver/post/study-summary';
import { withUnit } from '../../solver/model/quantity-labels';
import LineChart from '../plots/LineChart.vue';
import { trendSeries } from './trends';

const { report } = defineProps<{ report: StudyReport }>();
const columns = computed(() => caseColumns(report));
const numbers = computed(() => columns.value.filter(({ role }) => role !== 'file'));
const hasResults = computed(() => report.counts.finished > 0);
const inputCount = numbers.value.filter(({ role }) => role !== 'result').length;
/** Indices in `numbers`. The second result is the first output's maximum. */
const chosen = reactive({ y: inputCount + 1, x: 0 });
const logY = shallowRef(false);

const chart = computed(() => {
  const [x, y] = [numbers.value.at(chosen.x), numbers.value.at(chosen.y)];
  if (!x || !y || !hasResults.value) return undefined;
  return {
    series: trendSeries(report.cases, columns.value, x, y),
    xLabel: withUnit(x.title, x.unit ?? ''),
    yLabel: withUnit(y.title, y.unit ?? ''),
  };
});
</script>

<template>
  <div v-if="hasResults" class="toolbar">
    <label v-for="(title, axis) in { y: 'Plot', x: 'against' }" :key="axis" class="row">
      {{ title }}
      <select v-model="chosen[axis]">
        <option v-for="(column, index) in numbers" :key="index" :value="index">{{ column.title }}</option>
      </select>
    </label>
    <label class="row"><input v-model="logY" type="checkbox" /> Logarithmic</label>
  </div>
  <LineChart v-if="chart" v-bind="chart" :log-y />
  <p v-else class="empty">No case has finished.</p>
</template>

<style scoped>
.toolbar {
  gap: 10px;
  padding-left: 8px;
}
select {
  max-width: 200px;
}
</style>
