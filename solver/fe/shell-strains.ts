import { lazyRecord } from '../base/lazy';
import type { Placement } from './dense';
import { INTERPOLATIONS } from './interpolation';
import { type ShapePoint, shapePointsAt } from './mapping';
import type { Axes, ShellElement } from './mesh';
import { type Quadrature, squareRule, triangleRule } from './quadrature';

/** The first row of each group in `ShellPoint.strains`. Shear strains are engineering strains. */
export const ROW = {
  /** εxx, εyy, γxy */
  membrane: 0,
  /** κxx, κyy, κxy: the strain per height above the mid-surface */
  curvature: 3,
  /** γxz, γyz */
  shear: 6,
  /** The drilling rotation less the rotation of the membrane */
  drilling: 8,
  count: 9,
} as const;

export interface ShellPoint {
  area: number;
  /** The axes of the strains; z is the normal. */
  axes: Axes;
  /** The x and y derivatives of the shape functions. */
  gradients: [number[], number[]];
  /** Rows on the element's own DOFs. */
  strains: Float64Array;
}

/** The kinematics of one shell element, apart from its material. */
export interface ShellStrains {
  /** Six DOFs for each node, then the internal ones. */
  size: number;
  placement: Placement;
  points: ShellPoint[];
  /** The strains at the element's `stressPoints`. */
  stressPoints(): ShellPoint[];
  /** The stiffness per area against the drilling strain, over G·t. */
  drillingRatio: number;
}

export interface ShellTables {
  centre: ShapePoint;
  nodes: ShapePoint[];
  /** Exact for the mass. */
  points: ShapePoint[];
  /** One for each corner. */
  stressPoints: ShapePoint[];
}

function tablesOf(type: ShellElement['type'], centre: number, rule: Quadrature, stressRule = rule): ShellTables {
  const interpolation = INTERPOLATIONS[type];
  const sample = (points: number[][]): ShapePoint[] =>
    shapePointsAt(
      interpolation,
      points.map((at) => ({ at, weight: 0 })),
    );
  return {
    centre: sample([[centre, centre]])[0],
    nodes: sample(interpolation.nodes),
    points: shapePointsAt(interpolation, rule),
    stressPoints: shapePointsAt(interpolation, stressRule),
  };
}

export const SHELL_TABLES: Record<ShellElement['type'], ShellTables> = lazyRecord({
  tri3: () => tablesOf('tri3', 1 / 3, triangleRule(2)),
  quad4: () => tablesOf('quad4', 0, squareRule(2)),
  tri6: () => tablesOf('tri6', 1 / 3, triangleRule(5), triangleRule(2)),
  quad8: () => tablesOf('quad8', 0, squareRule(3), squareRule(2)),
});

export const SHEAR_CORRECTION = 5 / 6;

export function bendingRatioOf(element: ShellElement): number {
  return element.bendingRatio ?? 1;
}
