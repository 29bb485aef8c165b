// The loops over all orientations, frames and results.

import { List, Reals } from '../../../linalg/kernels/assembly/arrays';
import { Coordinates, Frame, Root } from './records';
import { compose, inverseTangent, toMatrix, turn } from './rotation';
import { assign, clear } from './vectors';

const turned = changetype<Reals>(memory.data(24, 16));
const since = changetype<Reals>(memory.data(32, 16));
const tangent = changetype<Reals>(memory.data(72, 16));

function copyQuaternion(out: Reals, q: Reals): void {
  out.copy(q)[3] = q[3];
}

export function applyIncrements(coordinates: Coordinates): void {
  const position = coordinates.position,
    committed = coordinates.committedPosition,
    increment = coordinates.increment,
    spins = coordinates.spins;
  for (let i = 0, count = coordinates.count; i < count; i++) position[i] = committed[i] + increment[i];
  for (let index = 0; index < spins.length; index++) {
    const spin = spins[index];
    const axes = spin.axes;
    const angles = increment.from(spin.first);
    turn(spin.current, spin.committed, axes ? turned.transform(axes, angles) : angles);
  }
}

export function toIncrementChange(coordinates: Coordinates, correction: Reals): void {
  const spins = coordinates.spins;
  for (let index = 0; index < spins.length; index++) {
    const change = correction.from(spins[index].first);
    inverseTangent(tangent, coordinates.increment.from(spins[index].first));
    change.transform(tangent, change);
  }
}

export function commitSpins(coordinates: Coordinates): void {
  const spins = coordinates.spins;
  for (let index = 0; index < spins.length; index++) copyQuaternion(spins[index].committed, spins[index].current);
}

function transformSix(out: Reals, axes: Reals, x: Reals): void {
  out.transform(axes, x).from(3).transform(axes, x.from(3));
}

export function placeRoots(roots: List<Root>, coordinates: Coordinates): void {
  for (let index = 0; index < roots.length; index++) {
    const root = roots[index];
    const frame = root.frame,
      axes = root.axes;
    const travel = coordinates.position.from(root.first),
      velocity = coordinates.velocity.from(root.first),
      acceleration = coordinates.acceleration.from(root.first);
    frame.position.sum(axes ? turned.transform(axes, travel) : travel, root.origin);
    copyQuaternion(frame.quaternion, root.orientation);
    toMatrix(frame.rotation, root.orientation);
    if (axes) {
      transformSix(frame.velocity, axes, velocity);
      transformSix(frame.acceleration, axes, acceleration);
    } else {
      assign(frame.velocity, velocity, 6);
      assign(frame.acceleration, acceleration, 6);
    }
  }
}

export function transmitRoots(roots: List<Root>, coordinates: Coordinates): void {
  for (let index = 0; index < roots.length; index++) {
    const root = roots[index];
    const load = root.frame.load,
      axes = root.axes,
      residual = coordinates.residual.from(root.first);
    if (axes) residual.transformBack(axes, load).from(3).transformBack(axes, load.from(3));
    else residual.copy(load).from(3).copy(load.from(3));
  }
}

export function rememberOrientations(roots: List<Root>): void {
  for (let index = 0; index < roots.length; index++) copyQuaternion(roots[index].factoredAt, roots[index].orientation);
}

/** Turns each root's six entries as it has turned since then, or back if `sign` is -1. */
export function turnWithRoots(roots: List<Root>, vector: Reals, sign: f64): void {
  for (let index = 0; index < roots.length; index++) {
    const root = roots[index];
    compose(since, root.orientation, root.factoredAt, 1, -1);
    since[0] *= sign;
    toMatrix(tangent, since);
    transformSix(vector.from(root.first), tangent, vector.from(root.first));
  }
}

export function clearLoads(frames: List<Frame>, coordinates: Coordinates): void {
  clearAll(coordinates.residual, coordinates.count);
  for (let index = 0; index < frames.length; index++) {
    clear(frames[index].load, 6);
    clear(frames[index].elasticLoad, 6);
  }
}

/** Sets one entry of each array to zero. */
export function clearEach(arrays: List<Reals>, entry: i32): void {
  for (let index = 0; index < arrays.length; index++) arrays[index][entry] = 0;
}

export function sumEach(arrays: List<Reals>, entry: i32): f64 {
  let sum = 0.0;
  for (let index = 0; index < arrays.length; index++) sum += arrays[index][entry];
  return sum;
}

/** Copies the first number of each source, in order. */
export function gather(row: Reals, sources: List<Reals>): void {
  for (let index = 0, count = sources.length; index < count; index++) row[index] = sources[index][0];
}

/** JavaScript fills and copies shared memory a word at a time. */
export function clearAll(out: Reals, count: i32): void {
  const whole = count - (count % 6);
  clear(out, whole);
  for (let i = whole; i < count; i++) out[i] = 0;
}

export function copyAll(out: Reals, from: Reals, count: i32): void {
  const whole = count - (count % 6);
  assign(out, from, whole);
  for (let i = whole; i < count; i++) out[i] = from[i];
}
