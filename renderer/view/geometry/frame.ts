import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector';

/** An origin and axes, in global coordinates. */
export interface Frame {
  position: Vector3;
  rotation: Quaternion;
}

export const GROUND: Frame = { position: Vector3.Zero(), rotation: Quaternion.Identity() };
export const AXES = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)] as const;
export const [X, Y, Z] = AXES;

export function turn(rotation: Quaternion, vector: Vector3): Vector3 {
  return vector.applyRotationQuaternion(rotation);
}

export function toGlobal({ position, rotation }: Frame, local: Vector3): Vector3 {
  return turn(rotation, local).addInPlace(position);
}

export function toLocal({ position, rotation }: Frame, global: Vector3): Vector3 {
  return turn(rotation.conjugate(), global.subtract(position));
}

/** Where `frame` goes when it is carried by something that moves `from` one frame `to` another. */
export function carried(frame: Frame, from: Frame, to: Frame): Frame {
  return {
    position: toGlobal(to, toLocal(from, frame.position)),
    rotation: to.rotation.multiply(from.rotation.conjugate()).multiplyInPlace(frame.rotation),
  };
}

/** The least rotation between two directions. */
export function rotationBetween(from: Vector3, to: Vector3): Quaternion {
  const axis = from.cross(to);
  const lengths = from.length() * to.length();
  if (lengths === 0) return Quaternion.Identity();
  const w = lengths + from.dot(to);
  if (w > 1e-12 * lengths) return new Quaternion(axis.x, axis.y, axis.z, w).normalize();
  return Quaternion.RotationAxis(from.cross(Math.abs(from.x) < Math.abs(from.y) ? X : Y), Math.PI);
}

/** Axes whose z is along `z`, and whose x is as near to `x` as it can be. */
export function axesAlong(z: Vector3, x?: Vector3): Quaternion {
  const tilt = rotationBetween(Z, z);
  if (!x) return tilt;
  const local = turn(tilt.conjugate(), x);
  return tilt.multiplyInPlace(Quaternion.RotationAxis(Z.clone(), Math.atan2(local.y, local.x)));
}

/** The same axis, and `factor` times the angle. */
export function scaledRotation({ x, y, z, w }: Quaternion, factor: number): Quaternion {
  const sine = Math.hypot(x, y, z);
  if (sine === 0) return Quaternion.Identity();
  const half = factor * Math.atan2(sine, Math.abs(w));
  const along = ((w < 0 ? -1 : 1) * Math.sin(half)) / sine;
  return new Quaternion(along * x, along * y, along * z, Math.cos(half));
}

export interface Bounds {
  centre: Vector3;
  radius: number;
}

export function boundsOf(points: readonly Vector3[]): Bounds {
  if (points.length === 0) return { centre: Vector3.Zero(), radius: 0 };
  const [least, most] = [points[0].clone(), points[0].clone()];
  for (const point of points) {
    least.minimizeInPlace(point);
    most.maximizeInPlace(point);
  }
  return { centre: Vector3.Center(least, most), radius: Vector3.Distance(least, most) / 2 };
}
