// Block Gram-Schmidt that repeats a pass only when it cancelled much, and survives a loss of rank: after Stewart, "Block
// Gram-Schmidt orthogonalization", 2008. All thresholds compare squared lengths.

import { AnalysisError } from '../base/errors';
import { factorGram, identityMatrix, matrixProduct } from './small-matrix';
import type { Tall } from './tall';

/** A vector that keeps this share through a pass is orthogonal enough. */
const SETTLED = 1e-3;
/** A vector that keeps less is not known well enough to subtract from others until the next pass. */
const RESOLVED = 1e-6;
/** A vector that has shrunk to this is round-off. */
const VANISHED = 1e-28;
const MOST_PASSES = 40;

/** The block as given equals basis · onBasis + (the block as returned) · onBlock. Both are row-major. */
export interface BlockCoefficients {
  onBasis: Float64Array;
  onBlock: Float64Array;
}

function squaredColumn(matrix: Float64Array, width: number, column: number): number {
  let sum = 0;
  for (let at = column; at < matrix.length; at += width) sum += matrix[at] ** 2;
  return sum;
}

function projectOut(basis: Tall, block: Tall): Float64Array {
  if (basis.width === 0) return new Float64Array(0);
  const coefficients = basis.gram(block);
  block.subtractProduct(basis, coefficients);
  return coefficients;
}

/**
 * Makes the block orthonormal, and orthogonal to the basis. Most of it is expected to lie in the basis's columns from
 * `firstCoupled`. A vector that vanishes is replaced by `randomise`; if that vanishes too, the basis spans everything,
 * and the vector is left at zero.
 */
export function orthonormalise(
  basis: Tall,
  firstCoupled: number,
  block: Tall,
  randomise: (column: number) => void,
): BlockCoefficients {
  const { width } = block;
  const onBasis = new Float64Array(basis.width * width);
  onBasis.set(projectOut(basis.columns(firstCoupled, basis.width - firstCoupled), block), firstCoupled * width);
  let onBlock = identityMatrix(width);
  const largest = new Float64Array(width).map((_, j) => squaredColumn(onBasis, width, j));
  const losses = new Int32Array(width);

  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const removed = projectOut(basis, block);
    matrixProduct(removed, onBlock, basis.width, width, width).forEach((value, at) => (onBasis[at] += value));
    const gram = block.gram(block);
    const before = largest.map((_, j) => gram[j * width + j] + squaredColumn(removed, width, j));
    before.forEach((length, j) => (largest[j] = Math.max(largest[j], length)));
    const leastPivot = (j: number): number => Math.max(RESOLVED * before[j], VANISHED * largest[j]);
    const { upper, inverse, pivots } = factorGram(gram, width, leastPivot);
    block.setProduct(block, inverse);
    onBlock = matrixProduct(upper, onBlock, width, width, width);

    let settled = true;
    for (let j = 0; j < width; j++) {
      if (losses[j] > 1) continue;
      settled &&= pivots[j] > Math.max(SETTLED * before[j], leastPivot(j));
      if (pivots[j] > leastPivot(j)) {
        largest[j] = 1;
      } else if (gram[j * width + j] * RESOLVED <= VANISHED * largest[j] && pivots[j] <= VANISHED * largest[j]) {
        onBlock.fill(0, j * width, (j + 1) * width);
        largest[j] = 0;
        if (++losses[j] === 1) randomise(j);
        else for (let i = 0; i < block.rows; i++) block.values[i * block.stride + j] = 0;
      }
    }
    if (settled) return { onBasis, onBlock };
  }
  throw new AnalysisError(
    'The search for modes broke down. Check for a stiffness or mass that is not a finite number.',
  );
}
