import type { Matrix } from 'ml-matrix';
import { matrixOf } from './partials';

/** A condition whose best pivot is this small beside its first entries is implied by the others. */
const IMPLIED = 1e-8;

export interface Elimination {
  /** The coordinates that stay independent. */
  kept: number[];
  /** The motion of all coordinates, from those. */
  expansion: Matrix;
  /** The loops' forces that cancel a residual which does no work on that motion. */
  reactions: Matrix;
}

/** Solves the conditions of closed loops for some of the coordinates, by Gauss-Jordan elimination. */
export function eliminateLoops(jacobian: Matrix, weights: number[]): Elimination {
  const { rows, columns } = jacobian;
  const reduced = matrixOf(rows, columns + rows, (i, j) => (j < columns ? jacobian.get(i, j) : +(j - columns === i)));
  const rowOf = new Map<number, number>();
  for (let row = 0; row < rows; row++) {
    const sizes = (matrix: Matrix): number[] => weights.map((weight, j) => Math.abs(matrix.get(row, j)) / weight);
    const candidates = sizes(reduced);
    const largest = Math.max(...candidates);
    if (!(largest > IMPLIED * Math.max(...sizes(jacobian), 0))) continue;
    const pivot = candidates.lastIndexOf(largest);
    rowOf.set(pivot, row);
    const scaled = reduced.mulRow(row, 1 / reduced.get(row, pivot)).getRow(row);
    for (let other = 0; other < rows; other++) {
      const factor = other === row ? 0 : reduced.get(other, pivot);
      scaled.forEach((value, j) => reduced.set(other, j, reduced.get(other, j) - factor * value));
    }
  }
  const kept = weights.map((_, j) => j).filter((j) => !rowOf.has(j));
  const solved = (coordinate: number, column: number, otherwise: number): number => {
    const row = rowOf.get(coordinate);
    return row === undefined ? otherwise : -reduced.get(row, column);
  };
  return {
    kept,
    expansion: matrixOf(columns, kept.length, (i, j) => solved(i, kept[j], +(i === kept[j]))),
    reactions: matrixOf(rows, columns, (i, j) => solved(j, columns + i, 0)),
  };
}
