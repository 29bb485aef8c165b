// Cholesky with diagonal pivoting (Higham, "Analysis of the Cholesky decomposition of a semi-definite matrix", 1990), to
// tell the range of a small semi-definite matrix from its null space.

import { factorGram, matrixProduct, tabulate, transposed } from './small-matrix';

/** A pivot below this share of its diagonal is what cancellation left over. */
const CANCELLED = 1e-12;

export interface Pivoting {
  /** What each pivot is compared with. A column of scale zero is never chosen. */
  scales: ArrayLike<number>;
  /** The least pivot over its scale. */
  least: number;
  /** The most columns to choose. */
  most?: number;
}

/** Independent columns of a semi-definite matrix A. */
export interface Range {
  size: number;
  chosen: number[];
  /** `size` rows and a column for each one chosen: Tᵀ A T = I, and the rows of the others are zero. */
  orthonormal: Float64Array;
}

function chooseColumns(matrix: Float64Array, size: number, { scales, least, most = size }: Pivoting): number[] {
  const remaining = tabulate(size, 1, (i) => matrix[i * size + i]);
  const rows: Float64Array[] = [];
  const chosen: number[] = [];
  while (chosen.length < most) {
    let [best, bestShare] = [-1, least];
    for (let j = 0; j < size; j++) {
      const counts = scales[j] > 0 && remaining[j] > CANCELLED * Math.abs(matrix[j * size + j]);
      if (counts && remaining[j] / scales[j] > bestShare) [best, bestShare] = [j, remaining[j] / scales[j]];
    }
    if (best < 0) break;
    const row = matrix.slice(best * size, (best + 1) * size);
    for (const earlier of rows) for (let j = 0, factor = earlier[best]; j < size; j++) row[j] -= factor * earlier[j];
    const length = Math.sqrt(remaining[best]);
    for (let j = 0; j < size; j++) remaining[j] -= (row[j] /= length) ** 2;
    remaining[best] = 0;
    rows.push(row);
    chosen.push(best);
  }
  return chosen;
}

export function findRange(matrix: Float64Array, size: number, pivoting: Pivoting): Range {
  const chosen = chooseColumns(matrix, size, pivoting);
  const rank = chosen.length;
  const corner = tabulate(rank, rank, (i, j) => matrix[chosen[i] * size + chosen[j]]);
  const { inverse } = factorGram(corner, rank, () => 0);
  const orthonormal = new Float64Array(size * rank);
  chosen.forEach((row, i) => orthonormal.set(inverse.subarray(i * rank, (i + 1) * rank), row * rank));
  return { size, chosen, orthonormal };
}

/** The inverse on the chosen rows and columns, and zero elsewhere: a generalised inverse. */
export function rangeInverse({ size, chosen: { length: rank }, orthonormal }: Range): Float64Array {
  return matrixProduct(orthonormal, transposed(orthonormal, size, rank), size, rank, size);
}

/** A null vector, as a column, for each of the columns `others` that was not chosen. It is one there. */
export function nullVectors(matrix: Float64Array, range: Range, others: number[]): Float64Array {
  const { size, orthonormal } = range;
  const [rank, count] = [range.chosen.length, others.length];
  const columns = tabulate(size, count, (i, k) => matrix[i * size + others[k]]);
  const weights = matrixProduct(transposed(orthonormal, size, rank), columns, rank, size, count);
  const inRange = matrixProduct(orthonormal, weights, size, rank, count);
  return tabulate(size, count, (i, k) => Number(i === others[k]) - inRange[i * count + k]);
}
