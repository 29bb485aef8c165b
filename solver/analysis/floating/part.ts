// The floating analysis that a project keeps with an FE part.

import { InputError, type Problem } from '../../base/errors';
import type { LoadCase, Mesh } from '../../fe/mesh';
import type { Division } from '../../fe/partition';
import type { FePart } from '../../model/bodies';
import { DEFAULT_PARTITIONED_STEPS, type Floating } from '../../model/floating';
import type { ReductionContext } from '../../reduction/reduced-part';
import type { PartRecipe } from '../inputs/part';
import { attachTriads } from '../inputs/part-reduction';
import { solveFloating, type FloatingAnalysis, type FloatingSolution } from './solve';

function divisionOf({ count, sets }: Floating, label: string): Division {
  if (sets && (count !== undefined || sets.length === 0))
    throw new InputError(`The floating analysis of ${label} needs either a number of substructures or some sets.`);
  return sets ? { sets } : count ? { count } : 'files';
}

function analysisOf(floating: Floating, label: string): FloatingAnalysis {
  const { analysis: kind = 'relief', timeStep, steps = DEFAULT_PARTITIONED_STEPS } = floating;
  if (kind === 'relief') return { kind };
  const division = divisionOf(floating, label);
  if (kind === 'staged') return { kind, division };
  if (timeStep === undefined) throw new InputError(`The partitioned motion of ${label} needs a time step.`);
  return { kind, division, timeStep, steps };
}

function omissions({ floating, massScale = 1, stiffnessScale = 1 }: FePart, { supports, source }: Mesh): Problem[] {
  const messages: string[] = [];
  if (massScale !== 1 || stiffnessScale !== 1)
    messages.push("This is the mesh as it is given, without the part's mass and stiffness scales.");
  if (supports.length > 0 && !floating?.supports) messages.push("The mesh's own supports are left out.");
  return messages.map((message) => ({ severity: 'warning', message, file: source }));
}

/** Gives the solution, and the mesh with the spiders of the part's triads, whose nodes it describes. */
export function solveFloatingPart(
  part: FePart,
  recipe: PartRecipe,
  given: Mesh,
  context?: ReductionContext,
): { mesh: Mesh; solution: FloatingSolution } {
  const { floating = {} } = part;
  const analysis = analysisOf(floating, recipe.label);
  const { mesh, interfaceNodes } = attachTriads(given, recipe);
  const nodal: LoadCase['nodal'] = [];
  const held: number[] = [];
  for (const { triad, force, moment, held: isHeld } of floating.triads ?? []) {
    const node = interfaceNodes.find((_, point) => recipe.attachments[point].triad === triad);
    if (node === undefined)
      throw new InputError(`The triad "${triad}" is not on ${recipe.label}. Remove it from the floating analysis.`);
    nodal.push({ node, force: force ?? [0, 0, 0], moment: moment ?? [0, 0, 0] });
    if (isHeld) held.push(node);
  }
  const solution = solveFloating(
    floating.supports ? mesh : { ...mesh, supports: [] },
    { analysis, loadCase: floating.loadCase, nodal, held, massMatrix: recipe.settings.massMatrix },
    context,
  );
  return { mesh, solution: { ...solution, notes: [...given.notes, ...omissions(part, given), ...solution.notes] } };
}
