<script setup lang="ts">
import { computed } from 'vue';
import type { Analysis } from '../../solver/model/analysis';
import { COLLECTIONS, projectSchema } from '../../solver/model/project';
import { useProject } from '../project/project-store';
import { provideEditing } from './editing';
import GroupBody from './fields/GroupBody.vue';
import { projectEditing } from './project-editing';
import { describeSchema } from './schema';
import { SETTINGS_PAGES, settingsPage } from './settings-page';
import UnitsField from './UnitsField.vue';

const ELSEWHERE = [...COLLECTIONS, '$schema', 'bindings', 'analysis', 'units'];
const TIMES = ['startTime', 'endTime', 'timeStep', 'timeStepFrom', 'errorControl', 'outputInterval', 'outputStart'];
const DYNAMICS = ['quasiStaticUntil', 'initialVelocities', 'integrator'];
/** Settings that a kind of analysis does not read. */
const UNUSED: Partial<Record<Analysis['kind'], string[]>> = {
  dynamic: ['loadSteps', 'frequency'],
  static: [...TIMES, ...DYNAMICS, 'initialEquilibrium', 'frequency'],
  quasiStatic: [...DYNAMICS, 'loadSteps', 'frequency'],
  frequencySweep: [...TIMES, ...DYNAMICS, 'loadSteps'],
  signalResponse: [...DYNAMICS, 'loadSteps', 'errorControl'],
};

const store = useProject();
provideEditing(projectEditing([]));
const unused = computed(() => UNUSED[store.project.analysis.kind]);
</script>

<template>
  <div class="toolbar" role="group" aria-label="Settings of the project">
    <button
      v-for="page in SETTINGS_PAGES"
      :key="page"
      class="quiet"
      :aria-pressed="page === settingsPage"
      @click="settingsPage = page"
    >
      {{ page }}
    </button>
  </div>
  <div v-if="settingsPage === 'Model'" class="scroll form">
    <GroupBody :field="describeSchema(projectSchema)" :path="[]" label="Project" :omit="ELSEWHERE" />
    <UnitsField />
  </div>
  <div v-else class="scroll form">
    <GroupBody
      :field="describeSchema(projectSchema.shape.analysis)"
      :path="['analysis']"
      label="Solver"
      :omit="unused"
    />
  </div>
</template>
