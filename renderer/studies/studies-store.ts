import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import type { StudyView } from '../../main/api/types';
import { applyCase, type StudyCase } from '../../solver/analysis/study-cases';
import { CancelledError } from '../../solver/base/errors';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';
import { editObject } from '../properties/edit-object';
import { useDebounce } from '../widgets/debounce';
import { messageOf, notify, notifyError } from '../workbench/notices';
import { ask } from '../workbench/questions';
import { newStudy } from './new-study';

const REFRESH_MILLISECONDS = 300;
/** While a study runs, reading its results takes at most this share of a core. */
const READING_SHARE = 0.1;

/** The study that the panel shows, its results, and the study that is running. */
export const useStudies = defineStore('studies', () => {
  const [api, store, selection] = [useApi(), useProject(), useSelection()];
  const chosen = shallowRef('');
  const view = shallowRef<StudyView>();
  /** Why the study cannot be planned. */
  const fault = shallowRef('');
  const running = shallowRef<{ stage: string; fraction: number }>();
  const study = computed(
    () => store.project.studies.find(({ id }) => id === chosen.value) ?? store.project.studies.at(0),
  );
  const doneCount = computed(() =>
    view.value ? view.value.report.cases.length - view.value.report.counts.pending : 0,
  );
  let [latest, nextReading] = [0, 0];

  async function refresh(): Promise<void> {
    const [ticket, start, { document, project }] = [++latest, performance.now(), store];
    nextReading = Infinity;
    let [found, failure]: [StudyView | undefined, string] = [undefined, ''];
    try {
      found = study.value && (await api.call('readStudy', { document, project, study: study.value.id }));
    } catch (error) {
      failure = messageOf(error);
    }
    if (ticket !== latest) return;
    [view.value, fault.value] = [found, failure];
    nextReading = start + Math.max(REFRESH_MILLISECONDS, (performance.now() - start) / READING_SHARE);
  }

  async function run(options: { fresh?: boolean; retry?: boolean } = {}): Promise<void> {
    const [id, { document, project }] = [study.value?.id, store];
    if (id === undefined) return;
    const message = `The results of ${doneCount.value} cases will be deleted.`;
    if (options.fresh && !(await ask({ title: 'Run afresh', message, answers: ['Run afresh'] }))) return;
    running.value = { stage: 'Starting', fraction: 0 };
    try {
      await api.call('runStudy', { document, project, study: id, ...options });
    } catch (error) {
      if (!(error instanceof CancelledError)) notifyError(error);
    }
    await refresh();
    running.value = undefined;
  }

  function define(id = study.value?.id): void {
    if (id !== undefined) editObject(id);
  }

  function applyToModel(item: StudyCase): void {
    store.edit(`Apply case ${item.name}`, (draft) => applyCase(draft, item));
    notify(`The model has the values of case ${item.name}. Run it to see all its results.`);
  }

  api.on('studyProgress', (progress) => {
    if (!running.value) return;
    running.value = progress;
    if (performance.now() > nextReading) void refresh();
  });
  watch(
    () => selection.selected,
    (ids) => (chosen.value = store.project.studies.find(({ id }) => ids.has(id))?.id ?? chosen.value),
    { immediate: true },
  );
  watch(
    [() => store.generation, () => store.path, () => study.value?.id],
    () => {
      [view.value, fault.value] = [undefined, ''];
      void refresh();
    },
    { immediate: true },
  );
  watch(() => store.project, useDebounce(REFRESH_MILLISECONDS, refresh));

  const add = (): void => define(store.add('studies', newStudy(store.project)));
  const cancel = (): Promise<void> => api.call('cancelStudy', {});
  return { chosen, study, view, fault, running, doneCount, refresh, run, cancel, add, define, applyToModel };
});
