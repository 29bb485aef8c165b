import type { Vector3 } from '../base/geometry';
import { cross, dot, norm, subtract } from '../base/vector';
import { invertLists } from '../linalg/lists';
import { constraintNodes } from './checks';
import { DisjointSets } from './disjoint-sets';
import { isLine } from './elements';
import { type Face, facesOf } from './faces';
import { cornerCount, digitsOf, isShell } from './interpolation';
import type { Mesh } from './mesh';
import { positionOf } from './vectors';

/** What can be seen of a mesh. Edges and lines are pairs of vertices. */
export interface MeshSurface {
  /** The mesh node of each vertex. */
  nodes: Int32Array;
  /** x, y, z of each vertex. */
  coordinates: Float64Array;
  /** 1 for a vertex in the middle of an element's side, which need not lie on the shape that was meshed. */
  midSide: Uint8Array;
  /** Three vertices each, anticlockwise from outside on a solid. */
  triangles: Uint32Array;
  /** The index of each triangle's element. */
  elements: Int32Array;
  /** The smooth face of each triangle, numbered from 0. Faces end at feature edges. */
  faceOf: Int32Array;
  /** Sharp edges, junctions and free edges. */
  featureEdges: Uint32Array;
  /** The edges of shells that only one element has. */
  freeEdges: Uint32Array;
  /** The sides of the elements. */
  meshEdges: Uint32Array;
  /** Beams and rods. */
  lines: Uint32Array;
  /** The legs of spiders, rigid bars, bushes and springs. */
  spiderLines: Uint32Array;
}

export interface OuterFace extends Face {
  element: number;
}

/** In radians: less than a chamfer, and more than the facets of a bore of eleven sides. */
const FEATURE_ANGLE = (35 * Math.PI) / 180;

const TRIANGLES: Record<Face['shape'], number[][]> = {
  tri3: digitsOf('012'),
  quad4: digitsOf('012 023'),
  tri6: digitsOf('035 143 254 345'),
  quad8: digitsOf('047 154 265 376 456 467'),
};

/** Writes the three lowest distinct corners of a face, which identify it. False if it has collapsed to a line. */
function writeKey(keys: Int32Array, index: number, nodes: number[], face: Face): boolean {
  const corners = cornerCount(face.shape);
  for (let k = 0, previous = -1; k < 3; k++) {
    let lowest = Infinity;
    for (let c = 0; c < corners; c++)
      if (nodes[face.nodes[c]] > previous) lowest = Math.min(lowest, nodes[face.nodes[c]]);
    if (lowest === Infinity) return false;
    keys[3 * index + k] = previous = lowest;
  }
  return true;
}

/** The shells, and the faces of solids that no other element shares. */
export function outerFaces({ elements, nodeIds }: Mesh): OuterFace[] {
  const keys = new Int32Array(3 * elements.reduce((sum, element) => sum + facesOf(element).length, 0));
  const owners: number[] = [];
  const faces: Face[] = [];
  elements.forEach((element, index) => {
    for (const face of facesOf(element)) {
      if (!writeKey(keys, faces.length, element.nodes, face)) continue;
      owners.push(index);
      faces.push(face);
    }
  });
  const byLowest = groupBy(
    Int32Array.from(faces, (_, face) => keys[3 * face]),
    nodeIds.length,
  );
  const isShared = (face: number): boolean => {
    for (let k = byLowest.starts[keys[3 * face]]; k < byLowest.starts[keys[3 * face] + 1]; k++) {
      const other = byLowest.places[k];
      if (other !== face && keys[3 * other + 1] === keys[3 * face + 1] && keys[3 * other + 2] === keys[3 * face + 2])
        return true;
    }
    return false;
  };
  const outer: OuterFace[] = [];
  faces.forEach(({ shape, nodes }, face) => {
    const element = elements[owners[face]];
    if (isShell(element) || !isShared(face))
      outer.push({ shape, nodes: nodes.map((place) => element.nodes[place]), element: owners[face] });
  });
  return outer;
}

/** The places at which each value occurs. */
function groupBy(values: Int32Array, count: number): { starts: Int32Array; places: Int32Array } {
  return invertLists({ starts: Int32Array.of(0, values.length), items: values }, count);
}

export function triangleCorners(
  { coordinates, triangles }: Pick<MeshSurface, 'coordinates' | 'triangles'>,
  triangle: number,
): Vector3[] {
  return [0, 1, 2].map((k) => positionOf(coordinates, triangles[3 * triangle + k]));
}

