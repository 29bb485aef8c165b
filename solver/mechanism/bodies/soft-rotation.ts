import { pairCount } from '../../fe/nonlinear/second-order';
import { addAt, dotAt } from '../../linalg/arrays';
import { tabulate } from '../../linalg/small-matrix';
import { length } from '../../linalg/vector3';
import { ROTATION_FEATURES, type NonlinearTerms } from '../../reduction/nonlinear/terms';
import { Products } from '../kernels/products';
import type { Runtime } from '../kernels/runtime';
import { RegionTurn } from './region-turn';

/** In radians. The first is what positions resolve; the second is accepted when round-off stops the iteration. */
const [SOLVED, NEARLY_SOLVED] = [1e-14, 1e-10];
/** An iteration that leaves more than this share of the residual is followed by a new Jacobian. */
const SLOW = 0.05;
const MOST_ITERATIONS = 30;

const gradient = new Float64Array(6);
const [byWhole, bySoft] = [new Float64Array(9), new Float64Array(9)];

/** Gauss-Jordan elimination without pivoting, which a matrix near the identity does not need. */
function invertInPlace(matrix: Float64Array, size: number): void {
  for (let k = 0, pivotRow = 0; k < size; k++, pivotRow += size) {
    const inverse = 1 / matrix[pivotRow + k];
    matrix[pivotRow + k] = 1;
    for (let j = 0; j < size; j++) matrix[pivotRow + j] *= inverse;
    for (let row = 0; row < matrix.length; row += size) {
      if (row === pivotRow) continue;
      const factor = matrix[row + k];
      matrix[row + k] = 0;
      for (let j = 0; j < size; j++) matrix[row + j] -= factor * matrix[pivotRow + j];
    }
  }
}

/**
 * How the material of a nonlinear reduced part turns in its frame, in the symbols of `NonlinearTerms`: the amplitudes q,
 * their products z and the shift Δ. With H = A + (0; W), they solve q + H Δ(q) − Y z(q) = A x. D is ∂Δ/∂q, J is ∂z/∂q,
 * and B = (I + H D − Y J)⁻¹, so that q changes by B A δx.
 */
export class SoftRotation {
  /** q, z and Δ. */
  readonly amplitudes: Float64Array;
  readonly products: Float64Array;
  readonly shift: Float64Array;
  /** D, with a row for each coordinate. */
  readonly rates: Float64Array;
  /** B. */
  readonly gain: Float64Array;
  /** A, H, Y, P, and T with zeros for ρ. */
  readonly maps: Record<'target' | 'ofShift' | 'ofProducts' | 'shift' | 'turns', Float64Array>;
  private readonly shapeCount: number;
  private readonly regions: RegionTurn[];
  private readonly dense: Products;
  private readonly scratch: Record<
    'target' | 'residual' | 'step' | 'turns' | 'features' | 'slopes' | 'bends',
    Float64Array
  >;

  constructor(terms: NonlinearTerms, runtime: Runtime) {
    const { shapeCount: r, amplitudes, conditions, regionTurns } = terms;
    const [n, m, s] = [conditions.length / 3, regionTurns.length / (3 * r), r + 3];
    const zeros = (count: number): Float64Array => runtime.doubles(count);
    this.shapeCount = r;
    this.dense = new Products(runtime);
    [this.amplitudes, this.products, this.shift, this.rates, this.gain] = [s, pairCount(r), n, n * s, s * s].map(zeros);
    this.regions = Array.from({ length: m }, () => new RegionTurn());
    this.maps = {
      target: runtime.copyOf(amplitudes),
      ofShift: runtime.copyOf(amplitudes.map((value, at) => value + (at < r * n ? 0 : conditions[at - r * n]))),
      ofProducts: runtime.copyOf(terms.followerAmplitudes),
      shift: runtime.copyOf(terms.shifts),
      turns: runtime.copyOf(tabulate(3 * m, s, (row, k) => (k < r ? regionTurns[row * r + k] : 0))),
    };
    const sizes = [s, s, s, 3 * m, ROTATION_FEATURES * m, 3 * m * n, 3 * m * s];
    const [target, residual, step, turns, features, slopes, bends] = sizes.map(zeros);
    this.scratch = { target, residual, step, turns, features, slopes, bends };
  }

  /** The largest rotation of any region in the part's frame, in radians. */
  get largestTurn(): number {
    let largest = 0;
    for (const { whole } of this.regions) largest = Math.max(largest, length(whole));
    return largest;
  }

  /** It starts afresh each time, so that a restarted run repeats every bit. */
  update(coordinates: Float64Array): void {
    const { amplitudes: q, dense } = this;
    const { target, residual } = this.scratch;
    addAt(dense.clear(q), dense.apply(dense.clear(target), this.maps.target, coordinates), 0, 1);
    // prettier-ignore
    let before = Infinity, isLinearised = false;
    for (let iteration = 0; ; iteration++) {
      const size = this.evaluate();
      const isSlow = size > SLOW * before;
      if (!(size > (isSlow && isLinearised ? NEARLY_SOLVED : SOLVED)) || iteration === MOST_ITERATIONS) break;
      if (isSlow) this.linearise();
      isLinearised ||= isSlow;
      if (isLinearised) dense.apply(q, this.gain, residual, -1);
      else addAt(q, residual, 0, -1);
      before = size;
    }
    this.linearise();
  }

