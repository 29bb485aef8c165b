/*
 * Splits the motion of a body's triads into that of a frame and a deformation d (Wevers, 2024, chapter 3).
 *
 * A variation δp of the triads and modes, in the frame's axes, turns the frame by δΘ = C W H δp, and moves the material
 * by Φ (H δp + E δΘ) + δΘ × Φd. H is T⁻¹(θ) on each point's rotation, and otherwise the identity; E is [d] on its
 * translation and I − T⁻¹ on its rotation; C = (I − W E)⁻¹. Velocities and accelerations split in the same way.
 */

import { Reals } from '../../../linalg/kernels/assembly/arrays';
import { Coordinates, Motion } from './records';
import { compose, inverseTangent, invert3, rotationVector, toMatrix, turn } from './rotation';
import { addTriple, dotTriple } from './vectors';

/** A correction of the frame below this angle is applied to first order, which is then exact to round-off. */
const SMALL_TURN = 3e-8;
const MOST_PASSES = 12;

const a = changetype<Reals>(memory.data(24, 16));
const b = changetype<Reals>(memory.data(24, 16));
const place = changetype<Reals>(memory.data(24, 16));
const correction = changetype<Reals>(memory.data(24, 16));
const relative = changetype<Reals>(memory.data(32, 16));
const inverseGain = changetype<Reals>(memory.data(72, 16));

/** Adds one point's share of −W E to one row of C⁻¹. `w` and `d` are the point's own entries. */
// @inline
function addToGain(row: Reals, w: Reals, d: Reals, t: Reals): void {
  const x = w[0],
    y = w[1],
    z = w[2],
    rx = w[3],
    ry = w[4],
    rz = w[5];
  row[0] -= y * d[2] - z * d[1] + rx - (rx * t[0] + ry * t[3] + rz * t[6]);
  row[1] -= z * d[0] - x * d[2] + ry - (rx * t[1] + ry * t[4] + rz * t[7]);
  row[2] -= x * d[1] - y * d[0] + rz - (rx * t[2] + ry * t[5] + rz * t[8]);
}

/** d, T⁻¹ and C for the frame as it stands. */
function measureDeformation(motion: Motion): void {
  const model = motion.model,
    frame = motion.frame,
    triads = motion.triads;
  inverseGain.set(1, 0, 0).from(3).set(0, 1, 0).from(3).set(0, 0, 1);
  for (let j = 0; j < triads.length; j++) {
    const d = motion.deformation.from(6 * j),
      t = motion.inverseTangents.from(9 * j);
    a.transformBack(frame.rotation, a.difference(triads[j].position, frame.position));
    d.difference(a, model.points.from(3 * j));
    if (model.hasRotation[j]) {
      compose(relative, frame.quaternion, triads[j].quaternion, -1, 1);
      compose(relative, relative, motion.rest.from(4 * j), 1, -1);
      rotationVector(d.from(3), relative);
    } else d.from(3).set(0, 0, 0);
    inverseTangent(t, d.from(3));
    for (let k = 0; k < 3; k++)
      addToGain(inverseGain.from(3 * k), model.conditions.from(k * model.width + 6 * j), d, t);
  }
  invert3(motion.gain, inverseGain);
}

/** out = C W x. */
function frameRotation(out: Reals, motion: Motion, x: Reals): Reals {
  return out.transform(motion.gain, dotTriple(out, motion.model.conditions, x, motion.model.width));
}

/** x += E · rotation. */
export function addCarried(x: Reals, motion: Motion, rotation: Reals): void {
  const rx = rotation[0],
    ry = rotation[1],
    rz = rotation[2];
  let d = motion.deformation,
    t = motion.inverseTangents;
  for (let left = motion.triads.length; left > 0; left--, x = x.from(6), d = d.from(6), t = t.from(9)) {
    const dx = d[0],
      dy = d[1],
      dz = d[2];
    x[0] += dy * rz - dz * ry;
    x[1] += dz * rx - dx * rz;
    x[2] += dx * ry - dy * rx;
    x[3] += rx - (t[0] * rx + t[1] * ry + t[2] * rz);
    x[4] += ry - (t[3] * rx + t[4] * ry + t[5] * rz);
    x[5] += rz - (t[6] * rx + t[7] * ry + t[8] * rz);
  }
}

