<script setup lang="ts">
import { computed, ref } from 'vue';
import { formatNumber } from '../../solver/model/units';
import { useComparison } from './comparison-store';
import PartAnalysisForm from './PartAnalysisForm.vue';

/** The frequency errors, and the shortfalls of the MAC, up to which a mode counts as good and as fair. */
const GRADES = { error: [0.005, 0.02], mac: [0.01, 0.1] };

const store = useComparison();
const { analysis } = store;
const shown = ref<'error' | 'mac'>('error');

const rows = computed(() =>
  (analysis.result?.results ?? []).map(({ frequencyErrors, mac, ...row }) => ({
    ...row,
    cells: (analysis.result?.frequencies ?? []).map((_, mode) => {
      if (mode >= mac.length) return { text: '–', grade: 'poor' };
      const miss = shown.value === 'error' ? Math.abs(frequencyErrors[mode]) : 1 - mac[mode];
      const text = shown.value === 'error' ? (100 * miss).toFixed(miss < 0.1 ? 3 : 1) : mac[mode].toFixed(3);
      const [good, fair] = GRADES[shown.value];
      return { text, grade: miss <= good ? 'good' : miss <= fair ? 'fair' : 'poor' };
    }),
  })),
);
</script>

<template>
  <PartAnalysisForm v-model="analysis.id" :analysis="analysis" action="Compare">
    <template #choices>
      <label class="row"
        >Modes to compare <input v-model.number="store.count" type="number" min="1" max="200" required
      /></label>
      <select v-model="shown" aria-label="Measure">
        <option value="error">Frequency error (%)</option>
        <option value="mac">MAC</option>
      </select>
    </template>
    <template v-if="analysis.result">
      <p class="muted">
        Against the elastic free-free modes of the whole mesh, which has {{ analysis.result.equations }} DOFs.
      </p>
      <p v-for="{ severity, message } in analysis.result.notes" :key="message" :class="severity">{{ message }}</p>
      <table class="data" aria-label="Reduction methods">
        <thead>
          <tr>
            <th>Method</th>
            <th class="number">Size</th>
            <th class="number">Seconds</th>
            <th v-for="(frequency, mode) in analysis.result.frequencies" :key="mode" class="number">
              {{ formatNumber(frequency, 4) }} Hz
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ method, size, seconds, cells } in rows" :key="method">
            <th>{{ method }}</th>
            <td class="number">{{ size }}</td>
            <td class="number">{{ seconds.toFixed(2) }}</td>
            <td v-for="({ text, grade }, mode) in cells" :key="mode" class="number" :class="grade">{{ text }}</td>
          </tr>
        </tbody>
      </table>
    </template>
    <p v-else class="muted">
      Reduces the part by every method, with its own number of internal modes or else 12, and compares each with the
      whole mesh.
    </p>
  </PartAnalysisForm>
</template>

<style scoped>
th {
  white-space: nowrap;
}
.fair {
  color: var(--warning);
}
.poor {
  color: var(--error);
}
</style>
