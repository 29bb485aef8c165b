import { addCross, addSkew, multiply3, set, transform, vec3, type Vec3 } from '../../linalg/vector3';
import type { ElasticModel } from './elastic-model';
import type { FloatingFrame } from './floating-frame';
import { dotAt } from './operator';
import type { Workspace } from './workspace';

/*
 * The inertia of a flexible body, with every velocity-dependent term. A material point is at X + Φd in the frame, so
 *   velocity      u = Φ w + Ω × Φd,
 *   acceleration  a = Φ â + Ω × Φy + L Φd,   y = ZΩ + 2ḋ,   L = [Ω̇] + [Ω]²,
 * with w and â as `FloatingFrame` gives them, and Z the rotation modes. All integrals of these over the mass follow from
 * the nine invariants Pab = ∫ρ Φaᵀ Φb dV.
 */

const skew = new Float64Array(9);
const l = new Float64Array(9);
/** Entry (a, b) is ∫ρ (Φd)a (Φx)b dV, for three different x. */
const [withAcceleration, withY, withD] = [new Float64Array(9), new Float64Array(9), new Float64Array(9)];
const scratch = vec3();

/** Fills the three matrices above, for x, y and d. `moments` holds Pab d. */
function integrateAgainstDeformation(moments: Float64Array, x: Float64Array, y: Float64Array, d: Float64Array): void {
  const n = d.length;
  for (let ba = 0, at = 0; ba < 9; ba++) {
    let onX = 0,
      onY = 0,
      onD = 0;
    for (let i = 0; i < n; i++) {
      const value = moments[at++];
      onX += value * x[i];
      onY += value * y[i];
      onD += value * d[i];
    }
    const ab = (ba % 3) * 3 + ((ba / 3) | 0);
    withAcceleration[ab] = onX;
    withY[ab] = onY;
    withD[ab] = onD;
  }
}

/** Adds ∫ρ Φd × (matrix · Φx) dV to `out`, given the matrix of ∫ρ (Φd)a (Φx)b dV. Absent, `matrix` is the identity. */
function addMoment(out: Vec3, integrals: Float64Array, matrix?: Float64Array): void {
  for (let c = 0; c < 3; c++) {
    const a = c === 2 ? 0 : 3 * c + 3;
    const b = c === 0 ? 6 : 3 * c - 3;
    if (matrix)
      for (let k = 0; k < 3; k++) out[c] += integrals[a + k] * matrix[b + k] - integrals[b + k] * matrix[a + k];
    else out[c] += integrals[a + b / 3] - integrals[b + a / 3];
  }
}

/**
 * Adds the inertia forces ∫ρ Φᵀ (a − g) dV to `forces`, and sets `moment` to ∫ρ Φd × (a − g) dV. Gravity is in the
 * frame's axes.
 */
export function addInertia(
  forces: Float64Array,
  moment: Vec3,
  model: ElasticModel,
  motion: FloatingFrame,
  gravity: Vec3,
  work: Workspace,
): void {
  const { size: n, rotationModes: z } = model;
  const { spin, deformation: d, deformationRate } = motion;
  const { first: x, second: y, skewProducts: s } = work;
  x.set(motion.acceleration);
  for (let at = 0; at < 6 * model.pointCount; at += 6) for (let k = 0; k < 3; k++) x[at + k] -= gravity[k];
  model.mass.multiply(y, x);
  const ωx = spin[0],
    ωy = spin[1],
    ωz = spin[2];
  for (let i = 0; i < n; i++) {
    forces[i] += y[i];
    y[i] = z[i] * ωx + z[n + i] * ωy + z[2 * n + i] * ωz + 2 * deformationRate[i];
  }

  addSkew(skew.fill(0), 0, 3, spin, 1);
  addSkew(multiply3(l, skew, skew), 0, 3, motion.spinRate, 1);
  model.skewInvariants.multiply(s, y);
  const p = motion.moments.at(d);
  for (let i = 0; i < n; i++) {
    let sum = ωx * s[i] + ωy * s[n + i] + ωz * s[2 * n + i];
    for (let ab = 0, at = i; ab < 9; ab++, at += n) sum += l[ab] * p[at];
    forces[i] += sum;
  }

  integrateAgainstDeformation(p, x, y, d);
  addMoment(set(moment, 0, 0, 0), withAcceleration);
  addMoment(moment, withY, skew);
  addMoment(moment, withD, l);
}

/** Returns the kinetic energy, and sets the momentum and the angular momentum about the frame, in its axes. */
export function kineticEnergy(
  momentum: Vec3,
  angularMomentum: Vec3,
  model: ElasticModel,
  motion: FloatingFrame,
  work: Workspace,
): number {
  const { size: n } = model;
  const { spin, deformation: d, velocity: w } = motion;
  const impulse = work.first;
  model.mass.multiply(impulse, w);
  const p = motion.moments.at(d);
  for (let i = 0; i < n; i++) {
    impulse[i] +=
      spin[0] * (p[7 * n + i] - p[5 * n + i]) +
      spin[1] * (p[2 * n + i] - p[6 * n + i]) +
      spin[2] * (p[3 * n + i] - p[n + i]);
  }
  integrateAgainstDeformation(p, w, w, d);
  addMoment(set(scratch, 0, 0, 0), withAcceleration);
  addSkew(skew.fill(0), 0, 3, spin, 1);
  addMoment(scratch, withD, skew);

  set(momentum, 0, 0, 0);
  for (let k = 0; k < 3; k++) {
    for (let j = 0; j < model.pointCount; j++) momentum[k] += impulse[6 * j + k];
    angularMomentum[k] = dotAt(model.rotationModes, k * n, impulse) + scratch[k];
  }
  return (dotAt(impulse, 0, w) + spin[0] * scratch[0] + spin[1] * scratch[1] + spin[2] * scratch[2]) / 2;
}

/** The mean of Φx over the mass. */
export function meanOverMass(out: Vec3, model: ElasticModel, x: Float64Array): Vec3 {
  const { translationMass, size, totalMass } = model;
  if (totalMass === 0) return set(out, x[0], x[1], x[2]);
  for (let k = 0; k < 3; k++) out[k] = dotAt(translationMass, k * size, x) / totalMass;
  return out;
}

/** The velocity and acceleration of the centre of mass, in global axes. */
export function centreRates(velocity: Vec3, acceleration: Vec3, model: ElasticModel, motion: FloatingFrame): void {
  const { spin, spinRate, frame } = motion;
  const shift = meanOverMass(scratch, model, motion.deformation);
  addCross(meanOverMass(acceleration, model, motion.acceleration), spinRate, shift);
  meanOverMass(velocity, model, motion.deformationRate);
  addCross(
    addCross(set(velocity, 2 * velocity[0], 2 * velocity[1], 2 * velocity[2]), spin, model.centreOfMass),
    spin,
    shift,
  );
  transform(acceleration, frame.rotation, addCross(acceleration, spin, velocity));
  transform(velocity, frame.rotation, addCross(meanOverMass(velocity, model, motion.velocity), spin, shift));
}
