import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import type { Vector3 } from '../base/geometry';
import { matrixProduct, transposed } from '../linalg/small-matrix';
import type { Axes } from './mesh';

// The operations on element matrices. All are row-major.

export function invert(matrix: number[][]): number[][] {
  return inverse(matrix).to2DArray();
}

/** The eigenvalues in ascending order, and the eigenvectors as rows. */
export function symmetricEigen(matrix: ArrayLike<number>, size: number): { values: number[]; vectors: number[] } {
  const square = Matrix.from1DArray(size, size, Array.from(matrix));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(square, { assumeSymmetric: true });
  return { values: realEigenvalues, vectors: eigenvectorMatrix.transpose().to1DArray() };
}

/** The product of two matrices, of which the first has `inner` columns. */
export function multiply(left: ArrayLike<number>, right: ArrayLike<number>, inner: number): Float64Array {
  return matrixProduct(asReals(left), asReals(right), left.length / inner, inner, right.length / inner);
}

function asReals(values: ArrayLike<number>): Float64Array {
  return values instanceof Float64Array ? values : new Float64Array(values);
}

export function stack(rows: ArrayLike<number>[]): Float64Array {
  const result = new Float64Array(rows.reduce((sum, row) => sum + row.length, 0));
  let offset = 0;
  for (const row of rows) {
    result.set(row, offset);
    offset += row.length;
  }
  return result;
}

/** Adds factor · (aᵀb + bᵀa)/2 to a square matrix. */
export function addSymmetricProduct(
  matrix: Float64Array,
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  factor: number,
): void {
  const size = a.length;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) matrix[i * size + j] += (factor * (a[i] * b[j] + b[i] * a[j])) / 2;
  }
}

function eliminateFromRow(rows: Float64Array, start: number, stiffness: Float64Array, size: number, p: number): void {
  const factor = rows[start + p] / stiffness[p * size + p];
  if (factor !== 0) for (let j = 0; j < p; j++) rows[start + j] -= factor * stiffness[p * size + j];
}

/** Moves the first `kept` columns of each row to the front of the array. */
function packColumns(rows: Float64Array, count: number, size: number, kept: number): Float64Array {
  for (let i = 1; i < count; i++) rows.copyWithin(i * kept, i * size, i * size + kept);
  return rows.subarray(0, count * kept);
}

/**
 * Static condensation of an element's internal DOFs, which come last, in place. `operator` holds rows on the same DOFs,
 * such as stresses, and is condensed with it.
 */
export function condense(
  stiffness: Float64Array,
  size: number,
  kept: number,
  operator: Float64Array = NO_ROWS,
): { stiffness: Float64Array; operator: Float64Array } {
  if (kept === size) return { stiffness, operator };
  for (let p = size - 1; p >= kept; p--) {
    for (let i = 0; i < p; i++) eliminateFromRow(stiffness, i * size, stiffness, size, p);
    for (let start = 0; start < operator.length; start += size) eliminateFromRow(operator, start, stiffness, size, p);
  }
  return {
    stiffness: packColumns(stiffness, kept, size, kept),
    operator: packColumns(operator, operator.length / size, size, kept),
  };
}

const NO_ROWS = new Float64Array(0);

/** An element's own DOFs are in `axes`, at the ends of rigid arms from its nodes. Both are given in mesh axes. */
export interface Placement {
  axes: Axes;
  arms: Vector3[];
}

/** Turns, in place, rows on an element's own DOFs into rows on the six DOFs of each of its nodes. */
export function placeRows(rows: Float64Array, { axes, arms }: Placement): Float64Array {
  const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = axes;
  for (let i = 0; i < rows.length; i += 3) {
    // prettier-ignore
    const a = rows[i], b = rows[i + 1], c = rows[i + 2];
    rows[i] = a * xx + b * yx + c * zx;
    rows[i + 1] = a * xy + b * yy + c * zy;
    rows[i + 2] = a * xz + b * yz + c * zz;
  }
  arms.forEach(([x, y, z], node) => {
    if (x === 0 && y === 0 && z === 0) return;
    for (let i = 6 * node; i < rows.length; i += 6 * arms.length) {
      rows[i + 3] += y * rows[i + 2] - z * rows[i + 1];
      rows[i + 4] += z * rows[i] - x * rows[i + 2];
      rows[i + 5] += x * rows[i + 1] - y * rows[i];
    }
  });
  return rows;
}

/** As `placeRows`, on both sides of a symmetric matrix, in place. */
export function placeMatrix(matrix: Float64Array, placement: Placement): Float64Array {
  const size = 6 * placement.arms.length;
  placeRows(matrix, placement);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const lower = matrix[i * size + j];
      matrix[i * size + j] = matrix[j * size + i];
      matrix[j * size + i] = lower;
    }
  }
  return placeRows(matrix, placement);
}

/** The matrix whose columns are the axes. */
export function rotationOf(axes: Axes): Float64Array {
  return transposed(stack(axes), 3, 3);
}

/** A 3 x 3 tensor given in `axes`, in mesh axes. */
export function tensorFromAxes(tensor: ArrayLike<number>, axes: Axes): Float64Array {
  return multiply(multiply(rotationOf(axes), tensor, 3), stack(axes), 3);
}

/** The six rows that give the motion of a point at `arm` from a node, joined rigidly to it. */
export function rigidMotion(arm: Vector3): number[][] {
  const [x, y, z] = arm;
  return [
    [1, 0, 0, 0, z, -y],
    [0, 1, 0, -z, 0, x],
    [0, 0, 1, y, -x, 0],
    [0, 0, 0, 1, 0, 0],
    [0, 0, 0, 0, 1, 0],
    [0, 0, 0, 0, 0, 1],
  ];
}
