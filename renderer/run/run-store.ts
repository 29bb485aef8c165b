import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import type { RunProgress } from '../../main/api/types';
import { InputError, type Problem } from '../../solver/base/errors';
import { useProject } from '../project/project-store';
import { showPanel } from '../workbench/layout';
import { notify } from '../workbench/notices';

const ENDINGS = {
  finished: 'Finished in',
  failed: 'Failed after',
  cancelled: 'Stopped after',
  interrupted: 'Interrupted after',
};

export function formatDuration(seconds: number): string {
  if (seconds < 59.5) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Starts and stops runs, and follows the latest. Their data are in the results store. */
export const useRun = defineStore('run', () => {
  const api = useApi();
  const store = useProject();
  const latest = shallowRef<RunProgress>();
  const starting = shallowRef(false);
  /** Why the last attempt did not start. */
  const refusal = shallowRef<readonly Problem[]>([]);

  const active = computed(() => starting.value || latest.value?.state === 'running');
  const problems = computed(() => [...refusal.value, ...(latest.value?.problems ?? [])]);
  const summary = computed(() => {
    if (!latest.value) return starting.value ? 'Starting' : '';
    const { state, stage, fraction, seconds, secondsLeft } = latest.value;
    if (state !== 'running') return `${ENDINGS[state]} ${formatDuration(seconds)}`;
    const left = secondsLeft === undefined ? '' : `, ${formatDuration(secondsLeft)} left`;
    return `${stage}: ${Math.floor(100 * fraction)}%${left}`;
  });

  function forget(): void {
    latest.value = undefined;
    refusal.value = [];
  }

  async function start(): Promise<void> {
    const { document, project } = store;
    forget();
    starting.value = true;
    try {
      const run = await api.call('startRun', { document, project });
      if (document === store.document) latest.value ??= { ...run, document, stage: 'Starting', fraction: 0 };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal.value = error.problems;
      notify('The model has errors to mend before it can run.');
      showPanel('problems');
    } finally {
      starting.value = false;
    }
  }

  async function cancel(): Promise<void> {
    if (latest.value) await api.call('cancelRun', { run: latest.value.run });
  }

  api.on('runProgress', (progress) => {
    const isOurs = latest.value ? latest.value.run === progress.run : starting.value;
    if (progress.document !== store.document || !isOurs) return;
    latest.value = progress;
    if (progress.state === 'failed' || progress.state === 'interrupted') showPanel('problems');
  });
  watch(() => store.generation, forget, { flush: 'sync' });
  watch(
    () => store.project,
    () => (refusal.value = []),
  );

  return { latest, active, problems, summary, start, cancel };
});
