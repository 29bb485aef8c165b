import type { Vector3 } from '../base/geometry';
import { lazyRecord } from '../base/lazy';
import { add, cross, dot, scale } from '../base/vector';
import { multiply, stack } from './dense';
import { INTERPOLATIONS } from './interpolation';
import { mapSurface, planeGradients, type ShapePoint, shapePointsAt } from './mapping';
import type { Axes, ShellElement } from './mesh';
import { bendingRatioOf, ROW, SHELL_TABLES, type ShellPoint, type ShellStrains } from './shell-strains';
import { type Tying, TYINGS } from './shell-tying';
import { MESH_AXES, reject, unit, weightedSum } from './vectors';

// Six- and eight-node shells: a curved surface with a director at each node, assumed strains and an internal bubble.

type CurvedType = keyof typeof TYINGS;

interface Patch {
  type: CurvedType;
  positions: Vector3[];
  directors: Vector3[];
  centreAxes: Axes;
  /** The directions in which the bubble translates, and about which it rotates. */
  bubbleTranslations: Vector3[];
  bubbleRotations: Vector3[];
  size: number;
}

interface PatchPoint extends ShellPoint {
  /** The x and y of the two tangents. */
  basis: number[];
}

interface TyingTable {
  samples: ShapePoint[];
  weights: Map<ShapePoint, number[]>;
}

function tyingTable(type: CurvedType, tying: Tying): TyingTable {
  const { points, stressPoints } = SHELL_TABLES[type];
  return {
    samples: shapePointsAt(
      INTERPOLATIONS[type],
      tying.samples.map((at) => ({ at, weight: 0 })),
    ),
    weights: new Map([...points, ...stressPoints].map((point) => [point, tying.weightsAt(point.at)])),
  };
}

const TYING_TABLES = lazyRecord({
  tri6: () => ({ membrane: tyingTable('tri6', TYINGS.tri6.membrane), shear: tyingTable('tri6', TYINGS.tri6.shear) }),
  quad8: () => ({
    membrane: tyingTable('quad8', TYINGS.quad8.membrane),
    shear: tyingTable('quad8', TYINGS.quad8.shear),
  }),
});

/** The bubble's value and its two natural derivatives. */
function bubbleAt(type: CurvedType, [r, s]: number[]): number[] {
  if (type === 'tri6') return [r * s * (1 - r - s), s * (1 - 2 * r - s), r * (1 - r - 2 * s)];
  return [(1 - r * r) * (1 - s * s), -2 * r * (1 - s * s), -2 * s * (1 - r * r)];
}

/** The strains of Naghdi's shell that follow from the displacements, before any is replaced by an assumed one. */
function strainsAt(patch: Patch, shape: ShapePoint): PatchPoint {
  const { positions, directors, size } = patch;
  const { tangents, normal, jacobian } = mapSurface(shape, positions);
  const x = unit(reject(patch.centreAxes[0], normal));
  const y = cross(normal, x);
  const basis = tangents.flatMap((tangent) => [dot(tangent, x), dot(tangent, y)]);
  const gradients = planeGradients(shape.derivatives, basis);
  const director = weightedSum(directors, shape.values);
  const [directorX, directorY] = gradients.map((gradient) => weightedSum(directors, gradient));
  const strains = new Float64Array(ROW.count * size);
  let column = 0;
  const translate = (direction: Vector3, dx: number, dy: number): void => {
    const [u, v, w] = [dot(direction, x), dot(direction, y), dot(direction, director)];
    const [bendX, bendY] = [dot(direction, directorX), dot(direction, directorY)];
    const membrane = [u * dx, v * dy, u * dy + v * dx];
    const rows = [...membrane, bendX * dx, bendY * dy, bendX * dy + bendY * dx, w * dx, w * dy, (u * dy - v * dx) / 2];
    rows.forEach((value, row) => (strains[row * size + column] = value));
    column++;
  };
  const rotate = (axis: Vector3, turned: Vector3, value: number, dx: number, dy: number): void => {
    const tip = cross(axis, turned);
    const [u, v] = [dot(tip, x), dot(tip, y)];
    const rows = [u * dx, v * dy, u * dy + v * dx, u * value, v * value, dot(axis, normal) * value];
    rows.forEach((entry, row) => (strains[(ROW.curvature + row) * size + column] = entry));
    column++;
  };
  directors.forEach((nodeDirector, a) => {
    for (const axis of MESH_AXES) translate(axis, gradients[0][a], gradients[1][a]);
    for (const axis of MESH_AXES) rotate(axis, nodeDirector, shape.values[a], gradients[0][a], gradients[1][a]);
  });
  const [bubble, alongR, alongS] = bubbleAt(patch.type, shape.at);
  const [[dx], [dy]] = planeGradients([[alongR], [alongS]], basis);
  for (const axis of patch.bubbleTranslations) translate(axis, dx, dy);
  for (const axis of patch.bubbleRotations) rotate(axis, patch.centreAxes[2], bubble, dx, dy);
  return { area: jacobian * shape.weight, axes: [x, y, normal], gradients, strains, basis };
}

