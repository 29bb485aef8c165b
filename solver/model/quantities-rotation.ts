/** Operations on the unit quaternions (w, x, y, z) of a row of results. They write to `out` and return it. */

export function loadQuaternion(out: Float64Array, row: ArrayLike<number>, columns: number[]): Float64Array {
  let squared = 0;
  for (let i = 0; i < 4; i++) squared += (out[i] = row[columns[i]]) ** 2;
  const length = Math.sqrt(squared);
  for (let i = 0; i < 4; i++) out[i] /= length;
  return out;
}

/** a*·b or a·b*. `out` may be either. */
export function multiplyConjugate(
  out: Float64Array,
  a: Float64Array,
  b: Float64Array,
  conjugated: 'left' | 'right',
): Float64Array {
  const sign = conjugated === 'left' ? 1 : -1;
  const w = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
  const x = sign * (a[0] * b[1] - a[1] * b[0]) - a[2] * b[3] + a[3] * b[2];
  const y = sign * (a[0] * b[2] - a[2] * b[0]) - a[3] * b[1] + a[1] * b[3];
  out[3] = sign * (a[0] * b[3] - a[3] * b[0]) - a[1] * b[2] + a[2] * b[1];
  out[0] = w;
  out[1] = x;
  out[2] = y;
  return out;
}

/** Turns the vector `out` by q, or back with a `sense` of -1. */
export function rotate(out: Float64Array, q: Float64Array, sense: 1 | -1): Float64Array {
  const w = sense * q[0];
  const x = 2 * (q[2] * out[2] - q[3] * out[1]);
  const y = 2 * (q[3] * out[0] - q[1] * out[2]);
  const z = 2 * (q[1] * out[1] - q[2] * out[0]);
  out[0] += w * x + q[2] * z - q[3] * y;
  out[1] += w * y + q[3] * x - q[1] * z;
  out[2] += w * z + q[1] * y - q[2] * x;
  return out;
}

/** At most π long. */
export function rotationVector(out: Float64Array, q: Float64Array): Float64Array {
  const sine = Math.sqrt(q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
  const factor = sine === 0 ? 0 : ((q[0] < 0 ? -2 : 2) * Math.atan2(sine, Math.abs(q[0]))) / sine;
  for (let i = 0; i < 3; i++) out[i] = factor * q[i + 1];
  return out;
}

/** The angle about x, y or z (0, 1, 2) in R = Rz·Ry·Rx. At ±90° about y, the one about x is taken as 0. */
export function eulerAngle(q: Float64Array, axis: number): number {
  const r00 = 1 - 2 * (q[2] * q[2] + q[3] * q[3]);
  const r10 = 2 * (q[1] * q[2] + q[0] * q[3]);
  const cosine = Math.sqrt(r00 * r00 + r10 * r10);
  if (axis === 1) return Math.atan2(2 * (q[0] * q[2] - q[1] * q[3]), cosine);
  if (cosine < 1e-9) {
    return axis === 0 ? 0 : Math.atan2(2 * (q[0] * q[3] - q[1] * q[2]), 1 - 2 * (q[1] * q[1] + q[3] * q[3]));
  }
  if (axis === 2) return Math.atan2(r10, r00);
  return Math.atan2(2 * (q[2] * q[3] + q[0] * q[1]), 1 - 2 * (q[1] * q[1] + q[2] * q[2]));
}

/** Of a row-major rotation matrix, from its best conditioned column of 4·q·qᵀ; w is not negative. */
export function quaternionOf([a, b, c, d, e, f, g, h, i]: Float64Array): number[] {
  const columns = [
    [1 + a + e + i, h - f, c - g, d - b],
    [h - f, 1 + a - e - i, b + d, c + g],
    [c - g, b + d, 1 - a + e - i, f + h],
    [d - b, c + g, f + h, 1 - a - e + i],
  ];
  const best = columns.reduce((most, column, k) => (column[k] > columns[most][most] ? k : most), 0);
  const length = Math.hypot(...columns[best]) * (columns[best][0] < 0 ? -1 : 1);
  return columns[best].map((value) => value / length);
}
