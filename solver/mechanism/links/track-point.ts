import {
  aboutAxis,
  compose,
  identityRotation,
  identityQuaternion,
  rotationVector,
  toMatrix,
  turn,
} from '../../linalg/rotation';
import {
  add,
  addCross,
  column,
  copy,
  cross,
  dot,
  length,
  scale,
  set,
  subtract,
  transform,
  vec3,
  type Vec3,
} from '../../linalg/vector3';
import type { Frame } from '../core/frame';
import type { Segment, Track } from './track';

const [curve, tangent, bending, inward, curl, rate, bent, scratch] = Array.from({ length: 8 }, () => vec3());
const [axis, offset] = [vec3(), vec3()];
const blend = identityQuaternion();
const twisted = identityQuaternion();
const blendMatrix = identityRotation();

/** What the last placing found for each end of the segment. */
const ENDS = [0, 1].map(() => ({
  /** The triad's rotation since it was modelled. */
  turned: identityQuaternion(),
  matrix: identityRotation(),
  /** Weights and their first two derivatives along the segment: of an end's position, its chord and the offset. */
  weights: new Float64Array(8),
  /** Its share of the point's place, beyond its own position, and the slope of that. */
  arm: vec3(),
  slope: vec3(),
}));

/** Hermite weights of one end, which make a straight track bend as a beam does. Beyond the ends it goes straight on. */
function setWeights(weights: Float64Array, end: number, ξ: number, span: number): void {
  const u = end ? 1 - ξ : ξ;
  const sign = end ? -1 : 1;
  const d = sign / span;
  for (let k = 0; k < 8; k++) weights[k] = 0;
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

/** Sets `curve` to the offset of the modelled track from its chord, with its `rate` along the track, and the `tangent`. */
function modelledCurve(segment: Segment, along: number): void {
  const curvature = length(segment.bend);
  const angle = curvature * along;
  const halfSine = Math.sin(angle / 2);
  const halfSinc = angle === 0 ? 1 : halfSine / (angle / 2);
  const sinc = halfSinc * Math.cos(angle / 2);
  cross(inward, segment.bend, segment.tangent);
  add(scale(curve, segment.tangent, along * sinc), inward, (along * halfSinc) ** 2 / 2);
  add(curve, segment.chord, -along / segment.length);
  add(scale(tangent, segment.tangent, 1 - 2 * halfSine * halfSine), inward, along * sinc);
  add(copy(rate, tangent), segment.chord, -1 / segment.length);
}

/** By the triangle inequality no place on a segment is nearer to a point, unless the segment has stretched by a tenth. */
function leastDistance({ ends, length: span }: Segment, point: Vec3): number {
  const toEnds = length(subtract(offset, point, ends[0].position)) + length(subtract(offset, point, ends[1].position));
  return (toEnds - 1.1 * span) / 2;
}

/** The track's axes at one place, carried by the two triads of its segment. */
export class TrackPoint {
  /** Six numbers for each DOF of the two triads, then for the distance: the motion of the point that it causes. */
  readonly columns = new Float64Array(78);
  readonly slide = this.columns.subarray(72, 75);
  readonly turning = this.columns.subarray(75, 78);

  constructor(readonly frame: Frame) {}

  /** Sets the pose and the columns. `along` counts from the segment's start. */
  place(segment: Segment, along: number): void {
    const { frame, turning } = this;
    set(frame.position, 0, 0, 0);
    set(this.slide, 0, 0, 0);
    modelledCurve(segment, along);
    this.placeEnd(segment, 0, along);
    this.placeEnd(segment, 1, along);

    const ξ = along / segment.length;
    rotationVector(turning, compose(blend, ENDS[1].turned, ENDS[0].turned, 1, -1));
    turn(blend, ENDS[0].turned, scale(scratch, turning, Math.min(1, Math.max(0, ξ))));
    scale(turning, turning, ξ < 0 || ξ > 1 ? 0 : 1 / segment.length);
    turn(frame.quaternion, segment.orientation, scale(scratch, segment.bend, along));
    if (segment.twist !== 0) compose(frame.quaternion, frame.quaternion, aboutAxis(twisted, 2, segment.twist * along));
    compose(frame.quaternion, blend, frame.quaternion);
    frame.updateRotation();
    add(turning, transform(bent, toMatrix(blendMatrix, blend), add(copy(bent, segment.bend), tangent, segment.twist)));
  }

  private placeEnd(segment: Segment, end: number, along: number): void {
    const { columns } = this;
    const { turned, matrix, weights, arm, slope } = ENDS[end];
    const triad = segment.ends[end];
    setWeights(weights, end, along / segment.length, segment.length);
    toMatrix(matrix, compose(turned, triad.quaternion, segment.unturn[end]));
    transform(arm, matrix, add(scale(arm, segment.chord, weights[3]), curve, weights[6]));
    add(add(scale(slope, segment.chord, weights[4]), curve, weights[7]), rate, weights[6]);
    add(add(this.frame.position, triad.position, weights[0]), arm);
    add(add(this.slide, triad.position, weights[1]), transform(slope, matrix, slope));

    const first = 36 * end;
    for (let k = 0; k < 3; k++) {
      const next = (k + 1) % 3;
      const last = (k + 2) % 3;
      columns[first + 7 * k] = weights[0];
      columns[first + 18 + 6 * k + next] = -arm[last];
      columns[first + 18 + 6 * k + last] = arm[next];
      columns[first + 21 + 7 * k] = weights[6];
    }
  }

  /** Sets the rates too. `along` changes at `speed`, which changes at `acceleration`. */
  moveTo(segment: Segment, along: number, speed: number, acceleration: number): void {
    const { frame, slide, turning } = this;
    this.place(segment, along);
    scale(frame.velocity, slide, speed);
    scale(frame.acceleration, slide, acceleration);
    set(frame.angularVelocity, 0, 0, 0);
    scale(frame.angularAcceleration, turning, acceleration);
    cross(bending, segment.bend, tangent);
    this.addEndRates(segment, 0, speed);
    this.addEndRates(segment, 1, speed);
    addCross(frame.angularAcceleration, frame.angularVelocity, bent, speed);
    add(frame.angularAcceleration, transform(scratch, blendMatrix, bending), segment.twist * speed * speed);
    add(frame.angularVelocity, turning, speed);
  }

  private addEndRates(segment: Segment, end: number, speed: number): void {
    const { frame } = this;
    const { matrix, weights, arm, slope } = ENDS[end];
    const triad = segment.ends[end];
    const ω = triad.angularVelocity;
    add(add(scale(curl, segment.chord, weights[5]), rate, 2 * weights[7]), bending, weights[6]);
    transform(curl, matrix, curl);
    add(add(frame.velocity, triad.velocity, weights[0]), cross(scratch, ω, arm));
    add(frame.acceleration, triad.acceleration, weights[0]);
    addCross(addCross(frame.acceleration, ω, scratch), triad.angularAcceleration, arm);
    addCross(add(frame.acceleration, triad.velocity, 2 * speed * weights[1]), ω, slope, 2 * speed);
    add(frame.acceleration, add(curl, triad.position, weights[2]), speed * speed);
    add(frame.angularVelocity, ω, weights[6]);
    add(add(frame.angularAcceleration, triad.angularAcceleration, weights[6]), ω, 2 * speed * weights[7]);
  }

  /**
   * The place on a segment, measured from its start, whose x-y plane holds a point. It may lie up to half a segment
   * beyond either end, or further on a straight one. Leaves the point there.
   */
  project(segment: Segment, point: Vec3, guess: number): number {
    const { frame } = this;
    const reach = length(segment.bend) > 0 ? segment.length / 2 : Infinity;
    let along = guess;
    for (let iteration = 0; ; iteration++) {
      this.place(segment, along);
      column(axis, frame.rotation, 2);
      subtract(offset, point, frame.position);
      const approach = dot(axis, addCross(copy(scratch, this.slide), this.turning, offset));
      const next = Math.min(
        segment.length + reach,
        Math.max(-reach, along + dot(axis, offset) / Math.max(approach, 0.05)),
      );
      if (Math.abs(next - along) <= 1e-14 * segment.length + 4e-16 * length(point) || iteration > 30) return along;
      along = next;
    }
  }

  /** The distance along the whole track of the place nearest to a point. */
  nearest({ segments }: Track, point: Vec3): number {
    let first = 0;
    for (let k = 0, least = Infinity; k < segments.length; k++) {
      const bound = leastDistance(segments[k], point);
      if (bound >= least) continue;
      least = bound;
      first = k;
    }
    let best = 0;
    for (let k = 0, least = Infinity; k < segments.length; k++) {
      const segment = segments[(first + k) % segments.length];
      if (leastDistance(segment, point) >= least) continue;
      const along = Math.min(segment.length, Math.max(0, this.project(segment, point, segment.length / 2)));
      this.place(segment, along);
      const distance = length(subtract(offset, point, this.frame.position));
      if (distance >= least) continue;
      least = distance;
      best = segment.start + along;
    }
    return best;
  }
}
