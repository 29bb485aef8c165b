import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import type { RunSummary } from '../../main/api/types';
import { useProject } from '../project/project-store';
import { notifyError } from '../workbench/notices';
import { differences } from '../../solver/model/differences';
import { Run } from './run';

/** The runs of the open project: which one is shown, which it is compared with, and which are out of date. */
export const useResults = defineStore('results', () => {
  const api = useApi();
  const store = useProject();
  /** Newest first. */
  const runs = shallowRef<Run[]>([]);
  const current = shallowRef<Run>();
  const compared = shallowRef<Run>();
  /** In milliseconds since 1970. Runs that started before it were stored with the project. */
  const openedAt = shallowRef(0);

  /** What has changed in the model and its files since each run. */
  const changesSince = computed(() => {
    const changesOf = ({ stored }: Run): string[] => [
      ...(stored ? differences(stored.project, store.project) : []),
      ...(stored?.filesChanged ? ['A mesh or table file has changed'] : []),
    ];
    return new Map(runs.value.map((run) => [run, changesOf(run)]));
  });

  function isOutOfDate(run: Run | undefined): boolean {
    return run !== undefined && (changesSince.value.get(run)?.length ?? 0) > 0;
  }

  function show(run: Run | undefined): void {
    if (run && run === compared.value) compared.value = current.value;
    current.value = run;
  }

  function add(summary: RunSummary): void {
    const run = new Run(api, summary);
    runs.value = [run, ...runs.value];
    run.refresh().catch(notifyError);
    show(run);
  }

  async function remove(run: Run): Promise<void> {
    await api.call('deleteRun', { run: run.id });
    runs.value = runs.value.filter((other) => other !== run);
    if (current.value === run) current.value = runs.value[0];
    if (compared.value === run || compared.value === current.value) compared.value = undefined;
  }

  async function list(document: string): Promise<void> {
    runs.value = [];
    openedAt.value = Date.now();
    current.value = compared.value = undefined;
    const summaries = document ? await api.call('listRuns', { document }) : [];
    if (document !== store.document) return;
    for (const summary of summaries.reverse()) if (!runs.value.some(({ id }) => id === summary.run)) add(summary);
  }

  watch(
    () => store.document,
    (document) => list(document).catch(notifyError),
    { immediate: true, flush: 'sync' },
  );

  api.on('runProgress', (progress) => {
    if (progress.document !== store.document) return;
    const run = runs.value.find(({ id }) => id === progress.run);
    if (run) run.update(progress).catch(notifyError);
    else add(progress);
  });

  // The user may have been editing a mesh or a table in another program.
  window.addEventListener('focus', () => runs.value.forEach((run) => run.refresh().catch(notifyError)));

  return { runs, current, compared, openedAt, changesSince, isOutOfDate, show, remove };
});
