import type { SurfaceShapes } from '../../../main/api/types';
import type { Ray } from './orbit';

/** Facets that meet at more than 35° are shaded apart. */
const CREASE_COSINE = Math.cos((35 * Math.PI) / 180);

/** Triangles whose vertices are split at creases. `vertex` is the one of the part that each came from. */
export interface ShadedSurface {
  attributes: { position: Float32Array; normal: Float32Array; vertex: Float32Array };
  indices: Uint32Array;
}

function facetNormal(positions: Float32Array, a: number, b: number, c: number): [number, number, number] {
  const [ux, uy, uz] = [0, 1, 2].map((axis) => positions[3 * b + axis] - positions[3 * a + axis]);
  const [vx, vy, vz] = [0, 1, 2].map((axis) => positions[3 * c + axis] - positions[3 * a + axis]);
  return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
}

/** Normals are weighted by area, and have no side: neighbouring shell elements may face opposite ways. */
export function shadeSurface(positions: Float32Array, triangles: Uint32Array): ShadedSurface {
  const [normals, sources, previous]: number[][] = [[], [], []];
  const latest = new Int32Array(positions.length / 3).fill(-1);
  const indices = new Uint32Array(triangles.length);
  for (let first = 0; first < triangles.length; first += 3) {
    const [x, y, z] = facetNormal(positions, triangles[first], triangles[first + 1], triangles[first + 2]);
    const cosine = (copy: number): number => {
      const [nx, ny, nz] = [normals[3 * copy], normals[3 * copy + 1], normals[3 * copy + 2]];
      return (x * nx + y * ny + z * nz) / Math.sqrt((x * x + y * y + z * z) * (nx * nx + ny * ny + nz * nz));
    };
    for (let corner = first; corner < first + 3; corner++) {
      const vertex = triangles[corner];
      let copy = latest[vertex];
      while (copy >= 0 && !(Math.abs(cosine(copy)) > CREASE_COSINE)) copy = previous[copy];
      if (copy < 0) {
        copy = sources.push(vertex) - 1;
        previous.push(latest[vertex]);
        normals.push(0, 0, 0);
        latest[vertex] = copy;
      }
      const side = cosine(copy) < 0 ? -1 : 1;
      normals[3 * copy] += side * x;
      normals[3 * copy + 1] += side * y;
      normals[3 * copy + 2] += side * z;
      indices[corner] = copy;
    }
  }
  const [position, normal] = [new Float32Array(normals.length), new Float32Array(normals.length)];
  sources.forEach((vertex, copy) => {
    const length = Math.hypot(normals[3 * copy], normals[3 * copy + 1], normals[3 * copy + 2]) || 1;
    for (let axis = 0; axis < 3; axis++) {
      position[3 * copy + axis] = positions[3 * vertex + axis];
      normal[3 * copy + axis] = normals[3 * copy + axis] / length;
    }
  });
  return { attributes: { position, normal, vertex: Float32Array.from(sources) }, indices };
}

/** How many texels hold one component of a vertex in all the modes. */
export function modeGroups(modeCount: number): number {
  return Math.ceil(modeCount / 4);
}

/** Turns values by mode, vertex and component into values by vertex, component and mode, for the shader to sum. */
export function packModes({ count, values }: SurfaceShapes, packed: Float32Array): void {
  const [rows, stride] = [values.length / count, 4 * modeGroups(count)];
  for (let row = 0; row < rows; row++) {
    for (let mode = 0; mode < count; mode++) packed[row * stride + mode] = values[mode * rows + row];
  }
}

/** The largest displacement in each shape. */
export function shapeReaches({ count, vertexCount, values, nodes }: SurfaceShapes): Float64Array {
  // Summed in squares over all nodes, these give about the largest displacement.
  if (nodes)
    return Float64Array.from({ length: count }, (_, index) => (index % 6 < 3 ? Math.sqrt(3 / nodes.length) : 0));
  return Float64Array.from({ length: count }, (_, mode) => {
    let most = 0;
    for (let at = 3 * mode * vertexCount; at < 3 * (mode + 1) * vertexCount; at += 3) {
      most = Math.max(most, values[at] ** 2 + values[at + 1] ** 2 + values[at + 2] ** 2);
    }
    return Math.sqrt(most);
  });
}

/** What the shader computes, for picking. */
export function deformedPositions(
  positions: Float32Array,
  { count, values, nodes }: SurfaceShapes,
  coordinates: ArrayLike<number>,
): Float32Array {
  if (nodes) return positions.map((value, at) => value + coordinates[6 * nodes[Math.floor(at / 3)] + (at % 3)]);
  const moved = positions.slice();
  for (let mode = 0; mode < count; mode++) {
    const [amplitude, first] = [coordinates[mode], mode * moved.length];
    if (amplitude !== 0) for (let at = 0; at < moved.length; at++) moved[at] += amplitude * values[first + at];
  }
  return moved;
}

/** The nearest triangle along a ray, from either side. Möller and Trumbore's test. */
export function hitTriangles(
  { origin: o, direction: d }: Ray,
  p: Float32Array,
  triangles: Uint32Array,
): { triangle: number; distance: number } | undefined {
  let [triangle, distance] = [-1, Infinity];
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [3 * triangles[first], 3 * triangles[first + 1], 3 * triangles[first + 2]];
    const [ux, uy, uz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
    const [vx, vy, vz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]];
    const [sx, sy, sz] = [o.x - p[a], o.y - p[a + 1], o.z - p[a + 2]];
    const [hx, hy, hz] = [d.y * vz - d.z * vy, d.z * vx - d.x * vz, d.x * vy - d.y * vx];
    const inverse = 1 / (ux * hx + uy * hy + uz * hz);
    const u = inverse * (sx * hx + sy * hy + sz * hz);
    if (!(u >= 0 && u <= 1)) continue;
    const [qx, qy, qz] = [sy * uz - sz * uy, sz * ux - sx * uz, sx * uy - sy * ux];
    const v = inverse * (d.x * qx + d.y * qy + d.z * qz);
    const along = inverse * (vx * qx + vy * qy + vz * qz);
    if (v >= 0 && u + v <= 1 && along > 0 && along < distance) [triangle, distance] = [first / 3, along];
  }
  return triangle < 0 ? undefined : { triangle, distance };
}
