import { pairCount } from '../../fe/nonlinear/second-order';
import { length } from '../../linalg/vector3';
import { ROTATION_FEATURES, type NonlinearTerms } from '../../reduction/nonlinear/terms';
import { addAt, dotAt } from '../../linalg/arrays';
import { Operator } from './operator';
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
  readonly gain: Operator;
  private readonly regions: RegionTurn[];
  /** A, H, Y, T and P. */
  private readonly maps: Record<'target' | 'ofShift' | 'ofProducts' | 'turns' | 'shift', Operator>;
  private readonly scratch: Record<'target' | 'residual' | 'step' | 'turns' | 'features' | 'rows', Float64Array>;

  constructor(private readonly terms: NonlinearTerms) {
    const { shapeCount: r, amplitudes, followerAmplitudes, conditions, regionTurns, shifts } = terms;
    const [n, m, s] = [conditions.length / 3, regionTurns.length / (3 * r), r + 3];
    const zeros = (count: number): Float64Array => new Float64Array(count);
    this.amplitudes = zeros(s);
    this.products = zeros(pairCount(r));
    this.shift = zeros(n);
    this.rates = zeros(n * s);
    // An operator would skip the entries that are zero when it is made.
    this.gain = new Operator(zeros(s * s).fill(1), s);
    this.regions = Array.from({ length: m }, () => new RegionTurn());
    this.maps = {
      target: new Operator(amplitudes, n),
      ofShift: new Operator(
        amplitudes.map((value, at) => value + (at < r * n ? 0 : conditions[at - r * n])),
        n,
      ),
      ofProducts: new Operator(followerAmplitudes, pairCount(r)),
      turns: new Operator(regionTurns, r),
      shift: new Operator(shifts, ROTATION_FEATURES * m),
    };
    const [target, residual, step, rows] = [s, s, s, 3 * s].map(zeros);
    this.scratch = { target, residual, step, rows, turns: zeros(3 * m), features: zeros(ROTATION_FEATURES * m) };
  }

  /** The largest rotation of any region in the part's frame, in radians. */
  get largestTurn(): number {
    let largest = 0;
    for (const { whole } of this.regions) largest = Math.max(largest, length(whole));
    return largest;
  }

  /** It starts afresh each time, so that a restarted run repeats every bit. */
  update(coordinates: Float64Array): void {
    const { amplitudes: q } = this;
    const { target, residual, step } = this.scratch;
    q.set(this.maps.target.multiply(target, coordinates));
    // prettier-ignore
    let before = Infinity, isLinearised = false;
    for (let iteration = 0; ; iteration++) {
      const size = this.evaluate();
      const isSlow = size > SLOW * before;
      if (!(size > (isSlow && isLinearised ? NEARLY_SOLVED : SOLVED)) || iteration === MOST_ITERATIONS) break;
      if (isSlow) this.linearise();
      isLinearised ||= isSlow;
      addAt(q, isLinearised ? this.gain.multiply(step, residual) : residual, 0, -1);
      before = size;
    }
    this.linearise();
  }

  /** Sets z, Δ and the residual, and returns the size of that. */
  private evaluate(): number {
    const { amplitudes: q, products, regions, maps } = this;
    const { target, residual, step, turns, features } = this.scratch;
    const r = this.terms.shapeCount;
    for (let i = 0, pair = 0; i < r; i++) for (let j = i; j < r; j++) products[pair++] = q[i] * q[j];
    maps.turns.multiply(turns, q);
    for (let c = 0; c < regions.length; c++) {
      const { whole, soft } = regions[c];
      for (let k = 0; k < 3; k++) whole[k] = (soft[k] = turns[3 * c + k]) + q[r + k];
      regions[c].writeFeatures(features, ROTATION_FEATURES * c);
    }
    maps.ofShift.multiply(residual, maps.shift.multiply(this.shift, features));
    maps.ofProducts.multiply(step, products);
    for (let k = 0; k < q.length; k++) residual[k] += q[k] - step[k] - target[k];
    return Math.sqrt(dotAt(residual, 0, residual));
  }

  /** Sets D and B. */
  private linearise(): void {
    const { rates, regions, products } = this;
    const { shapeCount: r, regionTurns: t, shifts, followerAmplitudes } = this.terms;
    const [n, s] = [this.shift.length, r + 3];
    rates.fill(0);
    for (let row = 0, at = 0; row < rates.length; row += s) {
      for (let c = 0; c < regions.length; c++, at += ROTATION_FEATURES) {
        regions[c].gradient(gradient, shifts, at);
        // prettier-ignore
        const x = gradient[0] + gradient[3], y = gradient[1] + gradient[4], z = gradient[2] + gradient[5];
        for (let k = 0, from = 3 * c * r; k < r; k++, from++)
          rates[row + k] += x * t[from] + y * t[from + r] + z * t[from + 2 * r];
        for (let k = 0; k < 3; k++) rates[row + r + k] += gradient[k];
      }
    }
    const [h, b] = [this.maps.ofShift.dense, this.gain.dense.fill(0)];
    for (let k = 0; k < s; k++) {
      b[k * (s + 1)] = 1;
      for (let i = 0; i < n; i++) for (let l = 0; l < s; l++) b[k * s + l] += h[k * n + i] * rates[i * s + l];
      this.addProductWork(b, k * s, followerAmplitudes, k * products.length, -1);
    }
    invertInPlace(b, s);
  }

  /** From `at`, out += a factor times Jᵀ times the values from `from`, one for each product. */
  addProductWork(out: Float64Array, at: number, values: Float64Array, from: number, factor: number): void {
    const { amplitudes: η } = this;
    const r = this.terms.shapeCount;
    for (let i = 0, pair = from; i < r; i++) {
      for (let j = i; j < r; j++, pair++) {
        out[at + i] += factor * values[pair] * η[j];
        out[at + j] += factor * values[pair] * η[i];
      }
    }
  }

  /** The changes of Δ and z for a small change of x. */
  change(ofShift: Float64Array, ofProducts: Float64Array, ofCoordinates: Float64Array): void {
    const { amplitudes: η } = this;
    const { residual, step } = this.scratch;
    const r = this.terms.shapeCount;
    this.gain.multiply(step, this.maps.target.multiply(residual, ofCoordinates));
    for (let i = 0; i < ofShift.length; i++) ofShift[i] = dotAt(this.rates, i * step.length, step);
    for (let i = 0, pair = 0; i < r; i++)
      for (let j = i; j < r; j++) ofProducts[pair++] = step[i] * η[j] + η[i] * step[j];
  }

  /** μ = Bᵀ (Jᵀ stresses − Dᵀ forces): the work of what acts on z and d, for a unit of each entry of A x. */
  workOf(out: Float64Array, forces: Float64Array, stresses: Float64Array): Float64Array {
    const onAmplitudes = this.scratch.step.fill(0);
    this.addProductWork(onAmplitudes, 0, stresses, 0, 1);
    addTransposed(onAmplitudes, this.rates, forces, -1);
    return addTransposed(out.fill(0), this.gain.dense, onAmplitudes, 1);
  }

  /**
   * square += the second derivatives by q of that work, at constant forces and stresses. It overwrites those with what
   * they become once the equation of q is counted: forces + Hᵀ μ and stresses + Yᵀ μ.
   */
  addCurvature(square: Float64Array, forces: Float64Array, stresses: Float64Array): void {
    const { residual, features: weights, rows } = this.scratch;
    const { shapeCount: r, regionTurns: t, shifts, followerAmplitudes } = this.terms;
    const s = r + 3;
    const μ = this.workOf(residual, forces, stresses);
    addTransposed(stresses, followerAmplitudes, μ, 1);
    for (let i = 0, pair = 0; i < r; i++) {
      for (let j = i; j < r; j++, pair++) {
        square[i * s + j] += stresses[pair];
        square[j * s + i] += stresses[pair];
      }
    }
    addTransposed(weights.fill(0), shifts, addTransposed(forces, this.maps.ofShift.dense, μ, 1), -1);
    for (let c = 0; c < this.regions.length; c++) {
      this.regions[c].hessians(byWhole, bySoft, weights, ROTATION_FEATURES * c);
      rows.fill(0);
      for (let axis = 0; axis < 3; axis++) for (let k = 0; k < r; k++) rows[axis * s + k] = t[(3 * c + axis) * r + k];
      addCongruent(square, bySoft, rows);
      for (let axis = 0; axis < 3; axis++) rows[axis * (s + 1) + r] = 1;
      addCongruent(square, byWhole, rows);
    }
  }
}

/** out += a factor times matrixᵀ x. */
export function addTransposed(out: Float64Array, matrix: Float64Array, x: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < x.length; i++) addAt(out, matrix, i * out.length, factor * x[i]);
  return out;
}

/** square += Vᵀ M V, where M is 3 × 3. */
function addCongruent(square: Float64Array, m: Float64Array, v: Float64Array): void {
  const size = v.length / 3;
  for (let i = 0; i < size; i++) {
    // prettier-ignore
    const a = v[i], b = v[size + i], c = v[2 * size + i],
      x = m[0] * a + m[1] * b + m[2] * c, y = m[3] * a + m[4] * b + m[5] * c, z = m[6] * a + m[7] * b + m[8] * c;
    for (let j = 0; j < size; j++) square[i * size + j] += x * v[j] + y * v[size + j] + z * v[2 * size + j];
  }
}
