import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { boundsOf, X, Y, Z } from './frame';

export const FIELD_OF_VIEW = 0.5;
const HALF_TANGENT = Math.tan(FIELD_OF_VIEW / 2);
const RADIANS_PER_PIXEL = 0.008;

/** Azimuth and elevation. */
export const STANDARD_VIEWS = {
  isometric: [0.65, 0.48],
  front: [0, 0],
  back: [Math.PI, 0],
  right: [Math.PI / 2, 0],
  left: [-Math.PI / 2, 0],
  top: [0, Math.PI / 2],
  bottom: [0, -Math.PI / 2],
} as const;

export interface Ray {
  origin: Vector3;
  direction: Vector3;
}

/** CSS pixels from the top left corner. */
export interface Pixel {
  x: number;
  y: number;
}

/** Against gravity, or z. */
export function upDirection(gravity: readonly number[]): Vector3 {
  return gravity.some((component) => component !== 0) ? Vector3.FromArray(gravity).negate().normalize() : Z.clone();
}

/** A camera on a turntable about `vertical`. The front view has the global x axis to the right, or else y. */
export class Orbit {
  target = Vector3.Zero();
  distance = 5;
  azimuth: number = STANDARD_VIEWS.isometric[0];
  elevation: number = STANDARD_VIEWS.isometric[1];
  orthographic = false;
  vertical = Z.clone();
  width = 1;
  height = 1;

  /** Two level directions, which make a right-handed set with `vertical`. */
  level(): [Vector3, Vector3] {
    const north = this.vertical.cross(Math.abs(this.vertical.x) > 0.9 ? Y : X).normalize();
    return [north.cross(this.vertical), north];
  }

  /** `back` points from the target to the eye. */
  axes(): { right: Vector3; up: Vector3; back: Vector3 } {
    const [east, north] = this.level();
    const right = east.scale(Math.cos(this.azimuth)).addInPlace(north.scale(Math.sin(this.azimuth)));
    const back = right.cross(this.vertical).scaleInPlace(Math.cos(this.elevation));
    back.addInPlace(this.vertical.scale(Math.sin(this.elevation)));
    return { right, up: back.cross(right), back };
  }

  get eye(): Vector3 {
    return this.axes().back.scaleInPlace(this.distance).addInPlace(this.target);
  }

  /** The length that one pixel covers at the target. */
  get pixelSize(): number {
    return (2 * this.distance * HALF_TANGENT) / this.height;
  }

  /** A map from points to pixels, for the camera as it is now. A point behind the eye gives NaN. */
  projector(): (point: Vector3) => Pixel {
    const { right, up, back } = this.axes();
    return (point) => {
      const offset = point.subtract(this.target);
      const depth = this.orthographic ? 1 : 1 - offset.dot(back) / this.distance;
      const size = depth > 0 ? depth * this.pixelSize : NaN;
      return { x: this.width / 2 + offset.dot(right) / size, y: this.height / 2 - offset.dot(up) / size };
    };
  }

  ray(pixel: Pixel): Ray {
    const through = this.onTargetPlane(pixel);
    if (!this.orthographic) return { origin: this.eye, direction: through.subtract(this.eye).normalize() };
    const { back } = this.axes();
    return { origin: through.add(back.scale(1e3 * this.distance)), direction: back.negate() };
  }

  rotate(dx: number, dy: number): void {
    this.azimuth -= dx * RADIANS_PER_PIXEL;
    this.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.elevation + dy * RADIANS_PER_PIXEL));
  }

  pan(dx: number, dy: number): void {
    this.target = this.onTargetPlane({ x: this.width / 2 - dx, y: this.height / 2 - dy });
  }

  /** Multiplies the distance, keeping what is under `pixel` in place. */
  zoom(factor: number, pixel: Pixel = { x: this.width / 2, y: this.height / 2 }): void {
    const distance = Math.max(1e-7, Math.min(1e9, this.distance * factor));
    this.target = Vector3.Lerp(this.onTargetPlane(pixel), this.target, distance / this.distance);
    this.distance = distance;
  }

  lookFrom(direction: Vector3): void {
    const [east, north] = this.level();
    const height = Math.max(-1, Math.min(1, direction.dot(this.vertical)));
    this.elevation = Math.asin(height);
    this.azimuth = Math.abs(height) > 0.9999 ? 0 : Math.atan2(direction.dot(east), -direction.dot(north));
  }

  /** Fills the view with the points; a single point gets `fallbackRadius` of room. */
  fit(points: readonly Vector3[], fallbackRadius: number): void {
    const { right, up, back } = this.axes();
    const seen = points.map((point) => new Vector3(point.dot(right), point.dot(up), point.dot(back)));
    const { centre, radius } = boundsOf(seen);
    this.target = right.scale(centre.x).add(up.scale(centre.y)).add(back.scale(centre.z));
    const tangent = 0.8 * HALF_TANGENT;
    this.distance = radius > 0 ? 1.5 * radius : fallbackRadius / tangent;
    for (const { x, y, z } of seen.map((point) => point.subtract(centre))) {
      const reach = Math.max((Math.abs(x) * this.height) / this.width, Math.abs(y));
      this.distance = Math.max(this.distance, reach / tangent + (this.orthographic ? 0 : z));
    }
  }

  private onTargetPlane({ x, y }: Pixel): Vector3 {
    const { right, up } = this.axes();
    const across = right.scale((x - this.width / 2) * this.pixelSize);
    return across.add(up.scale((this.height / 2 - y) * this.pixelSize)).add(this.target);
  }
}

/** Where a ray meets a plane, if it does so ahead and not at a grazing angle. */
export function hitPlane({ origin, direction }: Ray, point: Vector3, normal: Vector3): Vector3 | undefined {
  const approach = direction.dot(normal);
  const distance = point.subtract(origin).dot(normal) / approach;
  return Math.abs(approach) > 0.02 && distance > 0 ? origin.add(direction.scale(distance)) : undefined;
}

/** The greatest of 1, 2 or 5 times a power of ten that is not above `length`. */
export function roundLength(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * ([5, 2].find((step) => step * power <= length) ?? 1);
}

/** The nearest multiple of `step`, without the round-off of the product. */
export function snapTo(value: number, step: number): number {
  return Number((Math.round(value / step) * step).toPrecision(12)) + 0;
}
