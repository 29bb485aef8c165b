import { pairCount } from '../../fe/nonlinear/second-order';
import type { NonlinearTerms } from '../../reduction/nonlinear/terms';
import { LOSS, STRAIN, type Ledger, type Step, type TangentFactors } from '../core/element';
import { RateHistory } from '../core/rate-history';
import type { StateStore } from '../core/state-store';
import { addAt, dotAt, Operator } from './operator';

/**
 * The quadratic and cubic forces of a nonlinear reduced part, in the symbols of `NonlinearTerms`. Nothing here depends on
 * the size of the mesh. Stiffness-proportional damping acts on the rate of the whole strain, that of z included: on d
 * alone it would take the shortening of a bent part for stretching.
 */
export class PolynomialForces {
  /** η. */
  readonly amplitudes: Float64Array;
  private readonly size: number;
  private readonly toAmplitudes: Operator;
  private readonly coupling: Operator;
  private readonly quartic: Operator;
  private readonly products: Float64Array;
  private readonly productRates: RateHistory;
  /** What works on z: C d + G z, and the same of the rates times the damping factor. */
  private readonly stresses: Float64Array;
  private readonly viscous: Float64Array;
  private readonly committedViscous: Float64Array;
  private readonly committedStresses: Float64Array;
  private readonly scratch: { pairs: Float64Array; shapes: Float64Array; onShapes: Float64Array; square: Float64Array };

  constructor(
    private readonly terms: NonlinearTerms,
    private readonly damping: number,
    store: StateStore,
  ) {
    const r = terms.shapeCount;
    const pairs = pairCount(r);
    const n = (this.size = terms.amplitudes.length / r);
    this.amplitudes = new Float64Array(r);
    this.toAmplitudes = new Operator(terms.amplitudes, n);
    this.coupling = new Operator(terms.coupling, n);
    this.quartic = new Operator(terms.quartic, pairs);
    this.products = new Float64Array(pairs);
    this.productRates = new RateHistory(store, pairs);
    this.stresses = new Float64Array(pairs);
    this.viscous = new Float64Array(pairs);
    this.committedViscous = store.allocate(pairs);
    this.committedStresses = store.allocate(pairs);
    this.scratch = {
      pairs: new Float64Array(pairs),
      shapes: new Float64Array(r),
      onShapes: new Float64Array(r * Math.max(n, pairs)),
      square: new Float64Array(r * r),
    };
  }

  update(deformation: Float64Array): void {
    const η = this.toAmplitudes.multiply(this.amplitudes, deformation);
    for (let i = 0, pair = 0; i < η.length; i++) for (let j = i; j < η.length; j++) this.products[pair++] = η[i] * η[j];
  }

  /** How many coordinates the part stores. */
  get storedCount(): number {
    const { candidates, derivativeCount, shapeCount } = this.terms;
    const derivatives = candidates ? candidates.length / (derivativeCount + this.products.length) : derivativeCount;
    return this.size - derivativeCount + derivatives + shapeCount;
  }

  /** The coordinates of the part's basis, then the amplitudes of its soft shapes. */
  store(out: Float64Array, deformation: Float64Array): void {
    const { candidates, derivativeCount, shapeCount } = this.terms;
    const [first, end] = [this.size - derivativeCount, out.length - shapeCount];
    out.set(deformation);
    out.set(this.amplitudes, end);
    if (!candidates) return;
    const derivatives = deformation.subarray(first);
    for (let i = first, at = 0; i < end; i++, at += derivativeCount + this.products.length)
      out[i] = dotAt(candidates, at, derivatives) + dotAt(candidates, at + derivativeCount, this.products);
  }

  private stressesOf(out: Float64Array, d: Float64Array, z: Float64Array): Float64Array {
    addAt(this.coupling.multiply(out, d), this.quartic.multiply(this.scratch.pairs, z), 0, 1);
    return out;
  }

  /** forces += Cᵀ z, times a factor. */
  private addCoupled(forces: Float64Array, z: Float64Array, factor: number): void {
    for (let pair = 0; pair < z.length; pair++) addAt(forces, this.terms.coupling, pair * this.size, factor * z[pair]);
  }

