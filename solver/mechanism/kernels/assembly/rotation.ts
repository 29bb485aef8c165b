// The kernels' counterparts of linalg/rotation.ts, which documents them.

import { Reals } from '../../../linalg/kernels/assembly/arrays';

// @inline
export function compose(out: Reals, a: Reals, b: Reals, signA: f64, signB: f64): Reals {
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

export function turn(out: Reals, q: Reals, θ: Reals): void {
  const squared = θ.dot(θ);
  let c = 1.0 - squared * (0.125 - squared * (1.0 / 384));
  let s = 0.5 - squared * (1.0 / 48 - squared * (1.0 / 3840));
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
}

export function rotationVector(out: Reals, q: Reals): void {
  const axis = q.from(1);
  const squared = axis.dot(axis);
  let factor = 2.0 + squared * (1.0 / 3 + squared * (0.15 + squared * (5.0 / 56 + squared * (35.0 / 576))));
  if (squared > 1e-3) {
    const sine = Math.sqrt(squared);
    factor = (2 * Math.atan2(sine, Math.abs(q[0]))) / sine;
  }
  out.scale(axis, q[0] < 0 ? -factor : factor);
}

export function toMatrix(out: Reals, q: Reals): void {
  const w = q[0],
    x = q[1],
    y = q[2],
    z = q[3];
  out.set(1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y));
  out.from(3).set(2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x));
  out.from(6).set(2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y));
}

export function inverseTangent(out: Reals, θ: Reals): void {
  const x = θ[0],
    y = θ[1],
    z = θ[2];
  const squared = x * x + y * y + z * z;
  let η = 1.0 / 12 + squared * (1.0 / 720 + squared * (1.0 / 30240));
  if (squared > 1e-3) {
    const half = Math.sqrt(squared) / 2;
    η = (1 - half / Math.tan(half)) / squared;
  }
  out.set(1 - η * (y * y + z * z), η * x * y + 0.5 * z, η * x * z - 0.5 * y);
  out.from(3).set(η * x * y - 0.5 * z, 1 - η * (x * x + z * z), η * y * z + 0.5 * x);
  out.from(6).set(η * x * z + 0.5 * y, η * y * z - 0.5 * x, 1 - η * (x * x + y * y));
}

/** `out` must not be `m`. */
export function invert3(out: Reals, m: Reals): void {
  const c0 = m[4] * m[8] - m[5] * m[7];
  const c1 = m[5] * m[6] - m[3] * m[8];
  const c2 = m[3] * m[7] - m[4] * m[6];
  const r = 1 / (m[0] * c0 + m[1] * c1 + m[2] * c2);
  out.set(r * c0, r * (m[2] * m[7] - m[1] * m[8]), r * (m[1] * m[5] - m[2] * m[4]));
  out.from(3).set(r * c1, r * (m[0] * m[8] - m[2] * m[6]), r * (m[2] * m[3] - m[0] * m[5]));
  out.from(6).set(r * c2, r * (m[1] * m[6] - m[0] * m[7]), r * (m[0] * m[4] - m[1] * m[3]));
}
