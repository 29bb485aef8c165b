// The forces and the energy account of flexible bodies.

import { plus, Reals } from '../../../linalg/kernels/assembly/arrays';
import { project, updateMotion } from './floating-frame';
import { addInertia, centreArm, kineticEnergy } from './inertia';
import { Bodies, Body, Damping } from './records';
import { assign, clear, combine, dot, dotTriple, multiply } from './vectors';

/** The entries of a `Ledger`. */
const KINETIC = 0;
const POTENTIAL = 1;
const STRAIN = 2;
const LOSS = 4;

const moment = changetype<Reals>(memory.data(24, 16));
const momentum = changetype<Reals>(memory.data(24, 16));
const scratch = changetype<Reals>(memory.data(24, 16));
const centre = changetype<Reals>(memory.data(24, 16));

export function moveBodies(bodies: Bodies): void {
  for (let index = 0; index < bodies.list.length; index++) updateMotion(bodies.list[index].motion, bodies.coordinates);
}

/** The rate of deformation on which stiffness-proportional damping acts. */
export function updateDampingRate(body: Body, bodies: Bodies): void {
  const damping = body.damping,
    motion = body.motion,
    rule = bodies.rateRule;
  if (!damping) return;
  for (let i = 0, n = motion.model.width; i < n; i += 2) {
    let rate = f64x2.mul(rule.splat(0), f64x2.sub(motion.deformation.pair(i), damping.committedDeformation.pair(i)));
    rate = plus(rate, rule.splat(1), damping.committedRate.pair(i));
    rate = plus(rate, rule.splat(2), damping.committedAcceleration.pair(i));
    damping.rate.putPair(i, plus(rate, rule.splat(3), motion.deformationRate.pair(i)));
  }
}

function updateForces(body: Body, bodies: Bodies): void {
  const model = body.motion.model,
    forces = body.forces,
    damping = body.damping,
    viscosity = model.stiffnessDamping,
    additions = body.additions,
    loads = body.loads;
  const n = model.width;
  multiply(body.elasticForces, model.stiffness, body.motion.deformation);
  if (damping && viscosity) {
    updateDampingRate(body, bodies);
    multiply(damping.forces, viscosity, damping.rate);
    if (additions) combine(damping.forces, damping.forces, additions.dampingForces, 1, n);
    combine(forces, body.elasticForces, damping.forces, 1, n);
  } else assign(forces, body.elasticForces, n);
  if (additions) combine(forces, forces, additions.forces, 1, n);
  if (loads) combine(forces, forces, loads, -1, n);
}

function updateResidual(body: Body, bodies: Bodies): void {
  const motion = body.motion;
  const model = motion.model,
    rotation = motion.frame.rotation,
    residual = body.residual,
    drag = model.massDamping;
  const n = model.width;
  updateForces(body, bodies);
  if (drag) multiply(residual, drag, motion.velocity);
  else clear(residual, n);
  addInertia(residual, moment, motion, body.gravity.transformBack(rotation, bodies.gravity), bodies);
  dotTriple(body.massMoment, model.rotationModes, residual, n).add(moment);
  combine(residual, residual, body.forces, 1, n);
  project(residual, moment, motion);
  for (let at = 0; at < 6 * motion.triads.length; at += 3)
    body.triadLoads.from(at).transform(rotation, residual.from(at));
}

function handOnResidual(body: Body, bodies: Bodies): void {
  const motion = body.motion;
  const count = motion.triads.length;
  for (let j = 0; j < count; j++) {
    const triad = motion.triads[j],
      load = body.triadLoads.from(6 * j);
    triad.load.copy(triad.elasticLoad.add(load));
    triad.load.from(3).copy(triad.elasticLoad.from(3).add(load.from(3)));
  }
  for (let i = 6 * count, at = motion.firstMode; i < motion.model.size; i++, at++)
    bodies.coordinates.residual[at] = body.residual[i];
}

/** It sets the loads of the triads, so it comes before all other elements. A repeat gives the last loads again. */
export function addBodyResiduals(bodies: Bodies, isRepeat: bool): void {
  for (let index = 0; index < bodies.list.length; index++) {
    if (!isRepeat) updateResidual(bodies.list[index], bodies);
    handOnResidual(bodies.list[index], bodies);
  }
}

/** Fedem Theory Guide, (9.11). Returns the loss. */
function commitDamping(damping: Damping, deformation: Reals, n: i32, bodies: Bodies): f64 {
  const rule = bodies.rateRule,
    acceleration = damping.committedAcceleration;
  combine(bodies.first, damping.forces, damping.committedForces, 1, n);
  combine(bodies.second, deformation, damping.committedDeformation, -1, n);
  for (let i = 0; i < n; i += 2) {
    const change = f64x2.sub(damping.rate.pair(i), damping.committedRate.pair(i));
    acceleration.putPair(i, plus(f64x2.mul(rule.splat(4), change), rule.splat(5), acceleration.pair(i)));
  }
  assign(damping.committedForces, damping.forces, n);
  assign(damping.committedDeformation, deformation, n);
  assign(damping.committedRate, damping.rate, n);
  return dot(bodies.first, bodies.second, n) / 2;
}

function commit(body: Body, bodies: Bodies, duration: f64): void {
  const motion = body.motion;
  const model = motion.model,
    frame = motion.frame,
    ledger = body.ledger,
    totals = bodies.totals,
    damping = body.damping,
    drag = model.massDamping;
  const n = model.width;
  const mass = model.massAndCentre[0];
  ledger[STRAIN] += dot(body.elasticForces, motion.deformation, n) / 2;
  ledger[KINETIC] += kineticEnergy(momentum, moment, motion, bodies);
  totals.from(4).add(momentum.transform(frame.rotation, momentum));
  totals.from(7).add(moment.transform(frame.rotation, moment)).addCross(frame.position, momentum);

  centreArm(centre, motion).add(frame.position);
  scratch.difference(centre, body.committedCentre);
  ledger[POTENTIAL] -= (mass * (scratch.dot(bodies.gravity) + scratch.dot(bodies.gravity.from(3)))) / 2;
  totals[0] += mass;
  totals.from(1).addScaled(body.committedCentre.copy(centre), mass);

  if (damping) ledger[LOSS] += commitDamping(damping, motion.deformation, n, bodies);
  if (drag) {
    combine(bodies.first, body.committedVelocity, motion.velocity, 1, n);
    ledger[LOSS] += (duration * dot(multiply(bodies.second, drag, bodies.first), bodies.first, n)) / 4;
  }
  assign(body.committedForces, body.forces, n);
  assign(body.committedVelocity, motion.velocity, n);
}

export function commitBodies(bodies: Bodies, duration: f64): void {
  for (let k = 0; k < 10; k++) bodies.totals[k] = 0;
  for (let index = 0; index < bodies.list.length; index++) commit(bodies.list[index], bodies, duration);
}
