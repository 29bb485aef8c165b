import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { toGlobal, toLocal, turn, type Frame } from '../geometry/frame';
import type { Pixel, Ray } from '../geometry/orbit';
import { radiusOf } from '../geometry/shapes';
import { deformedPositions, hitTriangles } from '../geometry/surface';
import type { PlacedPiece } from '../pieces/piece';
import type { Poses } from '../poses';
import type { Picture } from '../scene/painter';
import type { PartSurface } from '../surfaces';

export interface Hit {
  object: string;
  /** Along the ray. */
  distance: number;
  point: Vector3;
  /** Where the surface of a mesh was hit. */
  facet?: { surface: PartSurface; triangle: number };
}

/** Anything thinner counts as this thick, in pixels from its middle. */
const LEAST_REACH = 5;

function localRay(frame: Frame, { origin, direction }: Ray): Ray {
  return { origin: toLocal(frame, origin), direction: turn(frame.rotation.conjugate(), direction) };
}

/** The point of a segment that is nearest to a ray. */
function nearestOnSegment({ origin, direction }: Ray, start: Vector3, end: Vector3): Vector3 {
  const across = (vector: Vector3): Vector3 => vector.subtract(direction.scale(vector.dot(direction)));
  const [offset, span] = [across(origin.subtract(start)), across(end.subtract(start))];
  return Vector3.Lerp(start, end, Math.max(0, Math.min(1, offset.dot(span) / span.lengthSquared() || 0)));
}

function hitSegment(ray: Ray, start: Vector3, end: Vector3, radius: number): Omit<Hit, 'object'> | undefined {
  const point = nearestOnSegment(ray, start, end);
  const offset = point.subtract(ray.origin);
  const distance = offset.dot(ray.direction);
  return distance > 0 && offset.cross(ray.direction).length() <= radius
    ? { point, distance: distance - radius }
    : undefined;
}

/** What stretches or bends is taken as a round bar, so that a click between the coils of a spring finds it. */
function hitPiece({ piece, placements }: PlacedPiece, ray: Ray, leastReach: number): Hit[] {
  const [first] = placements;
  if (!first) return [];
  const radius = radiusOf(piece.shape) * first.size;
  const isCompact = placements.length === 1 && !first.length;
  const spine = placements.map(({ position }) => position);
  if (placements.length === 1) spine.push(toGlobal(first, new Vector3(0, 0, first.length ?? 0)));
  const hits = spine
    .slice(1)
    .flatMap((end, index) => hitSegment(ray, spine[index], end, Math.max(radius, leastReach)) ?? []);
  if (hits.length === 0) return [];
  if (!isCompact || radius <= leastReach) return [{ object: piece.object, ...hits[0] }];
  const positions = new Float32Array(
    piece.shape.vertices.flatMap(({ position }) => position.scale(first.size).asArray()),
  );
  const exact = hitTriangles(localRay(first, ray), positions, new Uint32Array(piece.shape.indices));
  return exact ? [{ object: piece.object, point: first.position, distance: exact.distance }] : [];
}

const deformed = new WeakMap<PartSurface, { poses: Poses; positions: Float32Array }>();

/** The vertices of a part as they are drawn, in its own axes. */
export function positionsAt(surface: PartSurface, poses: Poses): Float32Array {
  const { part, geometry, shapes } = surface;
  const coordinates = shapes && poses.coordinates(part, shapes.count);
  if (!coordinates) return geometry.positions;
  const known = deformed.get(surface);
  const positions =
    known?.poses === poses ? known.positions : deformedPositions(geometry.positions, shapes, coordinates);
  deformed.set(surface, { poses, positions });
  return positions;
}

function hitSurface(surface: PartSurface, poses: Poses, ray: Ray, leastReach: number): Hit[] {
  const { part: object, geometry } = surface;
  const frame = poses.frame(object);
  const [local, positions] = [localRay(frame, ray), positionsAt(surface, poses)];
  const hit = hitTriangles(local, positions, geometry.triangles);
  if (hit) {
    const point = ray.origin.add(ray.direction.scale(hit.distance));
    return [{ object, point, distance: hit.distance, facet: { surface, triangle: hit.triangle } }];
  }
  for (let at = 0; at < geometry.lines.length; at += 2) {
    const [start, end] = [at, at + 1].map((index) => Vector3.FromArray(positions, 3 * geometry.lines[index]));
    const member = hitSegment(local, start, end, leastReach);
    if (member) return [{ object, point: toGlobal(frame, member.point), distance: member.distance }];
  }
  return [];
}

/** What lies under a pixel, nearest first. */
export function hitsAt(picture: Picture, pixel: Pixel): { symbols: Hit[]; bodies: Hit[] } {
  const { orbit, poses, appearance } = picture;
  const [ray, reach] = [orbit.ray(pixel), LEAST_REACH * orbit.pixelSize];
  const nearestFirst = (hits: Hit[]): Hit[] => hits.sort((a, b) => a.distance - b.distance);
  const surfaces = picture.surfaces.filter(({ part }) => !appearance.hidden.has(part));
  return {
    symbols: nearestFirst(picture.symbols.placed.flatMap((piece) => hitPiece(piece, ray, reach))),
    bodies: nearestFirst([
      ...picture.bodies.placed.flatMap((piece) => hitPiece(piece, ray, reach)),
      ...surfaces.flatMap((surface) => hitSurface(surface, poses, ray, reach)),
    ]),
  };
}

/** Symbols come first, since they show through bodies. */
export function objectsAt(picture: Picture, pixel: Pixel): string[] {
  const { symbols, bodies } = hitsAt(picture, pixel);
  return [...new Set([...symbols, ...bodies].map(({ object }) => object))];
}
