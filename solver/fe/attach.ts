import { InputError, type Problem } from '../base/errors';
import type { Vector3 } from '../base/geometry';
import { add, cross, dot, norm, scale, subtract } from '../base/vector';
import { findBores, verticesOf } from './bores';
import { constraintNodes } from './checks';
import { rotatingNodes } from './constraints';
import { facePoints } from './faces';
import { cornerCount, isQuadratic } from './interpolation';
import type { AveragingSpider, Mesh, RigidSpider } from './mesh';
import { problemAt } from './names';
import { meshSurface, type MeshSurface, type OuterFace, outerFaces, triangleCorners, triangleNormal } from './surface';
import { positionOf, reject, unit } from './vectors';

export type SpiderKind = 'rigid' | 'spreading';

const TRANSLATIONS = [0, 1, 2];
const ROTATIONS = [3, 4, 5];
const ALL_DOFS = [...TRANSLATIONS, ...ROTATIONS];
/** How near a point must be to a bore's centre to pick it, over the radius. */
const BORE_REACH = 0.1;
/** Small, so that the rotations of a row of nodes carry only the moment about it, which their forces cannot. */
const ROTATION_WEIGHT = 1e-4;

function usedNodes(mesh: Mesh): Uint8Array {
  const used = new Uint8Array(mesh.nodeIds.length);
  for (const { nodes } of mesh.elements) for (const node of nodes) used[node] = 1;
  for (const constraint of mesh.constraints) for (const node of constraintNodes(constraint)) used[node] = 1;
  return used;
}

/**
 * The node that a triad at `point` should join. Within `tolerance`, the file's interface nodes come first, then the
 * reference nodes of spiders. Nodes that nothing uses are passed over.
 */
export function nearestNode(mesh: Mesh, point: Vector3, tolerance = 0): { node: number; distance: number } {
  const nearestOf = (nodes: number[]): { node: number; distance: number } =>
    nodes.reduce(
      (best, node) => {
        const distance = norm(subtract(positionOf(mesh.coordinates, node), point));
        return distance < best.distance ? { node, distance } : best;
      },
      { node: -1, distance: Infinity },
    );
  const used = usedNodes(mesh);
  const nearest = nearestOf([...used.keys()].filter((node) => used[node]));
  if (nearest.node < 0) throw new InputError('The mesh has no elements.', { file: mesh.source });
  const declared = mesh.interfaceDofs.map(({ node }) => node).filter((node) => used[node]);
  const references = mesh.constraints
    .filter(({ type }) => type === 'rigid' || type === 'averaging')
    .map((spider) => constraintNodes(spider)[0]);
  return (
    [declared, references].map(nearestOf).find(({ distance }) => distance <= Math.max(tolerance, nearest.distance)) ??
    nearest
  );
}

function distanceToTriangle(point: Vector3, corners: Vector3[]): number {
  const normal = triangleNormal(corners);
  let [inside, distance] = [true, Infinity];
  corners.forEach((from, k) => {
    const side = subtract(corners[(k + 1) % 3], from);
    const offset = subtract(point, from);
    inside &&= dot(cross(side, offset), normal) > 0;
    const along = Math.min(1, Math.max(0, dot(offset, side) / dot(side, side)));
    distance = Math.min(distance, norm(subtract(point, add(from, scale(side, along)))));
  });
  return inside ? Math.abs(dot(subtract(point, corners[0]), unit(normal))) : distance;
}

/** The mesh nodes of the smooth face that a triangle is part of. */
function faceNodes(surface: MeshSurface, triangle: number): number[] {
  const { faceOf, nodes } = surface;
  const triangles = [...faceOf.keys()].filter((other) => faceOf[other] === faceOf[triangle]);
  return verticesOf(surface, triangles).map((vertex) => nodes[vertex]);
}

/** The nodes of the smooth face that a point lies on, or of the bore that it is the centre of. */
export function faceNodesAt(mesh: Mesh, point: Vector3, surface = meshSurface(mesh)): number[] {
  let [nearest, distance] = [-1, Infinity];
  for (const triangle of surface.faceOf.keys()) {
    const own = distanceToTriangle(point, triangleCorners(surface, triangle));
    if (own < distance) [nearest, distance] = [triangle, own];
  }
  const [bore] = findBores(surface)
    .filter(
      ({ centre, radius }) =>
        distance > 1e-3 * radius && norm(subtract(point, centre)) < Math.min(distance, BORE_REACH * radius),
    )
    .sort((a, b) => a.radius - b.radius);
  if (bore) return bore.nodes;
  // A point on the shape that was meshed is off its facets by a small part of their size.
  if (nearest >= 0 && distance < 0.5 * Math.sqrt(norm(triangleNormal(triangleCorners(surface, nearest)))))
    return faceNodes(surface, nearest);
  const message = `No face of the mesh passes through (${point.join(', ')}), and no bore has its centre there. Pick a point on a face.`;
  throw new InputError(message, { file: mesh.source });
}

function addTo(weights: Map<number, number>, node: number, weight: number): void {
  weights.set(node, (weights.get(node) ?? 0) + weight);
}

/** The nodal forces of a uniform traction on the faces whose nodes are all chosen. */
function areaWeights(mesh: Mesh, faces: OuterFace[], chosen: Set<number>): Map<number, number> {
  const weights = new Map<number, number>();
  for (const face of faces.filter(({ nodes }) => nodes.every((node) => chosen.has(node)))) {
    for (const { point, area } of facePoints(face, mesh.coordinates))
      face.nodes.forEach((node, a) => addTo(weights, node, area * point.values[a]));
  }
  return weights;
}

