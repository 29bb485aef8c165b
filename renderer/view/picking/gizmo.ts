import type { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { hitPlane, roundLength, snapTo, type Orbit, type Pixel } from '../geometry/orbit';

/** How far along an axis through `centre` the pointer has been dragged, in round steps of a few pixels. */
export function draggedDistance(
  orbit: Orbit,
  centre: Vector3,
  axis: Vector3,
  from: Pixel,
  to: Pixel,
): number | undefined {
  const facing = axis.cross(orbit.axes().back).cross(axis).normalize();
  const [start, end] = [from, to].map((pixel) => hitPlane(orbit.ray(pixel), centre, facing));
  return start && end && snapTo(end.subtract(start).dot(axis), roundLength(5 * orbit.pixelSize));
}

/** How far round an axis through `centre` the pointer has been dragged: in degrees, a multiple of `step`. */
export function draggedAngle(
  orbit: Orbit,
  centre: Vector3,
  axis: Vector3,
  [from, to]: [Pixel, Pixel],
  step: number,
): number | undefined {
  const [start, end] = [from, to].map((pixel) => hitPlane(orbit.ray(pixel), centre, axis)?.subtract(centre));
  return start && end && snapTo((180 / Math.PI) * Math.atan2(start.cross(end).dot(axis), start.dot(end)), step);
}
