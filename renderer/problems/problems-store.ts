import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import type { CheckResult } from '../../main/api/types';
import { InputError, type Problem } from '../../solver/base/errors';
import type { Project } from '../../solver/model/project';
import { useDocuments } from '../files/documents-store';
import { useProject } from '../project/project-store';
import { useRun } from '../run/run-store';
import { useDebounce } from '../widgets/debounce';
import { messageOf } from '../workbench/notices';

export interface ListedProblem extends Problem {
  origin: 'Model' | 'Last run' | 'File';
}

const SEVERITIES: Problem['severity'][] = ['error', 'warning', 'note'];
const CHECK_DELAY_MS = 300;

function failedCheck(error: unknown): CheckResult {
  if (error instanceof InputError) return { problems: [...error.problems] };
  return { problems: [{ severity: 'error', message: `The model could not be checked: ${messageOf(error)}` }] };
}

/** Checks the model after each edit, and gathers what was said of its file and by the last run. */
export const useProblems = defineStore('problems', () => {
  const store = useProject();
  const run = useRun();
  const documents = useDocuments();
  const result = shallowRef<CheckResult>();
  const checking = shallowRef(false);
  const checked = shallowRef<Project>();
  /** False from an edit until its check has ended. */
  const isCurrent = computed(() => checked.value === store.project);

  const all = computed(() => {
    const from = (origin: ListedProblem['origin'], list: readonly Problem[]): ListedProblem[] =>
      list.map((problem) => ({ ...problem, origin }));
    const found = [...from('File', documents.notes), ...from('Last run', run.problems)];
    const listed = [...found, ...from('Model', result.value?.problems ?? [])];
    const distinct = new Map(listed.map((each) => [`${each.object} ${each.file} ${each.line} ${each.message}`, each]));
    return [...distinct.values()].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  });

  /** The errors and warnings of each object, worst first. */
  const byObject = computed(() => {
    const map = new Map<string, ListedProblem[]>();
    for (const problem of all.value) {
      if (!problem.object || problem.severity === 'note') continue;
      map.set(problem.object, [...(map.get(problem.object) ?? []), problem]);
    }
    return map;
  });

  /** One check at a time: edits made meanwhile are checked together afterwards. */
  async function check(): Promise<void> {
    const { document, project } = store;
    if (checking.value || !document) return;
    checking.value = true;
    const outcome = await useApi().call('check', { document, project }).catch(failedCheck);
    checking.value = false;
    if (project !== store.project) return check();
    result.value = outcome;
    checked.value = project;
  }

  watch(() => store.project, useDebounce(CHECK_DELAY_MS, check), { immediate: true });
  watch(
    () => store.generation,
    () => (result.value = undefined),
  );

  const count = (severity: Problem['severity']): number =>
    all.value.filter((each) => each.severity === severity).length;
  return { all, byObject, result, checking, isCurrent, freeDofs: computed(() => result.value?.freeDofs), count, check };
});
