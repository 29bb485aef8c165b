import type { Vector3 } from '../base/geometry';
import { lazyRecord } from '../base/lazy';
import { dot, scale, subtract } from '../base/vector';
import { condense, multiply, placeMatrix, placeRows, rigidMotion, stack } from './dense';
import type { MeshGeometry } from './geometry';
import type { InertiaPoint } from './inertia-point';
import { extrapolation, isQuadratic } from './interpolation';
import { mapSurface, type ShapePoint } from './mapping';
import type { ShellElement } from './mesh';
import { addPointMass, lump, type MassMatrixKind, mirrorUpper, onTranslations } from './scalar-mass';
import { curvedShellStrains } from './shell-curved';
import { flatShellStrains } from './shell-flat';
import { integrateStiffness } from './shell-stiffness';
import { bendingRatioOf, ROW, SHELL_TABLES, type ShellPoint, type ShellStrains } from './shell-strains';
import { positionOf } from './vectors';

/** Relative to the first node, so that a distant origin costs no digits. */
function positionsOf({ nodes }: ShellElement, coordinates: Float64Array): Vector3[] {
  const origin = positionOf(coordinates, nodes[0]);
  return nodes.map((node) => subtract(positionOf(coordinates, node), origin));
}

function shellStrains(element: ShellElement, geometry: MeshGeometry): ShellStrains {
  const { type } = element;
  const positions = positionsOf(element, geometry.coordinates);
  return type === 'tri6' || type === 'quad8'
    ? curvedShellStrains(type, element, positions)
    : flatShellStrains(element, positions, geometry);
}

/** The stiffness on the six DOFs of each node. The next call overwrites it. */
export function shellStiffness(element: ShellElement, geometry: MeshGeometry): Float64Array {
  const field = shellStrains(element, geometry);
  const { stiffness } = condense(integrateStiffness(element, field), field.size, 6 * element.nodes.length);
  return placeMatrix(stiffness, field.placement);
}

/** Rows on the element's own DOFs, as rows on the DOFs of its nodes. */
function onNodes(element: ShellElement, field: ShellStrains, rows: Float64Array): Float64Array {
  const { operator } = condense(integrateStiffness(element, field), field.size, 6 * element.nodes.length, rows);
  return placeRows(operator, field.placement);
}

/** The rows of σxx, σyy and σxy in the point's axes, at a height above the mid-surface. */
function planeStressRows({ material }: ShellElement, { strains }: ShellPoint, height: number): Float64Array {
  const { youngsModulus: E, poissonsRatio: ν } = material;
  const length = (3 * strains.length) / ROW.count;
  const strain = strains.subarray(0, length).map((membrane, k) => membrane + height * strains[length + k]);
  const elasticity = [1, ν, 0, ν, 1, 0, 0, 0, (1 - ν) / 2].map((value) => (value * E) / (1 - ν * ν));
  return multiply(elasticity, strain, 3);
}

/** Rows that give, at each node, xx, yy, zz, xy, yz, zx in mesh axes on the top surface, then on the bottom. */
export function shellStress(element: ShellElement, geometry: MeshGeometry): Float64Array {
  const field = shellStrains(element, geometry);
  const half = bendingRatioOf(element) > 0 ? element.thickness / 2 : 0;
  const points = field.stressPoints();
  const rows = points.flatMap((point) => {
    const [x, y] = point.axes;
    const toMesh = [0, 1, 2, 0, 1, 2].flatMap((i, component) => {
      const j = component < 3 ? i : (i + 1) % 3;
      return [x[i] * x[j], y[i] * y[j], x[i] * y[j] + y[i] * x[j]];
    });
    return [half, -half].map((height) => multiply(toMesh, planeStressRows(element, point, height), 3));
  });
  return multiply(STRESS_TO_NODES[element.type], onNodes(element, field, stack(rows)), points.length);
}

function stressToNodes(type: ShellElement['type']): number[] {
  return extrapolation(
    type,
    SHELL_TABLES[type].stressPoints.map(({ at }) => at),
  );
}

const STRESS_TO_NODES = lazyRecord({
  tri3: () => stressToNodes('tri3'),
  quad4: () => stressToNodes('quad4'),
  tri6: () => stressToNodes('tri6'),
  quad8: () => stressToNodes('quad8'),
});

