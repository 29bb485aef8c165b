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

export function tabulate(interpolation: Interpolation, rule: Quadrature): ShapePoint[] {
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
 * Maps a point of a solid, and returns the Jacobian's determinant. The gradient of each natural coordinate is written
 * to the rows of `inverse`.
 */
export function mapVolume({ derivatives }: ShapePoint, positions: Float64Array, inverse: Float64Array): number {
  const alongR = derivatives[0];
  const alongS = derivatives[1];
  const alongT = derivatives[2];
  for (let k = 0; k < 3; k++) {
    let r = 0;
    let s = 0;
    let t = 0;
    for (let a = 0; a < alongR.length; a++) {
      const x = positions[3 * a + k];
      r += alongR[a] * x;
      s += alongS[a] * x;
      t += alongT[a] * x;
    }
    TANGENTS[k] = r;
    TANGENTS[3 + k] = s;
    TANGENTS[6 + k] = t;
  }
  const g = TANGENTS;
  for (let i = 0; i < 9; i += 3) {
    const p = i === 6 ? 0 : i + 3;
    const q = i === 0 ? 6 : i - 3;
    inverse[i] = g[p + 1] * g[q + 2] - g[p + 2] * g[q + 1];
    inverse[i + 1] = g[p + 2] * g[q] - g[p] * g[q + 2];
    inverse[i + 2] = g[p] * g[q + 1] - g[p + 1] * g[q];
  }
  const determinant = g[0] * inverse[0] + g[1] * inverse[1] + g[2] * inverse[2];
  const reciprocal = 1 / determinant;
  for (let i = 0; i < 9; i++) inverse[i] *= reciprocal;
  return determinant;
}

const TANGENTS = new Float64Array(9);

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
