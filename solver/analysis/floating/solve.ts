// One entry to the three analyses of a floating mesh.

import { InputError } from '../../base/errors';
import type { AssemblyOptions } from '../../fe/assembly';
import type { LoadCase, Mesh } from '../../fe/mesh';
import type { Division } from '../../fe/partition';
import type { ReductionContext } from '../../reduction/reduced-part';
import { inertiaRelief, type InertiaRelief } from './inertia-relief';
import { partitionedMotion, stagedStatics, type PartitionedMotion, type StagedStatics } from './staged-mesh';

export type FloatingAnalysis =
  | { kind: 'relief' }
  | { kind: 'staged'; division: Division }
  | { kind: 'motion'; division: Division; timeStep: number; steps: number };

export interface FloatingRequest extends Pick<AssemblyOptions, 'massMatrix'> {
  analysis: FloatingAnalysis;
  /** One of the mesh's, to which the nodal loads add. */
  loadCase?: number;
  nodal: LoadCase['nodal'];
  /** Nodes that are held in all six DOFs, besides the mesh's supports. */
  held: number[];
}

export type FloatingSolution =
  | ({ kind: 'relief' } & InertiaRelief)
  | ({ kind: 'staged' } & StagedStatics)
  | ({ kind: 'motion' } & PartitionedMotion);

function loadCaseOf({ loadCases, source: file }: Mesh, { loadCase: id, nodal }: FloatingRequest): LoadCase {
  const own = loadCases.find((loadCase) => loadCase.id === id);
  if (own) return { ...own, nodal: [...own.nodal, ...nodal] };
  const ids = loadCases.map((loadCase) => loadCase.id).join(', ');
  const present = `The mesh has ${ids ? `the load cases ${ids}` : 'no load cases'}.`;
  if (id !== undefined) throw new InputError(`There is no load case ${id}. ${present}`, { file });
  if (nodal.every(({ force, moment }) => [...force, ...moment].every((value) => value === 0)))
    throw new InputError(`There is no load. Give forces or a load case. ${present}`, { file });
  return { id: 0, nodal, pressures: [] };
}

export function solveFloating(given: Mesh, request: FloatingRequest, context?: ReductionContext): FloatingSolution {
  const { analysis, held, massMatrix } = request;
  const mesh = { ...given, supports: [...given.supports, ...held.map((node) => ({ node, dofs: [0, 1, 2, 3, 4, 5] }))] };
  const loadCase = loadCaseOf(mesh, request);
  switch (analysis.kind) {
    case 'relief':
      return { kind: 'relief', ...inertiaRelief(mesh, loadCase, { massMatrix }, context) };
    case 'staged':
      return { kind: 'staged', ...stagedStatics(mesh, loadCase, { massMatrix, ...analysis }, context) };
    case 'motion':
      return { kind: 'motion', ...partitionedMotion(mesh, loadCase, { massMatrix, ...analysis }, context) };
  }
}
