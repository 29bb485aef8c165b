<script setup lang="ts">
import { computed } from 'vue';
import { formatNumber } from '../../solver/model/units';
import type { RainflowMatrix } from '../../solver/post/rainflow';

const { matrix, unit } = defineProps<{ matrix: RainflowMatrix; unit: string }>();

const rows = computed(() => {
  const { counts, rangeEdges, meanEdges } = matrix;
  const most = Math.max(...counts.flat());
  const span = (edges: number[], k: number): string =>
    `${formatNumber(edges[k], 3)} to ${formatNumber(edges[k + 1], 3)}`;
  const list = counts.map((row, range) => ({
    label: formatNumber(rangeEdges[range + 1], 3),
    cells: row.map((count, mean) => ({
      text: count > 0 ? formatNumber(count, 3) : '',
      title: `${formatNumber(count)} cycles of range ${span(rangeEdges, range)}, mean ${span(meanEdges, mean)} ${unit}`,
      shade: count > 0 ? 15 + (45 * Math.log1p(count)) / Math.log1p(most) : 0,
    })),
  }));
  return list.reverse();
});
</script>

<template>
  <table aria-label="Rainflow matrix">
    <tbody>
      <tr v-for="(row, range) in rows" :key="range">
        <th scope="row">{{ row.label }}</th>
        <td
          v-for="(cell, mean) in row.cells"
          :key="mean"
          :title="cell.title"
          :style="{ background: `color-mix(in srgb, var(--accent) ${cell.shade}%, transparent)` }"
        >
          {{ cell.text }}
        </td>
      </tr>
    </tbody>
    <tfoot>
      <tr>
        <th :colspan="rows.length + 1">
          Range (up) by mean,
          {{ formatNumber(matrix.meanEdges[0], 3) }}
          to
          {{ formatNumber(matrix.meanEdges[rows.length], 3) }}
          {{ unit }}
        </th>
      </tr>
    </tfoot>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  height: 100%;
  border-collapse: collapse;
  font-size: 10px;
  line-height: 1.1;
  table-layout: fixed;
}
td {
  overflow: hidden;
  padding: 0;
  border: 1px solid var(--border);
  text-align: center;
}
th {
  color: var(--muted);
  font-weight: 400;
}
th {
  width: 40px;
  padding: 0 4px 0 0;
  text-align: right;
}
tfoot th {
  padding-top: 3px;
  white-space: nowrap;
}
</style>
