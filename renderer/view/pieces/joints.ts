import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { jointDof, jointDofNames, type Joint, type TrackJoint, type Transmission } from '../../../solver/model/joints';
import { axesAlong, turn, X, Y, type Frame } from '../geometry/frame';
import { bar, placed, type Shape } from '../geometry/shapes';
import { frameOf, type Poses } from '../poses';
import { sectionZ } from './bodies';
import { dofPieces } from './dofs';
import { GLYPHS } from './glyphs';
import { anchorOf, at, between, carriedBy, type Anchor, type Piece } from './piece';
import { camAxes, trackPieces } from './tracks';

type PointJoint = Exclude<Joint, TrackJoint | { kind: 'axial' }>;

/** What sits on the base, and what on the follower. */
const HALVES: Record<PointJoint['kind'], [Shape, Shape]> = {
  revolute: [GLYPHS.hinge, GLYPHS.leaf],
  universal: [GLYPHS.pin, placed(GLYPHS.pin, Y)],
  constantVelocity: [placed(GLYPHS.hoop, X), GLYPHS.ball],
  ball: [GLYPHS.socket, GLYPHS.ball],
  rigid: [GLYPHS.block, GLYPHS.triad],
  free: [GLYPHS.triad, GLYPHS.gimbal],
  slider: [GLYPHS.guide, GLYPHS.carriage],
};

const ON_TRACK: Record<TrackJoint['kind'], Shape> = {
  prismatic: GLYPHS.carriage,
  cylindric: GLYPHS.sleeve,
  cam: GLYPHS.roller,
};

const BORE = bar(0.16);

/** The joint's axes as modelled, at its follower. */
function followerFrame(joint: Joint, modelled: Poses): Frame {
  const { position } = modelled.frame(joint.follower);
  if (joint.kind === 'cam') return camAxes(joint, modelled);
  if (joint.kind === 'axial') {
    const along = position.subtract(modelled.frame(joint.base).position);
    return { position, rotation: axesAlong(sectionZ(along), along) };
  }
  const given = frameOf({ orientation: joint.orientation }).rotation;
  if (!('track' in joint)) return { position, rotation: given };
  const [first, last] = [joint.track[0], joint.track[joint.track.length - 1]].map((id) => modelled.frame(id).position);
  return { position, rotation: axesAlong(last.subtract(first), turn(given, X)) };
}

/** Follows the follower, with the axes of the joint. */
function jointAnchor(joint: Joint, modelled: Poses): Anchor {
  return carriedBy(joint.follower, followerFrame(joint, modelled), modelled);
}

/** At the follower, with the axes of the joint as the base carries them. */
export function jointAxes(joint: Joint, modelled: Poses): Anchor {
  const carrier = joint.kind === 'cam' ? joint.follower : 'track' in joint ? joint.track[0] : joint.base;
  const axes = carriedBy(carrier, followerFrame(joint, modelled), modelled);
  return (poses) => ({ position: poses.frame(joint.follower).position, rotation: axes(poses).rotation });
}

function pointPieces(joint: PointJoint, follower: Anchor, modelled: Poses, up: Vector3): Piece[] {
  const own = { object: joint.id, paint: 'joint' } as const;
  const frame = followerFrame(joint, modelled);
  if (joint.position) frame.position = Vector3.FromArray(joint.position);
  const base = carriedBy(joint.base, frame, modelled);
  const [onBase, onFollower] = HALVES[joint.kind];
  const pieces: Piece[] = [
    { ...own, shape: onBase, place: at(base) },
    { ...own, shape: onFollower, paint: 'follower', place: at(follower) },
  ];
  const parts = joint.kind === 'free' || jointDofNames(joint).includes('tz') || joint.position !== undefined;
  if (parts)
    pieces.push({ ...own, shape: joint.kind === 'slider' ? BORE : GLYPHS.wire, place: between(base, follower) });
  if (joint.base === undefined) {
    const footing = { position: frame.position, rotation: axesAlong(up) };
    pieces.push({ ...own, shape: GLYPHS.ground, paint: 'support', place: at(() => footing) });
  } else if (!modelled.frame(joint.base).position.equalsWithEpsilon(frame.position, 1e-9)) {
    pieces.push({ ...own, shape: GLYPHS.wire, place: between(anchorOf(joint.base), base) });
  }
  return pieces;
}

export function jointPieces(joint: Joint, modelled: Poses, up: Vector3): Piece[] {
  const own = { object: joint.id, paint: 'follower' } as const;
  const follower = jointAnchor(joint, modelled);
  const axes = jointAxes(joint, modelled);
  const dofs = jointDofNames(joint).flatMap((dof) => dofPieces(joint.id, dof, jointDof(joint, dof), axes));
  if ('track' in joint)
    return [...trackPieces(joint), { ...own, shape: ON_TRACK[joint.kind], place: at(follower) }, ...dofs];
  if (joint.kind !== 'axial') return [...pointPieces(joint, follower, modelled, up), ...dofs];
  const place = between(anchorOf(joint.base), follower);
  return [{ ...own, shape: GLYPHS.rail, paint: 'joint', place }, { ...own, shape: GLYPHS.strut, place }, ...dofs];
}

/** A toothed ring on each joint that turns, and a line between the joints. */
export function transmissionPieces(transmission: Transmission, joints: readonly Joint[], modelled: Poses): Piece[] {
  const own = { object: transmission.id, paint: 'drive' } as const;
  const ids = transmission.kind === 'screw' ? [transmission.joint] : [transmission.input, transmission.output];
  const anchors = ids.flatMap((id) =>
    joints.filter((joint) => joint.id === id).map((joint) => jointAnchor(joint, modelled)),
  );
  const wheels = transmission.kind === 'gear' ? anchors : anchors.slice(0, 1);
  return [
    ...wheels.map((anchor) => ({ ...own, shape: GLYPHS.gear, place: at(anchor) })),
    ...(anchors.length === 2 ? [{ ...own, shape: GLYPHS.wire, place: between(anchors[0], anchors[1]) }] : []),
  ];
}
