import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { TrackJoint } from '../../../solver/model/joints';
import { axesAlong, carried, turn, X, Z, type Frame } from '../geometry/frame';
import { prism, roundOutline } from '../geometry/shapes';
import type { Poses } from '../poses';
import { GLYPHS } from './glyphs';
import { anchorOf, between, type Piece, type Placement } from './piece';

const DRAWN_SEGMENTS = 16;
/** Gives the direction of a half circle to within a degree. */
const SEARCHED_SEGMENTS = 96;
const ARC = prism(roundOutline(0.22, 6), DRAWN_SEGMENTS);

/** Points on the circle from `start` through `middle` to `end`, or on the straight line if they lie on one. */
export function arcThrough(start: Vector3, middle: Vector3, end: Vector3, segments: number): Frame[] {
  const [a, b] = [middle.subtract(start), end.subtract(start)];
  const normal = a.cross(b);
  const shares = Array.from({ length: segments + 1 }, (_, index) => index / segments);
  if (normal.length() <= 1e-6 * b.lengthSquared()) {
    return shares.map((share) => ({ position: Vector3.Lerp(start, end, share), rotation: axesAlong(b) }));
  }
  const toCentre = b.scale(a.lengthSquared()).subtract(a.scale(b.lengthSquared())).cross(normal);
  toCentre.scaleInPlace(0.5 / normal.lengthSquared());
  const [u, v] = [toCentre.negate(), toCentre.cross(normal.normalize())];
  const toEnd = b.subtract(toCentre);
  const sweep = (Math.atan2(toEnd.dot(v), toEnd.dot(u)) + 2 * Math.PI) % (2 * Math.PI);
  return shares.map((share) => {
    const [cos, sin] = [Math.cos(share * sweep), Math.sin(share * sweep)];
    const position = start.add(toCentre).add(u.scale(cos)).add(v.scale(sin));
    return { position, rotation: axesAlong(v.scale(cos).subtract(u.scale(sin)), normal) };
  });
}

/** The triads of each stretch of a track: three for an arc of a cam, two for a line. */
function stretches(joint: TrackJoint): string[][] {
  const track = joint.kind === 'cam' && joint.closed ? [...joint.track, joint.track[0]] : joint.track;
  const step = joint.kind === 'cam' ? 2 : 1;
  const count = Math.ceil((track.length - 1) / step);
  return Array.from({ length: count }, (_, index) => track.slice(index * step, (index + 1) * step + 1));
}

function framesAlong(stretch: string[], poses: Poses, segments: number): Frame[] {
  const [start, middle, end = middle] = stretch.map((id) => poses.frame(id).position);
  return arcThrough(start, middle, end, segments);
}

export function trackPieces(joint: TrackJoint): Piece[] {
  const own = { object: joint.id, paint: 'joint' } as const;
  return stretches(joint).map((stretch) => {
    if (stretch.length < 3)
      return { ...own, shape: GLYPHS.rail, place: between(anchorOf(stretch[0]), anchorOf(stretch[1])) };
    const place = (poses: Poses, size: number): Placement[] =>
      framesAlong(stretch, poses, DRAWN_SEGMENTS).map((frame) => ({ ...frame, size }));
    return { ...own, shape: ARC, segments: DRAWN_SEGMENTS, place };
  });
}

/** A cam's axes where it is nearest to its follower: z along the track, and x the normal of the stretch's first triad. */
export function camAxes(joint: TrackJoint, poses: Poses): Frame {
  const { position } = poses.frame(joint.follower);
  const candidates = stretches(joint).flatMap((stretch) => {
    const frames = framesAlong(stretch, poses, SEARCHED_SEGMENTS);
    return frames.map((frame) => ({
      frame,
      start: frames[0],
      triad: stretch[0],
      gap: Vector3.Distance(frame.position, position),
    }));
  });
  const { frame, start, triad } = candidates.reduce((best, other) => (other.gap < best.gap ? other : best));
  const normal = turn(carried(poses.frame(triad), start, frame).rotation, X);
  return { position, rotation: axesAlong(turn(frame.rotation, Z), normal) };
}
