import { lazyRecord } from '../base/lazy';
import { condense, multiply } from './dense';
import { extrapolation, INTERPOLATIONS, isQuadratic } from './interpolation';
import { gatherPositions, mapVolume, type ShapePoint, shapePointsAt, volumeGradients } from './mapping';
import type { Material, SolidElement } from './mesh';
import { cubeRule, type Quadrature, tetrahedronRule, wedgeRule } from './quadrature';
import { lump, type MassMatrixKind, onTranslations } from './scalar-mass';

/** The tables of one type of solid, and room for its matrices, so that assembly allocates nothing for an element. */
interface SolidKind {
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
  stiffness: Float64Array;
  mass: Float64Array;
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
    stiffness: new Float64Array(size * size),
    mass: new Float64Array(nodeCount * nodeCount),
  };
}

interface SolidRules {
  stiffnessRule?: Quadrature;
  massRule?: Quadrature;
  incompatible?: number[];
}

const KINDS: Record<SolidElement['type'], SolidKind> = lazyRecord({
  tet4: () =>
    solidKind('tet4', tetrahedronRule(2), { stiffnessRule: tetrahedronRule(1), massRule: tetrahedronRule(2) }),
  tet10: () => solidKind('tet10', tetrahedronRule(2), { massRule: tetrahedronRule(5) }),
  wedge6: () => solidKind('wedge6', wedgeRule(2), { incompatible: [2] }),
  wedge15: () => solidKind('wedge15', wedgeRule(2), { stiffnessRule: wedgeRule(5) }),
  hex8: () => solidKind('hex8', cubeRule(2), { incompatible: [0, 1, 2] }),
  hex20: () => solidKind('hex20', cubeRule(2), { stiffnessRule: cubeRule(3) }),
});

const MOST_NODES = 20;
const MOST_POINTS = 27;
const positions = new Float64Array(3 * MOST_NODES);
const gradients = new Float64Array(3 * MOST_NODES);
const inverse = new Float64Array(9);
/** √(volume of the point) times each gradient, point after point for one DOF, then the next DOF. */
const weighted = new Float64Array(3 * MOST_NODES * MOST_POINTS);

/**
 * Fills `gradients` at a point and returns the point's volume. Incompatible modes use the Jacobian of the centre, so
 * that they pass the patch test (Taylor, Beresford and Wilson, 1976).
 */
function mapPoint(kind: SolidKind, point: ShapePoint): number {
  const determinant = mapVolume(point, positions, inverse);
  volumeGradients(point, inverse, gradients);
  if (kind.incompatible.length > 0) {
    const ratio = mapVolume(kind.centre, positions, inverse) / determinant;
    for (let mode = 0; mode < kind.incompatible.length; mode++) {
      const axis = kind.incompatible[mode];
      for (let k = 0; k < 3; k++) {
        gradients[3 * (kind.nodeCount + mode) + k] = -2 * point.at[axis] * ratio * inverse[3 * axis + k];
      }
    }
  }
  return determinant * point.weight;
}

function lameMu({ youngsModulus, poissonsRatio }: Material): number {
  return youngsModulus / (2 * (1 + poissonsRatio));
}

function lameLambda(material: Material): number {
  return (2 * lameMu(material) * material.poissonsRatio) / (1 - 2 * material.poissonsRatio);
}

