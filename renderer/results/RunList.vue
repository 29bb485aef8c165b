<script setup lang="ts">
import { GitCompareArrows, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import { usePlayback } from '../playback/playback-store';
import IconButton from '../widgets/IconButton.vue';
import { notifyError } from '../workbench/notices';
import { ask } from '../workbench/questions';
import { differences } from '../../solver/model/differences';
import { useResults } from './results-store';
import type { Run } from './run';

const MOST_LINES = 30;
const [results, playback] = [useResults(), usePlayback()];

/** What sets the two compared runs apart, or else the current run and the model. */
const changes = computed(() => {
  const { current, compared } = results;
  if (current?.stored && compared?.stored) {
    const lines = differences(compared.stored.project, current.stored.project);
    return { title: `Changes from ${compared.name} to ${current.name}`, lines };
  }
  const lines = current && results.changesSince.get(current);
  return lines?.length ? { title: `Changes since ${current?.name}`, lines } : undefined;
});

function startOf({ summary }: Run): string {
  const start = new Date(summary.startedAt);
  const isToday = start.toDateString() === new Date().toDateString();
  return start.toLocaleString([], isToday ? { timeStyle: 'short', hourCycle: 'h23' } : { dateStyle: 'short' });
}

function show(run: Run): void {
  results.show(run);
  playback.showsRun = true;
}

async function remove(run: Run): Promise<void> {
  const question = { title: `Delete ${run.name}?`, message: 'Its results cannot be brought back.' };
  if (await ask({ ...question, answers: ['Delete'] })) await results.remove(run);
}
</script>

<template>
  <ul v-if="results.runs.length > 0" class="runs" aria-label="Runs">
    <li v-for="run in results.runs" :key="run.id" class="row" :class="{ current: run === results.current }">
      <button
        class="quiet grow"
        :aria-current="run === results.current"
        :title="`Started ${startOf(run)}`"
        @click="show(run)"
      >
        {{ run.name }}
        <span v-if="run.summary.state !== 'finished'" class="badge" :class="{ error: run.summary.state === 'failed' }">
          {{ run.summary.state }}
        </span>
        <span v-if="results.isOutOfDate(run)" class="badge warning">out of date</span>
        <span v-else class="muted clip">{{ startOf(run) }}</span>
      </button>
      <IconButton
        v-if="run !== results.current"
        :icon="GitCompareArrows"
        :label="`Compare with ${run.name}`"
        :pressed="run === results.compared"
        @click="results.compared = run === results.compared ? undefined : run"
      />
      <IconButton
        :icon="Trash2"
        :label="`Delete ${run.name}`"
        :disabled="run.summary.state === 'running'"
        @click="remove(run).catch(notifyError)"
      />
    </li>
  </ul>
  <p v-else class="muted none">No runs yet.</p>
  <details v-if="changes" open>
    <summary>{{ changes.title }}</summary>
    <p v-for="line in changes.lines.slice(0, MOST_LINES)" :key="line">{{ line }}</p>
    <p v-if="changes.lines.length > MOST_LINES">and {{ changes.lines.length - MOST_LINES }} more</p>
    <p v-if="changes.lines.length === 0">None in the project.</p>
  </details>
</template>

<style scoped>
.runs,
.none,
details {
  flex: none;
  max-height: 22%;
  margin: 0;
  overflow-y: auto;
  border-bottom: 1px solid var(--border);
}
.runs {
  padding: 3px 0;
}
li {
  gap: 0;
  padding: 0 2px;
}
li .grow {
  justify-content: flex-start;
  overflow: hidden;
}
.current {
  background: var(--selected);
}
.none,
details {
  padding: 6px 8px;
}
summary {
  cursor: pointer;
}
details p {
  margin: 3px 0 0;
  color: var(--muted);
  font-size: 11px;
  overflow-wrap: anywhere;
  user-select: text;
}
</style>
