import { feParts, partRecipe, type PartRecipe } from '../../../solver/analysis/inputs/part';
import { AnalysisError, InputError, type Progress } from '../../../solver/base/errors';
import { applyParameters } from '../../../solver/model/apply-parameters';
import type { Project } from '../../../solver/model/project';
import { recipeKey } from '../parts';
import { prepareRun } from '../run-inputs';
import { caseModel, type StudyPlan } from './plan';

/** The fault of one case is recorded when that case is run. */
async function ignoringFaults(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof InputError || error instanceof AnalysisError)) throw error;
  }
}

function recipesOf(plan: StudyPlan, index: number): PartRecipe[] {
  const project = applyParameters(caseModel(plan, index).project);
  return feParts(project).map((part) => partRecipe(project, plan.folder, part));
}

/** Whether a parameter can reach a reduction: through a part, a triad, a material or the position tolerance. */
function partsMayVary({ bindings, parts, triads, materials }: Project): boolean {
  const ids = new Set([...parts, ...triads, ...materials].map(({ id }) => id));
  return bindings.some(({ object, path }) =>
    object === undefined ? path[0] === 'positionTolerance' : ids.has(object),
  );
}

/**
 * Fills the cache with the parts that several cases have in common, so that no two threads reduce the same one. A part
 * that only one case has is left to that case.
 */
export async function reduceSharedParts(plan: StudyPlan, indices: number[], progress: Progress): Promise<void> {
  if (feParts(plan.project).length === 0) return;
  const users = new Map<string, number[]>();
  const mayVary = partsMayVary(plan.project);
  for (const [done, index] of indices.entries()) {
    if (!mayVary && [...users.values()].some((cases) => cases.length > 1)) break;
    progress('Comparing the parts', done / indices.length);
    await ignoringFaults(() => {
      for (const key of new Set(recipesOf(plan, index).map(recipeKey))) {
        if (users.get(key)?.push(index) === undefined) users.set(key, [index]);
      }
    });
  }
  const shared = [...users.values()].filter((cases) => cases.length > 1);
  for (const index of new Set(shared.map(([first]) => first)))
    await ignoringFaults(() => prepareRun(caseModel(plan, index), { progress, problem: () => undefined }));
}
