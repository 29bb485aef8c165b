// Analyses of one FE part on its own: the comparison of reduction methods, and floating structures.

import { solveFloatingPart } from '../../solver/analysis/floating/part';
import type { FloatingSolution } from '../../solver/analysis/floating/solve';
import { blaming } from '../../solver/base/errors';
import { makeMesh } from '../../solver/analysis/inputs/mesh';
import type { PartRecipe } from '../../solver/analysis/inputs/part';
import { attachTriads } from '../../solver/analysis/inputs/part-reduction';
import type { Progress } from '../../solver/base/errors';
import type { Mesh } from '../../solver/fe/mesh';
import { meshSurface, type MeshSurface } from '../../solver/fe/surface';
import type { FePart } from '../../solver/model/bodies';
import { staticVonMises } from '../../solver/post/static-stress';
import { compareMethods, type Comparison } from '../../solver/reduction/compare';
import type { Deformed, FloatingResult, Peak } from '../api/floating-types';
import { diskFiles } from './disk';
import { reductionContext } from './machine';

/** An FE part of a project whose parameters have been applied. */
export interface PartTask {
  part: FePart;
  recipe: PartRecipe;
}

function peakOf(values: Float64Array, idOf: (index: number) => number): Peak | undefined {
  const index = values.reduce((best, value, at) => (value >= 0 && !(value <= values[best]) ? at : best), -1);
  return index < 0 ? undefined : { value: values[index], node: idOf(index) };
}

export function deformedOf(mesh: Mesh, surface: MeshSurface, displacements: Float64Array): Deformed {
  const { nodes } = surface;
  const lengths = Float64Array.from(mesh.nodeIds, (_, node) =>
    Math.hypot(...displacements.subarray(6 * node, 6 * node + 3)),
  );
  const largestDisplacement = peakOf(lengths, (node) => mesh.nodeIds[node]) ?? { value: 0, node: 0 };
  const vonMises = staticVonMises(mesh, surface, displacements);
  const values = new Float32Array(3 * nodes.length).map(
    (_, at) => displacements[6 * nodes[Math.floor(at / 3)] + (at % 3)] / (largestDisplacement.value || 1),
  );
  return {
    largestDisplacement,
    largestStress: peakOf(vonMises, (vertex) => mesh.nodeIds[nodes[vertex]]),
    shapes: { count: 1, vertexCount: nodes.length, values },
    vonMises,
  };
}

export function comparePart({ recipe, count }: { recipe: PartRecipe; count: number }, progress: Progress): Comparison {
  return blaming(recipe.id, () => {
    const { mesh, interfaceNodes } = attachTriads(makeMesh(recipe.mesh, diskFiles), recipe);
    return compareMethods(mesh, { ...recipe.settings, interfaceNodes }, count, reductionContext(progress));
  });
}

/** `given` is the mesh without the spiders of the part's triads. */
export function solvePart(
  { part, recipe }: PartTask,
  progress: Progress,
): { given: Mesh; mesh: Mesh; solution: FloatingSolution } {
  return blaming(recipe.id, () => {
    const given = makeMesh(recipe.mesh, diskFiles);
    return { given, ...solveFloatingPart(part, recipe, given, reductionContext(progress)) };
  });
}

export function analyseFloating(task: PartTask, progress: Progress): FloatingResult {
  const { given, mesh, solution } = solvePart(task, progress);
  if (solution.kind === 'motion') return solution;
  const { displacements, ...rest } = solution;
  return { ...rest, deformed: deformedOf(mesh, meshSurface(given), displacements) };
}