/** Writes λ S + μ Sᵀ + μ tr(S) I, where S = ∫ ∇Na ∇Nbᵀ dV, for the functions whose first DOFs are i and j. */
function writeBlock({ size, stiffness, stiffnessPoints }: SolidKind, i: number, j: number, λ: number, μ: number): void {
  const count = stiffnessPoints.length;
  // prettier-ignore
  let xx = 0, xy = 0, xz = 0, yx = 0, yy = 0, yz = 0, zx = 0, zy = 0, zz = 0;
  for (let p = i * count, q = j * count, end = p + count; p < end; p++, q++) {
    // prettier-ignore
    const ax = weighted[p], ay = weighted[p + count], az = weighted[p + 2 * count];
    // prettier-ignore
    const bx = weighted[q], by = weighted[q + count], bz = weighted[q + 2 * count];
    xx += ax * bx;
    xy += ax * by;
    xz += ax * bz;
    yx += ay * bx;
    yy += ay * by;
    yz += ay * bz;
    zx += az * bx;
    zy += az * by;
    zz += az * bz;
  }
  const trace = μ * (xx + yy + zz);
  const upper = i * size + j;
  const lower = j * size + i;
  stiffness[upper] = stiffness[lower] = (λ + μ) * xx + trace;
  stiffness[upper + 1] = stiffness[lower + size] = λ * xy + μ * yx;
  stiffness[upper + 2] = stiffness[lower + 2 * size] = λ * xz + μ * zx;
  stiffness[upper + size] = stiffness[lower + 1] = λ * yx + μ * xy;
  stiffness[upper + size + 1] = stiffness[lower + size + 1] = (λ + μ) * yy + trace;
  stiffness[upper + size + 2] = stiffness[lower + 2 * size + 1] = λ * yz + μ * zy;
  stiffness[upper + 2 * size] = stiffness[lower + 2] = λ * zx + μ * xz;
  stiffness[upper + 2 * size + 1] = stiffness[lower + size + 2] = λ * zy + μ * yz;
  stiffness[upper + 2 * size + 2] = stiffness[lower + 2 * size + 2] = (λ + μ) * zz + trace;
}

function integrateStiffness(kind: SolidKind, material: Material): void {
  const { size, stiffnessPoints } = kind;
  const count = stiffnessPoints.length;
  for (let p = 0; p < count; p++) {
    const root = Math.sqrt(mapPoint(kind, stiffnessPoints[p]));
    for (let i = 0; i < size; i++) weighted[i * count + p] = root * gradients[i];
  }
  const λ = lameLambda(material);
  const μ = lameMu(material);
  for (let i = 0; i < size; i += 3) for (let j = i; j < size; j += 3) writeBlock(kind, i, j, λ, μ);
}

function prepare(element: SolidElement, coordinates: Float64Array): SolidKind {
  gatherPositions(coordinates, element.nodes, positions);
  return KINDS[element.type];
}

/** The stiffness on x, y, z of each node. The next call overwrites it. */
export function solidStiffness(element: SolidElement, coordinates: Float64Array): Float64Array {
  const kind = prepare(element, coordinates);
  integrateStiffness(kind, element.material);
  if (kind.incompatible.length === 0) return kind.stiffness;
  return condense(kind.stiffness, kind.size, 3 * kind.nodeCount).stiffness;
}

/** The node-by-node mass, which is the same along x, y and z. The next call overwrites it. */
export function solidMass(element: SolidElement, coordinates: Float64Array, massMatrix: MassMatrixKind): Float64Array {
  const { mass, massPoints, massProducts, nodeCount, quadratic, affine } = prepare(element, coordinates);
  const count = massPoints.length;
  for (let p = 0; p < count; p++)
    weighted[p] = affine && p > 0 ? weighted[0] : element.material.density * mapVolume(massPoints[p], positions);
  for (let a = 0, k = 0; a < nodeCount; a++) {
    for (let b = a; b < nodeCount; b++) {
      let sum = 0;
      for (let p = 0; p < count; p++) sum += weighted[p] * massProducts[k++];
      mass[a * nodeCount + b] = mass[b * nodeCount + a] = sum;
    }
  }
  return massMatrix === 'lumped' ? lump(mass, nodeCount, quadratic) : mass;
}

