// A run keeps the reductions that it used. Its coordinates mean nothing with any other, and a later Limber, or another
// machine, may reduce the same mesh to other modes.

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { feParts, partRecipe, type PartRecipe } from '../../../solver/analysis/inputs/part';
import { InputError, type Problem, type Progress } from '../../../solver/base/errors';
import { capitalised } from '../../../solver/base/words';
import type { Formulation } from '../../../solver/fe/nonlinear/structure';
import type { Project } from '../../../solver/model/project';
import type { ReducedPart } from '../../../solver/reduction/reduced-part';
import { decodeReducedPart } from '../../../solver/reduction/reduced-part-codec';
import { copyEntry, readChecked } from '../cache';
import { areUnchanged, statOf, type FileHash } from '../disk';
import { cachedPart, meshFolder, wholePart } from '../parts';

/** An FE part as one run had it. */
export interface PartOfRun {
  recipe: PartRecipe;
  /** Of its reduction. */
  key: string;
  /** From the folder of its mesh. Absent: the key must vouch for them. */
  files?: FileHash[];
  /** Where the run keeps its reduction. */
  path: string;
  stiffnessScale: number;
  formulation?: Formulation;
}

/** `used` are in the order of the project's FE parts. */
export function partsOfRun(project: Project, folder: string, used: Pick<PartOfRun, 'key' | 'files'>[]): PartOfRun[] {
  return feParts(project)
    .slice(0, used.length)
    .map((part, index) => ({
      recipe: partRecipe(project, folder, part),
      key: used[index].key,
      files: used[index].files,
      path: join(folder, `${used[index].key}.part`),
      stiffnessScale: part.stiffnessScale ?? 1,
      formulation: part.nonlinear?.formulation,
    }));
}

/** Puts the reductions from the cache in the folder of a run. One that cannot be kept gives a warning. */
export function keepParts(parts: PartOfRun[]): Problem[] {
  return parts.flatMap(({ recipe, key, path }): Problem[] => {
    try {
      if (recipe.nonlinear !== 'full' && !statOf(path)) copyEntry(`${key}.part`, path);
      return [];
    } catch {
      rmSync(path, { force: true });
      const message = `The reduction of ${recipe.label} could not be kept with the run, so a later Limber may not find its stress. Check the free space, empty the reduction cache, and run again.`;
      return [{ severity: 'warning', message, object: recipe.id }];
    }
  });
}

function changedSinceRun({ label, id }: PartRecipe): InputError {
  const fault = 'is not as it was in this run. Put its mesh back, or run again.';
  return new InputError(`${capitalised(label)} ${fault}`, { object: id });
}

function requireSameMesh({ recipe, key, files }: PartOfRun): void {
  const isSame = files ? areUnchanged(files, meshFolder(recipe.mesh)) : cachedPart(recipe)?.key === key;
  if (!isSame) throw changedSinceRun(recipe);
}

/** Of a part that is not full nonlinear. Where the run's own is lost, one that is the same to the last bit will do. */
export function reductionOf({ recipe, key, path }: PartOfRun, progress?: Progress): ReducedPart {
  const bytes = readChecked(path);
  const kept = bytes && decodeReducedPart(bytes);
  if (kept) return kept;
  const { part, reduced } = wholePart(recipe, progress);
  if (part.key !== key) throw changedSinceRun(recipe);
  return reduced;
}

/** For use with the part's mesh, which has `nodeCount` nodes with those of its spiders. Undefined if full nonlinear. */
export function reductionOnMesh(part: PartOfRun, nodeCount: number, progress?: Progress): ReducedPart | undefined {
  const reduced = part.recipe.nonlinear === 'full' ? undefined : reductionOf(part, progress);
  requireSameMesh(part);
  if (reduced && reduced.basis.nodeRows.length !== nodeCount + 1) throw changedSinceRun(part.recipe);
  return reduced;
}