/** ∫ ∇Naᵀ n ∇Nb dA on each translation, for the membrane forces n that the displacements cause. */
export function shellGeometricStiffness(
  element: ShellElement,
  geometry: MeshGeometry,
  displacements: Float64Array,
): Float64Array {
  const field = shellStrains(element, geometry);
  const count = element.nodes.length;
  const rows = stack(field.points.map((point) => planeStressRows(element, point, 0)));
  const stresses = multiply(onNodes(element, field, rows), displacements, 6 * count);
  const scalar = new Float64Array(count * count);
  field.points.forEach(({ area, gradients: [dx, dy] }, p) => {
    const [xx, yy, xy] = stresses.subarray(3 * p);
    for (let a = 0; a < count; a++) {
      for (let b = 0; b < count; b++) {
        const work = xx * dx[a] * dx[b] + yy * dy[a] * dy[b] + xy * (dx[a] * dy[b] + dy[a] * dx[b]);
        scalar[a * count + b] += area * element.thickness * work;
      }
    }
  });
  return onTranslations(scalar, count, 6);
}

/** A shell's mass: translation through its mid-surface, and the turning of its thickness, which is lumped at the nodes. */
export interface ShellMass {
  /** Node by node, and the same along x, y and z. Zero for an offset shell, which has `offsetPoints` instead. */
  scalar: Float64Array;
  /** The second moment of the material at each node is its vector times itself. */
  fibres: Vector3[];
}

function massPerArea({ material, thickness, addedMass = 0 }: ShellElement): number {
  return material.density * thickness + addedMass;
}

/** ∫ Nᵀ N dA */
function areaMatrix({ type }: ShellElement, positions: Vector3[]): Float64Array {
  const matrix = new Float64Array(positions.length ** 2);
  for (const point of SHELL_TABLES[type].points)
    addPointMass(matrix, point, point.weight * mapSurface(point, positions).jacobian);
  return mirrorUpper(matrix, positions.length);
}

function nodalAreas({ type, nodes }: ShellElement, areas: Float64Array): number[] {
  const lumped = lump(areas.slice(), nodes.length, isQuadratic(type));
  return nodes.map((_, a) => lumped[a * nodes.length + a]);
}

export function shellMass(element: ShellElement, coordinates: Float64Array, massMatrix: MassMatrixKind): ShellMass {
  const positions = positionsOf(element, coordinates);
  const areas = areaMatrix(element, positions);
  const shares = nodalAreas(element, areas);
  const { normal } = mapSurface(SHELL_TABLES[element.type].centre, positions);
  const rotary = bendingRatioOf(element) > 0 ? (element.material.density * element.thickness ** 3) / 12 : 0;
  const density = element.offset ? 0 : massPerArea(element);
  if (massMatrix === 'lumped') lump(areas, shares.length, isQuadratic(element.type));
  for (let k = 0; k < areas.length; k++) areas[k] *= density;
  return { scalar: areas, fibres: shares.map((share) => scale(normal, Math.sqrt(rotary * share))) };
}

/** The mid-surface of an offset shell, which moves on arms from the nodes. */
export function offsetPoints(
  element: ShellElement,
  geometry: MeshGeometry,
  massMatrix: MassMatrixKind,
): InertiaPoint[] {
  if (!element.offset) return [];
  const positions = positionsOf(element, geometry.coordinates);
  const { nodes, points } = SHELL_TABLES[element.type];
  const arms = shellStrains(element, geometry).placement.arms;
  const pointAt = ({ values }: ShapePoint, area: number): InertiaPoint => ({
    mass: massPerArea(element) * area,
    secondMoment: new Float64Array(9),
    motion: stack(
      [0, 1, 2, 3, 4, 5].flatMap((row) =>
        arms.map((arm, a) => rigidMotion(arm)[row].map((value) => value * values[a])),
      ),
    ),
  });
  if (massMatrix === 'consistent')
    return points.map((point) => pointAt(point, point.weight * mapSurface(point, positions).jacobian));
  return nodalAreas(element, areaMatrix(element, positions)).map((area, a) => pointAt(nodes[a], area));
}

/** The least Jacobian at any integration point, over the square of the element's size: not positive if it is folded. */
export function shellJacobianRatio(element: ShellElement, coordinates: Float64Array): number {
  const positions = positionsOf(element, coordinates);
  const { centre, points } = SHELL_TABLES[element.type];
  const { normal } = mapSurface(centre, positions);
  let [least, largest] = [Infinity, 0];
  for (const point of points) {
    const surface = mapSurface(point, positions);
    least = Math.min(least, surface.jacobian * dot(normal, surface.normal));
  }
  positions.forEach((position, a) => {
    const gap = subtract(position, positions[(a + 1) % positions.length]);
    least = Math.min(least, dot(gap, gap));
    largest = Math.max(largest, dot(gap, gap));
  });
  return least / largest;
}
