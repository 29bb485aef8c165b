/*
 * The inertia of a flexible body, with every velocity-dependent term. A material point is at X + Φd in the frame, so
 *   velocity      u = Φ w + Ω × Φd,
 *   acceleration  a = Φ â + Ω × Φy + L Φd,   y = ZΩ + 2ḋ,   L = [Ω̇] + [Ω]²,
 * with w and â as the floating frame gives them, and Z the rotation modes. All integrals of these over the mass follow
 * from the nine invariants Pab = ∫ρ Φaᵀ Φb dV, and their skew parts Sk = ∫ρ Φᵀ [ek] Φ dV.
 */

import { plus, Reals, total } from '../../../linalg/kernels/assembly/arrays';
import { Bodies, Model, Motion } from './records';
import { addTriple, assign, combine, dot, dotTriple, multiply } from './vectors';

/** A change of shape that alters the inertia by less than this share is far below what Newton's iteration resolves. */
const UNCHANGED = 1e-8;

const l = changetype<Reals>(memory.data(72, 16));
/** Entry (a, b) is ∫ρ (Φy)a (Φd)b dV. */
const withY = changetype<Reals>(memory.data(72, 16));
const scratch = changetype<Reals>(memory.data(24, 16));

/** The invariants times the deformation are the largest product of a step, so they are redone only when it changes. */
export function updateMoments(motion: Motion): void {
  const model = motion.model,
    d = motion.deformation,
    p = motion.moments;
  const n = model.width;
  let change = f64x2.splat(0);
  for (let i = 0; i < n; i += 2) {
    const step = f64x2.sub(d.pair(i), motion.momentsAt.pair(i));
    change = plus(change, model.massShares.pair(i), f64x2.mul(step, step));
  }
  if (total(change) <= UNCHANGED * UNCHANGED) return;
  assign(motion.momentsAt, d, n);
  multiply(p, model.invariants, d);
  combine(motion.swung, p.from(7 * n), p.from(5 * n), -1, n);
  combine(motion.swung.from(n), p.from(2 * n), p.from(6 * n), -1, n);
  combine(motion.swung.from(2 * n), p.from(3 * n), p.from(n), -1, n);
  for (let row = 0; row < 9; row += 3) dotTriple(motion.squares.from(row), p.from(row * n), d, n);
}

/** Adds ∫ρ Φd × (Ω × Φx) dV to `out`, given the matrix of ∫ρ (Φx)a (Φd)b dV. */
function addSpunMoment(out: Reals, integrals: Reals, spin: Reals): Reals {
  out.addScaled(spin, integrals[0] + integrals[4] + integrals[8]);
  return out.difference(out, scratch.transform(integrals, spin));
}

/**
 * Adds the inertia forces ∫ρ Φᵀ (a − g) dV to `forces`, and sets `moment` to ∫ρ Φd × (a − g) dV. Gravity is in the
 * frame's axes.
 */
export function addInertia(forces: Reals, moment: Reals, motion: Motion, gravity: Reals, work: Bodies): void {
  const model = motion.model,
    spin = motion.spin,
    p = motion.moments,
    x = work.first,
    y = work.second;
  const n = model.width;
  const ωx = spin[0],
    ωy = spin[1],
    ωz = spin[2];
  assign(x, motion.acceleration, n);
  for (let j = 0; j < motion.triads.length; j++) x.from(6 * j).difference(x.from(6 * j), gravity);
  updateMoments(motion);
  combine(forces, forces, multiply(y, model.mass, x), 1, n);

  combine(y, motion.deformationRate, motion.deformationRate, 1, n);
  addTriple(y, y, model.rotationModes, ωx, ωy, ωz, n);
  addTriple(forces, forces, multiply(work.products, model.skewInvariants, y), ωx, ωy, ωz, n);

  l.set(-ωy * ωy - ωz * ωz, ωx * ωy, ωx * ωz);
  l.from(3).set(ωx * ωy, -ωx * ωx - ωz * ωz, ωy * ωz);
  l.from(6).set(ωx * ωz, ωy * ωz, -ωx * ωx - ωy * ωy);
  l.addSkew(3, motion.spinRate, 1);
  dotTriple(moment, motion.swung, x, n);
  for (let row = 0; row < 9; row += 3) {
    addTriple(forces, forces, p.from(row * n), l[row], l[row + 1], l[row + 2], n);
    dotTriple(withY.from(row), p.from(row * n), y, n);
  }
  addSpunMoment(moment, withY, spin);
  const squares = motion.squares;
  moment[0] += squares.from(3).dot(l.from(6)) - squares.from(6).dot(l.from(3));
  moment[1] += squares.from(6).dot(l) - squares.dot(l.from(6));
  moment[2] += squares.dot(l.from(3)) - squares.from(3).dot(l);
}

/** Returns the kinetic energy, and sets the momentum and the angular momentum about the frame, in its axes. */
export function kineticEnergy(momentum: Reals, angularMomentum: Reals, motion: Motion, work: Bodies): f64 {
  const model = motion.model,
    spin = motion.spin,
    w = motion.velocity,
    impulse = work.first;
  const n = model.width;
  updateMoments(motion);
  addTriple(impulse, multiply(impulse, model.mass, w), motion.swung, spin[0], spin[1], spin[2], n);
  addSpunMoment(dotTriple(angularMomentum, motion.swung, w, n), motion.squares, spin);
  const energy = (dot(impulse, w, n) + spin.dot(angularMomentum)) / 2;
  angularMomentum.add(dotTriple(scratch, model.rotationModes, impulse, n));
  momentum.set(0, 0, 0);
  for (let j = 0; j < motion.triads.length; j++) momentum.add(impulse.from(6 * j));
  return energy;
}

/** The mean of Φx over the mass. */
export function meanOverMass(out: Reals, model: Model, x: Reals): Reals {
  const mass = model.massAndCentre[0];
  return mass === 0 ? out.copy(x) : out.scale(dotTriple(out, model.translationMass, x, model.width), 1 / mass);
}

/** The centre of mass, from the frame and in global axes. */
export function centreArm(out: Reals, motion: Motion): Reals {
  meanOverMass(out, motion.model, motion.deformation).add(motion.model.massAndCentre.from(1));
  return out.transform(motion.frame.rotation, out);
}

/** Gives the frame the velocity and acceleration of the centre of mass, and its own angular ones. */
export function setCentreRates(motion: Motion): void {
  const model = motion.model,
    spin = motion.spin,
    rotation = motion.frame.rotation,
    velocity = motion.frame.velocity,
    acceleration = motion.frame.acceleration;
  const shift = meanOverMass(scratch, model, motion.deformation);
  meanOverMass(acceleration, model, motion.acceleration).addCross(motion.spinRate, shift);
  velocity.scale(meanOverMass(velocity, model, motion.deformationRate), 2);
  velocity.addCross(spin, model.massAndCentre.from(1)).addCross(spin, shift);
  acceleration.transform(rotation, acceleration.addCross(spin, velocity));
  velocity.transform(rotation, meanOverMass(velocity, model, motion.velocity).addCross(spin, shift));
  velocity.from(3).transform(rotation, spin);
  acceleration.from(3).transform(rotation, motion.spinRate);
}
