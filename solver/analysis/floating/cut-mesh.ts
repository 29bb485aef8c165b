// Cuts a mesh into substructures and a frame: Park, Felippa and Ohayon (2009), section 7.1.

import { InputError } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import { assemble, assembleElements, type Assembly, type AssemblyOptions } from '../../fe/assembly';
import { loadVector } from '../../fe/loads';
import type { LoadCase, Mesh, NodeDofs } from '../../fe/mesh';
import { partition, sharers, type Division, type Substructure } from '../../fe/partition';
import { extentOf, mean, positionOf } from '../../fe/vectors';
import { multiplySymmetric } from '../../linalg/sparse';
import { indicesWhere, placesOf, subPencil } from '../../linalg/submatrix';
import { MOST_FLOATING_PIECES } from '../../model/floating';
import { pieceStarts, type Localised } from './localised';
import { selfEquilibriumOperator } from './mechanisms';

/** Where one substructure meets the same others, or the supports. */
export interface Cut {
  substructure: string;
  /** The names of the others; none at a support. */
  neighbours: string[];
  /** The mean of its nodes. */
  centre: Vector3;
  multipliers: number[];
}

export interface CutMesh {
  assembly: Assembly;
  substructures: Substructure[];
  structure: Localised;
  /** The equation of the assembly that each equation of the pieces is a copy of. */
  originals: Int32Array;
  /** The equation of the assembly at each DOF of the frame. */
  frameEquations: Int32Array;
  cuts: Cut[];
}

/** Leaves the supports to multipliers, but for those in axes of their own or on dependent DOFs, which are eliminated. */
function assembleUnsupported(mesh: Mesh, options: AssemblyOptions): [Assembly, Set<number>] {
  const dofsOf = ({ node, dofs }: NodeDofs): number[] => dofs.map((dof) => 6 * node + dof);
  let eliminated = mesh.supports.filter(({ axes }) => axes);
  for (;;) {
    const assembly = assemble({ ...mesh, supports: eliminated }, options);
    const plain = mesh.supports.filter((support) => !eliminated.includes(support));
    const dependent = plain.filter((support) => dofsOf(support).some((dof) => assembly.dependents.has(dof)));
    if (dependent.length === 0)
      return [assembly, new Set(plain.flatMap(dofsOf).map((dof) => assembly.dofEquations[dof]))];
    eliminated = [...eliminated, ...dependent];
  }
}

export function cutMesh(mesh: Mesh, division: Division, options: AssemblyOptions): CutMesh {
  const [assembly, supported] = assembleUnsupported(mesh, options);
  const { size, equationDofs, blockStarts } = assembly;
  const substructures = partition(assembly, division);
  if (substructures.length > MOST_FLOATING_PIECES)
    throw new InputError(`A staged solution takes at most ${MOST_FLOATING_PIECES} substructures.`, {
      file: mesh.source,
    });
  const shared = sharers(substructures, size);
  const frameEquations = indicesWhere(size, (equation) => shared[equation].length > 1 && !supported.has(equation));
  const frameDofOf = placesOf(frameEquations, size);
  const originals = Int32Array.from(substructures.flatMap(({ equations }) => [...equations]));
  const equations = indicesWhere(originals.length, (i) => frameDofOf[originals[i]] >= 0 || supported.has(originals[i]));
  const length = extentOf(mesh.coordinates) || 1;
  const pieces = substructures.map(({ elements, equations: own }) => ({
    ...subPencil({ ...assembleElements(assembly, elements), blockStarts }, own),
    rigid: selfEquilibriumOperator(assembly, own),
  }));
  const starts = pieceStarts(pieces);
  const groups = new Map<string, Omit<Cut, 'centre'>>();
  equations.forEach((equation, multiplier) => {
    const piece = starts.findLastIndex((start) => start <= equation);
    const others = supported.has(originals[equation])
      ? []
      : shared[originals[equation]].filter((other) => other !== piece);
    const [substructure, ...neighbours] = [piece, ...others].map((at) => substructures[at].name);
    const key = [piece, ...others].join();
    if (!groups.get(key)?.multipliers.push(multiplier))
      groups.set(key, { substructure, neighbours, multipliers: [multiplier] });
  });
  const dofOf = (multiplier: number): number => equationDofs[originals[equations[multiplier]]];
  const cuts = [...groups.values()].map((cut) => {
    const nodes = new Set(cut.multipliers.map((multiplier) => Math.floor(dofOf(multiplier) / 6)));
    return { ...cut, centre: mean([...nodes].map((node) => positionOf(mesh.coordinates, node))) };
  });
  const structure = {
    pieces,
    equations,
    frameDofs: equations.map((equation) => frameDofOf[originals[equation]]),
    frameSize: frameEquations.length,
    arms: Float64Array.from(equations, (_, multiplier) => (dofOf(multiplier) % 6 < 3 ? 1 : length)),
  };
  return { assembly, substructures, structure, originals, frameEquations, cuts };
}

/** Pressure and weight act on their own substructure. A nodal load on a cut acts on the frame. */
export function cutLoads(cut: CutMesh, loadCase: LoadCase): [loads: Float64Array, frameLoads: Float64Array] {
  const { assembly, substructures, structure, originals, frameEquations } = cut;
  const { gravity = [0, 0, 0] } = loadCase;
  const starts = pieceStarts(structure.pieces);
  const loads = new Float64Array(originals.length);
  substructures.forEach(({ elements, equations }, piece) => {
    const own = new Set(elements);
    const pressures = loadCase.pressures.filter(({ element }) => own.has(element));
    const pushed = pressures.length > 0 ? loadVector(assembly, { id: loadCase.id, nodal: [], pressures }) : undefined;
    const falling = Float64Array.from(equations, (equation) => gravity[assembly.equationDofs[equation] % 6] ?? 0);
    const weight = multiplySymmetric(structure.pieces[piece].mass, falling);
    equations.forEach((equation, i) => (loads[starts[piece] + i] = weight[i] + (pushed?.[equation] ?? 0)));
  });
  const rest = loadVector(assembly, loadCase);
  originals.forEach((equation, i) => (rest[equation] -= loads[i]));
  const frameLoads = Float64Array.from(frameEquations, (equation) => rest[equation]);
  for (const equation of frameEquations) rest[equation] = 0;
  originals.forEach((equation, i) => {
    loads[i] += rest[equation];
    rest[equation] = 0;
  });
  return [loads, frameLoads];
}
