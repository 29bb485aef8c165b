// The amplitudes of the soft shapes must tell how the material truly turns, to second order. In a curved part the
// derivatives turn it too, and amplitudes that missed that would lock a leaf spring.

import { secondOrderDeformation } from '../../fe/nonlinear/second-order';
import { matrixProduct, solveGram, tabulate } from '../../linalg/small-matrix';
import type { ReductionBasis } from '../reduced-part';
import type { Superelement } from '../superelement';
import { elementMotions } from './element-motions';
import { addTurnProducts, turnOf, type FramedElement } from './element-turns';
import { intoFrame } from './frames';
import type { NonlinearTerms } from './terms';

/** In a nodal frame the soft shapes can nearly make a uniform turn. This small price on it leaves that to them. */
const UNIFORM_PRICE = 0.01;

/** Fields at the nodes. */
export interface TurningFields {
  shapes: ReductionBasis;
  basis: ReductionBasis;
  followers: ReductionBasis;
}

/** Fits the soft shapes and a uniform turn to the rotation of the elements, by least squares. */
export function amplitudeRows(
  elements: FramedElement[],
  { shapes, basis, followers }: TurningFields,
  part: Superelement,
  conditions: Float64Array,
): Pick<NonlinearTerms, 'amplitudes' | 'followerAmplitudes'> {
  const [r, s, n] = [shapes.size, shapes.size + 3, basis.size];
  const [gram, onBasis, onProducts] = [s, n, followers.size].map((width) => new Float64Array(s * width));
  for (const element of elements) {
    const motions = elementMotions(shapes, element);
    const ω = turnOf(element, motions);
    const fitted = tabulate(3, s, (axis, k) => (k < r ? ω[axis * r + k] : Number(k - r === axis)));
    const second = secondOrderDeformation(element.shape, motions, r);
    elementMotions(followers, element).forEach((value, at) => (second[at] += value));
    addTurnProducts(gram, element.weight, fitted, fitted);
    addTurnProducts(onBasis, element.weight, fitted, turnOf(element, elementMotions(basis, element)));
    addTurnProducts(onProducts, element.weight, fitted, turnOf(element, second));
  }
  for (let k = r; k < s; k++) gram[k * (s + 1)] += UNIFORM_PRICE;
  return {
    amplitudes: matrixProduct(solveGram(gram, onBasis, s), intoFrame(part, conditions), s, n, n),
    followerAmplitudes: solveGram(gram, onProducts, s),
  };
}
