import { congruent, matrixProduct, tabulate } from '../../linalg/small-matrix';
import { freeModes } from '../free-modes';
import type { ReducedPart, ReductionBasis } from '../reduced-part';
import { elementMotions } from './element-motions';
import { addTurnProducts, turnOf, type FramedElement } from './element-turns';
import { heldStiffness, intoFrame } from './frames';

/** A shape that takes this many times the energy of the softest for the same rotation never turns far. */
const STIFFEST = 1e4;

/**
 * The shapes of a linear reduced part that turn its material most for their energy. Only their amplitudes enter the
 * strain at second order, as only slopes do in von Kármán's theory. Stretching stays linear: it is itself of second
 * order, and its products would lock a slender part.
 */
export interface SoftShapes {
  count: number;
  /** Columns on the reduced coordinates, in the part's frame, each of unit rotation. */
  shapes: Float64Array;
  /** Twice the strain energy of each. */
  energies: Float64Array;
  /** As in `NonlinearTerms`. */
  unfollowed: Float64Array;
}

/** The mean square rotation of the elements, as a matrix on the reduced coordinates. */
function meanSquareRotation(elements: FramedElement[], basis: ReductionBasis): Float64Array {
  const sum = new Float64Array(basis.size ** 2);
  for (const element of elements) {
    const ω = turnOf(element, elementMotions(basis, element));
    addTurnProducts(sum, element.weight, ω, ω);
  }
  return sum;
}

export function softShapes(
  elements: FramedElement[],
  { superelement, basis }: ReducedPart,
  conditions: Float64Array,
  most: number,
): SoftShapes {
  const { size, stiffness } = superelement;
  const projector = intoFrame(superelement, conditions);
  const rotation = congruent(meanSquareRotation(elements, basis), projector, size, size);
  // A single point only moves the part rigidly. Its stiffness and rotation are round-off, and would pass for soft shapes.
  const skipped = superelement.points.length === 3 ? 6 : 0;
  const n = size - skipped;
  const block = (matrix: Float64Array): Float64Array =>
    tabulate(n, n, (i, j) => matrix[(skipped + i) * size + skipped + j]);
  const held = skipped ? stiffness : heldStiffness(stiffness, size, conditions);
  const modes = freeModes({ size: n, stiffness: block(held), mass: block(rotation) }, 0);

  // A hinge inside the part turns without energy, and has no amplitude that the stiffness could tell.
  const first = modes.eigenvalues.filter((energy) => energy === 0).length;
  const elastic = modes.eigenvalues.subarray(first);
  const softCount = elastic.filter((energy) => energy < STIFFEST * elastic[0]).length;
  let count = Math.min(most, softCount);
  // Half of a repeated pair would make a symmetric part unsymmetric.
  if (count > 1 && elastic[count] < (1 + 1e-5) * elastic[count - 1]) count++;
  const entry = (shape: number, i: number): number =>
    i < skipped ? 0 : modes.shapes[(first + shape) * n + i - skipped];
  const found = tabulate(size, count, (i, k) => entry(k, i));
  const leftCount = Math.max(0, softCount - count);
  const left = tabulate(leftCount, size, (k, i) => entry(count + k, i) / Math.sqrt(elastic[count + k]));
  return {
    count,
    shapes: matrixProduct(projector, found, size, size, count),
    energies: elastic.slice(0, count),
    unfollowed: matrixProduct(left, stiffness, leftCount, size, size),
  };
}
