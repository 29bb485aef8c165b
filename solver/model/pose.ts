import type { Vector3 } from '../base/geometry';
import { cross, dot, norm, scale, subtract } from '../base/vector';
import type { Orientation } from './fields';

/** The sine of the angle below which two directions count as one. */
const PARALLEL = 1e-6;

/** Anything that is placed in the model: a triad, a part or a joint. */
export interface Placed {
  position?: Vector3;
  orientation?: Orientation;
}

export function areParallel(a: Vector3, b: Vector3): boolean {
  return norm(cross(a, b)) <= PARALLEL * norm(a) * norm(b);
}

function unit(vector: Vector3): Vector3 {
  return scale(vector, 1 / norm(vector));
}

/** The unit x, y and z axes. z is kept; x is made perpendicular, and defaults to global x, or y when z lies along x. */
export function orientationAxes(orientation: Orientation = { z: [0, 0, 1] }): [Vector3, Vector3, Vector3] {
  const z = unit(orientation.z);
  const guide: Vector3 = orientation.x ?? (areParallel(z, [1, 0, 0]) ? [0, 1, 0] : [1, 0, 0]);
  const x = unit(subtract(guide, scale(z, dot(guide, z))));
  return [x, cross(z, x), z];
}

/** Row-major, with the axes as its columns: it takes own coordinates to global ones. */
export function orientationMatrix(orientation?: Orientation): Float64Array {
  const [x, y, z] = orientationAxes(orientation);
  return Float64Array.of(x[0], y[0], z[0], x[1], y[1], z[1], x[2], y[2], z[2]);
}

/** A global point in the axes of a placed object. */
export function toLocalPoint({ position = [0, 0, 0], orientation }: Placed, point: Vector3): Vector3 {
  const offset = subtract(point, position);
  return orientationAxes(orientation).map((axis) => dot(axis, offset)) as Vector3;
}

export function toGlobalPoint({ position = [0, 0, 0], orientation }: Placed, point: Vector3): Vector3 {
  const [x, y, z] = orientationAxes(orientation);
  return position.map((origin, i) => origin + x[i] * point[0] + y[i] * point[1] + z[i] * point[2]) as Vector3;
}
