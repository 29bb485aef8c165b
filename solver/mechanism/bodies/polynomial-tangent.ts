import type { NonlinearTerms } from '../../reduction/nonlinear/terms';
import { addAt } from '../../linalg/arrays';
import type { SoftRotation } from './soft-rotation';

/** out += a factor times firstᵀ second. Both have `inner` rows. */
function addProduct(out: Float64Array, first: Float64Array, second: Float64Array, inner: number, factor: number): void {
  const [rows, columns] = [first.length / inner, second.length / inner];
  for (let k = 0; k < inner; k++) {
    for (let i = 0, at = 0, from = k * columns; i < rows; i++) {
      const value = factor * first[k * rows + i];
      for (let j = 0; j < columns; j++) out[at++] += value * second[from + j];
    }
  }
}

/**
 * The stiffness that a nonlinear reduced part has beyond K, in the symbols of `SoftRotation`. It is Eᵀ V + Vᵀ E, with
 *   E = B A,   V = Jᵀ C − Dᵀ K + ½ N E,   N = Jᵀ G J − (2 Jᵀ C − Dᵀ K) D + the curvature of z and Δ under load.
 * Only the symmetric part of N counts.
 */
export class PolynomialTangent {
  private readonly scratch: Record<
    'e' | 'v' | 'square' | 'halfway' | 'doubled' | 'forces' | 'stresses' | 'gain',
    Float64Array
  >;

  constructor(
    private readonly terms: NonlinearTerms,
    private readonly stiffness: Float64Array,
    private readonly rotation: SoftRotation,
  ) {
    const [n, s, pairs] = [rotation.shift.length, rotation.amplitudes.length, rotation.products.length];
    const sizes = [s * n, s * n, s * s, s * pairs, s * n, n, pairs, s * s];
    const [e, v, square, halfway, doubled, forces, stresses, gain] = sizes.map((size) => new Float64Array(size));
    this.scratch = { e, v, square, halfway, doubled, forces, stresses, gain };
  }

  /** out = a factor times Jᵀ times a matrix with a row for each product. */
  private onAmplitudes(out: Float64Array, matrix: Float64Array, factor: number): Float64Array {
    const { amplitudes: η, products } = this.rotation;
    const [r, width] = [this.terms.shapeCount, matrix.length / products.length];
    out.fill(0);
    for (let i = 0, from = 0; i < r; i++) {
      for (let j = i; j < r; j++, from += width) {
        // prettier-ignore
        const first = i * width, second = j * width, ηi = factor * η[i], ηj = factor * η[j];
        for (let k = 0; k < width; k++) {
          const value = matrix[from + k];
          out[first + k] += ηj * value;
          out[second + k] += ηi * value;
        }
      }
    }
    return out;
  }

  /** Sets V but for its last term, and the material part of N. */
  private setMaterial(factor: number): void {
    const { rotation, terms } = this;
    const { v, square, halfway, doubled } = this.scratch;
    const { rates, products } = rotation;
    const [n, s] = [rotation.shift.length, rotation.amplitudes.length];
    doubled.set(this.onAmplitudes(v, terms.coupling, factor));
    addProduct(v, rates, this.stiffness, n, -factor);
    addAt(doubled, v, 0, 1);
    this.onAmplitudes(halfway, terms.quartic, factor);
    square.fill(0);
    for (let k = 0; k < s; k++) {
      rotation.addProductWork(square, k * s, halfway, k * products.length, 1);
      for (let i = 0; i < n; i++)
        for (let l = 0; l < s; l++) square[k * s + l] -= doubled[k * n + i] * rates[i * s + l];
    }
  }

  /** Adds multiples of the material stiffness, and of the geometric one under what acts on d and z. */
  add(
    matrix: Float64Array,
    material: number,
    geometric: number,
    loads: Record<'forces' | 'stresses', Float64Array>,
  ): void {
    const { rotation, terms } = this;
    const { e, v, square, forces, stresses, gain } = this.scratch;
    const s = rotation.amplitudes.length;
    this.setMaterial(material);
    if (geometric !== 0) {
      addAt(forces.fill(0), loads.forces, 0, geometric);
      addAt(stresses.fill(0), loads.stresses, 0, geometric);
      rotation.addCurvature(square, forces, stresses);
    }
    for (let k = 0; k < s; k++) for (let l = 0; l < s; l++) gain[k * s + l] = rotation.gain.dense[l * s + k];
    addProduct(e.fill(0), gain, terms.amplitudes, s, 1);
    addProduct(v, square, e, s, 0.5);
    const n = forces.length;
    for (let row = 0; row < e.length; row += n)
      for (let i = 0, at = 0; i < n; i++)
        for (let j = 0; j < n; j++) matrix[at++] += e[row + i] * v[row + j] + v[row + i] * e[row + j];
  }
}
