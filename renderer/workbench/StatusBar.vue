<script setup lang="ts">
import { computed } from 'vue';
import { unitLabel } from '../../solver/model/units';
import { useProblems } from '../problems/problems-store';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';
import WorkStatus from '../results/WorkStatus.vue';
import { useRun } from '../run/run-store';
import { counted } from '../widgets/counted';
import SeverityIcon from '../widgets/SeverityIcon.vue';
import { showPanel } from './layout';

const store = useProject();
const selection = useSelection();
const problems = useProblems();
const run = useRun();
const units = computed(() =>
  (['length', 'mass', 'time', 'force'] as const).map((name) => unitLabel(name, store.project.units)).join(', '),
);
</script>

<template>
  <footer class="row">
    <button class="quiet" title="Show the problems" @click="showPanel('problems')">
      <template v-for="severity in ['error', 'warning', 'note'] as const" :key="severity">
        <span v-if="problems.count(severity)" class="row count">
          <SeverityIcon :severity="severity" /> {{ counted(problems.count(severity), severity) }}
        </span>
      </template>
      <template v-if="problems.all.length === 0">{{ problems.result ? 'No problems' : 'Checking…' }}</template>
    </button>
    <button v-if="problems.freeDofs !== undefined" class="quiet" title="Show them" @click="showPanel('problems')">
      {{ counted(problems.freeDofs, 'free DOF') }}
    </button>
    <span v-if="selection.selected.size > 1">{{ selection.selected.size }} selected</span>
    <span class="grow" />
    <WorkStatus />
    <progress v-if="run.active" :value="run.latest?.fraction ?? 0" aria-label="Progress of the run" />
    <button v-if="run.summary" class="quiet" title="Show the run" @click="showPanel('run')">
      <span role="status" aria-label="Run status" :aria-live="run.active ? 'off' : 'polite'">{{ run.summary }}</span>
    </button>
    <span title="The project's units">{{ units }}</span>
  </footer>
</template>

<style scoped>
footer {
  flex: none;
  gap: 10px;
  height: 24px;
  padding: 0 10px 0 4px;
  border-top: 1px solid var(--border-strong);
  color: var(--muted);
  font-variant-numeric: tabular-nums;
}
button {
  height: 22px;
}
.count + .count {
  margin-left: 6px;
}
</style>
