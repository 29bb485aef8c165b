import type { Vector3 } from '../base/geometry';
import { cross, norm, scale } from '../base/vector';
import type { Interpolation } from './interpolation';
import type { Quadrature, QuadraturePoint } from './quadrature';
import { weightedSum } from './vectors';

/** An interpolation evaluated once at a quadrature point. */
export interface ShapePoint extends QuadraturePoint {
  values: Float64Array;
  /** The derivative of every shape function along each natural coordinate in turn. */
  derivatives: Float64Array[];
}

export function shapePointsAt(interpolation: Interpolation, rule: Quadrature): ShapePoint[] {
  return rule.map(({ at, weight }) => ({
    at,
    weight,
    values: Float64Array.from(interpolation.values(at)),
    derivatives: interpolation.derivatives(at).map((row) => Float64Array.from(row)),
  }));
}

/** Copies the positions of an element's nodes, relative to the first: a distant origin then costs no digits. */
export function gatherPositions(coordinates: Float64Array, nodes: number[], positions: Float64Array): void {
  const origin = 3 * nodes[0];
  for (let a = 0; a < nodes.length; a++) {
    for (let k = 0; k < 3; k++) positions[3 * a + k] = coordinates[3 * nodes[a] + k] - coordinates[origin + k];
  }
}

/**
 * Maps a point of a solid, whose positions are from `gatherPositions`, and returns the Jacobian's determinant.
 * The gradient of each natural coordinate is written to the rows of `inverse`.
 */
export function mapVolume({ derivatives }: ShapePoint, positions: Float64Array, inverse: Float64Array): number {
  const alongR = derivatives[0];
  const alongS = derivatives[1];
  const alongT = derivatives[2];
  // prettier-ignore
  let xr = 0, yr = 0, zr = 0, xs = 0, ys = 0, zs = 0, xt = 0, yt = 0, zt = 0;
  // The first node is at the origin.
  for (let a = 1, k = 3; a < alongR.length; a++, k += 3) {
    // prettier-ignore
    const x = positions[k], y = positions[k + 1], z = positions[k + 2], r = alongR[a], s = alongS[a], t = alongT[a];
    xr += x * r;
    yr += y * r;
    zr += z * r;
    xs += x * s;
    ys += y * s;
    zs += z * s;
    xt += x * t;
    yt += y * t;
    zt += z * t;
  }
  const determinant = xr * (ys * zt - zs * yt) + yr * (zs * xt - xs * zt) + zr * (xs * yt - ys * xt);
  const reciprocal = 1 / determinant;
  inverse[0] = (ys * zt - zs * yt) * reciprocal;
  inverse[1] = (zs * xt - xs * zt) * reciprocal;
  inverse[2] = (xs * yt - ys * xt) * reciprocal;
  inverse[3] = (yt * zr - zt * yr) * reciprocal;
  inverse[4] = (zt * xr - xt * zr) * reciprocal;
  inverse[5] = (xt * yr - yt * xr) * reciprocal;
  inverse[6] = (yr * zs - zr * ys) * reciprocal;
  inverse[7] = (zr * xs - xr * zs) * reciprocal;
  inverse[8] = (xr * ys - yr * xs) * reciprocal;
  return determinant;
}

/** Writes the x, y and z derivative of each shape function, given the `inverse` of `mapVolume`. */
export function volumeGradients({ derivatives }: ShapePoint, inverse: Float64Array, gradients: Float64Array): void {
  const alongR = derivatives[0];
  const alongS = derivatives[1];
  const alongT = derivatives[2];
  for (let a = 0; a < alongR.length; a++) {
    for (let k = 0; k < 3; k++) {
      gradients[3 * a + k] = alongR[a] * inverse[k] + alongS[a] * inverse[3 + k] + alongT[a] * inverse[6 + k];
    }
  }
}

export interface SurfacePoint {
  /** The derivatives of position along the two natural coordinates. */
  tangents: [Vector3, Vector3];
  normal: Vector3;
  /** Area per natural area. */
  jacobian: number;
}

export function mapSurface({ derivatives }: ShapePoint, positions: Vector3[]): SurfacePoint {
  const alongR = weightedSum(positions, derivatives[0]);
  const alongS = weightedSum(positions, derivatives[1]);
  const area = cross(alongR, alongS);
  const jacobian = norm(area);
  return { tangents: [alongR, alongS], normal: scale(area, 1 / jacobian), jacobian };
}

/** The x and y derivatives of functions, given the x and y of the two tangents as the rows of `basis`. */
export function planeGradients(derivatives: ArrayLike<number>[], basis: number[]): [number[], number[]] {
  const [xr, yr, xs, ys] = basis;
  const determinant = xr * ys - yr * xs;
  const alongX: number[] = [];
  const alongY: number[] = [];
  for (let a = 0; a < derivatives[0].length; a++) {
    alongX.push((ys * derivatives[0][a] - yr * derivatives[1][a]) / determinant);
    alongY.push((xr * derivatives[1][a] - xs * derivatives[0][a]) / determinant);
  }
  return [alongX, alongY];
}
