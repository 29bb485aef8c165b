import type { MeshRecipe } from '../../solver/analysis/inputs/mesh';
import type { PartRecipe } from '../../solver/analysis/inputs/part';
import type { Problem, Progress } from '../../solver/base/errors';
import type { Outcome } from '../api/failure';
import { diskFiles } from '../services/disk';
import type { LinearTask } from '../services/linearisation';
import type { ModelOnDisk } from '../services/model-file';
import type { PartTask } from '../services/part-analyses';
import type { DamageShare } from '../services/post/shared-damages';
import type { PostTask } from '../services/post/tasks';
import type { PartOfRun } from '../services/results/run-parts';
import type { RunStatus } from '../services/simulation';
import type { VerifyTask } from '../services/verification';
import { STUDY_TASKS } from '../services/studies/tasks';

/** What a task can report while it lasts. Inside the task, `progress` and `status` throw once it is cancelled. */
export interface TaskListener {
  progress: Progress;
  status(status: RunStatus): void;
  problem(problem: Problem): void;
}

/** The work that is too long for the main thread. A thread loads only the code of its own tasks. */
export const TASKS = {
  ...STUDY_TASKS,
  inspect: async (model: ModelOnDisk) => (await import('../services/inspection')).inspectModel(model),
  geometry: async (mesh: MeshRecipe) => (await import('../services/part-views')).meshGeometry(mesh),
  table: async ({ folder, path }: { folder: string; path: string }) =>
    (await import('../../solver/analysis/inputs/tables')).loadTable({ folder, files: diskFiles }, path),
  reduction: async (recipe: PartRecipe, { progress }: TaskListener) =>
    (await import('../services/part-views')).partReduction(recipe, progress),
  playbackPart: async (part: PartOfRun) => (await import('../services/part-views')).playbackPart(part),
  reduceForRun: async ({ recipe, sharedBy }: { recipe: PartRecipe; sharedBy: number }, { progress }: TaskListener) =>
    (await import('../services/parts')).reduceForRun(recipe, progress, { sharedBy }),
  helpKernels: async (setup: unknown) => (await import('../../solver/linalg/kernels/job')).serveKernels(setup),
  comparePart: async (task: { recipe: PartRecipe; count: number }, { progress }: TaskListener) =>
    (await import('../services/part-analyses')).comparePart(task, progress),
  analyseFloating: async (task: PartTask, { progress }: TaskListener) =>
    (await import('../services/part-analyses')).analyseFloating(task, progress),
  linearise: async (task: LinearTask, { progress }: TaskListener) =>
    (await import('../services/linearisation')).lineariseModel(task, progress),
  verify: async (task: VerifyTask, listener: TaskListener) =>
    (await import('../services/verification')).verifyModel(task, listener),
  damages: async (share: DamageShare) => (await import('../services/post/shared-damages')).damagesOfShare(share),
  post: async (task: PostTask, { progress }: TaskListener) =>
    (await import('../services/post/tasks')).runPostTask(task, progress),
  simulate: async ({ runFolder, model }: { runFolder: string; model: ModelOnDisk }, listener: TaskListener) =>
    (await import('../services/simulation')).simulate(runFolder, model, listener),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export interface TaskRequest {
  id: number;
  name: TaskName;
  input: unknown;
}

export type TaskMessage = { id: number } & ({ outcome: Outcome } | { report: keyof TaskListener; values: unknown[] });
