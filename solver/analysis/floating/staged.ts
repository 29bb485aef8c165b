// The staged solution of Park, Felippa and Ohayon (2009), section 6.2, and the partitioned equations of motion (52).

import { AnalysisError } from '../../base/errors';
import { collectRows } from '../../linalg/sparse-rows';
import { addAt, dotAt } from '../../linalg/arrays';
import { Pencil, type PencilMatrices } from '../../linalg/pencil';
import { multiplySymmetric, type SymmetricMatrix } from '../../linalg/sparse';
import type { ReductionContext } from '../../reduction/reduced-part';
import { pieceStarts, PrincipalEquations, type Localised, type Piece } from './localised';
import { findNullSpace, staticSolver } from './null-space';

/** Of the energy in the gaps over that of the solution. */
const TOLERANCE = 1e-18;
/** Every direction is kept. */
const MOST_DIRECTIONS = 3000;

interface StagedSolution {
  /** Step 1: from equilibrium alone. */
  principal: Float64Array;
  /** Step 2: what flexibility adds. The multipliers are the sum, and act on the frame. */
  correction: Float64Array;
  /** Step 3: on the equations of the pieces. */
  displacements: Float64Array;
  iterations: number;
}

export interface StagedSolver {
  principal: PrincipalEquations;
  /** The loads must not drive `principal.freeMotions`. */
  solve(loads: Float64Array, frameLoads: Float64Array): StagedSolution;
}

type Operator = (vector: Float64Array) => Float64Array;

/** (41) */
export function blockDiagonal(pieces: Piece[]): PencilMatrices {
  const starts = pieceStarts(pieces);
  const size = starts[pieces.length];
  const pieceOf = new Int32Array(size);
  pieces.forEach((_, piece) => pieceOf.fill(piece, starts[piece], starts[piece + 1]));
  const [stiffness, mass] = (['stiffness', 'mass'] as const).map((name): SymmetricMatrix => {
    const rows = collectRows(size, size, (row, sum) => {
      const [{ rowStarts, columns, values }, first] = [pieces[pieceOf[row]][name], starts[pieceOf[row]]];
      for (let e = rowStarts[row - first]; e < rowStarts[row - first + 1]; e++) sum.add(first + columns[e], values[e]);
    });
    return { size, ...rows };
  });
  const blocks = pieces.flatMap(({ blockStarts }, piece) =>
    Array.from(blockStarts.subarray(1), (end) => starts[piece] + end),
  );
  return { stiffness, mass, blockStarts: Int32Array.from([0, ...blocks]) };
}

/** Conjugate gradients that keep their directions, so that a later load starts from all that is known. */
class GapCloser {
  /** Each at unit energy, with the gaps that it opens. */
  private readonly directions: [multipliers: Float64Array, gaps: Float64Array][] = [];

  constructor(
    private readonly flexibility: Operator,
    private readonly precondition: Operator,
    private readonly context: ReductionContext,
  ) {}

  /** The self-stress that closes the gaps, and the iterations it took. `energy` is a scale for the tolerance. */
  close(gaps: Float64Array, energy: number): [Float64Array, number] {
    const { directions } = this;
    const known = directions.length;
    const correction = new Float64Array(gaps.length);
    const advance = ([multipliers, opened]: [Float64Array, Float64Array]): void => {
      const length = dotAt(multipliers, 0, gaps);
      addAt(correction, multipliers, 0, length);
      addAt(gaps, opened, 0, -length);
    };
    directions.forEach(advance);
    while (directions.length < MOST_DIRECTIONS) {
      const direction = this.precondition(gaps);
      const left = dotAt(direction, 0, gaps);
      if (!(left > TOLERANCE * energy)) return [correction, directions.length - known];
      this.context.progress?.('Closing the cuts', Math.max(0, Math.log(left / energy) / Math.log(TOLERANCE)));
      for (const [multipliers, opened] of directions) addAt(direction, multipliers, 0, -dotAt(opened, 0, direction));
      const opened = this.flexibility(direction);
      const norm = Math.sqrt(dotAt(direction, 0, opened));
      if (!(norm > 0)) break;
      directions.push([direction.map((value) => value / norm), opened.map((value) => value / norm)]);
      advance(directions[directions.length - 1]);
    }
    throw new AnalysisError(
      'The cuts between the substructures did not close. Use fewer substructures, and avoid cuts through very stiff springs.',
    );
  }
}

/** The forces that displace the pieces' boundaries as given: Farhat and Roux's Dirichlet preconditioner. */
function boundaryStiffness(principal: PrincipalEquations, stiffness: SymmetricMatrix, solveInside: Operator): Operator {
  return (boundary) => {
    const motion = principal.scatter(boundary);
    addAt(motion, solveInside(multiplySymmetric(stiffness, motion)), 0, -1);
    return principal.gather(multiplySymmetric(stiffness, motion));
  };
}

