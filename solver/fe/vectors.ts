import type { Vector3 } from '../base/geometry';
import { add, dot, norm, scale, subtract } from '../base/vector';
import type { Axes } from './mesh';

export const MESH_AXES: Axes = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function positionOf(coordinates: Float64Array, node: number): Vector3 {
  return [coordinates[3 * node], coordinates[3 * node + 1], coordinates[3 * node + 2]];
}

export function unit(a: Vector3): Vector3 {
  return scale(a, 1 / norm(a));
}

/** The part of `a` that is perpendicular to the unit vector `direction`. */
export function reject(a: Vector3, direction: Vector3): Vector3 {
  return subtract(a, scale(direction, dot(a, direction)));
}

/** Some unit vector perpendicular to the unit vector `direction`. */
export function perpendicular(direction: Vector3): Vector3 {
  return unit(reject(MESH_AXES[Math.abs(direction[2]) < 0.9 ? 2 : 0], direction));
}

export function weightedSum(vectors: Vector3[], weights: ArrayLike<number>): Vector3 {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let i = 0; i < vectors.length; i++) {
    x += weights[i] * vectors[i][0];
    y += weights[i] * vectors[i][1];
    z += weights[i] * vectors[i][2];
  }
  return [x, y, z];
}

export function mean(vectors: Vector3[]): Vector3 {
  return scale(vectors.reduce(add), 1 / vectors.length);
}

export function inAxes(a: Vector3, axes: Axes): Vector3 {
  return [dot(a, axes[0]), dot(a, axes[1]), dot(a, axes[2])];
}

/** The diagonal of the box around the given nodes, or around all. */
export function extentOf(coordinates: Float64Array, nodes?: ArrayLike<number>): number {
  const count = nodes?.length ?? coordinates.length / 3;
  const spanAlong = (axis: number): number => {
    let [low, high] = [Infinity, -Infinity];
    for (let k = 0; k < count; k++) {
      low = Math.min(low, coordinates[3 * (nodes ? nodes[k] : k) + axis]);
      high = Math.max(high, coordinates[3 * (nodes ? nodes[k] : k) + axis]);
    }
    return high - low;
  };
  return count > 0 ? norm([spanAlong(0), spanAlong(1), spanAlong(2)]) : 0;
}
