<script setup lang="ts">
import { WRENCH_NAMES } from '../../solver/analysis/floating/wrench-text';
import type { Units } from '../../solver/model/dimensions';
import { unitLabel } from '../../solver/model/units';

/** Each row has a cell for each of `heads`, then six numbers. */
defineProps<{ label: string; heads: string[]; rows: string[][]; units: Units }>();
</script>

<template>
  <table class="data" :aria-label="label">
    <thead>
      <tr>
        <th v-for="head in heads" :key="head">{{ head }}</th>
        <th v-for="(name, k) in WRENCH_NAMES" :key="name" class="number">
          {{ name }} ({{ unitLabel(k < 3 ? 'force' : 'moment', units) }})
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(row, index) in rows" :key="index">
        <td v-for="(cell, k) in row" :key="k" :class="{ number: k >= heads.length }">{{ cell }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.number {
  white-space: nowrap;
}
</style>
