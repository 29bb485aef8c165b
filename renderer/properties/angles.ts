import type { Vector3 } from '../../solver/base/geometry';
import type { Orientation } from '../../solver/model/fields';
import { orientationAxes } from '../../solver/model/pose';
import { tidy } from '../building/move';

/** Turns about the global x, then y, then z axis. Where y is a quarter turn, that about z is taken as zero. */
export function anglesOf(orientation: Orientation | undefined): Vector3 {
  const [x, y, z] = orientationAxes(orientation);
  const level = Math.hypot(x[0], x[1]);
  const aboutY = Math.atan2(-x[2], level);
  if (level < 1e-8) return tidy([Math.atan2(-z[1], y[1]), aboutY, 0], 100);
  return tidy([Math.atan2(y[2], z[2]), aboutY, Math.atan2(x[1], x[0])], 100);
}

export function orientationOf(angles: Vector3): Orientation {
  const [[sx, sy, sz], [cx, cy, cz]] = [angles.map(Math.sin), angles.map(Math.cos)];
  return {
    z: tidy([cz * sy * cx + sz * sx, sz * sy * cx - cz * sx, cy * cx]),
    x: tidy([cz * cy, sz * cy, -sy]),
  };
}
