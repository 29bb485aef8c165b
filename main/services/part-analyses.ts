// Analyses of one FE part on its own: the comparison of reduction methods, and floating structures.

import { inertiaRelief } from '../../solver/analysis/floating/inertia-relief';
import { partitionedMotion, stagedStatics } from '../../solver/analysis/floating/staged-mesh';
import { blaming } from '../../solver/analysis/inputs';
import { makeMesh } from '../../solver/analysis/inputs-mesh';
import { attachTriads, type PartRecipe } from '../../solver/analysis/inputs-part';
import { InputError, type Progress } from '../../solver/base/errors';
import type { LoadCase, Mesh } from '../../solver/fe/mesh';
import { meshSurface, type MeshSurface } from '../../solver/fe/surface';
import { staticVonMises } from '../../solver/post/static-stress';
import { compareMethods, type Comparison } from '../../solver/reduction/compare';
import type { Deformed, FloatingRequest, FloatingResult, Peak } from '../api/floating-types';
import { diskFiles } from './disk';
import { reductionContext } from './machine';

/** The mesh's load case `id`, if one is named, with more loads on nodes. */
export function loadCaseOf(mesh: Mesh, id: number | undefined, nodal: LoadCase['nodal']): LoadCase {
  const own = mesh.loadCases.find((loadCase) => loadCase.id === id);
  const present = `The mesh has ${mesh.loadCases.length > 0 ? `the load cases ${mesh.loadCases.map((each) => each.id).join(', ')}` : 'no load cases'}.`;
  if (own) return { ...own, nodal: [...own.nodal, ...nodal] };
  if (id !== undefined) throw new InputError(`There is no load case ${id}. ${present}`, { file: mesh.source });
  if (nodal.every(({ force, moment }) => [...force, ...moment].every((value) => value === 0)))
    throw new InputError(`There is no load. Give forces or a load case. ${present}`, { file: mesh.source });
  return { id: 0, nodal, pressures: [] };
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

export function analyseFloating(
  { recipe, request }: { recipe: PartRecipe; request: FloatingRequest },
  progress: Progress,
): FloatingResult {
  return blaming(recipe.id, () => {
    const given = makeMesh(recipe.mesh, diskFiles);
    const attached = attachTriads(given, recipe);
    const triads = request.triads.map((entry) => {
      const node = attached.interfaceNodes.find((_, point) => recipe.attachments[point].triad === entry.triad);
      if (node === undefined) throw new InputError(`The triad "${entry.triad}" is not on ${recipe.label}.`);
      return { ...entry, node };
    });
    const held = triads.filter((entry) => entry.held).map(({ node }) => ({ node, dofs: [0, 1, 2, 3, 4, 5] }));
    const mesh = { ...attached.mesh, supports: [...(request.supports ? given.supports : []), ...held] };
    const loadCase = loadCaseOf(mesh, request.loadCase, triads);
    const [{ analysis }, context] = [request, reductionContext(progress)];
    const options = { massMatrix: recipe.settings.massMatrix, supports: true };
    const drawn = <T extends { displacements: Float64Array }>({
      displacements,
      ...rest
    }: T): Omit<T, 'displacements'> & { deformed: Deformed } => ({
      ...rest,
      deformed: deformedOf(mesh, meshSurface(given), displacements),
    });
    if (analysis.kind === 'relief')
      return { kind: 'relief', ...drawn(inertiaRelief(mesh, loadCase, options, context)) };
    if (analysis.kind === 'staged')
      return { kind: 'staged', ...drawn(stagedStatics(mesh, loadCase, { ...options, ...analysis }, context)) };
    return { kind: 'motion', ...partitionedMotion(mesh, loadCase, { ...options, ...analysis }, context) };
  });
}