/** The least Jacobian at any integration point, over the cube of the element's size: not positive if it is inverted. */
export function solidJacobianRatio(element: SolidElement, coordinates: Float64Array): number {
  const { massPoints, stressPoints, nodeCount, quadratic, affine } = prepare(element, coordinates);
  let least = Infinity;
  for (let p = affine ? 1 : stressPoints.length; p > 0; p--)
    least = Math.min(least, mapVolume(stressPoints[p - 1], positions));
  for (let p = quadratic ? massPoints.length : 0; p > 0; p--)
    least = Math.min(least, mapVolume(massPoints[p - 1], positions));
  let size = 0;
  for (let i = 0; i < 3 * nodeCount; i++) size = Math.max(size, Math.abs(positions[i]));
  return least / (size * size * size);
}

/** Writes the six stress rows at the point that was last mapped. */
function writeStressRows(rows: Float64Array, size: number, material: Material): void {
  const [λ, μ] = [lameLambda(material), lameMu(material)];
  for (let i = 0; i < size; i += 3) {
    for (let k = 0; k < 3; k++) {
      const next = (k + 1) % 3;
      for (let l = 0; l < 3; l++) rows[k * size + i + l] = (l === k ? λ + 2 * μ : λ) * gradients[i + l];
      rows[(3 + k) * size + i + k] = μ * gradients[i + next];
      rows[(3 + k) * size + i + next] = μ * gradients[i + k];
    }
  }
}

function stressAtPoints(kind: SolidKind, points: ShapePoint[], material: Material): Float64Array {
  const { size, nodeCount } = kind;
  const rows = new Float64Array(6 * points.length * size);
  points.forEach((point, p) => {
    mapPoint(kind, point);
    writeStressRows(rows.subarray(6 * p * size), size, material);
  });
  if (kind.incompatible.length === 0) return rows;
  integrateStiffness(kind, material);
  return condense(kind.stiffness, size, 3 * nodeCount, rows).operator;
}

/** Rows that give xx, yy, zz, xy, yz, zx at each node, extrapolated from the points where stress is most accurate. */
export function solidStress(element: SolidElement, coordinates: Float64Array): Float64Array {
  const kind = prepare(element, coordinates);
  const rows = stressAtPoints(kind, kind.stressPoints, element.material);
  return multiply(kind.stressToNodes, rows, kind.stressPoints.length);
}

/** ∫ ∇Naᵀ σ ∇Nb dV on each translation, for the stress that the displacements cause. */
export function solidGeometricStiffness(
  element: SolidElement,
  coordinates: Float64Array,
  displacements: Float64Array,
): Float64Array {
  const kind = prepare(element, coordinates);
  const { nodeCount, stiffnessPoints } = kind;
  const stresses = multiply(stressAtPoints(kind, stiffnessPoints, element.material), displacements, 3 * nodeCount);
  const scalar = new Float64Array(nodeCount * nodeCount);
  stiffnessPoints.forEach((point, p) => {
    const volume = mapPoint(kind, point);
    const [xx, yy, zz, xy, yz, zx] = stresses.subarray(6 * p);
    for (let a = 0; a < nodeCount; a++) {
      const [x, y, z] = [gradients[3 * a], gradients[3 * a + 1], gradients[3 * a + 2]];
      const traction = [xx * x + xy * y + zx * z, xy * x + yy * y + yz * z, zx * x + yz * y + zz * z];
      for (let b = 0; b < nodeCount; b++) {
        for (let k = 0; k < 3; k++) scalar[a * nodeCount + b] += volume * traction[k] * gradients[3 * b + k];
      }
    }
  });
  return onTranslations(scalar, nodeCount, 3);
}

/** The volume and gradients at each stiffness point: those of the nodes, then those of the incompatible modes. */
export function solidPoints(
  element: SolidElement,
  coordinates: Float64Array,
): { volume: number; gradients: Float64Array }[] {
  const kind = prepare(element, coordinates);
  return kind.stiffnessPoints.map((point) => ({
    volume: mapPoint(kind, point),
    gradients: gradients.slice(0, kind.size),
  }));
}
