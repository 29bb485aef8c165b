/*
 * The tangent of a flexible body, in the symbols of its floating frame. With A the sum of the multiples of its matrices
 * and G = C W, it is Hᵀ (A + U G + Gᵀ V) H, turned to global axes. U and V hold the terms A E that make the material part
 * exact, and the geometric stiffness of Nour-Omid and Rankin, "Finite Rotation Analysis and Consistent Linearization
 * Using Projectors", 1991, which is exact to first order in the deformation. Inertia forces add no stiffness: beside the
 * mass term it is of the order of (Ωh)², which slows Newton a little and changes no result.
 */

import { plus, Reals } from '../../../linalg/kernels/assembly/arrays';
import { addCarried } from './floating-frame';
import { updateMoments } from './inertia';
import { Bodies, Body, Motion } from './records';
import { addToSystem } from './stencil';
import { addTriple, assign, clear, combine, dotTriple, setTriple } from './vectors';

/** Below this angle per step, the gyroscopic terms do not speed up Newton's iteration. */
const SLOW_TURN = 2e-3;
/** A body of no more coordinates is one element, which never bends far. */
const BEAM_SIZE = 12;

const scratch = changetype<Reals>(memory.data(24, 16));
const corner = changetype<Reals>(memory.data(72, 16));

function setMatrices(matrix: Reals, body: Body, stiffness: f64, damping: f64, mass: f64): void {
  const model = body.motion.model;
  const k = model.denseStiffness,
    m = model.denseMass,
    c = model.denseDamping,
    additions = body.additions;
  const n = model.width;
  const onK = f64x2.splat(stiffness),
    onM = f64x2.splat(mass);
  for (let at = 0; at < n * n; at += 2) matrix.putPair(at, plus(f64x2.mul(onK, k.pair(at)), onM, m.pair(at)));
  if (c) combine(matrix, matrix, c, damping, n * n);
  if (!additions) return;
  for (let i = 0, at = 0; i < model.size; i++)
    for (let j = 0; j < model.size; j++) matrix[i * n + j] += additions.tangent[at++];
}

/** carried = E, left = right = A E, and corner = Eᵀ A E. A is symmetric. */
function setCarriedTerms(matrix: Reals, motion: Motion, work: Bodies): void {
  const n = motion.model.width;
  clear(work.carried, 3 * n);
  clear(work.left, 3 * n);
  for (let k = 0; k < 3; k++) {
    const e = work.carried.from(k * n),
      left = work.left.from(k * n);
    scratch.set(0, 0, 0)[k] = 1;
    addCarried(e, motion, scratch);
    for (let j = 0; j < 6 * motion.triads.length; j += 3)
      addTriple(left, left, matrix.from(j * n), e[j], e[j + 1], e[j + 2], n);
  }
  assign(work.right, work.left, 3 * n);
  for (let k = 0; k < 3; k++) dotTriple(corner.from(3 * k), work.left, work.carried.from(k * n), n);
}

/**
 * The mass that the frame swings round as it turns, δΘ × Φd. Once a slender part is bent further than it is thick, that is
 * most of its inertia in twist. Call it while `work.carried` holds E.
 */
function addSwungMass(motion: Motion, factor: f64, work: Bodies): void {
  const n = motion.model.width;
  const squares = motion.squares;
  updateMoments(motion);
  combine(work.left, work.left, motion.swung, factor, 3 * n);
  combine(work.right, work.right, motion.swung, factor, 3 * n);
  for (let k = 0; k < 3; k++) {
    dotTriple(scratch, motion.swung, work.carried.from(k * n), n);
    corner[4 * k] += factor * (squares[0] + squares[4] + squares[8]);
    for (let l = 0; l < 3; l++) {
      corner[3 * k + l] += factor * (scratch[l] - squares[3 * k + l]);
      corner[3 * l + k] += factor * scratch[l];
    }
  }
}

/** out = the triple of a × (x, y, z), with one such product for each entry of the triple (x, y, z). */
function setCrossTriple(out: Reals, a: Reals, triple: Reals, n: i32): void {
  setTriple(out, triple, 0, -a[2], a[1], n);
  setTriple(out.from(n), triple, a[2], 0, -a[0], n);
  setTriple(out.from(2 * n), triple, -a[1], a[0], 0, n);
}

