<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import type { StudyEnvelopes } from '../../main/api/types';
import type { StudyReport } from '../../solver/post/study-summary';
import { withUnit } from '../../solver/model/quantity-labels';
import LineChart from '../plots/LineChart.vue';
import { useProject } from '../project/project-store';
import { resultAxis } from '../results/axis';
import { notifyError } from '../workbench/notices';
import { useStudies } from './studies-store';

const { report } = defineProps<{ report: StudyReport }>();
const [store, studies] = [useProject(), useStudies()];
const output = shallowRef(0);
const envelopes = shallowRef<StudyEnvelopes>();

const axis = computed(() => resultAxis(store.project));
const names = computed(() => report.outputs.map(({ name, unit }) => withUnit(name, unit)));
const series = computed(() => {
  const { x = [], outputs = [] } = envelopes.value ?? {};
  const { min = [], max = [] } = outputs.at(output.value) ?? {};
  return [
    { label: 'Greatest of all cases', x, y: max },
    { label: 'Least of all cases', x, y: min },
  ];
});

// They take every history to make, so they wait for the end of a running study.
watch(
  () => (studies.running ? undefined : report),
  async (current, _, onCleanup) => {
    envelopes.value = undefined;
    if (!current?.counts.finished || !studies.study) return;
    let isCurrent = true;
    onCleanup(() => (isCurrent = false));
    const request = { document: store.document, study: studies.study.id };
    const found = await useApi().call('readStudyEnvelopes', request).catch(notifyError);
    if (isCurrent && found) envelopes.value = found;
  },
  { immediate: true },
);
</script>

<template>
  <template v-if="envelopes">
    <div class="toolbar">
      <select v-model="output" aria-label="Output">
        <option v-for="(name, index) in names" :key="index" :value="index">{{ name }}</option>
      </select>
    </div>
    <LineChart :series :x-label="withUnit(axis.label, axis.unit)" :y-label="names[output]" />
  </template>
  <p v-else-if="studies.running" class="empty">The envelopes are drawn when the study ends or is cancelled.</p>
  <p v-else class="empty">{{ report.counts.finished ? 'Reading the cases…' : 'No case has finished.' }}</p>
</template>

<style scoped>
select {
  max-width: 240px;
}
</style>
