<script setup lang="ts">
import { formatNumber } from '../../solver/model/units';
import { describeLife } from '../../solver/post/damage';
import type { StudyReport } from '../../solver/post/study-summary';
import { withUnit } from '../../solver/model/quantity-labels';

defineProps<{ report: StudyReport }>();

const shown = (value?: number): string => (value === undefined ? '' : formatNumber(value, 5));
</script>

<template>
  <div class="scroll">
    <table class="data" aria-label="Summary">
      <thead>
        <tr>
          <th>Output</th>
          <template v-for="title in ['Min', 'Max']" :key="title">
            <th class="number">{{ title }}</th>
            <th>In case</th>
          </template>
          <th class="number">Damage in {{ describeLife(report.serviceLife) }}</th>
          <th class="number">Life</th>
          <th class="number">Equivalent range</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ name, unit, min, max, damage, life, equivalentRange }, index) in report.outputs" :key="index">
          <td>{{ withUnit(name, unit) }}</td>
          <template v-for="(extreme, side) in [min, max]" :key="side">
            <td class="number">{{ shown(extreme?.value) }}</td>
            <td>{{ extreme && `${extreme.case}, at ${shown(extreme.at)}` }}</td>
          </template>
          <td class="number" :class="{ error: (damage ?? 0) > 1 }">{{ shown(damage) }}</td>
          <td class="number">{{ damage === undefined ? '' : describeLife(life ?? Infinity) }}</td>
          <td class="number">{{ shown(equivalentRange) }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>
