import { addAt } from '../../linalg/arrays';
import { Products } from '../kernels/products';
import type { Runtime } from '../kernels/runtime';
import type { SoftRotation } from './soft-rotation';

/** K, C and G. */
export type Tensors = Record<'stiffness' | 'coupling' | 'quartic', Float64Array>;

/** What acts on d, and on z. */
export type Loads = Record<'forces' | 'stresses', Float64Array>;

/**
 * The stiffness that a nonlinear reduced part has beyond K, in the symbols of `SoftRotation`. It is Eᵀ V + Vᵀ E, with
 *   E = B A,   V = Jᵀ C − Dᵀ K + ½ N E,   N = Jᵀ G J − (2 Jᵀ C − Dᵀ K) D + the curvature of z and Δ under load.
 * Only the symmetric part of N counts.
 */
export class PolynomialTangent {
  private readonly dense: Products;
  private readonly scratch: Loads & Record<'e' | 'v' | 'square' | 'halfway' | 'doubled' | 'half', Float64Array>;

  constructor(
    private readonly tensors: Tensors,
    private readonly rotation: SoftRotation,
    runtime: Runtime,
  ) {
    const [n, s, pairs] = [rotation.shift.length, rotation.amplitudes.length, rotation.products.length];
    const sizes = [s * n, s * n, s * s, s * pairs, s * n, n * n, n, pairs];
    const [e, v, square, halfway, doubled, half, forces, stresses] = sizes.map((size) => runtime.doubles(size));
    this.scratch = { e, v, square, halfway, doubled, half, forces, stresses };
    this.dense = new Products(runtime);
  }

  /** out = a factor times Jᵀ times a matrix with a row for each product. */
  private onAmplitudes(out: Float64Array, matrix: Float64Array, factor: number): Float64Array {
    const { amplitudes: η, products } = this.rotation;
    const [r, width] = [η.length - 3, matrix.length / products.length];
    this.dense.clear(out);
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
    const { rotation, tensors, dense } = this;
    const { v, square, halfway, doubled } = this.scratch;
    const { rates, products } = rotation;
    const [n, s] = [rotation.shift.length, rotation.amplitudes.length];
    addAt(dense.clear(doubled), this.onAmplitudes(v, tensors.coupling, factor), 0, 1);
    addAt(doubled, dense.multiplyTransposed(v, rates, tensors.stiffness, n, -factor), 0, 1);
    dense.multiply(dense.clear(square), doubled, rates, n, -1);
    this.onAmplitudes(halfway, tensors.quartic, factor);
    for (let k = 0; k < s; k++) rotation.addProductWork(square, k * s, halfway, k * products.length, 1);
  }

  /** Adds multiples of the material stiffness, and of the geometric one under the loads. */
  add(matrix: Float64Array, material: number, geometric: number, loads: Loads): void {
    const { rotation, dense } = this;
    const { e, v, square, half, forces, stresses } = this.scratch;
    const [n, s] = [forces.length, rotation.amplitudes.length];
    this.setMaterial(material);
    if (geometric !== 0) {
      addAt(dense.clear(forces), loads.forces, 0, geometric);
      addAt(dense.clear(stresses), loads.stresses, 0, geometric);
      rotation.addCurvature(square, forces, stresses);
    }
    dense.multiply(dense.clear(e), rotation.gain, rotation.maps.target, s);
    dense.multiplyTransposed(dense.clear(half), e, dense.multiply(v, square, e, s, 0.5), s);
    for (let i = 0, at = 0; i < n; i++) for (let j = 0; j < n; j++, at++) matrix[at] += half[at] + half[j * n + i];
  }
}
