// Where a part is stretched, the same deflection takes less slope, so the shear force of a soft shape works on the
// stretch. The energy has a term for it that is cubic, like zᵀ C d, and smaller by the square of thickness over
// wavelength. Without it a stout beam shortens by several percent too much or too little.

import { matrixProduct, solveGram, symmetricPart, transposed } from '../../linalg/small-matrix';
import type { Superelement } from '../superelement';
import { heldStiffness, rigidTurns } from './frames';
import type { NonlinearTerms } from './terms';

type Tensors = Pick<NonlinearTerms, 'coupling' | 'quartic'>;

/**
 * `forces` has a row for each product: the geometric stiffness of the one shape's stress, times the other shape. C has
 * their work on the soft `shapes` already, so only that on the stiff rest of a deformation is added. G gains what leaves
 * the least energy of each z as it was, so that nothing can lock or turn negative.
 */
export function withStretchCoupling(
  part: Superelement,
  shapes: Float64Array,
  { conditions, amplitudes, coupling, quartic }: Tensors & Pick<NonlinearTerms, 'conditions' | 'amplitudes'>,
  forces: Float64Array,
): Tensors {
  const { size } = part;
  const pairs = coupling.length / size;
  const workOn = (columns: Float64Array, rows: Float64Array): Float64Array => {
    const count = rows.length / size;
    return matrixProduct(matrixProduct(forces, columns, pairs, size, count), rows, pairs, count, size);
  };
  const uniform = conditions.map((value, at) => value + amplitudes[shapes.length + at]);
  const [soft, rigid] = [workOn(shapes, amplitudes.subarray(0, shapes.length)), workOn(rigidTurns(part), uniform)];
  const added = forces.map((value, at) => value - soft[at] - rigid[at]);
  const responses = solveGram(heldStiffness(part.stiffness, size, conditions), transposed(added, pairs, size), size);
  const both = coupling.map((value, at) => 2 * value + added[at]);
  const gain = symmetricPart(matrixProduct(both, responses, pairs, size, pairs), pairs);
  return {
    coupling: coupling.map((value, at) => value + added[at]),
    quartic: quartic.map((value, at) => value + gain[at]),
  };
}