/** Factors each piece on its own, and lends `work` the solver. The joined structure is never assembled. */
export function withStagedSolver<T>(
  structure: Localised,
  context: ReductionContext,
  work: (staged: StagedSolver) => T,
): T {
  const { pieces, arms } = structure;
  const starts = pieceStarts(pieces);
  const nullSpaces = pieces.map((piece, done) => {
    context.progress?.('Finding free motions', done / pieces.length);
    return findNullSpace(piece, piece.rigid, { ...context, progress: undefined });
  });
  const principal = new PrincipalEquations(structure, nullSpaces);
  const matrices = blockDiagonal(pieces);
  const supports = nullSpaces.flatMap(({ supports: own }, piece) => own.map((equation) => starts[piece] + equation));
  const factored = <R>(held: number[], use: (solve: Operator) => R): R =>
    Pencil.use(matrices, { ...context, held, vectorCount: 8 }, (pencil) => use(staticSolver(pencil)));
  return factored(supports, (flexibility) =>
    factored([...new Set([...supports, ...structure.equations])], (solveInside) => {
      const stiffness = boundaryStiffness(principal, matrices.stiffness, solveInside);
      const closer = new GapCloser(
        (multipliers) => principal.gather(flexibility(principal.scatter(multipliers))),
        (gaps) => {
          const open = principal.toSelfStress(gaps).map((value, i) => value / arms[i] ** 2);
          return principal.toSelfStress(stiffness(open).map((value, i) => value / arms[i] ** 2));
        },
        context,
      );
      const solve = (loads: Float64Array, frameLoads: Float64Array): StagedSolution => {
        const first = principal.principalSolution(loads, frameLoads);
        const balanced = loads.slice();
        addAt(balanced, principal.scatter(first), 0, -1);
        const deformation = flexibility(balanced);
        const [correction, iterations] = closer.close(principal.gather(deformation), dotAt(deformation, 0, balanced));
        addAt(balanced, principal.scatter(correction), 0, -1);
        return { principal: first, correction, displacements: principal.closed(flexibility(balanced)), iterations };
      };
      return work({ principal, solve });
    }),
  );
}

export interface PartitionedStep {
  /** The middle of the step, where the equations hold. */
  time: number;
  multipliers: Float64Array;
  displacements: Float64Array;
  /** -M ü, on the equations of the pieces. */
  inertiaForces: Float64Array;
}

/**
 * Integrates (52) from rest by the midpoint rule, which keeps the energy. Each step is a staged solution with
 * K + 4 M / h² for a stiffness.
 */
export function integratePartitioned(
  structure: Localised,
  loadsAt: (time: number) => [loads: Float64Array, frameLoads: Float64Array],
  { timeStep, steps }: { timeStep: number; steps: number },
  onStep: (step: PartitionedStep) => void,
  context: ReductionContext = {},
): void {
  const factor = 4 / timeStep ** 2;
  const pieces = structure.pieces.map(({ stiffness, mass, ...piece }) => {
    const rows = collectRows(mass.size, mass.size, (row, sum) => {
      sum.addRow(stiffness, row, 1);
      sum.addRow(mass, row, factor);
    });
    return { ...piece, mass, stiffness: { size: mass.size, ...rows } };
  });
  const { mass } = blockDiagonal(pieces);
  let [position, velocity] = [new Float64Array(mass.size), new Float64Array(mass.size)];
  withStagedSolver(
    { ...structure, pieces },
    { ...context, progress: undefined },
    ({ solve, principal: { freeMotions } }) => {
      if (freeMotions.count > 0)
        throw new AnalysisError(
          'A motion of the structure has neither stiffness nor mass. Give its materials a density, or support it.',
        );
      for (let step = 0; step < steps; step++) {
        context.progress?.('Integrating', step / steps);
        const time = (step + 0.5) * timeStep;
        const [loads, frameLoads] = loadsAt(time);
        const coasting = position.map((value, i) => value + (timeStep / 2) * velocity[i]);
        const effective = multiplySymmetric(mass, coasting).map((value, i) => loads[i] + factor * value);
        const { principal, correction, displacements } = solve(effective, frameLoads);
        const inertiaForces = multiplySymmetric(
          mass,
          coasting.map((value, i) => factor * (value - displacements[i])),
        );
        onStep({ time, multipliers: principal.map((value, i) => value + correction[i]), displacements, inertiaForces });
        velocity = velocity.map((value, i) => (4 * (displacements[i] - position[i])) / timeStep - value);
        position = position.map((value, i) => 2 * displacements[i] - value);
      }
    },
  );
}