  /** Adds what the rate of z causes to the damping forces. `rate` is that of d. */
  addDamping(forces: Float64Array, rate: Float64Array, step: Step): void {
    const { amplitudes: η, viscous, damping } = this;
    const rates = this.toAmplitudes.multiply(this.scratch.shapes, rate);
    for (let i = 0, pair = 0; i < η.length; i++)
      for (let j = i; j < η.length; j++) viscous[pair++] = rates[i] * η[j] + η[i] * rates[j];
    const productRates = this.productRates.update(this.products, step, viscous);
    this.addCoupled(forces, productRates, damping);
    this.stressesOf(viscous, rate, productRates);
    for (let pair = 0; pair < viscous.length; pair++) viscous[pair] *= damping;
  }

  /** Call after `addDamping`. */
  addForces(forces: Float64Array, deformation: Float64Array): void {
    const { amplitudes: η, viscous, size } = this;
    const stresses = this.stressesOf(this.stresses, deformation, this.products);
    const onShapes = this.scratch.shapes.fill(0);
    for (let i = 0, pair = 0; i < η.length; i++) {
      for (let j = i; j < η.length; j++, pair++) {
        onShapes[i] += (stresses[pair] + viscous[pair]) * η[j];
        onShapes[j] += (stresses[pair] + viscous[pair]) * η[i];
      }
    }
    this.addCoupled(forces, this.products, 1);
    for (let k = 0; k < η.length; k++) addAt(forces, this.terms.amplitudes, k * size, onShapes[k]);
  }

  /** Jᵀ times a matrix with a row for each product, J being ∂z/∂η. It overwrites the last result. */
  private onAmplitudes(matrix: Float64Array, width: number): Float64Array {
    const η = this.amplitudes;
    const out = this.scratch.onShapes.fill(0);
    for (let i = 0, from = 0; i < η.length; i++) {
      for (let j = i; j < η.length; j++, from += width) {
        // prettier-ignore
        const first = i * width, second = j * width, ηi = η[i], ηj = η[j];
        for (let k = 0; k < width; k++) {
          const value = matrix[from + k];
          out[first + k] += ηj * value;
          out[second + k] += ηi * value;
        }
      }
    }
    return out;
  }

  /** matrix += Aᵀ Y + Yᵀ A, where Y = Jᵀ C + ½ (Jᵀ G J + the stresses on the second derivatives of z) A. */
  addTangent(matrix: Float64Array, factors: TangentFactors): void {
    const { amplitudes: η, size: n, terms } = this;
    const stresses = factors.isLagged ? this.committedStresses : this.stresses;
    const viscous = factors.isLagged ? this.committedViscous : this.viscous;
    const r = η.length;
    const material = factors.stiffness + this.damping * factors.damping;
    if (material === 0 && factors.geometric === 0) return;
    const square = this.scratch.square.fill(0);
    const halfway = this.onAmplitudes(terms.quartic, stresses.length);
    for (let i = 0, pair = 0; i < r; i++) {
      for (let j = i; j < r; j++, pair++) {
        for (let k = 0; k < r; k++) {
          const value = material * halfway[k * stresses.length + pair];
          square[k * r + i] += η[j] * value;
          square[k * r + j] += η[i] * value;
        }
        square[i * r + j] += factors.geometric * (stresses[pair] + viscous[pair]);
        square[j * r + i] += factors.geometric * (stresses[pair] + viscous[pair]);
      }
    }
    const [a, y] = [terms.amplitudes, this.onAmplitudes(terms.coupling, n)];
    for (let k = 0, row = 0; k < r; k++, row += n) {
      for (let i = 0; i < n; i++) y[row + i] *= material;
      for (let l = 0; l < r; l++) for (let i = 0; i < n; i++) y[row + i] += (square[k * r + l] * a[l * n + i]) / 2;
      for (let i = 0, at = 0; i < n; i++)
        for (let j = 0; j < n; j++) matrix[at++] += a[row + i] * y[row + j] + y[row + i] * a[row + j];
    }
  }

  commit(step: Step, ledger: Ledger, deformation: Float64Array): void {
    const { products: z, viscous, committedViscous, productRates } = this;
    const coupled = this.coupling.multiply(this.scratch.pairs, deformation);
    ledger[STRAIN] += (dotAt(this.stresses, 0, z) + dotAt(coupled, 0, z)) / 2;
    this.committedStresses.set(this.stresses);
    if (this.damping === 0) return;
    for (let pair = 0; pair < z.length; pair++)
      ledger[LOSS] += ((viscous[pair] + committedViscous[pair]) * (z[pair] - productRates.committed[pair])) / 2;
    committedViscous.set(viscous);
    productRates.commit(z, step);
  }
}
