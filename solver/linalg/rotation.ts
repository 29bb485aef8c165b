import { addSkew, set, type Vec3 } from './vector3';

/** A unit quaternion: w, x, y, z. Functions write into `out`, which may be one of their inputs. */
export type Quaternion = Float64Array;

export function identityQuaternion(): Quaternion {
  return Float64Array.of(1, 0, 0, 0);
}

export function identityRotation(): Float64Array {
  return Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
}

function setQuaternion(out: Quaternion, w: number, x: number, y: number, z: number): Quaternion {
  out[0] = w;
  out[1] = x;
  out[2] = y;
  out[3] = z;
  return out;
}

export function copyQuaternion(out: Quaternion, q: Quaternion): Quaternion {
  return setQuaternion(out, q[0], q[1], q[2], q[3]);
}

export function invert(out: Quaternion, q: Quaternion): Quaternion {
  return setQuaternion(out, q[0], -q[1], -q[2], -q[3]);
}

/** The rotation A · B. A sign of -1 inverts that factor. */
export function compose(out: Quaternion, a: Quaternion, b: Quaternion, signA = 1, signB = 1): Quaternion {
  const aw = a[0],
    ax = signA * a[1],
    ay = signA * a[2],
    az = signA * a[3];
  const bw = b[0],
    bx = signB * b[1],
    by = signB * b[2],
    bz = signB * b[3];
  out[0] = aw * bw - ax * bx - ay * by - az * bz;
  out[1] = aw * bx + ax * bw + ay * bz - az * by;
  out[2] = aw * by + ay * bw + az * bx - ax * bz;
  out[3] = aw * bz + az * bw + ax * by - ay * bx;
  return out;
}

/** out = exp([θ]) · Q, of unit length again so that round-off never builds up. */
export function turn(out: Quaternion, q: Quaternion, θ: Vec3): Quaternion {
  const squared = θ[0] * θ[0] + θ[1] * θ[1] + θ[2] * θ[2];
  let c = 1 - squared * (1 / 8 - squared / 384);
  let s = 0.5 - squared * (1 / 48 - squared / 3840);
  if (squared > 1e-4) {
    const angle = Math.sqrt(squared);
    c = Math.cos(angle / 2);
    s = Math.sin(angle / 2) / angle;
  }
  const x = s * θ[0],
    y = s * θ[1],
    z = s * θ[2];
  const qw = q[0],
    qx = q[1],
    qy = q[2],
    qz = q[3];
  const r = 1.5 - 0.5 * (qw * qw + qx * qx + qy * qy + qz * qz);
  out[0] = r * (c * qw - x * qx - y * qy - z * qz);
  out[1] = r * (c * qx + x * qw + y * qz - z * qy);
  out[2] = r * (c * qy + y * qw + z * qx - x * qz);
  out[3] = r * (c * qz + z * qw + x * qy - y * qx);
  return out;
}

/** The rotation by an angle about axis 0, 1 or 2. */
export function aboutAxis(out: Quaternion, axis: number, angle: number): Quaternion {
  setQuaternion(out, Math.cos(angle / 2), 0, 0, 0);
  out[1 + axis] = Math.sin(angle / 2);
  return out;
}

/** The rotation vector, at most π long. */
export function rotationVector(out: Vec3, q: Quaternion): Vec3 {
  const squared = q[1] * q[1] + q[2] * q[2] + q[3] * q[3];
  let factor = 2 + squared * (1 / 3 + squared * (3 / 20 + squared * (5 / 56 + (squared * 35) / 576)));
  if (squared > 1e-3) {
    const sine = Math.sqrt(squared);
    factor = (2 * Math.atan2(sine, Math.abs(q[0]))) / sine;
  }
  if (q[0] < 0) factor = -factor;
  return set(out, factor * q[1], factor * q[2], factor * q[3]);
}

/** Row-major; its columns are the rotated axes. */
export function toMatrix(out: Float64Array, q: Quaternion): Float64Array {
  const w = q[0],
    x = q[1],
    y = q[2],
    z = q[3];
  out[0] = 1 - 2 * (y * y + z * z);
  out[1] = 2 * (x * y - w * z);
  out[2] = 2 * (x * z + w * y);
  out[3] = 2 * (x * y + w * z);
  out[4] = 1 - 2 * (x * x + z * z);
  out[5] = 2 * (y * z - w * x);
  out[6] = 2 * (x * z - w * y);
  out[7] = 2 * (y * z + w * x);
  out[8] = 1 - 2 * (x * x + y * y);
  return out;
}

/** Shepperd, "Quaternion from Rotation Matrix", 1978: the largest component is found first. */
export function fromMatrix(m: ArrayLike<number>): Quaternion {
  const [wx, wy, wz] = [m[7] - m[5], m[2] - m[6], m[3] - m[1]];
  const [xy, xz, yz] = [m[1] + m[3], m[2] + m[6], m[5] + m[7]];
  const products = [
    [1 + m[0] + m[4] + m[8], wx, wy, wz],
    [wx, 1 + m[0] - m[4] - m[8], xy, xz],
    [wy, xy, 1 - m[0] + m[4] - m[8], yz],
    [wz, xz, yz, 1 - m[0] - m[4] + m[8]],
  ];
  const best = products[[1, 2, 3].reduce((a, b) => (products[b][b] > products[a][a] ? b : a), 0)];
  const norm = Math.hypot(...best);
  return Float64Array.from(best, (value) => value / norm);
}

/**
 * T⁻¹(θ) = I − ½[θ] + η[θ]², which turns a small rotation about the fixed axes into the change of the rotation vector:
 * the inverse of (2.20) of the Fedem Theory Guide. Writes nine numbers from `at`.
 */
export function inverseTangent(out: Float64Array, at: number, θ: Vec3): void {
  const x = θ[0],
    y = θ[1],
    z = θ[2];
  const squared = x * x + y * y + z * z;
  let η = 1 / 12 + squared * (1 / 720 + squared / 30240);
  if (squared > 1e-3) {
    const half = Math.sqrt(squared) / 2;
    η = (1 - half / Math.tan(half)) / squared;
  }
  out[at] = 1 - η * (y * y + z * z);
  out[at + 4] = 1 - η * (x * x + z * z);
  out[at + 8] = 1 - η * (x * x + y * y);
  out[at + 1] = out[at + 3] = η * x * y;
  out[at + 2] = out[at + 6] = η * x * z;
  out[at + 5] = out[at + 7] = η * y * z;
  addSkew(out, at, 3, θ, -0.5);
}
