import { InputError } from '../base/errors';
import { between, elementCount, type PatchMesher } from './builtin-patches';

export interface LinkSizes {
  length: number;
  width: number;
  thickness: number;
  eyeDiameter: number;
  boreDiameter: number;
  divisions?: number;
}

type Point = [number, number];

/** A stretch of the outline of the first eye's ring, anticlockwise. */
interface Stretch {
  at: (fraction: number) => Point;
  count: number;
}

const ANGLE_OF_AN_ELEMENT = Math.PI / 8;

/** Two rings and a shank, each a mapped patch. The second eye is the first turned half a turn. */
export function meshLink(mesher: PatchMesher, sizes: LinkSizes): void {
  const { length, width, thickness, eyeDiameter, boreDiameter } = sizes;
  if (boreDiameter >= eyeDiameter) throw new InputError("The link's bore must be smaller than its eye.");
  if (width > eyeDiameter) throw new InputError("The link's shank must be no wider than its eye.");
  if (length <= eyeDiameter)
    throw new InputError("The link's length must exceed its eye diameter, or the eyes overlap.");
  const [outer, bore] = [eyeDiameter / 2, boreDiameter / 2];
  const size = (ANGLE_OF_AN_ELEMENT * (outer + bore)) / 2;
  const layers = elementCount(thickness, 2 * size, 1, 4);
  const rings = elementCount(outer - bore, size, 1, 4);
  const z = (w: number): number => (w - 0.5) * thickness;
  const stretches = eyeOutline(outer, width / 2);
  for (const second of [false, true]) {
    for (const { at, count } of stretches) {
      mesher.solid([rings, count, layers], (u, v, w) => {
        const rim = at(v);
        const [x, y] = rim.map((value) => value * between(bore / Math.hypot(...rim), 1, u));
        return second ? [length - x, -y, z(w)] : [x, y, z(w)];
      });
    }
  }
  const [neck] = stretches;
  const along = sizes.divisions ?? elementCount(length - eyeDiameter, (2 * width) / neck.count, 1, 40);
  mesher.solid([along, neck.count, layers], (u, v, w) => {
    const [x, y] = neck.at(v);
    return [between(x, length - x, u), y, z(w)];
  });
  mesher.addInterface('start', [0, 0, 0], ([x, y]) => Math.hypot(x, y) - bore);
  mesher.addInterface('end', [length, 0, 0], ([x, y]) => Math.hypot(x - length, y) - bore);
}

/**
 * The first stretch meets the shank. A wide shank would meet the circle in a cusp, so there the ring's patch is
 * squared off and takes in the start of the shank.
 */
function eyeOutline(radius: number, halfWidth: number): Stretch[] {
  const half = Math.asin(halfWidth / radius);
  const count = (angle: number, least: number): number => elementCount(angle, ANGLE_OF_AN_ELEMENT, least, Infinity);
  const arc = (from: number, to: number): Stretch => ({
    at: (fraction) => [radius * Math.cos(between(from, to, fraction)), radius * Math.sin(between(from, to, fraction))],
    count: count(to - from, 2),
  });
  const back = arc(half, 2 * Math.PI - half);
  if (half <= Math.PI / 4) return [arc(-half, half), back];
  const corner = Math.atan(halfWidth / radius);
  const start = radius * Math.cos(half);
  return [
    { at: (fraction) => [radius, between(-halfWidth, halfWidth, fraction)], count: count(2 * corner, 2) },
    { at: (fraction) => [between(radius, start, fraction), halfWidth], count: count(half - corner, 1) },
    back,
    { at: (fraction) => [between(start, radius, fraction), -halfWidth], count: count(half - corner, 1) },
  ];
}
