import { TENSOR_PAIRS } from '../../base/vector';
import { dot, load, transform, vec3 } from '../../linalg/vector3';
import { ROTATION_FEATURES } from '../../reduction/nonlinear/terms';

/**
 * Beyond this angle, in radians, sine and cosine go on along their tangents. At a right angle a deflection no longer
 * tells the slope, and an iterate that strayed there would have no shift.
 */
const STEEPEST = 1.35;
const [SINE, COSINE] = [Math.sin(STEEPEST), Math.cos(STEEPEST)];
const TERMS = 11;

/** The coefficients ±1 / (2k + start)!. */
function series(start: 1 | 2): Float64Array {
  const terms = new Float64Array(TERMS).fill(1 / start);
  for (let k = 1; k < TERMS; k++) terms[k] = -terms[k - 1] / ((2 * k + start - 1) * (2 * k + start));
  return terms;
}

/** In powers of θ²: sin θ / θ − 1, and (1 − cos θ) / θ². */
const [A_SERIES, B_SERIES] = [series(1).fill(0, 0, 1), series(2)];
const [FIRST, SECOND] = [0, 1].map((k) => Int32Array.from(TENSOR_PAIRS, (pair) => pair[k]));

/** A power series in t, and its first two derivatives. */
function sumSeries(out: Float64Array, terms: Float64Array, t: number): void {
  // prettier-ignore
  let value = 0, slope = 0, bend = 0;
  for (let k = TERMS - 1; k >= 0; k--) {
    bend = bend * t + 2 * slope;
    slope = slope * t + value;
    value = value * t + terms[k];
  }
  out[0] = value;
  out[1] = slope;
  out[2] = bend;
}

/** The same of c0 + c1 / √t + c2 / t. */
function sumInverses(out: Float64Array, c0: number, c1: number, c2: number, t: number): void {
  const root = Math.sqrt(t);
  out[0] = c0 + c1 / root + c2 / t;
  out[1] = -(c1 / root / 2 + c2 / t) / t;
  out[2] = ((0.75 * c1) / root + (2 * c2) / t) / (t * t);
}

const [odd, even] = [vec3(), vec3()];
const symmetric = new Float64Array(9);

/**
 * What the rotation θ of a region has beyond the terms [θ] + ½[s]² of the tensors, s being the share of θ that the soft
 * shapes make. By Rodrigues' formula its features are v = a θ and Q = b θθᵀ − ½ ssᵀ, with a and b functions of θ².
 */
export class RegionTurn {
  /** θ and s. */
  readonly whole = vec3();
  readonly soft = vec3();
  /** Each with its first two derivatives by θ². */
  private readonly a = vec3();
  private readonly b = vec3();

  /** Call it first, whenever θ or s has changed. */
  writeFeatures(out: Float64Array, at: number): void {
    const { whole: θ, soft: s, a, b } = this;
    const t = dot(θ, θ);
    if (t < STEEPEST ** 2) {
      sumSeries(a, A_SERIES, t);
      sumSeries(b, B_SERIES, t);
    } else {
      sumInverses(a, COSINE - 1, SINE - COSINE * STEEPEST, 0, t);
      sumInverses(b, 0, SINE, 1 - COSINE - SINE * STEEPEST, t);
    }
    for (let k = 0; k < 3; k++) out[at + k] = a[0] * θ[k];
    for (let k = 0; k < 6; k++) out[at + 3 + k] = b[0] * θ[FIRST[k]] * θ[SECOND[k]] - (s[FIRST[k]] * s[SECOND[k]]) / 2;
  }

  /** The gradient of a weighted sum of the features: three values by θ, and three by s. */
  gradient(out: Float64Array, weights: Float64Array, at: number): void {
    const { whole: θ, soft: s, a, b } = this;
    // prettier-ignore
    const x = θ[0], y = θ[1], z = θ[2], vx = weights[at], vy = weights[at + 1], vz = weights[at + 2],
      xx = 2 * weights[at + 3], yy = 2 * weights[at + 4], zz = 2 * weights[at + 5],
      xy = weights[at + 6], yz = weights[at + 7], zx = weights[at + 8],
      qx = xx * x + xy * y + zx * z, qy = xy * x + yy * y + yz * z, qz = zx * x + yz * y + zz * z;
    const radial = 2 * a[1] * (vx * x + vy * y + vz * z) + b[1] * (qx * x + qy * y + qz * z);
    out[0] = a[0] * vx + b[0] * qx + radial * x;
    out[1] = a[0] * vy + b[0] * qy + radial * y;
    out[2] = a[0] * vz + b[0] * qz + radial * z;
    out[3] = -(xx * s[0] + xy * s[1] + zx * s[2]) / 2;
    out[4] = -(xy * s[0] + yy * s[1] + yz * s[2]) / 2;
    out[5] = -(zx * s[0] + yz * s[1] + zz * s[2]) / 2;
  }

  /** Its second derivatives, as a 3 × 3 matrix by θ and one by s. */
  hessians(byWhole: Float64Array, bySoft: Float64Array, weights: Float64Array, at: number): void {
    const { whole: θ, a, b } = this;
    symmetric.fill(0);
    for (let k = 3; k < ROTATION_FEATURES; k++) {
      symmetric[3 * FIRST[k - 3] + SECOND[k - 3]] += weights[at + k];
      symmetric[3 * SECOND[k - 3] + FIRST[k - 3]] += weights[at + k];
    }
    const linear = dot(load(odd, weights, at), θ);
    const quadratic = dot(transform(even, symmetric, θ), θ) / 2;
    const bend = 4 * (a[2] * linear + b[2] * quadratic);
    for (let i = 0; i < 3; i++) odd[i] = 2 * (a[1] * odd[i] + b[1] * even[i]);
    for (let i = 0, k = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++, k++) {
        byWhole[k] = b[0] * symmetric[k] + odd[i] * θ[j] + θ[i] * odd[j] + bend * θ[i] * θ[j];
        bySoft[k] = -symmetric[k] / 2;
      }
      byWhole[4 * i] += 2 * (a[1] * linear + b[1] * quadratic);
    }
  }
}
