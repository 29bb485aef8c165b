import type { Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { Polyline } from '../scene/line-set';
import { AXES } from './frame';
import { hitPlane, roundLength, snapTo, type Orbit, type Pixel } from './orbit';

/** A global coordinate plane, ruled at a spacing that suits the zoom. */
export interface Grid {
  u: Vector3;
  v: Vector3;
  normal: Vector3;
  spacing: number;
}

const CELL_PIXELS = 64;

/** The level plane, or the one that faces the camera when the level plane is seen nearly edge on. */
export function gridFor(orbit: Orbit): Grid {
  const facing = Math.abs(orbit.elevation) < 0.3 ? orbit.axes().back : orbit.vertical;
  const shares = AXES.map((axis) => Math.abs(axis.dot(facing)));
  const index = shares.indexOf(Math.max(...shares));
  const [normal, u, v] = [0, 1, 2].map((step) => AXES[(index + step) % 3]);
  return { u, v, normal, spacing: roundLength(CELL_PIXELS * orbit.pixelSize) };
}

/** The lines round the middle of the view, fading outward. Every fifth is stronger, and the axes more so. */
export function gridLines({ u, v, spacing }: Grid, orbit: Orbit): Polyline[] {
  const reach = 0.6 * Math.max(orbit.width, orbit.height) * orbit.pixelSize;
  const stations = Array.from({ length: 13 }, (_, index) => (index / 6 - 1) * reach);
  const rule = (along: Vector3, across: Vector3): Polyline[] => {
    const [middle, start] = [orbit.target.dot(across), orbit.target.dot(along)];
    const lines: Polyline[] = [];
    for (let index = Math.ceil((middle - reach) / spacing); index * spacing < middle + reach; index++) {
      const weight = index === 0 ? 1 : index % 5 === 0 ? 0.55 : 0.28;
      const fade = (station: number): number => Math.max(0, 1 - Math.hypot(station, index * spacing - middle) / reach);
      lines.push({
        points: stations.map((station) => along.scale(start + station).addInPlace(across.scale(index * spacing))),
        strengths: stations.map((station) => weight * fade(station)),
      });
    }
    return lines;
  };
  return [...rule(u, v), ...rule(v, u)];
}

/** The crossing of grid lines nearest to a pixel. */
export function gridPoint({ u, v, normal, spacing }: Grid, orbit: Orbit, pixel: Pixel): Vector3 | undefined {
  const hit = hitPlane(orbit.ray(pixel), normal.scale(0), normal);
  return hit && u.scale(snapTo(hit.dot(u), spacing)).add(v.scale(snapTo(hit.dot(v), spacing)));
}
