// The staged static solution and the partitioned motion of a mesh, summed up cut by cut.

import type { Problem } from '../../base/errors';
import type { AssemblyOptions } from '../../fe/assembly';
import { expand } from '../../fe/equations';
import type { LoadCase, Mesh } from '../../fe/mesh';
import type { Division } from '../../fe/partition';
import { rigidModes } from '../../fe/rigid-modes';
import { innerProducts, oneColumn, type Columns } from '../../linalg/columns';
import { matrixProduct } from '../../linalg/small-matrix';
import { placesOf } from '../../linalg/submatrix';
import { wordingMemory } from '../../reduction/component';
import type { ReductionContext } from '../../reduction/reduced-part';
import { cutLoads, cutMesh, type Cut, type CutMesh } from './cut-mesh';
import { pieceStarts } from './localised';
import { classifyMotions, mechanismNotes, type MotionKinds } from './mechanisms';
import { RigidInertia } from './rigid-inertia';
import { blockDiagonal, integratePartitioned, withStagedSolver } from './staged';

/** A wrench is a force and then a moment. Those of a cut act on its substructure, with moments about its centre. */
interface CutForces extends Omit<Cut, 'multipliers'> {
  principal: number[];
  correction: number[];
  total: number[];
}

export interface StagedStatics extends MotionKinds {
  cuts: CutForces[];
  multiplierCount: number;
  iterations: number;
  /** The largest translation by which two copies of a node differ. */
  largestGap: number;
  /** Six for each node. */
  displacements: Float64Array;
  notes: Problem[];
}

export interface StagedOptions extends AssemblyOptions {
  division: Division;
}

function wrenchOf(
  { assembly, structure, originals }: CutMesh,
  { multipliers, centre }: Cut,
  values: Float64Array,
): number[] {
  const dofs = Int32Array.from(
    multipliers,
    (multiplier) => assembly.equationDofs[originals[structure.equations[multiplier]]],
  );
  const onPiece = Float64Array.from(multipliers, (multiplier) => -values[multiplier]);
  return [...matrixProduct(onPiece, rigidModes(assembly.mesh.coordinates, dofs, centre), 1, dofs.length, 6)];
}

/** From the equations of the pieces to those of the assembly; the last copy counts. */
function joined({ assembly, originals }: CutMesh, { count, values }: Columns): Columns {
  const whole = new Float64Array(assembly.size * count);
  originals.forEach((equation, i) => whole.set(values.subarray(i * count, (i + 1) * count), equation * count));
  return { rows: assembly.size, count, values: whole };
}

/** A structure that can move freely carries the inertia forces of that motion too. */
function relieved(
  { assembly, originals, frameEquations }: CutMesh,
  inertia: RigidInertia,
  [loads, frameLoads]: Float64Array[],
): Float64Array {
  const copyOf = placesOf(originals, assembly.size);
  const copies = frameEquations.map((equation) => copyOf[equation]);
  const all = loads.slice();
  copies.forEach((copy, dof) => (all[copy] += frameLoads[dof]));
  const { balanced } = inertia.relieve(all);
  copies.forEach((copy, dof) => (balanced[copy] -= frameLoads[dof]));
  return balanced;
}

export function stagedStatics(
  mesh: Mesh,
  loadCase: LoadCase,
  options: StagedOptions,
  context: ReductionContext = {},
): StagedStatics {
  context.progress?.('Assembling', 0);
  const cut = cutMesh(mesh, options.division, options);
  const { assembly, structure, originals } = cut;
  const [loads, frameLoads] = cutLoads(cut, loadCase);
  return wordingMemory(assembly, () =>
    withStagedSolver(structure, context, ({ principal: { freeMotions }, solve }) => {
      const inertia = new RigidInertia(blockDiagonal(structure.pieces).mass, freeMotions);
      const { principal, correction, displacements, iterations } = solve(
        relieved(cut, inertia, [loads, frameLoads]),
        frameLoads,
      );
      const own = inertia.inMeanAxes(displacements);
      const whole = joined(cut, oneColumn(own)).values;
      const gaps = own.map((value, i) =>
        assembly.equationDofs[originals[i]] % 6 < 3 ? Math.abs(value - whole[originals[i]]) : 0,
      );
      const motions = classifyMotions(assembly, joined(cut, freeMotions));
      const message = `Nothing holds ${freeMotions.count} of the structure's motions, so inertia balances the load in them.`;
      const relief: Problem[] = freeMotions.count > 0 ? [{ severity: 'note', message, file: mesh.source }] : [];
      return {
        ...motions,
        cuts: cut.cuts.map((each) => {
          const [first, second] = [principal, correction].map((values) => wrenchOf(cut, each, values));
          const { substructure, neighbours, centre } = each;
          return {
            substructure,
            neighbours,
            centre,
            principal: first,
            correction: second,
            total: first.map((value, k) => value + second[k]),
          };
        }),
        multiplierCount: structure.equations.length,
        iterations,
        largestGap: gaps.reduce((most, gap) => Math.max(most, gap), 0),
        displacements: expand(assembly, whole),
        notes: [...assembly.notes, ...relief, ...mechanismNotes(motions, mesh.source)],
      };
    }),
  );
}

export interface PartitionedMotion {
  times: number[];
  /** A wrench at each time. */
  cuts: (Omit<Cut, 'multipliers'> & { wrenches: number[][] })[];
  /** The rigid share of (55): the resultant of the inertia forces of each, about the whole's centre of mass. */
  substructures: { name: string; inertia: number[][] }[];
  notes: Problem[];
}

/** The response to a load that is applied at time zero and held, without damping. */
export function partitionedMotion(
  mesh: Mesh,
  loadCase: LoadCase,
  options: StagedOptions & { timeStep: number; steps: number },
  context: ReductionContext = {},
): PartitionedMotion {
  const cut = cutMesh(mesh, options.division, options);
  const { pieces } = cut.structure;
  const [loads, starts] = [cutLoads(cut, loadCase), pieceStarts(pieces)];
  const motion: PartitionedMotion = {
    times: [],
    cuts: cut.cuts.map(({ substructure, neighbours, centre }) => ({ substructure, neighbours, centre, wrenches: [] })),
    substructures: cut.substructures.map(({ name }) => ({ name, inertia: [] })),
    notes: cut.assembly.notes,
  };
  wordingMemory(cut.assembly, () =>
    integratePartitioned(
      cut.structure,
      () => loads,
      options,
      ({ time, multipliers, inertiaForces }) => {
        motion.times.push(time);
        cut.cuts.forEach((each, at) => motion.cuts[at].wrenches.push(wrenchOf(cut, each, multipliers)));
        pieces.forEach(({ rigid }, at) => {
          const own = oneColumn(inertiaForces.subarray(starts[at], starts[at + 1]));
          motion.substructures[at].inertia.push([...innerProducts(own, rigid)]);
        });
      },
      context,
    ),
  );
  return motion;
}
