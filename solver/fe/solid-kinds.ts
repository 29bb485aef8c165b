import { lazyRecord } from '../base/lazy';
import type { Workspace } from '../linalg/workspace';
import { extrapolation, INTERPOLATIONS, isQuadratic } from './interpolation';
import { RECORDS } from './kernels/runtime';
import { type ShapePoint, shapePointsAt } from './mapping';
import type { Material, SolidElement } from './mesh';
import { cubeRule, type Quadrature, tetrahedronRule, wedgeRule } from './quadrature';

/** The tables of one type of solid. */
export interface SolidKind {
  nodeCount: number;
  quadratic: boolean;
  /** Its Jacobian is the same everywhere. */
  affine: boolean;
  /** The natural coordinates ξ that have an incompatible mode 1 − ξ². */
  incompatible: number[];
  /** The number of DOFs, those of the incompatible modes included. */
  size: number;
  centre: ShapePoint;
  stiffnessPoints: ShapePoint[];
  massPoints: ShapePoint[];
  /** Weight · Na · Nb at each mass point, for each pair of nodes a <= b. */
  massProducts: Float64Array;
  stressPoints: ShapePoint[];
  stressToNodes: number[];
}

function solidKind(
  type: SolidElement['type'],
  stressRule: Quadrature,
  { stiffnessRule = stressRule, massRule = stiffnessRule, incompatible = [] }: SolidRules,
): SolidKind {
  const interpolation = INTERPOLATIONS[type];
  const nodeCount = interpolation.nodes.length;
  const size = 3 * (nodeCount + incompatible.length);
  const centre = [0, 1, 2].map((k) => interpolation.nodes.reduce((sum, node) => sum + node[k], 0) / nodeCount);
  const nodes = [...interpolation.nodes.keys()];
  const massPoints = shapePointsAt(interpolation, massRule);
  return {
    nodeCount,
    quadratic: isQuadratic(type),
    affine: type === 'tet4',
    incompatible,
    size,
    centre: shapePointsAt(interpolation, [{ at: centre, weight: 0 }])[0],
    stiffnessPoints: shapePointsAt(interpolation, stiffnessRule),
    massPoints,
    massProducts: Float64Array.from(
      nodes.flatMap((a) =>
        nodes.slice(a).flatMap((b) => massPoints.map(({ weight, values }) => weight * values[a] * values[b])),
      ),
    ),
    stressPoints: shapePointsAt(interpolation, stressRule),
    stressToNodes: extrapolation(
      type,
      stressRule.map(({ at }) => at),
    ),
  };
}

interface SolidRules {
  stiffnessRule?: Quadrature;
  massRule?: Quadrature;
  incompatible?: number[];
}

export const SOLID_KINDS: Record<SolidElement['type'], SolidKind> = lazyRecord({
  tet4: () =>
    solidKind('tet4', tetrahedronRule(2), { stiffnessRule: tetrahedronRule(1), massRule: tetrahedronRule(2) }),
  tet10: () => solidKind('tet10', tetrahedronRule(2), { massRule: tetrahedronRule(5) }),
  wedge6: () => solidKind('wedge6', wedgeRule(2), { incompatible: [2] }),
  wedge15: () => solidKind('wedge15', wedgeRule(2), { stiffnessRule: wedgeRule(5) }),
  hex8: () => solidKind('hex8', cubeRule(2), { incompatible: [0, 1, 2] }),
  hex20: () => solidKind('hex20', cubeRule(2), { stiffnessRule: cubeRule(3) }),
});

export function lameMu({ youngsModulus, poissonsRatio }: Material): number {
  return youngsModulus / (2 * (1 + poissonsRatio));
}

export function lameLambda(material: Material): number {
  return (2 * lameMu(material) * material.poissonsRatio) / (1 - 2 * material.poissonsRatio);
}

function storeRule(workspace: Workspace, points: ShapePoint[]): number {
  const count = 3 * points[0].values.length;
  const derivatives = new Float64Array(points.length * count);
  points.forEach((point, p) => {
    for (let k = 0; k < count; k++) derivatives[p * count + k] = point.derivatives[k % 3][Math.floor(k / 3)];
  });
  return workspace.record(RECORDS.Rule, {
    count: points.length,
    weights: new Float64Array(points.map(({ weight }) => weight)),
    places: new Float64Array(points.flatMap(({ at }) => at)),
    derivatives,
  });
}

/** The address of the tables, as the kernels' `Kind`. */
export function storeKind(workspace: Workspace, kind: SolidKind): number {
  return workspace.record(RECORDS.Kind, {
    nodeCount: kind.nodeCount,
    quadratic: +kind.quadratic,
    affine: +kind.affine,
    incompatibleCount: kind.incompatible.length,
    incompatible: new Int32Array(kind.incompatible),
    centre: storeRule(workspace, [kind.centre]),
    stiffnessRule: storeRule(workspace, kind.stiffnessPoints),
    massRule: storeRule(workspace, kind.massPoints),
    stressRule: storeRule(workspace, kind.stressPoints),
    massProducts: kind.massProducts,
  });
}
