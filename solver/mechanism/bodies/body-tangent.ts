import { addCross, addSkew, length, load, set, vec3, type Vec3 } from '../../linalg/vector3';
import type { TangentFactors } from '../core/element';
import { SKEW_PAIRS, type ElasticModel } from './elastic-model';
import type { FloatingFrame } from './floating-frame';
import { addAt, dotAt } from './operator';
import type { PolynomialForces } from './polynomial-forces';
import type { Workspace } from './workspace';

/*
 * The tangent of a flexible body, in the symbols of `FloatingFrame`. With A the sum of the multiples of its matrices and
 * G = C W, it is Hᵀ (A + U G + Gᵀ V) H, turned to global axes. U and V hold the terms A E that make the material part
 * exact, and the geometric stiffness of Nour-Omid and Rankin, "Finite Rotation Analysis and Consistent Linearization
 * Using Projectors", 1991, which is exact to first order in the deformation. Inertia forces add no stiffness: beside the
 * mass term it is of the order of (Ωh)², which slows Newton a little and changes no result.
 */

/** Below this angle per step, the gyroscopic terms do not speed up Newton's iteration. */
const SLOW_TURN = 2e-3;
/** A body of no more coordinates is one element, which never bends far. */
const BEAM_SIZE = 12;

const [unit, force, moment, product] = [vec3(), vec3(), vec3(), vec3()];
const corner = new Float64Array(9);
const turn = new Float64Array(9);

function setMatrices(matrix: Float64Array, model: ElasticModel, factors: TangentFactors): void {
  const k = model.stiffness.dense;
  const m = model.mass.dense;
  const { stiffness, mass, damping } = factors;
  for (let at = 0; at < matrix.length; at++) matrix[at] = stiffness * k[at] + mass * m[at];
  if (model.stiffnessDamping) addAt(matrix, model.stiffnessDamping.dense, 0, damping);
  if (model.massDamping) addAt(matrix, model.massDamping.dense, 0, damping);
}

/** left = A E and right = Eᵀ A, each as three vectors, and corner = Eᵀ A E. */
function setCarriedTerms(matrix: Float64Array, model: ElasticModel, motion: FloatingFrame, work: Workspace): void {
  const { size: n, pointCount } = model;
  const { carried: e, left, right } = work;
  e.fill(0);
  for (let k = 0; k < 3; k++) motion.addCarried(work.carriedColumns[k], set(unit, +(k === 0), +(k === 1), +(k === 2)));
  corner.fill(0);
  for (let i = 0; i < n; i++) {
    let lx = 0,
      ly = 0,
      lz = 0,
      rx = 0,
      ry = 0,
      rz = 0;
    for (let j = 0; j < 6 * pointCount; j++) {
      const inRow = matrix[i * n + j],
        inColumn = matrix[j * n + i];
      const ex = e[j],
        ey = e[n + j],
        ez = e[2 * n + j];
      lx += inRow * ex;
      ly += inRow * ey;
      lz += inRow * ez;
      rx += inColumn * ex;
      ry += inColumn * ey;
      rz += inColumn * ez;
    }
    left[i] = lx;
    left[n + i] = ly;
    left[2 * n + i] = lz;
    right[i] = rx;
    right[n + i] = ry;
    right[2 * n + i] = rz;
    for (let k = 0; k < 3; k++) {
      corner[3 * k] += e[k * n + i] * lx;
      corner[3 * k + 1] += e[k * n + i] * ly;
      corner[3 * k + 2] += e[k * n + i] * lz;
    }
  }
}

/**
 * The mass that the frame swings round as it turns, δΘ × Φd. Once a slender part is bent further than it is thick, that is
 * most of its inertia in twist. Call it while `work.carried` holds E.
 */
function addSwungMass(model: ElasticModel, motion: FloatingFrame, factor: number, work: Workspace): void {
  const { size: n } = model;
  const { deformation: d } = motion;
  const moments = motion.moments.at(d);
  const swung = work.skewProducts;
  for (let k = 0; k < 3; k++) {
    const [plus, minus] = SKEW_PAIRS[k];
    for (let i = 0; i < n; i++) swung[k * n + i] = moments[plus * n + i] - moments[minus * n + i];
  }
  addAt(work.left, swung, 0, factor);
  addAt(work.right, swung, 0, factor);
  for (let k = 0; k < 3; k++) {
    for (let l = 0; l < 3; l++) {
      const carried = factor * dotAt(swung, l * n, work.carriedColumns[k]);
      const second = factor * dotAt(moments, (3 * k + l) * n, d);
      corner[3 * k + l] += carried - second;
      corner[3 * l + k] += carried;
      if (k === l) for (let axis = 0; axis < 9; axis += 4) corner[axis] += second;
    }
  }
}

