import type { Vector3 } from '../base/geometry';

// A symmetric tensor is xx, yy, zz, xy, yz, zx. Strains are tensor components: xy is half the engineering shear.

/** The weights of the six components in aᵀ T b. */
export function componentWeights(a: Vector3, b: Vector3): number[] {
  return [
    a[0] * b[0],
    a[1] * b[1],
    a[2] * b[2],
    a[0] * b[1] + a[1] * b[0],
    a[1] * b[2] + a[2] * b[1],
    a[2] * b[0] + a[0] * b[2],
  ];
}

/** The 3 x 6 matrix that gives xx, yy and xy in a plane with these axes. */
export function planeWeights(x: Vector3, y: Vector3): number[] {
  return [...componentWeights(x, x), ...componentWeights(y, y), ...componentWeights(x, y)];
}

/** Hooke's law for an isotropic material, in place. */
export function toStrain(tensor: Float64Array, youngsModulus: number, poissonsRatio: number): Float64Array {
  const trace = tensor[0] + tensor[1] + tensor[2];
  for (let k = 0; k < 6; k++)
    tensor[k] = ((1 + poissonsRatio) * tensor[k] - (k < 3 ? poissonsRatio * trace : 0)) / youngsModulus;
  return tensor;
}

function vonMises(t: Float64Array): number {
  const normal = (t[0] - t[1]) ** 2 + (t[1] - t[2]) ** 2 + (t[2] - t[0]) ** 2;
  return Math.sqrt(normal / 2 + 3 * (t[3] * t[3] + t[4] * t[4] + t[5] * t[5]));
}

const principals = new Float64Array(2);

/** The largest and the smallest, until the next call: Smith, "Eigenvalues of a symmetric 3 × 3 matrix", 1961. */
function extremePrincipals(t: Float64Array): Float64Array {
  const mean = (t[0] + t[1] + t[2]) / 3;
  const radius = vonMises(t) / 3;
  const a = t[0] - mean;
  const b = t[1] - mean;
  const c = t[2] - mean;
  const determinant = a * b * c + 2 * t[3] * t[4] * t[5] - a * t[4] * t[4] - b * t[5] * t[5] - c * t[3] * t[3];
  const cosine = Math.cos(Math.acos(Math.max(-1, Math.min(1, determinant / (2 * radius * radius * radius) || 0))) / 3);
  principals[0] = mean + 2 * radius * cosine;
  principals[1] = mean - radius * (cosine + Math.sqrt(3 * (1 - cosine * cosine)));
  return principals;
}

function signedAbsMax(t: Float64Array): number {
  const p = extremePrincipals(t);
  return p[0] >= -p[1] ? p[0] : p[1];
}

function maxShear(t: Float64Array): number {
  const p = extremePrincipals(t);
  return (p[0] - p[1]) / 2;
}

export const MEASURES = {
  vonMises: { title: 'von Mises', value: vonMises },
  signedAbsMax: { title: 'Signed absolute maximum', value: signedAbsMax },
  maxPrincipal: { title: 'Largest principal', value: (t) => extremePrincipals(t)[0] },
  minPrincipal: { title: 'Smallest principal', value: (t) => extremePrincipals(t)[1] },
  maxShear: { title: 'Largest shear', value: maxShear },
  xx: { title: 'xx', value: (t) => t[0] },
  yy: { title: 'yy', value: (t) => t[1] },
  zz: { title: 'zz', value: (t) => t[2] },
  xy: { title: 'xy', value: (t) => t[3] },
  yz: { title: 'yz', value: (t) => t[4] },
  zx: { title: 'zx', value: (t) => t[5] },
} satisfies Record<string, { title: string; value: (tensor: Float64Array) => number }>;

export type Measure = keyof typeof MEASURES;
export const MEASURE_NAMES = Object.keys(MEASURES) as Measure[];
