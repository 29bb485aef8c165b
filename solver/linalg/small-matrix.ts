// Helpers for the small row-major matrices that come from projecting a large problem.

export function tabulate(rows: number, columns: number, entry: (row: number, column: number) => number): Float64Array {
  const matrix = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) matrix[i * columns + j] = entry(i, j);
  return matrix;
}

export function identityMatrix(size: number): Float64Array {
  return tabulate(size, size, (i, j) => Number(i === j));
}

export function symmetricPart(a: Float64Array, size: number): Float64Array {
  return tabulate(size, size, (i, j) => (a[i * size + j] + a[j * size + i]) / 2);
}

/** The product of a rows x inner and an inner x columns matrix. */
export function matrixProduct(
  a: Float64Array,
  b: Float64Array,
  rows: number,
  inner: number,
  columns: number,
): Float64Array {
  const product = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let p = 0; p < inner; p++) {
      const factor = a[i * inner + p];
      if (factor !== 0) for (let j = 0; j < columns; j++) product[i * columns + j] += factor * b[p * columns + j];
    }
  }
  return product;
}

export function transposed(a: Float64Array, rows: number, columns: number): Float64Array {
  return tabulate(columns, rows, (i, j) => a[j * columns + i]);
}

/** Tᵀ A T, with A of `size` rows and T of `columns` columns. */
export function congruent(a: Float64Array, t: Float64Array, size: number, columns: number): Float64Array {
  return matrixProduct(transposed(t, size, columns), matrixProduct(a, t, size, size, columns), columns, size, columns);
}

export interface GramFactor {
  /** Upper triangular. */
  upper: Float64Array;
  inverse: Float64Array;
  /** The squared length of each vector, once orthogonal to the accepted ones before it. */
  pivots: Float64Array;
}

/**
 * Gram-Schmidt by Cholesky: for the Gram matrix of vectors W, the columns of W · inverse are orthonormal. A vector whose
 * pivot is not above `leastPivot` is passed over: it is neither scaled nor subtracted from later ones.
 */
export function factorGram(gram: Float64Array, size: number, leastPivot: (column: number) => number): GramFactor {
  const upper = tabulate(size, size, (i, j) => (j < i ? 0 : gram[i * size + j]));
  const pivots = new Float64Array(size);
  for (let k = 0; k < size; k++) {
    const row = upper.subarray(k * size, k * size + size);
    pivots[k] = row[k];
    if (!(pivots[k] > leastPivot(k))) {
      row.fill(0)[k] = 1;
      continue;
    }
    const length = Math.sqrt(pivots[k]);
    for (let j = k; j < size; j++) row[j] /= length;
    for (let i = k + 1; i < size; i++) for (let j = i; j < size; j++) upper[i * size + j] -= row[i] * row[j];
  }
  return { upper, inverse: invertUpper(upper, size), pivots };
}

/** A pivot below this share of its diagonal entry is round-off. */
const DEPENDENT = 1e-13;

/** Columns that combine some vectors into orthonormal ones. That of a vector which depends on those before it is zero. */
export function orthonormalCombinations(gram: Float64Array, size: number): Float64Array {
  const leastPivot = (k: number): number => DEPENDENT * gram[k * (size + 1)];
  const { inverse, pivots } = factorGram(gram, size, leastPivot);
  return inverse.map((value, at) => (pivots[at % size] > leastPivot(at % size) ? value : 0));
}

/** Solves a Gram matrix for the columns of `right`. An unknown whose vector depends on those before it is zero. */
export function solveGram(gram: Float64Array, right: Float64Array, size: number): Float64Array {
  const basis = orthonormalCombinations(gram, size);
  const width = right.length / size || 0;
  return matrixProduct(
    basis,
    matrixProduct(transposed(basis, size, size), right, size, size, width),
    size,
    size,
    width,
  );
}

function invertUpper(upper: Float64Array, size: number): Float64Array {
  const inverse = identityMatrix(size);
  for (let i = size - 1; i >= 0; i--) {
    for (let p = i + 1; p < size; p++) {
      for (let j = p; j < size; j++) inverse[i * size + j] -= upper[i * size + p] * inverse[p * size + j];
    }
    for (let j = i; j < size; j++) inverse[i * size + j] /= upper[i * size + i];
  }
  return inverse;
}