  /** Sets z, Δ and the residual, and returns the size of that. */
  private evaluate(): number {
    const { amplitudes: q, products, regions, maps, dense, shapeCount: r } = this;
    const { target, residual, turns, features } = this.scratch;
    for (let i = 0, pair = 0; i < r; i++) for (let j = i; j < r; j++) products[pair++] = q[i] * q[j];
    dense.apply(dense.clear(turns), maps.turns, q);
    for (let c = 0; c < regions.length; c++) {
      const { whole, soft } = regions[c];
      for (let k = 0; k < 3; k++) whole[k] = (soft[k] = turns[3 * c + k]) + q[r + k];
      regions[c].writeFeatures(features, ROTATION_FEATURES * c);
    }
    for (let k = 0; k < q.length; k++) residual[k] = q[k] - target[k];
    dense.apply(residual, maps.ofShift, dense.apply(dense.clear(this.shift), maps.shift, features));
    dense.apply(residual, maps.ofProducts, products, -1);
    return Math.sqrt(dotAt(residual, 0, residual));
  }

  /** Sets D and B. */
  private linearise(): void {
    const { rates, gain, regions, products, maps, dense, shapeCount: r } = this;
    const { slopes } = this.scratch;
    const s = r + 3;
    dense.clear(rates);
    for (let row = r, from = 0, to = 0; row < rates.length; row += s) {
      for (let c = 0; c < regions.length; c++, from += ROTATION_FEATURES) {
        regions[c].gradient(gradient, maps.shift, from);
        for (let k = 0; k < 3; k++) {
          slopes[to++] = gradient[k] + gradient[3 + k];
          rates[row + k] += gradient[k];
        }
      }
    }
    dense.multiply(rates, slopes, maps.turns, 3 * regions.length);
    dense.multiply(dense.clear(gain), maps.ofShift, rates, this.shift.length);
    for (let k = 0; k < s; k++) {
      gain[k * (s + 1)] += 1;
      this.addProductWork(gain, k * s, maps.ofProducts, k * products.length, -1);
    }
    invertInPlace(gain, s);
  }

  /** From `at`, out += a factor times Jᵀ times the values from `from`, one for each product. */
  addProductWork(out: Float64Array, at: number, values: Float64Array, from: number, factor: number): void {
    const { amplitudes: η, shapeCount: r } = this;
    for (let i = 0, pair = from; i < r; i++) {
      let sum = 0;
      const ηi = factor * η[i];
      for (let j = i; j < r; j++, pair++) {
        sum += values[pair] * η[j];
        out[at + j] += values[pair] * ηi;
      }
      out[at + i] += factor * sum;
    }
  }

  /** The changes of Δ and z for a small change of x. */
  change(ofShift: Float64Array, ofProducts: Float64Array, ofCoordinates: Float64Array): void {
    const { amplitudes: η, dense, shapeCount: r } = this;
    const { residual, step } = this.scratch;
    dense.apply(dense.clear(step), this.gain, dense.apply(dense.clear(residual), this.maps.target, ofCoordinates));
    dense.apply(dense.clear(ofShift), this.rates, step);
    for (let i = 0, pair = 0; i < r; i++)
      for (let j = i; j < r; j++) ofProducts[pair++] = step[i] * η[j] + η[i] * step[j];
  }

  /** μ = Bᵀ (Jᵀ stresses − Dᵀ forces): the work of what acts on z and d, for a unit of each entry of A x. */
  workOf(forces: Float64Array, stresses: Float64Array): Float64Array {
    const { dense } = this;
    const { residual, step } = this.scratch;
    this.addProductWork(dense.clear(step), 0, stresses, 0, 1);
    return dense.applyTransposed(dense.clear(residual), this.gain, dense.applyTransposed(step, this.rates, forces, -1));
  }

  /**
   * Adds the second derivatives by q of that work, at constant forces and stresses, to the symmetric part of `square`. It
   * overwrites those with what they become once the equation of q is counted: forces + Hᵀ μ and stresses + Yᵀ μ.
   */
  addCurvature(square: Float64Array, forces: Float64Array, stresses: Float64Array): void {
    const { maps, dense, shapeCount: r } = this;
    const μ = this.workOf(forces, stresses);
    dense.applyTransposed(stresses, maps.ofProducts, μ);
    for (let i = 0, pair = 0; i < r; i++) for (let j = i; j < r; j++) square[i * (r + 3) + j] += 2 * stresses[pair++];
    dense.applyTransposed(forces, maps.ofShift, μ);
    this.addRegionCurvature(square, dense.applyTransposed(dense.clear(this.scratch.features), maps.shift, forces, -1));
  }

  /** That of a weighted sum of the features. A region's s is T η, and its θ is that plus ρ. */
  private addRegionCurvature(square: Float64Array, weights: Float64Array): void {
    const { regions, dense, shapeCount: r } = this;
    const [{ turns: t }, { bends }] = [this.maps, this.scratch];
    const s = r + 3;
    for (let c = 0, first = 0; c < regions.length; c++, first += 3 * s) {
      regions[c].hessians(byWhole, bySoft, weights, ROTATION_FEATURES * c);
      for (let i = 0, row = first; i < 9; i += 3, row += s) {
        // prettier-ignore
        const x = byWhole[i] + bySoft[i], y = byWhole[i + 1] + bySoft[i + 1], z = byWhole[i + 2] + bySoft[i + 2];
        for (let k = 0, at = first; k < r; k++, at++) bends[row + k] = x * t[at] + y * t[at + s] + z * t[at + 2 * s];
        for (let k = 0; k < 3; k++) {
          bends[row + r + k] = 2 * byWhole[i + k];
          square[(r + i / 3) * s + r + k] += byWhole[i + k];
        }
      }
    }
    dense.multiplyTransposed(square, t, bends, 3 * regions.length);
  }
}
