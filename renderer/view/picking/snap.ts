import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { PartGeometry } from '../../../main/api/types';
import { displayName, type Project } from '../../../solver/model/project';
import type { Place } from '../../building/picking-store';
import { toGlobal, toLocal, turn } from '../geometry/frame';
import { gridFor, gridPoint } from '../geometry/grid';
import { roundLength, snapTo, type Pixel } from '../geometry/orbit';
import type { Picture } from '../scene/painter';
import { hitsAt, type Hit } from './hits';
import { landmarks, nodeSnap, type Snap } from './landmarks';

/** In pixels. */
const SNAP_REACH = 10;
const NODE_REACH = 5;

function rounded({ x, y, z }: Vector3, step: number): Place['position'] {
  return [snapTo(x, step), snapTo(y, step), snapTo(z, step)];
}

function corners({ triangles, coordinates }: PartGeometry, triangle: number): Vector3[] {
  return [0, 1, 2].map((corner) => Vector3.FromArray(coordinates, 3 * triangles[3 * triangle + corner]));
}

/** Twice the area, along the normal. */
function areaVector([a, b, c]: Vector3[]): Vector3 {
  return b.subtract(a).cross(c.subtract(a));
}

function faceCentre(geometry: PartGeometry, face: number): Vector3 {
  const moment = Vector3.Zero();
  let total = 0;
  geometry.faceOf.forEach((own, triangle) => {
    if (own !== face) return;
    const points = corners(geometry, triangle);
    const area = areaVector(points).length();
    for (const point of points) moment.addInPlace(point.scale(area));
    total += 3 * area;
  });
  return moment.scale(1 / total);
}

function surfaceSnap(picture: Picture, { point }: Hit, facet: NonNullable<Hit['facet']>, prefersNode: boolean): Snap {
  const { part, geometry } = facet.surface;
  const frame = picture.poses.frame(part);
  const points = corners(geometry, facet.triangle);
  const normal = turn(frame.rotation, areaVector(points).normalize());
  const pixels = points.map((corner) => Vector3.Distance(corner, toLocal(frame, point)) / picture.orbit.pixelSize);
  const nearest = pixels.indexOf(Math.min(...pixels));
  const face = geometry.faceOf[facet.triangle];
  // On a fine mesh every point is near a node, and faces could not be chosen.
  const standsOut = pixels[nearest] < NODE_REACH && Math.max(...pixels) > 5 * NODE_REACH;
  if (prefersNode || standsOut) {
    const node = geometry.nodeIds[geometry.triangles[3 * facet.triangle + nearest]];
    return nodeSnap(part, node, toGlobal(frame, points[nearest]), normal);
  }
  const inside = points[0]
    .add(points[1])
    .add(points[2])
    .scale(1 / 3);
  const position = rounded(toGlobal(frame, faceCentre(geometry, face)), 1e-10 * roundLength(picture.bounds.radius));
  return {
    kind: 'face',
    label: 'Face centre',
    place: { position, axis: normal.asArray(), part, face: inside.asArray() },
  };
}

function nearestMark(marks: readonly Snap[], picture: Picture, pixel: Pixel, reach: number): Snap | undefined {
  const project = picture.orbit.projector();
  let best: Snap | undefined;
  for (const mark of marks) {
    const { x, y } = project(Vector3.FromArray(mark.place.position));
    const distance = Math.hypot(x - pixel.x, y - pixel.y);
    // Of marks at one place, the first listed wins.
    if (distance < reach) [best, reach] = [mark, distance - 0.5];
  }
  return best;
}

function isSame(a: Place, b: Place): boolean {
  return a.triad === b.triad && a.part === b.part && String(a.position) === String(b.position);
}

/**
 * A landmark near the pixel; else a bore, node or face under it; else the nearest crossing of the grid. Landmarks
 * already `chosen` are passed over, so that a second click reaches another at the same point.
 */
export function snapAt(
  project: Project,
  picture: Picture,
  pixel: Pixel,
  { prefersNode, chosen }: { prefersNode: boolean; chosen: readonly Place[] },
): Snap | undefined {
  const marks = landmarks(project, picture.surfaces, picture.poses, picture.appearance.hidden);
  const fresh = marks.filter(({ place }) => !chosen.some((other) => isSame(place, other)));
  const [hit] = hitsAt(picture, pixel).bodies;
  const face = hit?.facet?.surface.geometry.faceOf[hit.facet.triangle];
  const mark =
    nearestMark(fresh, picture, pixel, SNAP_REACH) ??
    marks.find(({ bore }) => bore && bore.part === hit?.object && bore.face === face);
  if (mark && !(prefersNode && hit?.facet)) return mark;
  if (hit?.facet) return surfaceSnap(picture, hit, hit.facet, prefersNode);
  const beam = project.beams.find(({ id }) => id === hit?.object);
  if (beam) {
    const ends = marks.filter(({ place }) => place.triad === beam.start || place.triad === beam.end);
    return nearestMark(ends, picture, pixel, Infinity);
  }
  const part = project.parts.find(({ id }) => id === hit?.object);
  if (part?.kind === 'generic')
    return {
      kind: 'body',
      label: displayName(part),
      place: { position: rounded(hit.point, roundLength(picture.orbit.pixelSize / 100)), part: part.id },
    };
  const grid = gridFor(picture.orbit);
  const point = hit ? undefined : gridPoint(grid, picture.orbit, pixel);
  return (
    point && { kind: 'ground', label: 'Ground', place: { position: point.asArray(), axis: grid.normal.asArray() } }
  );
}
