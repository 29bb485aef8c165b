import { InputError } from '../../base/errors';
import {
  aboutAxis,
  compose,
  fromMatrix,
  identityMatrix,
  identityQuaternion,
  invert,
  rotationVector,
  toMatrix,
  turn,
  type Quaternion,
} from '../../linalg/rotation';
import {
  add,
  addCross,
  addSkew,
  column,
  copy,
  cross,
  dot,
  length,
  normalize,
  scale,
  set,
  store,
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
  return transform(vec3(), toMatrix(identityMatrix(), turn(identityQuaternion(), identityQuaternion(), by)), vector);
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

const [curve, tangent, bending, inward, arm, slope, curl, rate, scratch] = Array.from({ length: 9 }, () => vec3());
const turned = [identityQuaternion(), identityQuaternion()];
const blend = identityQuaternion();
const twisted = identityQuaternion();
const matrix = identityMatrix();
/** Weights and their first two derivatives along the segment: of an end's position, its chord and the offset. */
const weights = new Float64Array(9);

/** Hermite weights of one end, which make a straight track bend as a beam does. Beyond the ends it goes straight on. */
function setWeights(end: number, ξ: number, span: number): void {
  const u = end ? 1 - ξ : ξ;
  const sign = end ? -1 : 1;
  const d = sign / span;
  weights.fill(0);
  if (u < 0) {
    weights[0] = weights[6] = 1;
    weights[3] = sign * u;
    weights[4] = sign * d;
  } else if (u <= 1) {
    weights[0] = 1 - u * u * (3 - 2 * u);
    weights[1] = -6 * u * (1 - u) * d;
    weights[2] = (12 * u - 6) * d * d;
    weights[3] = sign * u * (1 - u) * (1 - u);
    weights[4] = sign * (1 - u) * (1 - 3 * u) * d;
    weights[5] = sign * (6 * u - 4) * d * d;
    weights[6] = 1 - u;
    weights[7] = -d;
  }
}

/** Sets `curve` to the offset of the modelled track from its chord, with its `tangent`, and that one's rate `bending`. */
function modelledCurve(segment: Segment, along: number): void {
  const curvature = length(segment.bend);
  const angle = curvature * along;
  const sinc = angle === 0 ? 1 : Math.sin(angle) / angle;
  const halfSinc = angle === 0 ? 1 : Math.sin(angle / 2) / (angle / 2);
  cross(inward, segment.bend, segment.tangent);
  add(scale(curve, segment.tangent, along * sinc), inward, (along * halfSinc) ** 2 / 2);
  add(curve, segment.chord, -along / segment.length);
  add(scale(tangent, segment.tangent, Math.cos(angle)), inward, along * sinc);
  cross(bending, segment.bend, tangent);
}

/** The track's axes at one place, carried by the two triads of its segment. */
export class TrackPoint {
  /** Six numbers for each DOF of the two triads, then for the distance: the motion of the point that it causes. */
  readonly columns = new Float64Array(78);
  readonly slide = this.columns.subarray(72, 75);
  readonly turning = this.columns.subarray(75, 78);

  constructor(readonly frame: Frame) {}

  /** `along` counts from the segment's start, and changes at `speed`, which changes at `acceleration`. */
  moveTo(segment: Segment, along: number, speed: number, acceleration: number): void {
    const { frame, slide, turning } = this;
    this.columns.fill(0);
    for (const vector of [frame.position, frame.velocity, frame.acceleration]) vector.fill(0);
    frame.angularVelocity.fill(0);
    frame.angularAcceleration.fill(0);
    modelledCurve(segment, along);
    this.addEnd(segment, 0, along, speed);
    this.addEnd(segment, 1, along, speed);

    const ξ = along / segment.length;
    rotationVector(turning, compose(blend, turned[1], turned[0], 1, -1));
    turn(blend, turned[0], scale(scratch, turning, Math.min(1, Math.max(0, ξ))));
    scale(turning, turning, ξ < 0 || ξ > 1 ? 0 : 1 / segment.length);
    turn(frame.quaternion, segment.orientation, scale(scratch, segment.bend, along));
    compose(frame.quaternion, frame.quaternion, aboutAxis(twisted, 2, segment.twist * along));
    compose(frame.quaternion, blend, frame.quaternion);
    frame.updateRotation();

    toMatrix(matrix, blend);
    transform(scratch, matrix, add(copy(scratch, segment.bend), tangent, segment.twist));
    add(turning, scratch);
    addCross(frame.angularAcceleration, frame.angularVelocity, scratch, speed);
    add(frame.angularAcceleration, transform(scratch, matrix, bending), segment.twist * speed * speed);
    add(frame.angularAcceleration, turning, acceleration);
    add(frame.angularVelocity, turning, speed);
    add(frame.acceleration, slide, acceleration);
    add(frame.velocity, slide, speed);
  }

  private addEnd(segment: Segment, end: number, along: number, speed: number): void {
    const { frame, columns } = this;
    const triad = segment.ends[end];
    const ω = triad.angularVelocity;
    setWeights(end, along / segment.length, segment.length);
    toMatrix(matrix, compose(turned[end], triad.quaternion, segment.unturn[end]));

    add(copy(rate, tangent), segment.chord, -1 / segment.length);
    transform(arm, matrix, add(scale(arm, segment.chord, weights[3]), curve, weights[6]));
    add(add(scale(slope, segment.chord, weights[4]), curve, weights[7]), rate, weights[6]);
    add(add(scale(curl, segment.chord, weights[5]), rate, 2 * weights[7]), bending, weights[6]);
    transform(slope, matrix, slope);
    transform(curl, matrix, curl);

    add(add(frame.position, triad.position, weights[0]), arm);
    add(add(this.slide, triad.position, weights[1]), slope);
    add(add(frame.velocity, triad.velocity, weights[0]), cross(scratch, ω, arm));
    add(frame.acceleration, triad.acceleration, weights[0]);
    addCross(addCross(frame.acceleration, ω, scratch), triad.angularAcceleration, arm);
    addCross(add(frame.acceleration, triad.velocity, 2 * speed * weights[1]), ω, slope, 2 * speed);
    add(frame.acceleration, add(curl, triad.position, weights[2]), speed * speed);
    add(frame.angularVelocity, ω, weights[6]);
    add(add(frame.angularAcceleration, triad.angularAcceleration, weights[6]), ω, 2 * speed * weights[7]);

    const first = 36 * end;
    for (let k = 0; k < 3; k++) {
      columns[first + 7 * k] = weights[0];
      store(columns, first + 21 + 6 * k, set(scratch, +(k === 0), +(k === 1), +(k === 2)), weights[6]);
    }
    addSkew(columns, first + 18, 6, arm, 1);
  }

  /**
   * The place on a segment, measured from its start, whose x-y plane holds a point. It may lie up to half a segment
   * beyond either end, or further on a straight one. Leaves the point there, at rest on the track.
   */
  project(segment: Segment, point: Vec3, guess: number): number {
    const { frame } = this;
    const reach = length(segment.bend) > 0 ? segment.length / 2 : Infinity;
    let along = guess;
    for (let iteration = 0; ; iteration++) {
      this.moveTo(segment, along, 0, 0);
      column(tangent, frame.rotation, 2);
      subtract(arm, point, frame.position);
      const approach = dot(tangent, addCross(copy(scratch, this.slide), this.turning, arm));
      const next = Math.min(
        segment.length + reach,
        Math.max(-reach, along + dot(tangent, arm) / Math.max(approach, 0.05)),
      );
      if (Math.abs(next - along) <= 1e-14 * segment.length + 4e-16 * length(point) || iteration > 30) return along;
      along = next;
    }
  }

  /** The segment nearest to a point, with the place on it. Searches the whole track. */
  nearest(track: Track, point: Vec3): number {
    let best = 0;
    let least = Infinity;
    for (const segment of track.segments) {
      const along = Math.min(segment.length, Math.max(0, this.project(segment, point, segment.length / 2)));
      this.moveTo(segment, along, 0, 0);
      const distance = length(subtract(arm, point, this.frame.position));
      if (distance >= least) continue;
      least = distance;
      best = segment.start + along;
    }
    return best;
  }
}
