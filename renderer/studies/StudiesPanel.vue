<script setup lang="ts">
import { Download, Pencil, Play, Plus, Square } from '@lucide/vue';
import { computed, onBeforeUnmount, onMounted, shallowRef } from 'vue';
import { useApi } from '../../main/api/client';
import { displayName } from '../../solver/model/project';
import { casesCsv } from '../../solver/post/study-summary';
import { chooseFile } from '../files/choose-file';
import { useProject } from '../project/project-store';
import IconButton from '../widgets/IconButton.vue';
import { notify } from '../workbench/notices';
import CaseTable from './CaseTable.vue';
import ResultPlot from './ResultPlot.vue';
import StudyEnvelopes from './StudyEnvelopes.vue';
import StudySummary from './StudySummary.vue';
import { useStudies } from './studies-store';

const PAGES = { Cases: CaseTable, Summary: StudySummary, Envelopes: StudyEnvelopes, Trends: ResultPlot };

const [store, studies] = [useProject(), useStudies()];
const page = shallowRef<keyof typeof PAGES>('Cases');
const counts = computed(() => studies.view?.report.counts);
const changes = computed(() => studies.view?.changes ?? []);
const canGoOn = computed(() => changes.value.length === 0 && !studies.running);

async function exportTable(): Promise<void> {
  const filters = [{ name: 'CSV', extensions: ['csv'] }];
  const path = await chooseFile({ mode: 'save', title: 'Export the table', filters, defaultPath: 'study.csv' });
  if (!path || !studies.view) return;
  await useApi().call('writeFile', { path, bytes: new TextEncoder().encode(casesCsv(studies.view.report)) });
  notify(`Wrote ${path}.`);
}

// Another program may have changed a load file, or run cases, meanwhile.
const refresh = (): void => void studies.refresh();
onMounted(() => window.addEventListener('focus', refresh));
onBeforeUnmount(() => window.removeEventListener('focus', refresh));
</script>

<template>
  <div v-if="!studies.study" class="empty">
    <p>A study runs the model many times, with other parameters and load files.</p>
    <button class="primary" :disabled="!store.document" @click="studies.add">New study</button>
  </div>
  <template v-else>
    <div class="toolbar">
      <select
        :value="studies.study.id"
        aria-label="Study"
        @change="studies.chosen = ($event.target as HTMLSelectElement).value"
      >
        <option v-for="study in store.project.studies" :key="study.id" :value="study.id">
          {{ displayName(study) }}
        </option>
      </select>
      <IconButton :icon="Pencil" label="Define the study" @click="studies.define()" />
      <IconButton :icon="Plus" label="New study" @click="studies.add" />
      <template v-if="studies.running">
        <button @click="studies.cancel"><Square :size="13" aria-hidden="true" /> Cancel</button>
        <progress :value="studies.running.fraction" aria-label="Progress of the study" />
      </template>
      <button v-if="canGoOn && counts?.pending" class="primary" @click="studies.run()">
        <Play :size="13" aria-hidden="true" /> {{ studies.doneCount > 0 ? 'Resume' : 'Run study' }}
      </button>
      <button v-if="canGoOn && counts?.failed" @click="studies.run({ retry: true })">Retry failed</button>
      <button
        v-if="!studies.running && (studies.doneCount > 0 || studies.fault)"
        :class="{ primary: changes.length > 0 }"
        @click="studies.run({ fresh: true })"
      >
        Run afresh
      </button>
      <span class="grow clip muted" role="status" aria-label="State of the study">
        <template v-if="studies.running">{{ studies.running.stage }}</template>
        <template v-else-if="counts"
          >{{ counts.finished }} finished, {{ counts.failed }} failed, {{ counts.pending }} to run</template
        >
      </span>
      <IconButton :icon="Download" label="Export the table" :disabled="!studies.view" @click="exportTable" />
    </div>
    <p v-if="studies.fault" class="empty error" role="alert">{{ studies.fault }}</p>
    <template v-if="studies.view">
      <div class="toolbar">
        <button v-for="(_, name) in PAGES" :key="name" class="quiet" :aria-pressed="page === name" @click="page = name">
          {{ name }}
        </button>
        <span v-if="!store.path" class="grow clip muted unsaved">Save the project first to keep the results.</span>
      </div>
      <p v-if="changes.length > 0" class="note">These results are out of date. {{ changes.slice(0, 3).join('; ') }}</p>
      <p v-for="{ message } in studies.view.report.notes" :key="message" class="note">{{ message }}</p>
      <component :is="PAGES[page]" :key="studies.view.path" :report="studies.view.report" />
    </template>
  </template>
</template>

<style scoped>
.toolbar {
  gap: 6px;
}
select {
  max-width: 170px;
}
progress {
  width: 110px;
}
.note {
  margin: 4px 8px;
  color: var(--warning);
}
.unsaved {
  text-align: right;
}
</style>
