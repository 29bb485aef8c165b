import { aboutAxis, compose, identityQuaternion } from '../../linalg/rotation';
import {
  add,
  addCross,
  column,
  cross,
  dot,
  load,
  scale,
  set,
  store,
  subtract,
  transform,
  vec3,
} from '../../linalg/vector3';
import type { Coordinates, Freedom, Spin } from '../core/coordinates';
import { identityPose, relativePose, type Frame, type Pose } from '../core/frame';
import { scratchMatrix, Stencil } from '../core/stencil';
import { Dependence, type Link } from './link';

/** One elementary motion, in the axes that the motion before it left. A sign of -1 runs it backward. */
export type Motion =
  | { type: 'offset'; pose: Pose }
  | { type: 'slide' | 'turn'; axis: number; freedom: Freedom; sign: number }
  | { type: 'sphere'; spin: Spin; freedoms: Freedom[]; sign: number };

/** The motions that lead from the end of a chain back to its start. */
export function reversed(motions: readonly Motion[]): Motion[] {
  return motions
    .toReversed()
    .map((motion) =>
      motion.type === 'offset'
        ? { type: 'offset', pose: relativePose(motion.pose, identityPose()) }
        : { ...motion, sign: -motion.sign },
    );
}

export function freedomsOf(motion: Motion): Freedom[] {
  if (motion.type === 'offset') return [];
  return motion.type === 'sphere' ? motion.freedoms : [motion.freedom];
}

const arm = vec3();
const axis = vec3();
const swing = vec3();
const step = identityQuaternion();
const [vi, ωi, vj, ωj] = [vec3(), vec3(), vec3(), vec3()];

/** Places a frame by a chain of motions from a base frame (Fedem Theory Guide, (6.1)-(6.6)). */
export class ChainLink implements Link {
  readonly stencil: Stencil;
  private readonly dependence: Dependence;
  /** For each local column, the last column that is not downstream of it: those up to there carry its axis along. */
  private readonly carriedUpTo: number[] = [-1, -1, -1, -1, -1, -1];
  private nextColumn = 0;

  constructor(
    readonly end: Frame,
    private readonly base: Frame,
    private readonly motions: readonly Motion[],
    private readonly coordinates: Coordinates,
  ) {
    const freedoms = motions.flatMap(freedomsOf);
    this.dependence = new Dependence(end, [base], freedoms, coordinates);
    this.stencil = new Stencil([base], freedoms);
    for (const motion of motions) {
      const first = this.carriedUpTo.length;
      // A sphere's axes are fixed on its base side, which lies downstream when it runs backward.
      const last = motion.type === 'sphere' && motion.sign < 0 ? first + 2 : first - 1;
      this.carriedUpTo.push(...freedomsOf(motion).map(() => last));
    }
    for (let k = 0; k < 6; k++) this.dependence.local[7 * k] = 1;
  }

  updateMotion(): void {
    const { end } = this;
    const { local } = this.dependence;
    end.copyMotion(this.base);
    for (let at = 18; at < 36; at += 6) local[at] = local[at + 1] = local[at + 2] = 0;
    this.nextColumn = 6;
    for (const motion of this.motions) {
      if (motion.type === 'offset') {
        this.shift(transform(arm, end.rotation, motion.pose.position));
        compose(end.quaternion, end.quaternion, motion.pose.quaternion);
        end.updateRotation();
      } else if (motion.type === 'sphere') this.sphere(motion);
      else if (motion.type === 'slide') this.slide(motion);
      else this.turn(motion);
    }
  }

  /** Moves to another point of the same rigid body. */
  private shift(by: Float64Array): void {
    const { position, velocity, acceleration, angularVelocity, angularAcceleration } = this.end;
    const { local } = this.dependence;
    add(position, by);
    add(velocity, cross(swing, angularVelocity, by));
    addCross(addCross(acceleration, angularAcceleration, by), angularVelocity, swing);
    for (let at = 18; at < 6 * this.nextColumn; at += 6) {
      store(local, at, addCross(load(vi, local, at), load(ωi, local, at + 3), by));
    }
  }

  private slide({ axis: index, freedom, sign }: Motion & { type: 'slide' | 'turn' }): void {
    const { end } = this;
    const { position, velocity, acceleration } = this.coordinates;
    const { coordinate, factor, offset } = freedom;
    scale(axis, column(axis, end.rotation, index), sign);
    this.shift(scale(arm, axis, offset + factor * position[coordinate]));
    add(end.velocity, axis, factor * velocity[coordinate]);
    add(end.acceleration, axis, factor * acceleration[coordinate]);
    addCross(end.acceleration, end.angularVelocity, axis, 2 * factor * velocity[coordinate]);
    store(this.dependence.local, 6 * this.nextColumn++, axis);
  }

  /** Adds the rates of a rotation about `axis`, and its column. `before` is the angular velocity that carries the axis. */
  private addRotationRates({ coordinate, factor }: Freedom, before: Float64Array): void {
    const { end } = this;
    const { local } = this.dependence;
    const rate = factor * this.coordinates.velocity[coordinate];
    addCross(end.angularAcceleration, before, axis, rate);
    add(end.angularAcceleration, axis, factor * this.coordinates.acceleration[coordinate]);
    add(end.angularVelocity, axis, rate);
    store(local, 6 * this.nextColumn, set(arm, 0, 0, 0));
    store(local, 6 * this.nextColumn++ + 3, axis);
  }

  private turn({ axis: index, freedom, sign }: Motion & { type: 'slide' | 'turn' }): void {
    const { end } = this;
    scale(axis, column(axis, end.rotation, index), sign);
    this.addRotationRates(freedom, end.angularVelocity);
    const angle = freedom.offset + freedom.factor * this.coordinates.position[freedom.coordinate];
    compose(end.quaternion, end.quaternion, aboutAxis(step, index, sign * angle));
    end.updateRotation();
  }

  private sphere({ spin, freedoms, sign }: Motion & { type: 'sphere' }): void {
    const { end } = this;
    compose(end.quaternion, end.quaternion, spin.current, 1, sign);
    if (sign < 0) end.updateRotation();
    swing.set(end.angularVelocity);
    for (let k = 0; k < 3; k++) {
      scale(axis, column(axis, end.rotation, k), sign);
      this.addRotationRates(freedoms[k], swing);
    }
    end.updateRotation();
  }

  transmit(): void {
    this.dependence.transmit();
  }

  addTangent(values: Float64Array, geometric: number): void {
    this.dependence.updateJacobian();
    if (geometric === 0) return;
    const { local } = this.dependence;
    const { force, moment } = this.end;
    const { size } = this.stencil;
    const matrix = scratchMatrix(size);
    // Column j is a screw. An upstream motion i turns it; a downstream one moves the point at which it is measured.
    for (let j = 3; j < size; j++) {
      load(vj, local, 6 * j);
      load(ωj, local, 6 * j + 3);
      addCross(cross(swing, vj, force), ωj, moment);
      cross(arm, force, ωj);
      for (let i = 3; i < size; i++) {
        const carries = i <= this.carriedUpTo[j];
        matrix[j * size + i] =
          geometric * (carries ? dot(load(ωi, local, 6 * i + 3), swing) : dot(load(vi, local, 6 * i), arm));
      }
    }
    this.stencil.addMatrix(values, matrix);
  }
}

/** Moves a load, given about `from`, so that it is given about `to`: only its moment changes. */
export function shiftMoment(moment: Float64Array, force: Float64Array, from: Float64Array, to: Float64Array): void {
  addCross(moment, subtract(arm, from, to), force);
}