/** The nodal forces of a uniform load along the sides of elements whose nodes are all chosen. */
function lengthWeights(mesh: Mesh, faces: OuterFace[], chosen: Set<number>): Map<number, number> {
  const sides = new Map<string, number[]>();
  for (const { shape, nodes } of faces) {
    const corners = cornerCount(shape);
    for (let k = 0; k < corners; k++) {
      const ends = [nodes[k], nodes[(k + 1) % corners]].sort((a, b) => a - b);
      const side = isQuadratic(shape) ? [...ends, nodes[corners + k]] : ends;
      if (side.every((node) => chosen.has(node))) sides.set(ends.join(), side);
    }
  }
  const weights = new Map<number, number>();
  for (const side of sides.values()) {
    const length = norm(subtract(positionOf(mesh.coordinates, side[0]), positionOf(mesh.coordinates, side[1])));
    (side.length === 2 ? [1 / 2, 1 / 2] : [1 / 6, 1 / 6, 2 / 3]).forEach((share, a) =>
      addTo(weights, side[a], share * length),
    );
  }
  return weights;
}

function onOneLine(mesh: Mesh, nodes: number[]): boolean {
  const offsets = nodes.map((node) =>
    subtract(positionOf(mesh.coordinates, node), positionOf(mesh.coordinates, nodes[0])),
  );
  const longest = offsets.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  return norm(longest) === 0 || offsets.every((offset) => norm(reject(offset, unit(longest))) < 1e-3 * norm(longest));
}

/** Weighted by area where the nodes cover faces, by length where they cover edges, and otherwise equally. */
function spreadingSpider(mesh: Mesh, id: number, reference: number, chosen: Set<number>): AveragingSpider {
  const faces = outerFaces(mesh);
  const weights =
    [areaWeights(mesh, faces, chosen), lengthWeights(mesh, faces, chosen)].find(({ size }) => size === chosen.size) ??
    new Map([...chosen].map((node) => [node, 1]));
  const independents = [...weights].map(([node, weight]) => ({ node, dofs: TRANSLATIONS, weight }));
  const turning = onOneLine(mesh, [...chosen])
    ? independents.map(({ node, weight }) => ({ node, dofs: ROTATIONS, weight: ROTATION_WEIGHT * weight }))
    : [];
  return {
    type: 'averaging',
    id,
    reference: { node: reference, dofs: ALL_DOFS },
    independents: [...independents, ...turning],
  };
}

/** A node follows one rigid spider only. An earlier one that lies within the chosen nodes is held by its reference. */
function rigidSpider(mesh: Mesh, id: number, reference: number, chosen: Set<number>, notes: Problem[]): RigidSpider {
  const free = new Set(chosen);
  for (const earlier of mesh.constraints) {
    if (earlier.type !== 'rigid') continue;
    const shared = earlier.dependents.filter(({ node }) => free.delete(node)).length;
    if (shared > 0 && shared === earlier.dependents.length) free.add(earlier.reference);
    else if (shared > 0)
      notes.push(
        problemAt(
          mesh,
          earlier,
          `A new rigid spider leaves out ${shared} nodes that follow constraint ${earlier.id} already.`,
          'warning',
        ),
      );
  }
  if (free.size === 0)
    throw new InputError(
      'Every node of the spider follows another rigid spider already. Attach the triad to its reference node.',
      { file: mesh.source },
    );
  return { type: 'rigid', id, reference, dependents: [...free].map((node) => ({ node, dofs: ALL_DOFS })) };
}

/** A copy of the mesh with a new node at `position`, joined by a spider to the given nodes. */
export function attachSpider(
  mesh: Mesh,
  kind: SpiderKind,
  position: Vector3,
  nodes: number[],
): { mesh: Mesh; node: number } {
  const used = usedNodes(mesh);
  const chosen = new Set(nodes.filter((node) => used[node]));
  if (chosen.size === 0)
    throw new InputError('The spider has no node that an element uses. Choose a face or other nodes.', {
      file: mesh.source,
    });
  const rotates = rotatingNodes(mesh, true);
  if (onOneLine(mesh, [...chosen]) && ![...chosen].some((node) => rotates[node])) {
    throw new InputError(
      'The nodes of the spider lie on one line of a solid, so they cannot hold its rotation about that line. Choose a face.',
      { file: mesh.source },
    );
  }
  const node = mesh.nodeIds.length;
  const id = [...mesh.elements, ...mesh.constraints].reduce((largest, origin) => Math.max(largest, origin.id), 0) + 1;
  const notes = [...mesh.notes];
  const spider =
    kind === 'rigid' ? rigidSpider(mesh, id, node, chosen, notes) : spreadingSpider(mesh, id, node, chosen);
  const nodeIds = new Int32Array(node + 1);
  nodeIds.set(mesh.nodeIds);
  nodeIds[node] = mesh.nodeIds.reduce((largest, other) => Math.max(largest, other), 0) + 1;
  const coordinates = new Float64Array(3 * node + 3);
  coordinates.set(mesh.coordinates);
  coordinates.set(position, 3 * node);
  return { mesh: { ...mesh, nodeIds, coordinates, constraints: [...mesh.constraints, spider], notes }, node };
}
