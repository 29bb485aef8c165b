import type { ShapePoint } from './mapping';

export type MassMatrixKind = 'consistent' | 'lumped';

/** Adds mass · Nᵀ N to the upper triangle of a node-by-node matrix. */
export function addPointMass(matrix: Float64Array, { values }: ShapePoint, mass: number): void {
  const count = values.length;
  for (let a = 0; a < count; a++) {
    const factor = mass * values[a];
    for (let b = a; b < count; b++) matrix[a * count + b] += factor * values[b];
  }
}

export function mirrorUpper(matrix: Float64Array, size: number): Float64Array {
  for (let i = 1; i < size; i++) for (let j = 0; j < i; j++) matrix[i * size + j] = matrix[j * size + i];
  return matrix;
}

/**
 * Lumps a node-by-node mass matrix in place. Row sums keep the centre of mass, but give the corners of a quadratic
 * element no mass or less; there the diagonal is scaled instead (Hinton, Rock and Zienkiewicz, 1976).
 */
export function lump(matrix: Float64Array, count: number, quadratic: boolean): Float64Array {
  let total = 0;
  let trace = 0;
  for (let a = 0; a < count; a++) {
    let sum = 0;
    for (let b = 0; b < count; b++) {
      sum += matrix[a * count + b];
      if (b !== a) matrix[a * count + b] = 0;
    }
    if (!quadratic) matrix[a * count + a] = sum;
    total += sum;
    trace += matrix[a * count + a];
  }
  if (trace > 0) for (let a = 0; a < count; a++) matrix[a * count + a] *= total / trace;
  return matrix;
}

/** Spreads a node-by-node matrix over the three translations of nodes that have `dofsPerNode` DOFs. */
export function onTranslations(scalar: Float64Array, count: number, dofsPerNode: number): Float64Array {
  const size = count * dofsPerNode;
  const matrix = new Float64Array(size * size);
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < count; b++) {
      for (let k = 0; k < 3; k++) matrix[(dofsPerNode * a + k) * size + dofsPerNode * b + k] = scalar[a * count + b];
    }
  }
  return matrix;
}