/** `forces` are all but those of inertia and gravity. */
function addGeometricTerms(matrix: Reals, body: Body, forces: Reals, factor: f64, work: Bodies): void {
  const model = body.motion.model,
    gravity = body.gravity,
    y = work.carried,
    loads = work.first;
  const n = model.width;
  const count = body.motion.triads.length;
  // y δd is the change of the moment on the frame; gravity also keeps its direction while the frame turns.
  addTriple(loads, forces, model.translationMass, -gravity[0], -gravity[1], -gravity[2], n);
  setCrossTriple(y, gravity, model.translationMass, n);
  for (let at = 0; at < 6 * count; at += 6) {
    y.from(at).addSkew(n, loads.from(at), 1);
    y.from(at + 3).addSkew(n, loads.from(at + 3), 0.5);
    matrix.from((at + 3) * (n + 1)).addSkew(n, loads.from(at + 3), -factor / 2);
  }
  combine(work.left, work.left, y, factor, 3 * n);
  combine(work.right, work.right, y, factor, 3 * n);
  // δd is the motion less that of the frame, which translates with the first point.
  for (let k = 0; k < 3; k++) {
    for (let j = 0; j < count; j++) work.right.from(k * n).addScaled(y.from(k * n + 6 * j), -factor);
    corner.from(3 * k).addScaled(dotTriple(scratch, model.rotationModes, y.from(k * n), n), -factor);
  }
}

function addGyroscopicTerms(matrix: Reals, motion: Motion, factor: f64, work: Bodies): void {
  const model = motion.model;
  const n = model.width;
  const twice = scratch.scale(motion.spin, 2 * factor);
  addTriple(matrix, matrix, model.gyroscopic, twice[0], twice[1], twice[2], n * n);
  setCrossTriple(work.products, motion.spin, model.gyroscopicCouples, n);
  combine(work.left, work.left, work.products, factor, 3 * n);
}

/** matrix += left G + Gᵀ (right + corner G). */
function addFrameTerms(matrix: Reals, motion: Motion, work: Bodies): void {
  const n = motion.model.width;
  const g = work.frameRows,
    c = motion.gain,
    left = work.left,
    right = work.right;
  for (let k = 0; k < 3; k++)
    setTriple(g.from(k * n), motion.model.conditions, c[3 * k], c[3 * k + 1], c[3 * k + 2], n);
  for (let k = 0; k < 3; k++)
    addTriple(right.from(k * n), right.from(k * n), g, corner[3 * k], corner[3 * k + 1], corner[3 * k + 2], n);
  for (let i = 0, row = matrix; i < motion.model.size; i++, row = row.from(n)) {
    addTriple(row, row, g, left[i], left[n + i], left[2 * n + i], n);
    if (g[i] !== 0 || g[n + i] !== 0 || g[2 * n + i] !== 0) addTriple(row, row, right, g[i], g[n + i], g[2 * n + i], n);
  }
}

/** The factors are those of `TangentFactors`. */
export function addBodyTangents(
  bodies: Bodies,
  values: Reals,
  stiffness: f64,
  geometric: f64,
  isLagged: bool,
  damping: f64,
  gyroscopic: f64,
  mass: f64,
): void {
  const matrix = bodies.matrix;
  for (let index = 0; index < bodies.list.length; index++) {
    const body = bodies.list[index];
    const motion = body.motion;
    setMatrices(matrix, body, stiffness, damping, mass);
    setCarriedTerms(matrix, motion, bodies);
    if (mass !== 0 && motion.model.size > BEAM_SIZE) addSwungMass(motion, mass, bodies);
    if (geometric !== 0)
      addGeometricTerms(matrix, body, isLagged ? body.committedForces : body.forces, geometric, bodies);
    // These are of the undeformed part. In the twist of one that is bent far they are so wrong that Newton diverges.
    if (!body.additions && gyroscopic * Math.sqrt(motion.spin.dot(motion.spin)) > SLOW_TURN * mass)
      addGyroscopicTerms(matrix, motion, gyroscopic, bodies);
    addFrameTerms(matrix, motion, bodies);
    addToSystem(values, matrix, motion, bodies.columns[index], bodies);
  }
}