/** The matrix that takes a strain of two (vector) or three (tensor) components to the basis with the given rows. */
function changeOfBasis([a, b, c, d]: number[], count: number): number[] {
  if (count === 2) return [a, b, c, d];
  return [a * a, b * b, a * b, c * c, d * d, c * d, 2 * a * c, 2 * b * d, a * d + b * c];
}

function inverseOf([a, b, c, d]: number[]): number[] {
  return [d, -b, -c, a].map((value) => value / (a * d - b * c));
}

/** Samples `count` strains from `firstRow` on, and returns the function that puts the assumed ones in their place. */
function assumeStrains(
  patch: Patch,
  { samples, weights }: TyingTable,
  firstRow: number,
  count: number,
  fixedBasis?: number[],
): (shape: ShapePoint, point: PatchPoint) => void {
  const rowsOf = ({ strains }: PatchPoint): Float64Array =>
    strains.subarray(firstRow * patch.size, (firstRow + count) * patch.size);
  const sampled = stack(
    samples.map((shape) => {
      const point = strainsAt(patch, shape);
      return multiply(changeOfBasis(fixedBasis ?? point.basis, count), rowsOf(point), count);
    }),
  );
  return (shape, point) => {
    const covariant = multiply(weights.get(shape) ?? [], sampled, count * samples.length);
    rowsOf(point).set(multiply(changeOfBasis(inverseOf(fixedBasis ?? point.basis), count), covariant, count));
  };
}

function patchOf(type: CurvedType, positions: Vector3[], bends: boolean, offset: number): Patch {
  const { centre, nodes } = SHELL_TABLES[type];
  const { tangents, normal } = mapSurface(centre, positions);
  const x = unit(tangents[0]);
  const centreAxes: Axes = [x, cross(normal, x), normal];
  const bubbleTranslations = type === 'quad8' ? centreAxes.slice(0, bends ? 3 : 2) : [];
  const bubbleRotations = centreAxes.slice(0, bends ? 2 : 0);
  const directors = nodes.map((node) => {
    const { jacobian, normal: atNode } = mapSurface(node, positions);
    // A quarter-point element has no tangent plane at its corner.
    return jacobian > 1e-6 * dot(tangents[0], tangents[0]) && dot(atNode, normal) > 0 ? atNode : normal;
  });
  const size = 6 * positions.length + bubbleTranslations.length + bubbleRotations.length;
  const midSurface = positions.map((position, a) => add(position, scale(directors[a], offset)));
  return { type, positions: midSurface, directors, centreAxes, bubbleTranslations, bubbleRotations, size };
}

export function curvedShellStrains(type: CurvedType, element: ShellElement, positions: Vector3[]): ShellStrains {
  const tables = SHELL_TABLES[type];
  const bends = bendingRatioOf(element) > 0;
  const patch = patchOf(type, positions, bends, element.offset ?? 0);
  // Tying in the basis of the centre lets a distorted quadrilateral pass the patch test (Wiśniewski and Panasz, 2013).
  const centreBasis = type === 'quad8' ? strainsAt(patch, tables.centre).basis : undefined;
  const assumeMembrane = assumeStrains(patch, TYING_TABLES[type].membrane, ROW.membrane, 3, centreBasis);
  const assumeShear = assumeStrains(patch, TYING_TABLES[type].shear, ROW.shear, 2);
  const pointAt = (shape: ShapePoint): ShellPoint => {
    const point = strainsAt(patch, shape);
    assumeMembrane(shape, point);
    assumeShear(shape, point);
    return point;
  };
  const points = tables.points.map(pointAt);
  const area = points.reduce((sum, point) => sum + point.area, 0);
  const slenderness = area / element.thickness ** 2;
  return {
    size: patch.size,
    placement: { axes: MESH_AXES, arms: patch.directors.map((director) => scale(director, element.offset ?? 0)) },
    points,
    stressPoints: () => tables.stressPoints.map(pointAt),
    // Of the order of the bending stiffness: enough to carry moments round a fold, and too little to lock.
    drillingRatio: bends ? 1 / (10 + slenderness / 10) : 0,
  };
}
