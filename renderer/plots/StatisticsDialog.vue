<script setup lang="ts">
import { computed } from 'vue';
import type { Graph } from '../../solver/model/graphs';
import { withUnit } from '../../solver/model/quantity-labels';
import { formatNumber } from '../../solver/model/units';
import { statistics, withoutGaps } from '../../solver/post/signal-tools';
import ModalDialog from '../widgets/ModalDialog.vue';
import { useGraph } from './use-graph';

const COLUMNS = { min: 'Minimum', max: 'Maximum', mean: 'Mean', rms: 'RMS', standardDeviation: 'Standard deviation' };

const { graph } = defineProps<{ graph: Graph }>();
defineEmits<{ close: [] }>();
const view = useGraph(() => graph);
const rows = computed(() =>
  view.value.lines.map(({ key, label, unit, times, x, y }) => ({
    key,
    name: withUnit(label, unit),
    ...statistics(withoutGaps({ x: Float64Array.from(times ?? x), y: Float64Array.from(y) })),
  })),
);
</script>

<template>
  <ModalDialog title="Statistics" @close="$emit('close')">
    <table class="data">
      <thead>
        <tr>
          <th>Curve</th>
          <th v-for="title in COLUMNS" :key="title" class="number">{{ title }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in rows" :key="row.key">
          <td>{{ row.name }}</td>
          <td v-for="(_, column) in COLUMNS" :key="column" class="number">{{ formatNumber(row[column], 5) }}</td>
        </tr>
      </tbody>
    </table>
    <template #actions><button class="primary" @click="$emit('close')">Close</button></template>
  </ModalDialog>
</template>
