/** A sparse matrix by rows. */
export interface SparseRows {
  rowStarts: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/**
 * One triangle of a symmetric sparse matrix. Row i holds its entries with column >= i, each once and in ascending
 * order, from `rowStarts[i]` to `rowStarts[i + 1]`. A row may be empty. Two matrices on the same equations, such as
 * stiffness and mass, each have their own pattern.
 */
export interface SymmetricMatrix extends SparseRows {
  size: number;
}

/**
 * Groups consecutive equations that are ordered and eliminated together, as the DOFs of a node: block b holds the
 * equations from `starts[b]` to `starts[b + 1]`. A block may be empty.
 */
export type BlockStarts = Int32Array;

/** The product with `width` row-major vectors. */
export function multiplySymmetric(matrix: SymmetricMatrix, x: Float64Array, width = 1): Float64Array {
  const { size, rowStarts, columns, values } = matrix;
  const product = new Float64Array(size * width);
  for (let row = 0; row < size; row++) {
    for (let e = rowStarts[row], end = rowStarts[row + 1]; e < end; e++) {
      const i = row * width;
      const j = columns[e] * width;
      const value = values[e];
      for (let k = 0; k < width; k++) product[i + k] += value * x[j + k];
      if (i !== j) for (let k = 0; k < width; k++) product[j + k] += value * x[i + k];
    }
  }
  return product;
}

export function diagonalOf({ size, rowStarts, columns, values }: SymmetricMatrix): Float64Array {
  const diagonal = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    const first = rowStarts[row];
    if (first < rowStarts[row + 1] && columns[first] === row) diagonal[row] = values[first];
  }
  return diagonal;
}
