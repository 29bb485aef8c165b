<script setup lang="ts">
import { ArrowLeftToLine } from '@lucide/vue';
import { computed, shallowRef, useTemplateRef } from 'vue';
import { formatNumber } from '../../solver/model/units';
import { caseColumns, messageOfCase, type CaseColumn, type StudyReport } from '../../solver/post/study-summary';
import { withUnit } from '../../solver/model/quantity-labels';
import IconButton from '../widgets/IconButton.vue';
import { useVirtualRows } from '../widgets/virtual-rows';
import { useStudies } from './studies-store';

const ROW_HEIGHT = 26;

const { report } = defineProps<{ report: StudyReport }>();
const studies = useStudies();
const { range } = useVirtualRows(useTemplateRef('scroller'), ROW_HEIGHT);
const order = shallowRef<{ column: number; sign: number }>();

const columns = computed((): Pick<CaseColumn, 'title' | 'cell'>[] => [
  { title: 'Case', cell: ({ name }) => name },
  { title: 'State', cell: ({ state, problems }) => (state === 'finished' && problems.length > 0 ? 'warned' : state) },
  { title: 'Probability', cell: ({ probability }) => probability },
  ...caseColumns(report).map(({ title, unit = '', cell }) => ({ title: withUnit(title, unit), cell })),
  { title: 'Message', cell: messageOfCase },
]);

const rows = computed(() => {
  const { column = -1, sign = 1 } = order.value ?? {};
  const cell = columns.value[column]?.cell;
  if (!cell) return report.cases;
  return report.cases.toSorted((first, second) => {
    const [a, b] = [cell(first), cell(second)];
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    return sign * (typeof a === 'number' ? a - Number(b) : a.localeCompare(String(b), undefined, { numeric: true }));
  });
});
const shown = computed(() =>
  rows.value
    .slice(range.value.first, range.value.last)
    .map((item) => ({ item, cells: columns.value.map(({ cell }) => cell(item)) })),
);

function sortBy(column: number): void {
  order.value = { column, sign: order.value?.column === column ? -order.value.sign : -1 };
}
</script>

<template>
  <div ref="scroller" class="scroll">
    <table class="data" aria-label="Cases">
      <thead>
        <tr>
          <th aria-label="Actions" />
          <th
            v-for="({ title }, column) in columns"
            :key="column"
            :aria-sort="order?.column === column ? (order.sign > 0 ? 'ascending' : 'descending') : undefined"
          >
            <button class="quiet" @click="sortBy(column)">
              {{ title }}{{ order?.column === column ? (order.sign > 0 ? ' ↑' : ' ↓') : '' }}
            </button>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr :style="{ height: `${range.first * ROW_HEIGHT}px` }" aria-hidden="true" />
        <tr
          v-for="({ item, cells }, row) in shown"
          :key="range.first + row"
          :class="{ error: item.state === 'failed', muted: item.state === 'pending' }"
          :style="{ height: `${ROW_HEIGHT}px` }"
          :title="messageOfCase(item)"
        >
          <td>
            <IconButton
              :icon="ArrowLeftToLine"
              :label="`Apply case ${item.name} to the model`"
              @click="studies.applyToModel(item)"
            />
          </td>
          <td v-for="(cell, column) in cells" :key="column" :class="{ number: typeof cell === 'number' }">
            {{ typeof cell === 'number' ? formatNumber(cell, 5) : cell }}
          </td>
        </tr>
        <tr :style="{ height: `${Math.max(0, rows.length - range.last) * ROW_HEIGHT}px` }" aria-hidden="true" />
      </tbody>
    </table>
  </div>
</template>

<style scoped>
table {
  white-space: nowrap;
}
thead {
  position: sticky;
  top: 0;
  background: var(--panel);
}
th button {
  justify-content: flex-end;
  padding: 0;
  color: inherit;
}
table.data th:nth-child(n + 4):not(:last-child) {
  text-align: right;
}
td button {
  height: 22px;
}
</style>
