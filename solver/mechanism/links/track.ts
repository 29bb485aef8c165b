import { InputError } from '../../base/errors';
import {
  fromMatrix,
  identityRotation,
  identityQuaternion,
  invert,
  toMatrix,
  turn,
  type Quaternion,
} from '../../linalg/rotation';
import {
  add,
  column,
  cross,
  dot,
  length,
  normalize,
  scale,
  subtract,
  transform,
  vec3,
  type Vec3,
} from '../../linalg/vector3';
import type { Frame } from '../core/frame';

/** A line or an arc between two triads, as modelled. */
export interface Segment {
  readonly ends: readonly [Frame, Frame];
  /** Takes each triad's present orientation to its rotation since it was modelled. */
  readonly unturn: readonly [Quaternion, Quaternion];
  /** The distance along the track at which it starts. */
  readonly start: number;
  readonly length: number;
  readonly chord: Vec3;
  readonly tangent: Vec3;
  /** The turning of the tangent per length. */
  readonly bend: Vec3;
  /** The turning of the normal about the tangent, per length. */
  readonly twist: number;
  /** Of the track's axes at its start: x is the normal and z the tangent. */
  readonly orientation: Quaternion;
}

/** The `bend` of the circle through three points, or zero if they are in line. */
function bendThrough(a: Vec3, b: Vec3, c: Vec3): Vec3 {
  const [ab, bc, ac] = [subtract(vec3(), b, a), subtract(vec3(), c, b), subtract(vec3(), c, a)];
  const bend = scale(vec3(), cross(vec3(), ab, bc), 2 / (length(ab) * length(bc) * length(ac)));
  return length(bend) * length(ac) > 1e-6 ? bend : vec3();
}

function rotated(vector: Vec3, by: Vec3): Vec3 {
  return transform(vec3(), toMatrix(identityRotation(), turn(identityQuaternion(), identityQuaternion(), by)), vector);
}

function makeSegment(ends: [Frame, Frame], start: number, bend: Vec3, normals: Vec3[], name: string): Segment {
  const chord = subtract(vec3(), ends[1].position, ends[0].position);
  if (!(length(chord) > 0)) throw new InputError(`Two neighbours on the track of ${name} coincide. Remove one.`);
  const curvature = length(bend);
  const arc = curvature > 0 ? (2 * Math.asin(Math.min(1, (curvature * length(chord)) / 2))) / curvature : length(chord);
  const tangent = rotated(normalize(vec3(), chord), scale(vec3(), bend, -arc / 2));
  const [first, last] = [normals[0], rotated(normals[1], scale(vec3(), bend, -arc))].map((normal) => {
    const across = add(vec3(normal), tangent, -dot(normal, tangent));
    if (length(across) < 1e-3) {
      throw new InputError(`An x axis on the track of ${name} lies along the track. Turn it to the surface normal.`);
    }
    return normalize(across, across);
  });
  const y = cross(vec3(), tangent, first);
  return {
    ends,
    unturn: [invert(identityQuaternion(), ends[0].quaternion), invert(identityQuaternion(), ends[1].quaternion)],
    start,
    length: arc,
    chord,
    tangent,
    bend,
    twist: Math.atan2(dot(last, y), dot(last, first)) / arc,
    orientation: fromMatrix([0, 1, 2].flatMap((i) => [first[i], y[i], tangent[i]])),
  };
}

/** A curve of lines and arcs through triads (Fedem Theory Guide, 6.3). */
export class Track {
  readonly segments: Segment[] = [];
  readonly length: number = 0;

  /** With a `normal`, the segments are straight. Without, each three triads give an arc and their x axes the normal. */
  constructor(
    readonly triads: readonly Frame[],
    readonly closed: boolean,
    name: string,
    normal?: Vec3,
  ) {
    const points = closed ? [...triads, triads[0]] : triads;
    for (let k = 0; k + 1 < points.length; k++) {
      const [a, b, c] = points.slice(k - (k % 2)).map(({ position }) => position);
      const ends: [Frame, Frame] = [points[k], points[k + 1]];
      const normals = ends.map(({ rotation }) => normal ?? column(vec3(), rotation, 0));
      const segment = makeSegment(ends, this.length, normal || !c ? vec3() : bendThrough(a, b, c), normals, name);
      this.segments.push(segment);
      this.length += segment.length;
    }
  }

  /** The distance within one lap. */
  wrap(distance: number): number {
    return this.closed ? distance - this.length * Math.floor(distance / this.length) : distance;
  }

  /** The index of the segment at a wrapped distance; beyond an open end, that of the last. */
  indexAt(distance: number): number {
    let index = 0;
    while (index + 1 < this.segments.length && this.segments[index + 1].start <= distance) index++;
    return index;
  }
}
