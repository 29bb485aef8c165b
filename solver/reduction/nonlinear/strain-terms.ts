import type { FrameShape } from '../../fe/nonlinear/element-frame';
import { pairsOf, secondOrderDeformation } from '../../fe/nonlinear/second-order';
import { matrixProduct } from '../../linalg/small-matrix';
import { termCount, type Terms } from '../recovery';
import type { ReducedPart } from '../reduced-part';
import { motionsAt } from './element-motions';

/** A nonlinear reduced part stores its coordinates, the amplitudes of its soft shapes, and then its shifts. */
export function termsOf({ superelement: { size, nonlinear } }: ReducedPart): Terms {
  const count = nonlinear?.shapeCount ?? 0;
  const products = Int32Array.from(pairsOf(count).flat(), (shape) => size + shape);
  return { coordinateCount: nonlinear ? 2 * size + count : size, products };
}

/**
 * What strains some nodes together: a row for each of their DOFs, with a value for each term. It is their motion, less
 * that of a frame which follows them, but for a linear rigid motion. `shapeOf` is called for a nonlinear part only.
 */
export function strainingMotions(
  part: ReducedPart,
  nodes: readonly number[],
  dofsPerNode: number,
  shapeOf: () => FrameShape,
): Float64Array {
  const { basis, secondOrder } = part;
  const linear = motionsAt(basis, nodes, dofsPerNode);
  if (!secondOrder) return linear;
  const { shapes, followers } = secondOrder;
  const [rows, count, width] = [nodes.length * dofsPerNode, shapes.length / basis.size, termCount(termsOf(part))];
  const turning = secondOrderDeformation(shapeOf(), matrixProduct(linear, shapes, rows, basis.size, count), count);
  const following = motionsAt(followers, nodes, dofsPerNode);
  const motions = new Float64Array(rows * width);
  for (let row = 0, from = 0; row < rows; row++) {
    for (let k = 0; k < basis.size; k++) {
      motions[row * width + k] = linear[row * basis.size + k];
      motions[row * width + basis.size + count + k] = -linear[row * basis.size + k];
    }
    for (let at = (row + 1) * width - followers.size; at < (row + 1) * width; at++, from++)
      motions[at] = turning[from] + following[from];
  }
  return motions;
}