/** The normal, as long as twice the area. */
export function triangleNormal([a, b, c]: Vector3[]): Vector3 {
  return cross(subtract(b, a), subtract(c, a));
}

type SurfaceEdges = Pick<MeshSurface, 'faceOf' | 'featureEdges' | 'freeEdges' | 'meshEdges'>;

/** Side 3t + k of the triangles runs from vertex k of triangle t to the next. `polygons` is each triangle's element face. */
function findEdges(
  coordinates: Float64Array,
  triangles: Uint32Array,
  polygons: number[],
  featureAngle: number,
): SurfaceEdges {
  const endOf = (side: number): number => triangles[side % 3 === 2 ? side - 2 : side + 1];
  const upperOf = (side: number): number => Math.max(triangles[side], endOf(side));
  const { starts, places } = groupBy(
    Int32Array.from(triangles, (from, side) => Math.min(from, endOf(side))),
    coordinates.length / 3,
  );
  const normals = polygons.map((_, triangle) => triangleNormal(triangleCorners({ coordinates, triangles }, triangle)));
  const smooth = new DisjointSets(polygons.length);
  const [feature, free, all]: number[][] = [[], [], []];
  const addEdge = (sides: number[]): void => {
    const [first, second] = sides.map((side) => Math.floor(side / 3));
    const ends = [triangles[sides[0]], endOf(sides[0])];
    if (sides.length === 2 && polygons[first] === polygons[second]) return smooth.join(first, second);
    all.push(...ends);
    if (sides.length === 1) free.push(...ends);
    if (sides.length === 2) {
      // Neighbours that run along their edge the same way have opposite normals, as shells may.
      const cosine = (triangles[sides[1]] === ends[0] ? -1 : 1) * dot(normals[first], normals[second]);
      if (cosine > Math.cos(featureAngle) * norm(normals[first]) * norm(normals[second]))
        return smooth.join(first, second);
    }
    feature.push(...ends);
  };
  for (let vertex = 0; vertex + 1 < starts.length; vertex++) {
    const sides = Array.from(places.subarray(starts[vertex], starts[vertex + 1]));
    for (const upper of new Set(sides.map(upperOf))) addEdge(sides.filter((side) => upperOf(side) === upper));
  }
  return {
    faceOf: smooth.labels(),
    featureEdges: Uint32Array.from(feature),
    freeEdges: Uint32Array.from(free),
    meshEdges: Uint32Array.from(all),
  };
}

/** Pairs from the first node to each other one. */
function legsOf([hub, ...others]: number[]): number[] {
  return [...new Set(others)].filter((node) => node !== hub).flatMap((node) => [hub, node]);
}

export function meshSurface(mesh: Mesh, featureAngle = FEATURE_ANGLE): MeshSurface {
  const vertices = new Int32Array(mesh.nodeIds.length).fill(-1);
  const nodes: number[] = [];
  const vertexOf = (node: number): number =>
    vertices[node] < 0 ? (vertices[node] = nodes.push(node) - 1) : vertices[node];
  const faces = outerFaces(mesh);
  const corners: number[] = [];
  const polygons: number[] = [];
  faces.forEach((face, polygon) => {
    for (const places of TRIANGLES[face.shape]) {
      const [a, b, c] = places.map((place) => face.nodes[place]);
      if (a === b || b === c || c === a) continue;
      corners.push(vertexOf(a), vertexOf(b), vertexOf(c));
      polygons.push(polygon);
    }
  });
  const connectors = mesh.elements
    .filter(({ type }) => type === 'bush' || type === 'spring')
    .map((element) => element.nodes);
  const lines = Uint32Array.from(
    mesh.elements.filter(isLine).flatMap((element) => element.nodes),
    vertexOf,
  );
  const spiderLines = Uint32Array.from(
    [...mesh.constraints.map(constraintNodes), ...connectors].flatMap(legsOf),
    vertexOf,
  );
  const coordinates = new Float64Array(3 * nodes.length).map(
    (_, k) => mesh.coordinates[3 * nodes[Math.floor(k / 3)] + (k % 3)],
  );
  const midSide = new Uint8Array(nodes.length);
  for (const face of faces) for (const node of face.nodes.slice(cornerCount(face.shape))) midSide[vertices[node]] = 1;
  const triangles = Uint32Array.from(corners);
  return {
    nodes: Int32Array.from(nodes),
    coordinates,
    midSide,
    triangles,
    elements: Int32Array.from(polygons, (polygon) => faces[polygon].element),
    ...findEdges(coordinates, triangles, polygons, featureAngle),
    lines,
    spiderLines,
  };
}