function placeFrame(motion: Motion): void {
  const model = motion.model,
    frame = motion.frame,
    d = motion.deformation,
    guide = motion.guide;
  frame.position.copy(motion.triads[0].position);
  if (guide >= 0) compose(frame.quaternion, motion.triads[guide].quaternion, motion.fromGuide, 1, 1);
  toMatrix(frame.rotation, frame.quaternion);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    measureDeformation(motion);
    frameRotation(correction, motion, d);
    turn(frame.quaternion, frame.quaternion, a.transform(frame.rotation, correction));
    toMatrix(frame.rotation, frame.quaternion);
    if (correction.dot(correction) < SMALL_TURN * SMALL_TURN) break;
  }
  addCarried(d, motion, correction);
  addTriple(d, d, model.rotationModes, -correction[0], -correction[1], -correction[2], model.width);
  if (guide >= 0) compose(motion.fromGuide, motion.triads[guide].quaternion, frame.quaternion, -1, 1);
}

function splitVelocity(motion: Motion): void {
  const w = motion.velocity,
    rate = motion.deformationRate,
    spin = motion.spin,
    triads = motion.triads,
    rotation = motion.frame.rotation;
  for (let j = 0; j < triads.length; j++) {
    const velocity = triads[j].velocity;
    w.from(6 * j).transformBack(rotation, velocity);
    w.from(6 * j + 3).transform(motion.inverseTangents.from(9 * j), a.transformBack(rotation, velocity.from(3)));
  }
  addCarried(w, motion, frameRotation(spin, motion, w));
  addTriple(rate, w, motion.model.rotationModes, -spin[0], -spin[1], -spin[2], motion.model.width);
  for (let j = 0; j < triads.length; j++) rate.from(6 * j).difference(rate.from(6 * j), w);
}

function splitAcceleration(motion: Motion): void {
  const spin = motion.spin,
    triads = motion.triads,
    rotation = motion.frame.rotation;
  for (let j = 0; j < triads.length; j++) {
    const x = motion.acceleration.from(6 * j),
      acceleration = triads[j].acceleration;
    place.sum(motion.model.points.from(3 * j), motion.deformation.from(6 * j));
    b.scale(motion.deformationRate.from(6 * j), 2).addCross(spin, place);
    x.transformBack(rotation, acceleration).addCross(b, spin);
    b.transformBack(rotation, triads[j].velocity.from(3));
    a.transformBack(rotation, acceleration.from(3)).addCross(b, spin);
    x.from(3).transform(motion.inverseTangents.from(9 * j), a);
  }
  addCarried(motion.acceleration, motion, frameRotation(motion.spinRate, motion, motion.acceleration));
}

export function updateMotion(motion: Motion, coordinates: Coordinates): void {
  for (let i = 6 * motion.triads.length, at = motion.firstMode; i < motion.model.size; i++, at++) {
    motion.deformation[i] = coordinates.position[at];
    motion.velocity[i] = coordinates.velocity[at];
    motion.acceleration[i] = coordinates.acceleration[at];
  }
  // An iterate that diverged leaves NaN in the padding.
  for (let i = motion.model.size; i < motion.model.width; i++)
    motion.deformation[i] = motion.velocity[i] = motion.acceleration[i] = 0;
  placeFrame(motion);
  splitVelocity(motion);
  splitAcceleration(motion);
}

/**
 * Turns forces that work on H δp + E δΘ, and a moment that works on δΘ, into the forces on the triads and modes, still
 * in the frame's axes. Overwrites both.
 */
export function project(forces: Reals, moment: Reals, motion: Motion): void {
  const count = motion.triads.length;
  for (let j = 0; j < count; j++) {
    const torque = forces.from(6 * j + 3);
    a.difference(torque, a.transformBack(motion.inverseTangents.from(9 * j), torque));
    moment.addCross(forces.from(6 * j), motion.deformation.from(6 * j)).add(a);
  }
  moment.transformBack(motion.gain, moment);
  addTriple(forces, forces, motion.model.conditions, moment[0], moment[1], moment[2], motion.model.width);
  for (let j = 0; j < count; j++) {
    const torque = forces.from(6 * j + 3);
    torque.transformBack(motion.inverseTangents.from(9 * j), torque);
  }
}
