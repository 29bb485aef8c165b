/** Three-vectors for the time loop: each function writes into `out`, which may be one of its inputs. */
export type Vec3 = Float64Array;

export function vec3(from: ArrayLike<number> = [0, 0, 0]): Vec3 {
  return Float64Array.of(from[0], from[1], from[2]);
}

export function set(out: Vec3, x: number, y: number, z: number): Vec3 {
  out[0] = x;
  out[1] = y;
  out[2] = z;
  return out;
}

export function copy(out: Vec3, a: Vec3): Vec3 {
  return set(out, a[0], a[1], a[2]);
}

/** Reads three numbers of a longer array. */
export function load(out: Vec3, from: Float64Array, at: number): Vec3 {
  return set(out, from[at], from[at + 1], from[at + 2]);
}

/** Writes `factor` · a into three numbers of a longer array. */
export function store(into: Float64Array, at: number, a: Vec3, factor = 1): void {
  into[at] = factor * a[0];
  into[at + 1] = factor * a[1];
  into[at + 2] = factor * a[2];
}

export function subtract(out: Vec3, a: Vec3, b: Vec3): Vec3 {
  return set(out, a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

export function scale(out: Vec3, a: Vec3, factor: number): Vec3 {
  return set(out, factor * a[0], factor * a[1], factor * a[2]);
}

/** out += factor · a. */
export function add(out: Vec3, a: Vec3, factor = 1): Vec3 {
  return set(out, out[0] + factor * a[0], out[1] + factor * a[1], out[2] + factor * a[2]);
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function length(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

export function normalize(out: Vec3, a: Vec3): Vec3 {
  return scale(out, a, 1 / length(a));
}

export function cross(out: Vec3, a: Vec3, b: Vec3): Vec3 {
  return set(out, a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]);
}

/** out += factor · a × b. */
export function addCross(out: Vec3, a: Vec3, b: Vec3, factor = 1): Vec3 {
  return set(
    out,
    out[0] + factor * (a[1] * b[2] - a[2] * b[1]),
    out[1] + factor * (a[2] * b[0] - a[0] * b[2]),
    out[2] + factor * (a[0] * b[1] - a[1] * b[0]),
  );
}

/** out = matrix · a, for a row-major 3 x 3 matrix. */
export function transform(out: Vec3, m: Float64Array, a: Vec3): Vec3 {
  return set(
    out,
    m[0] * a[0] + m[1] * a[1] + m[2] * a[2],
    m[3] * a[0] + m[4] * a[1] + m[5] * a[2],
    m[6] * a[0] + m[7] * a[1] + m[8] * a[2],
  );
}

/** out = matrixᵀ · a. */
export function transformBack(out: Vec3, m: Float64Array, a: Vec3): Vec3 {
  return set(
    out,
    m[0] * a[0] + m[3] * a[1] + m[6] * a[2],
    m[1] * a[0] + m[4] * a[1] + m[7] * a[2],
    m[2] * a[0] + m[5] * a[1] + m[8] * a[2],
  );
}

export function column(out: Vec3, m: Float64Array, index: number): Vec3 {
  return set(out, m[index], m[3 + index], m[6 + index]);
}

/** Adds factor · [a], where [a] b = a × b, to the 3 x 3 block that starts at `at` in a matrix of the given width. */
export function addSkew(matrix: Float64Array, at: number, width: number, a: Vec3, factor: number): void {
  matrix[at + 1] -= factor * a[2];
  matrix[at + 2] += factor * a[1];
  matrix[at + width] += factor * a[2];
  matrix[at + width + 2] -= factor * a[0];
  matrix[at + 2 * width] -= factor * a[1];
  matrix[at + 2 * width + 1] += factor * a[0];
}

/** The product of two row-major 3 x 3 matrices. `out` must be neither. */
export function multiply3(out: Float64Array, a: Float64Array, b: Float64Array): Float64Array {
  for (let row = 0; row < 9; row += 3) {
    for (let k = 0; k < 3; k++) out[row + k] = a[row] * b[k] + a[row + 1] * b[3 + k] + a[row + 2] * b[6 + k];
  }
  return out;
}

/** Inverts a 3 x 3 matrix, taking its determinant as at least `floor` in size. `out` must not be `m`. */
export function invert3(out: Float64Array, m: Float64Array, floor = 0): Float64Array {
  const c0 = m[4] * m[8] - m[5] * m[7];
  const c1 = m[5] * m[6] - m[3] * m[8];
  const c2 = m[3] * m[7] - m[4] * m[6];
  const determinant = m[0] * c0 + m[1] * c1 + m[2] * c2;
  const r = 1 / (Math.abs(determinant) < floor ? floor : determinant);
  out[0] = r * c0;
  out[1] = r * (m[2] * m[7] - m[1] * m[8]);
  out[2] = r * (m[1] * m[5] - m[2] * m[4]);
  out[3] = r * c1;
  out[4] = r * (m[0] * m[8] - m[2] * m[6]);
  out[5] = r * (m[2] * m[3] - m[0] * m[5]);
  out[6] = r * c2;
  out[7] = r * (m[1] * m[6] - m[0] * m[7]);
  out[8] = r * (m[0] * m[4] - m[1] * m[3]);
  return out;
}