/** `forces` are all but those of inertia and gravity; gravity is in the frame's axes. */
function addGeometricTerms(
  matrix: Float64Array,
  model: ElasticModel,
  forces: Float64Array,
  gravity: Vec3,
  factor: number,
  work: Workspace,
): void {
  const { size: n, pointCount, translationMass: weights, rotationModes: z } = model;
  const { left, right, carried: y, first: loads } = work;
  // y δd is the change of the moment on the frame; gravity also keeps its direction while the frame turns.
  for (let i = 0; i < n; i++) {
    set(force, weights[i], weights[n + i], weights[2 * n + i]);
    loads[i] = forces[i] - force[0] * gravity[0] - force[1] * gravity[1] - force[2] * gravity[2];
    addCross(set(product, 0, 0, 0), gravity, force);
    for (let k = 0; k < 3; k++) {
      y[k * n + i] = product[k];
      left[k * n + i] += factor * product[k];
    }
  }
  for (let at = 0; at < 6 * pointCount; at += 6) {
    load(force, loads, at);
    load(moment, loads, at + 3);
    addSkew(y, at, n, force, 1);
    addSkew(y, at + 3, n, moment, 0.5);
    addSkew(left, at, n, force, factor);
    addSkew(left, at + 3, n, moment, factor / 2);
    addSkew(matrix, (at + 3) * (n + 1), n, moment, -factor / 2);
  }
  // δd is the motion less that of the frame, which translates with the first point.
  for (let k = 0; k < 3; k++) {
    for (let i = 0; i < n; i++) {
      const value = factor * y[k * n + i];
      right[k * n + i] += value;
      if (i < 6 * pointCount && i % 6 < 3) right[k * n + (i % 6)] -= value;
      for (let c = 0; c < 3; c++) corner[3 * k + c] -= value * z[c * n + i];
    }
  }
}

function addGyroscopicTerms(
  matrix: Float64Array,
  model: ElasticModel,
  spin: Vec3,
  factor: number,
  left: Float64Array,
): void {
  const { size: n, gyroscopic, gyroscopicCouples: couples } = model;
  for (let k = 0; k < 3; k++) if (spin[k] !== 0) addAt(matrix, gyroscopic, k * n * n, 2 * factor * spin[k]);
  for (let i = 0; i < n; i++) {
    addCross(set(product, 0, 0, 0), spin, set(force, couples[i], couples[n + i], couples[2 * n + i]));
    for (let k = 0; k < 3; k++) left[k * n + i] += factor * product[k];
  }
}

/** matrix += left G + Gᵀ (right + corner G). */
function addFrameTerms(matrix: Float64Array, model: ElasticModel, motion: FloatingFrame, work: Workspace): void {
  const { size: n, conditions: w } = model;
  const { left, right, frameRows: g } = work;
  const c = motion.gain;
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < 3; k++) g[k * n + i] = c[3 * k] * w[i] + c[3 * k + 1] * w[n + i] + c[3 * k + 2] * w[2 * n + i];
    for (let k = 0; k < 3; k++)
      right[k * n + i] += corner[3 * k] * g[i] + corner[3 * k + 1] * g[n + i] + corner[3 * k + 2] * g[2 * n + i];
  }
  for (let i = 0, at = 0; i < n; i++) {
    const lx = left[i],
      ly = left[n + i],
      lz = left[2 * n + i],
      gx = g[i],
      gy = g[n + i],
      gz = g[2 * n + i];
    for (let j = 0; j < n; j++) {
      matrix[at++] +=
        lx * g[j] + ly * g[n + j] + lz * g[2 * n + j] + gx * right[j] + gy * right[n + j] + gz * right[2 * n + j];
    }
  }
}

/** Replaces three columns, from `first`, and the same three rows by their combinations that `turn` gives. */
function turnBlock(matrix: Float64Array, n: number, first: number): void {
  const t0 = turn[0],
    t1 = turn[1],
    t2 = turn[2],
    t3 = turn[3],
    t4 = turn[4],
    t5 = turn[5],
    t6 = turn[6],
    t7 = turn[7],
    t8 = turn[8];
  for (let pass = 0; pass < 2; pass++) {
    const within = pass ? n : 1;
    const between = pass ? 1 : n;
    for (let i = 0, at = first * within; i < n; i++, at += between) {
      const x = matrix[at],
        y = matrix[at + within],
        z = matrix[at + 2 * within];
      matrix[at] = t0 * x + t1 * y + t2 * z;
      matrix[at + within] = t3 * x + t4 * y + t5 * z;
      matrix[at + 2 * within] = t6 * x + t7 * y + t8 * z;
    }
  }
}

function turnToGlobal(matrix: Float64Array, model: ElasticModel, motion: FloatingFrame): void {
  const r = motion.frame.rotation;
  const t = motion.inverseTangents;
  for (let j = 0; j < model.pointCount; j++) {
    turn.set(r);
    turnBlock(matrix, model.size, 6 * j);
    for (let row = 0; row < 9; row += 3) {
      for (let k = 0, at = 9 * j; k < 3; k++, at += 3)
        turn[row + k] = r[row] * t[at] + r[row + 1] * t[at + 1] + r[row + 2] * t[at + 2];
    }
    turnBlock(matrix, model.size, 6 * j + 3);
  }
}

/** Fills `matrix` with the tangent on the triads' DOFs in global axes, then the modes. */
export function bodyTangent(
  matrix: Float64Array,
  model: ElasticModel,
  motion: FloatingFrame,
  forces: Float64Array,
  gravity: Vec3,
  factors: TangentFactors,
  work: Workspace,
  nonlinear?: PolynomialForces,
): void {
  setMatrices(matrix, model, factors);
  nonlinear?.addTangent(matrix, factors);
  setCarriedTerms(matrix, model, motion, work);
  if (factors.mass !== 0 && model.size > BEAM_SIZE) addSwungMass(model, motion, factors.mass, work);
  if (factors.geometric !== 0) addGeometricTerms(matrix, model, forces, gravity, factors.geometric, work);
  // These are of the undeformed part. In the twist of one that is bent far they are so wrong that Newton diverges.
  if (!nonlinear && factors.gyroscopic * length(motion.spin) > SLOW_TURN * factors.mass) {
    addGyroscopicTerms(matrix, model, motion.spin, factors.gyroscopic, work.left);
  }
  addFrameTerms(matrix, model, motion, work);
  turnToGlobal(matrix, model, motion);
}
