import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { PartGeometry } from '../../main/api/types';
import type { Project } from '../../solver/model/project';
import { toGlobal } from './geometry/frame';
import type { Poses } from './poses';
import type { PartSurface } from './surfaces';

const outlines = new WeakMap<PartGeometry, Vector3[]>();

/** The vertices that reach furthest in 26 directions. They outline a part more tightly than its box does. */
function outline(geometry: PartGeometry): Vector3[] {
  const known = outlines.get(geometry);
  if (known) return known;
  const { positions } = geometry;
  const extremes = new Set<number>();
  for (let direction = 0; direction < 27 && positions.length > 0; direction++) {
    const [x, y, z] = [1, 3, 9].map((place) => (Math.floor(direction / place) % 3) - 1);
    let [best, furthest] = [0, -Infinity];
    for (let at = 0; at < positions.length; at += 3) {
      const reach = x * positions[at] + y * positions[at + 1] + z * positions[at + 2];
      if (reach > furthest) [best, furthest] = [at, reach];
    }
    extremes.add(best);
  }
  const points = [...extremes].map((at) => Vector3.FromArray(positions, at));
  outlines.set(geometry, points);
  return points;
}

/** Points that enclose the objects for which `includes` holds. */
export function extentPoints(
  project: Project,
  surfaces: readonly PartSurface[],
  poses: Poses,
  includes: (id: string) => boolean,
): Vector3[] {
  const triads = project.triads.filter(({ id }) => includes(id)).map(({ id }) => poses.frame(id).position);
  const centres = project.parts.flatMap((part) =>
    part.kind === 'generic' && !part.shape && includes(part.id)
      ? [toGlobal(poses.frame(part.id), Vector3.FromArray(part.centreOfMass ?? [0, 0, 0]))]
      : [],
  );
  const corners = surfaces
    .filter(({ part }) => includes(part))
    .flatMap(({ part, geometry }) => outline(geometry).map((point) => toGlobal(poses.frame(part), point)));
  return [...triads, ...centres, ...corners];
}

/** The median distance from a point to the nearest other that is not at the same place. */
export function typicalSpacing(points: readonly Vector3[], tolerance: number): number {
  const stride = Math.ceil(points.length / 100);
  const gaps = points
    .filter((_, index) => index % stride === 0)
    .map((point) =>
      points.reduce((nearest, other) => {
        const distance = Vector3.Distance(point, other);
        return distance > tolerance ? Math.min(nearest, distance) : nearest;
      }, Infinity),
    );
  return gaps.sort((a, b) => a - b)[gaps.length >> 1] ?? Infinity;
}
