// The results of flexible bodies that the equations of motion do not need.

import { Reals } from '../../../linalg/kernels/assembly/arrays';
import { centreArm, setCentreRates } from './inertia';
import { Bodies, Body, Motion } from './records';
import { dotTriple, multiply } from './vectors';

/** From a body's frame to its centre of mass. */
const arm = changetype<Reals>(memory.data(24, 16));
const scratch = changetype<Reals>(memory.data(24, 16));

/** The force, and the moment about the centre of mass, of forces on a body's coordinates, times `sign`. */
function setResultant(out: Reals, motion: Motion, forces: Reals, sign: f64): void {
  const rotation = motion.frame.rotation;
  out.set(0, 0, 0);
  for (let j = 0; j < motion.triads.length; j++) out.addScaled(forces.from(6 * j), sign);
  out.transform(rotation, out);
  scratch.scale(dotTriple(scratch, motion.model.rotationModes, forces, motion.model.width), sign);
  out.from(3).transform(rotation, scratch).addCross(out, arm);
}

/** The inertia comes from the motion and not from the loads on the triads, so what is left over is a check. */
function balance(body: Body, bodies: Bodies): void {
  const motion = body.motion;
  const frame = motion.frame,
    drag = motion.model.massDamping,
    loads = body.loads;
  const mass = motion.model.massAndCentre[0];
  body.balance.sum(centreArm(arm, motion), frame.position);
  setCentreRates(motion);
  const weight = body.balance.from(3).scale(bodies.gravity, mass);
  const force = body.balance.from(6).scale(frame.acceleration, -mass);
  // Weight has no moment about the centre of mass, so what remains there is inertia and damping.
  const moment = body.balance.from(9).transform(frame.rotation, scratch.scale(body.massMoment, -1));
  moment.addCross(scratch.sum(weight, force), arm);
  if (drag) {
    setResultant(body.drag, motion, multiply(bodies.first, drag, motion.velocity), -1);
    moment.difference(moment.addCross(body.drag, arm), body.drag.from(3));
  }
  if (loads) setResultant(body.appliedLoad, motion, loads, 1);
  body.startLoad.scale(body.residual, -1).from(3).scale(body.residual.from(3), -1);
}

export function balanceBodies(bodies: Bodies): void {
  for (let index = 0; index < bodies.list.length; index++) balance(bodies.list[index], bodies);
}
