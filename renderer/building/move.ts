import type { Vector3 } from '../../solver/base/geometry';
import { add, cross, dot, norm, scale, subtract } from '../../solver/base/vector';
import { beamAxes } from '../../solver/mechanism/bodies/beam-model';
import { triadsOfPart, type Beam, type Triad } from '../../solver/model/bodies';
import type { Orientation } from '../../solver/model/fields';
import type { Joint } from '../../solver/model/joints';
import { orientationAxes, type Placed } from '../../solver/model/pose';
import type { Project } from '../../solver/model/project';
import { keepingBindings } from '../project/part-bindings';

/** A turn about a global axis through a point, then a translation. */
export interface RigidMotion {
  translation?: Vector3;
  rotation?: { axis: Vector3; angle: number; about: Vector3 };
}

const ORIGIN: Vector3 = [0, 0, 0];

/** Drops the round-off of a motion, so that a quarter turn gives 0 and not 6e-17. */
export function tidy(vector: Vector3, size = norm(vector)): Vector3 {
  return vector.map((value) => (Math.abs(value) <= 1e-14 * size ? 0 : Number(value.toPrecision(15)))) as Vector3;
}

/** A point's new place. A coordinate that only round-off would change stays as it is, and so keeps its binding. */
export function tidyMove(from: Vector3, to: Vector3, size = norm(to)): Vector3 {
  const isStill = (axis: number): boolean => Math.abs(to[axis] - from[axis]) <= 1e-14 * size;
  return tidy(to, size).map((value, axis) => (isStill(axis) ? from[axis] : value)) as Vector3;
}

/** Rodrigues' formula. */
function turned(vector: Vector3, { rotation }: RigidMotion): Vector3 {
  if (!rotation) return vector;
  const axis = scale(rotation.axis, 1 / norm(rotation.axis));
  const along = scale(axis, dot(axis, vector));
  const across = scale(subtract(vector, along), Math.cos(rotation.angle));
  return tidy(add(add(along, across), scale(cross(axis, vector), Math.sin(rotation.angle))));
}

function moved(point: Vector3, motion: RigidMotion): Vector3 {
  const about = motion.rotation?.about ?? ORIGIN;
  const result = add(add(about, turned(subtract(point, about), motion)), motion.translation ?? ORIGIN);
  return tidyMove(point, result, norm(point) + norm(about));
}

function turnAxes(object: { orientation?: Orientation }, motion: RigidMotion): void {
  if (!motion.rotation?.angle) return;
  const [x, , z] = orientationAxes(object.orientation);
  object.orientation = { z: turned(z, motion), x: turned(x, motion) };
}

function movePlaced(object: Placed, motion: RigidMotion): void {
  object.position = moved(object.position ?? ORIGIN, motion);
  turnAxes(object, motion);
}

function turnVelocities(triad: Triad, motion: RigidMotion): void {
  if (!motion.rotation?.angle) return;
  for (const key of ['velocity', 'angularVelocity'] as const) {
    const velocity = triad[key];
    if (velocity) triad[key] = tidyMove(velocity, turned(velocity, motion));
  }
}

/** A joint's axes belong to its base; on the ground, they go with the follower. */
function carryJoint(joint: Joint, moving: Set<string>, motion: RigidMotion): void {
  if (joint.kind === 'axial' || joint.kind === 'cam') return;
  if ('track' in joint) return void (joint.track.every((id) => moving.has(id)) && turnAxes(joint, motion));
  if (!moving.has(joint.id) && !moving.has(joint.base ?? joint.follower)) return;
  if (joint.position) joint.position = moved(joint.position, motion);
  turnAxes(joint, motion);
}

/** `along` is the beam before the motion. The default z axis follows global axes, so a turn may have to write it out. */
function turnSection(beam: Beam, along: Vector3, motion: RigidMotion): void {
  if (!motion.rotation?.angle) return;
  if (beam.zDirection) return void (beam.zDirection = turned(beam.zDirection, motion));
  const defaultZ = (axis: Vector3): Vector3 => {
    const axes = beamAxes(axis);
    return [axes[2], axes[5], axes[8]];
  };
  const z = turned(defaultZ(along), motion);
  if (norm(subtract(z, defaultZ(turned(along, motion)))) > 1e-9) beam.zDirection = z;
}

function carryLoads(draft: Project, moving: Set<string>, motion: RigidMotion): void {
  for (const load of draft.loads) {
    if (load.direction && moving.has(load.turnsWith ?? '')) load.direction = turned(load.direction, motion);
    for (const end of load.line ? [load.line.from, load.line.to] : []) {
      if (moving.has(end.on ?? '')) end.point = moved(end.point, motion);
    }
  }
}

/** Moves parts, beams, triads and joints in a draft, with the triads, joint axes and load directions they carry. */
export function moveObjects(draft: Project, ids: Iterable<string>, motion: RigidMotion): void {
  const chosen = new Set(ids);
  const parts = draft.parts.filter(({ id }) => chosen.has(id));
  const ends = draft.beams.flatMap(({ id, start, end }) => (chosen.has(id) ? [start, end] : []));
  const moving = new Set([...chosen, ...parts.flatMap(triadsOfPart), ...ends]);
  for (const joint of draft.joints) {
    const staysBehind = chosen.has(joint.id) && !moving.has(joint.follower);
    if (staysBehind && !('track' in joint) && joint.kind !== 'axial') {
      joint.position ??= draft.triads.find(({ id }) => id === joint.follower)?.position;
    }
    carryJoint(joint, moving, motion);
  }
  const triads = draft.triads.filter(({ id }) => moving.has(id));
  const positions = new Map(triads.map(({ id, position }) => [id, position]));
  for (const beam of draft.beams) {
    const [start, end] = [positions.get(beam.start), positions.get(beam.end)];
    if (!start || !end) continue;
    moving.add(beam.id);
    turnSection(beam, subtract(end, start), motion);
  }
  keepingBindings(draft, parts, () => [...parts, ...triads].forEach((object) => movePlaced(object, motion)));
  for (const triad of triads) turnVelocities(triad, motion);
  carryLoads(draft, moving, motion);
}

/** The shortest turn that takes one direction to another. */
export function turnBetween(from: Vector3, to: Vector3, about: Vector3, spare?: Vector3): RigidMotion {
  const normal = cross(from, to);
  const angle = Math.atan2(norm(normal), dot(from, to));
  if (angle < 1e-12) return {};
  const axis = Math.PI - angle < 1e-9 ? (spare ?? orientationAxes({ z: from })[0]) : normal;
  return { rotation: { axis, angle, about } };
}

/** Gives a part a new position and orientation, carrying its triads. */
export function placePart(
  draft: Project,
  part: Placed & { id: string },
  { position = ORIGIN, orientation }: Placed,
): void {
  const about = part.position ?? ORIGIN;
  const [x, , z] = orientationAxes(orientation);
  moveObjects(draft, [part.id], turnBetween(orientationAxes(part.orientation)[2], z, about));
  moveObjects(draft, [part.id], turnBetween(orientationAxes(part.orientation)[0], x, about, z));
  moveObjects(draft, [part.id], { translation: subtract(position, about) });
}
