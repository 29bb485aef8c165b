// The motions of a structure that store no energy: its rigid-body modes and its mechanisms. Equations are those of Park,
// Felippa and Ohayon, "The d'Alembert-Lagrange principal equations and applications to floating flexible systems", 2009.

import { InputError } from '../../base/errors';
import { oneColumn, orthonormalColumns, withoutSpan, type Columns } from '../../linalg/columns';
import { Pencil, SingularMatrixError, type PencilMatrices, type PencilOptions } from '../../linalg/pencil';
import { findRange, nullVectors } from '../../linalg/pivoted';
import { tabulate } from '../../linalg/small-matrix';
import { diagonalOf } from '../../linalg/sparse';
import { solveConstraintModes } from '../../reduction/constraint-modes';
import { NO_ENERGY, separateEnergies } from '../../reduction/rigid-motion';

/** Each that the diagonal does not show takes a factorisation to find. */
const MOST_MECHANISMS = 200;
/** A motion of which less than this share is left, once the others are taken out, depends on them. */
export const DEPENDENT = 1e-10;

export interface NullSpace {
  /** R̂ of (11): orthonormal. */
  basis: Columns;
  /** As many equations, which hold the structure determinately. */
  supports: number[];
}

/** The equations that hold the columns most firmly, by elimination with complete pivoting. */
function firmestRows({ rows, count, values: given }: Columns): number[] {
  const values = given.slice();
  const chosen: number[] = [];
  while (chosen.length < count) {
    const largest = values.reduce((best, value, at) => (Math.abs(value) > Math.abs(values[best]) ? at : best), 0);
    if (!(Math.abs(values[largest]) > DEPENDENT)) break;
    const [row, column] = [Math.floor(largest / count), largest % count];
    const pivot = values.slice(row * count, (row + 1) * count);
    for (let i = 0; i < rows; i++) {
      const factor = values[i * count + column] / pivot[column];
      for (let j = 0; j < count; j++) values[i * count + j] -= factor * pivot[j];
    }
    chosen.push(row);
  }
  return chosen;
}

/** The held equations are enough, and maybe too many: the null space is that of the stiffness condensed to them. */
function condensedNullSpace(pencil: Pencil, held: number[]): NullSpace {
  const size = held.length;
  pencil.factorDefinite();
  const modes = pencil.vectors(size);
  const assembly = { stiffness: pencil.matrices.stiffness, interfaceEquations: Int32Array.from(held) };
  const condensed = solveConstraintModes({ assembly, pencil }, modes);
  const range = findRange(condensed, size, { scales: separateEnergies(pencil, modes), least: NO_ENERGY });
  const free = [...held.keys()].filter((i) => !range.chosen.includes(i));
  const values = pencil.byEquation(pencil.combine(modes, nullVectors(condensed, range, free), free.length));
  const basis = orthonormalColumns(orthonormalColumns({ rows: pencil.size, count: free.length, values }, 0), 0);
  return { basis, supports: free.map((i) => held[i]) };
}

/** `rigid` is a guess, such as the geometric rigid-body modes. It spares a factorisation for each that is right. */
export function findNullSpace(
  matrices: PencilMatrices,
  rigid: Columns,
  options: Partial<PencilOptions> = {},
): NullSpace {
  const diagonal = diagonalOf(matrices.stiffness);
  const held = [...diagonal.keys()].filter((equation) => diagonal[equation] === 0);
  const scales = diagonal.map((stiffness) => Math.sqrt(Math.abs(stiffness)));
  const scaled = tabulate(rigid.rows, rigid.count, (i, k) => scales[i] * rigid.values[i * rigid.count + k]);
  held.push(...firmestRows(orthonormalColumns({ ...rigid, values: scaled }, DEPENDENT)));
  while (held.length <= MOST_MECHANISMS + rigid.count) {
    try {
      return Pencil.use(matrices, { ...options, held, vectorCount: 2 * held.length }, (pencil) =>
        condensedNullSpace(pencil, held),
      );
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      held.push(error.equation);
    }
  }
  throw new InputError(
    `More than ${MOST_MECHANISMS} motions meet no stiffness. Look for rods or membranes that nothing holds across, and hinges in a row.`,
  );
}

/** Pr x of (12): what is left of a motion without its rigid part, or the self-equilibrated part of a load. */
export function projectOut(basis: Columns, x: Float64Array): Float64Array {
  return withoutSpan(oneColumn(x), basis).values;
}

/** Solves with the factor of a pencil, by equation. Held equations take no load, and stay at zero. */
export function staticSolver(pencil: Pencil): (loads: Float64Array) => Float64Array {
  pencil.factorDefinite();
  const { equationAt, freeCount } = pencil.structure;
  const vector = pencil.vectors(1);
  const { values, stride } = vector;
  return (loads) => {
    for (let i = 0; i < freeCount; i++) values[i * stride] = loads[equationAt[i]];
    pencil.factor.solve(vector);
    return pencil.byEquation(vector);
  };
}

/**
 * Lends `work` the free-free flexibility F = Pr Gc Pr of (15), the Moore-Penrose inverse of the stiffness. It is applied
 * by a sparse solve between two projections, and never formed.
 */
export function withFlexibility<T>(
  matrices: PencilMatrices,
  { basis, supports }: NullSpace,
  options: Partial<PencilOptions>,
  work: (flexibility: (loads: Float64Array) => Float64Array) => T,
): T {
  return Pencil.use(matrices, { ...options, held: supports, vectorCount: 8 }, (pencil) => {
    const solve = staticSolver(pencil);
    return work((loads) => projectOut(basis, solve(projectOut(basis, loads))));
  });
}
