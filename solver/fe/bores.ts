import { Matrix, solve } from 'ml-matrix';
import type { Vector3 } from '../base/geometry';
import { add, cross, norm, scale, subtract } from '../base/vector';
import { addSymmetricProduct, symmetricEigen } from './dense';
import { DisjointSets } from './disjoint-sets';
import type { Axes } from './mesh';
import { type MeshSurface, triangleCorners, triangleNormal } from './surface';
import { inAxes, mean, perpendicular, positionOf, unit, weightedSum } from './vectors';

interface Cylinder {
  /** On the axis, halfway along it. */
  centre: Vector3;
  axis: Vector3;
  radius: number;
  length: number;
}

/** A cylindrical face, hollow or not, or a round free edge of a shell. */
export interface Bore extends Cylinder {
  /** As in `MeshSurface.faceOf`; -1 for an edge. */
  face: number;
  /** Mesh nodes. */
  nodes: number[];
}

/** How far a node may be from the cylinder, over the radius. */
const ROUNDNESS = 0.02;
/** A half bearing counts; a fillet does not. */
const LARGEST_GAP = 1.05 * Math.PI;
const LEAST_POINTS = 6;
const FIT_STEPS = 4;

function axesAbout(axis: Vector3): Axes {
  const x = perpendicular(axis);
  return [x, cross(axis, x), axis];
}

/** The direction in which a set of vectors has the least part. */
function thinnestDirection(
  vectors: Vector3[],
  weightOf: (vector: Vector3) => number,
): { direction: Vector3; values: number[] } {
  const moment = new Float64Array(9);
  for (const vector of vectors) addSymmetricProduct(moment, vector, vector, weightOf(vector));
  const { values, vectors: directions } = symmetricEigen(moment, 3);
  return { direction: [directions[0], directions[1], directions[2]], values };
}

/**
 * Fits x² + y² = 2a·x + 2b·y + c + 2d·xz + 2e·yz, which is linear in the centre (a, b) and the tilt (d, e) of the
 * axis, and repeats it about the corrected axis. A flat ring leaves the tilt alone.
 */
function fitCylinder(points: Vector3[], guess: Vector3, tilts: boolean): Cylinder | undefined {
  let [centre, axis, radius] = [mean(points), guess, 0];
  const size = points.reduce((largest, point) => Math.max(largest, norm(subtract(point, centre))), 0);
  const localPoints = (axes: Axes): Vector3[] =>
    points.map((point) => inAxes(scale(subtract(point, centre), 1 / size), axes));
  for (let step = 0; step < FIT_STEPS; step++) {
    const axes = axesAbout(axis);
    const local = localPoints(axes);
    const rows = local.map(([x, y, z]) => [2 * x, 2 * y, 1, ...(tilts && step > 0 ? [2 * x * z, 2 * y * z] : [])]);
    const squares = Matrix.columnVector(local.map(([x, y]) => x * x + y * y));
    const [a, b, c, d = 0, e = 0] = solve(new Matrix(rows), squares, true).to1DArray();
    centre = add(centre, weightedSum(axes, [a * size, b * size, 0]));
    axis = unit(weightedSum(axes, [d, e, 1]));
    radius = size * Math.sqrt(c + a * a + b * b);
  }
  const local = localPoints(axesAbout(axis)).map((point) => scale(point, size));
  if (!local.every(([x, y]) => Math.abs(Math.hypot(x, y) - radius) < ROUNDNESS * radius)) return undefined;
  const angles = Float64Array.from(local, ([x, y]) => Math.atan2(y, x)).sort();
  if (
    angles.some((angle, k) => (k + 1 < angles.length ? angles[k + 1] : angles[0] + 2 * Math.PI) - angle > LARGEST_GAP)
  )
    return undefined;
  const heights = Float64Array.from(local, ([, , z]) => z).sort();
  const [low, high] = [heights[0], heights[heights.length - 1]];
  const sense = axis.reduce((largest, value) => (Math.abs(value) > Math.abs(largest) ? value : largest)) < 0 ? -1 : 1;
  return { centre: add(centre, scale(axis, (low + high) / 2)), axis: scale(axis, sense), radius, length: high - low };
}

function cornerPoints({ coordinates, midSide }: MeshSurface, vertices: number[]): Vector3[] {
  return vertices.filter((vertex) => !midSide[vertex]).map((vertex) => positionOf(coordinates, vertex));
}

function groups(items: Iterable<number>, groupOf: (item: number) => number): Map<number, number[]> {
  const found = new Map<number, number[]>();
  for (const item of items) {
    const group = found.get(groupOf(item));
    if (group) group.push(item);
    else found.set(groupOf(item), [item]);
  }
  return found;
}

export function verticesOf({ triangles }: MeshSurface, chosen: number[]): number[] {
  return [...new Set(chosen.flatMap((triangle) => [...triangles.subarray(3 * triangle, 3 * triangle + 3)]))];
}

function faceBore(surface: MeshSurface, face: number, triangles: number[]): Bore[] {
  const normals = triangles.map((triangle) => triangleNormal(triangleCorners(surface, triangle)));
  const { direction, values } = thinnestDirection(normals, (normal) => 1 / (norm(normal) || 1));
  // The normals of a cylinder fan out in one plane.
  if (values[0] > 0.05 * values[2] || values[1] < 0.3 * values[2]) return [];
  const vertices = verticesOf(surface, triangles);
  const points = cornerPoints(surface, vertices);
  const cylinder = points.length >= LEAST_POINTS ? fitCylinder(points, direction, true) : undefined;
  return cylinder ? [{ ...cylinder, face, nodes: vertices.map((vertex) => surface.nodes[vertex]) }] : [];
}

function edgeBore(surface: MeshSurface, vertices: number[]): Bore[] {
  const points = cornerPoints(surface, vertices);
  if (points.length < LEAST_POINTS) return [];
  const middle = mean(points);
  const { direction, values } = thinnestDirection(
    points.map((point) => subtract(point, middle)),
    () => 1,
  );
  if (values[0] > ROUNDNESS ** 2 * values[2] || values[1] < 0.3 * values[2]) return [];
  const cylinder = fitCylinder(points, direction, false);
  return cylinder ? [{ ...cylinder, face: -1, nodes: vertices.map((vertex) => surface.nodes[vertex]) }] : [];
}

export function findBores(surface: MeshSurface): Bore[] {
  const { faceOf, freeEdges, nodes } = surface;
  const loops = new DisjointSets(nodes.length);
  for (let k = 0; k < freeEdges.length; k += 2) loops.join(freeEdges[k], freeEdges[k + 1]);
  return [
    ...[...groups(faceOf.keys(), (triangle) => faceOf[triangle])].flatMap(([face, triangles]) =>
      faceBore(surface, face, triangles),
    ),
    ...[...groups(new Set(freeEdges), (vertex) => loops.find(vertex)).values()].flatMap((vertices) =>
      edgeBore(surface, vertices),
    ),
  ];
}
