import type { Progress } from '../../../solver/base/errors';
import type { BeginOptions } from './begin';
import type { StudyPlan } from './plan';
import type { CaseTask } from './run-case';
import type { StudyFolder } from './study-folder';
import type { StudyTask } from './view';

async function folderAt(path: string): Promise<StudyFolder> {
  return (await import('./study-folder')).StudyFolder.open(path);
}

/** The work of a study that is done in threads. */
export const STUDY_TASKS = {
  viewStudy: async (task: StudyTask) => (await import('./view')).viewStudy(task),
  async beginStudy({ path, model, id, options }: StudyTask & { options: BeginOptions }): Promise<number[]> {
    const plan = (await import('./plan')).planStudy(model, id);
    return (await import('./begin')).beginStudy(path, plan, options).pending;
  },
  studyParts: async ({ plan, indices }: { plan: StudyPlan; indices: number[] }, { progress }: { progress: Progress }) =>
    (await import('./shared-parts')).reduceSharedParts(plan, indices, progress),
  openStudy: async (task: Omit<CaseTask, 'index'>) => void (await import('./run-case')).openStudy(task),
  studyCase: async (task: CaseTask) => (await import('./run-case')).runCase(task),
  studyEnvelopes: async (path: string) => (await import('./collect')).envelopesOf(await folderAt(path)),
  collectStudy: async (path: string) => void (await import('./collect')).collectStudy(await folderAt(path)),
};
