import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { Bore, PartGeometry } from '../../../main/api/types';
import { displayName, type Project } from '../../../solver/model/project';
import { formatNumber } from '../../../solver/model/units';
import type { Place } from '../../building/picking-store';
import { toGlobal, toLocal, turn, Z, type Frame } from '../geometry/frame';
import { gridFor, gridPoint } from '../geometry/grid';
import type { Pixel } from '../geometry/orbit';
import type { Picture } from '../scene/painter';
import { hitsAt, type Hit } from './hits';

/** A place that a click would choose. */
export interface Snap {
  kind: 'triad' | 'bore' | 'node' | 'face' | 'body' | 'ground';
  label: string;
  place: Place;
  /** Of a bore. */
  radius?: number;
}

/** In pixels. */
const SNAP_REACH = 10;
const NODE_REACH = 5;

function boreSnap(part: string, frame: Frame, { centre, axis, radius, point }: Bore): Snap {
  const position = toGlobal(frame, Vector3.FromArray(centre)).asArray();
  const place = { position, axis: turn(frame.rotation, Vector3.FromArray(axis)).asArray(), part, face: point };
  return { kind: 'bore', label: `Bore ⌀${formatNumber(2 * radius, 4)}`, place, radius };
}

function nodeSnap(part: string, node: number, position: Vector3, axis?: Vector3): Snap {
  return {
    kind: 'node',
    label: `Node ${node}`,
    place: { position: position.asArray(), axis: axis?.asArray(), part, node },
  };
}

/** The places that are marked while picking, and that can be chosen through whatever hides them. */
export function landmarks(project: Project, { poses, surfaces, appearance: { hidden } }: Picture): Snap[] {
  const triads = project.triads
    .filter(({ id }) => !hidden.has(id))
    .map((triad): Snap => {
      const place = {
        position: triad.position,
        axis: turn(poses.frame(triad.id).rotation, Z).asArray(),
        triad: triad.id,
      };
      return { kind: 'triad', label: displayName(triad), place };
    });
  const onParts = surfaces
    .filter(({ part }) => !hidden.has(part))
    .flatMap(({ part, geometry }) => {
      const frame = poses.frame(part);
      return [
        ...geometry.interfaceNodes.map(({ id, position }) =>
          nodeSnap(part, id, toGlobal(frame, Vector3.FromArray(position))),
        ),
        ...geometry.bores.map((bore) => boreSnap(part, frame, bore)),
      ];
    });
  return [...triads, ...onParts];
}

function corners({ triangles, coordinates }: PartGeometry, triangle: number): Vector3[] {
  return [0, 1, 2].map((corner) => Vector3.FromArray(coordinates, 3 * triangles[3 * triangle + corner]));
}

/** Twice the area, along the normal. */
function areaVector([a, b, c]: Vector3[]): Vector3 {
  return b.subtract(a).cross(c.subtract(a));
}

export function faceCentre(geometry: PartGeometry, face: number): Vector3 {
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
  const bore = geometry.bores.find((candidate) => candidate.face === face);
  // On a fine mesh every point is near a node, and faces could not be chosen.
  const standsOut = !bore && pixels[nearest] < NODE_REACH && Math.max(...pixels) > 5 * NODE_REACH;
  if (prefersNode || standsOut) {
    const node = geometry.nodeIds[geometry.triangles[3 * facet.triangle + nearest]];
    return nodeSnap(part, node, toGlobal(frame, points[nearest]), normal);
  }
  if (bore) return boreSnap(part, frame, bore);
  const inside = points[0]
    .add(points[1])
    .add(points[2])
    .scale(1 / 3);
  const position = toGlobal(frame, faceCentre(geometry, face)).asArray();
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

/** A landmark near the pixel; else a bore, node or face under it; else the nearest crossing of the grid. */
export function snapAt(project: Project, picture: Picture, pixel: Pixel, prefersNode: boolean): Snap | undefined {
  const marks = landmarks(project, picture);
  const [hit] = hitsAt(picture, pixel).bodies;
  const mark = prefersNode && hit?.facet ? undefined : nearestMark(marks, picture, pixel, SNAP_REACH);
  if (mark) return mark;
  if (hit?.facet) return surfaceSnap(picture, hit, hit.facet, prefersNode);
  const beam = project.beams.find(({ id }) => id === hit?.object);
  if (beam) {
    const ends = marks.filter(({ place }) => place.triad === beam.start || place.triad === beam.end);
    return nearestMark(ends, picture, pixel, Infinity);
  }
  const part = project.parts.find(({ id }) => id === hit?.object);
  if (part?.kind === 'generic')
    return { kind: 'body', label: displayName(part), place: { position: hit.point.asArray(), part: part.id } };
  const grid = gridFor(picture.orbit);
  const point = hit ? undefined : gridPoint(grid, picture.orbit, pixel);
  return (
    point && { kind: 'ground', label: 'Ground', place: { position: point.asArray(), axis: grid.normal.asArray() } }
  );
}
