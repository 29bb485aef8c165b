import { pairsOf } from '../../fe/nonlinear/second-order';
import { congruent, matrixProduct, symmetricPart, tabulate, transposed } from '../../linalg/small-matrix';
import { symmetricEigensystem } from '../../linalg/symmetric-eigen';
import { freeModes } from '../free-modes';

/** A weighted derivative whose square is this small a share of the largest is a combination of the others. */
const DEPENDENT = 1e-12;

/** Combinations of some vectors, at unit mass and orthogonal in both mass and stiffness. */
export interface Selection {
  count: number;
  /** A column for each. */
  combinations: Float64Array;
  eigenvalues: Float64Array;
}

/** How large each product is expected to be when the loads are not known: each amplitude as its flexibility. */
export function expectedInteractions(energies: Float64Array): Float64Array {
  return Float64Array.from(pairsOf(energies.length), ([i, j]) => energies[0] ** 2 / (energies[i] * energies[j]));
}

/**
 * Deflates the modal derivatives, each times its weight, to the `most` combinations that carry most of their mass. Like
 * derivatives, as those of the two planes of a round beam, then share one coordinate. The matrices are the derivatives'.
 */
export function selectDerivatives(
  { stiffness, mass }: { stiffness: Float64Array; mass: Float64Array },
  weights: Float64Array,
  most: number,
): Selection {
  const size = weights.length;
  const weighted = tabulate(size, size, (i, j) => weights[i] * mass[i * size + j] * weights[j]);
  const { values, vectors } = symmetricEigensystem(symmetricPart(weighted, size), size);
  const kept = Math.min(most, values.filter((value) => value > DEPENDENT * values[0]).length);
  if (kept === 0) return { count: 0, combinations: new Float64Array(0), eigenvalues: new Float64Array(0) };
  const principal = tabulate(size, kept, (i, k) => (weights[i] * vectors[k * size + i]) / Math.sqrt(values[k]));
  const project = (matrix: Float64Array): Float64Array => symmetricPart(congruent(matrix, principal, size, kept), kept);
  const { eigenvalues, shapes } = freeModes({ size: kept, stiffness: project(stiffness), mass: project(mass) }, 0);
  const count = eigenvalues.length;
  return {
    count,
    eigenvalues,
    combinations: matrixProduct(principal, transposed(shapes, count, kept), size, kept, count),
  };
}
