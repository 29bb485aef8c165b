import { compose, copyQuaternion, identityQuaternion, toMatrix, type Quaternion } from '../../linalg/rotation';
import { add, copy, subtract, transform, transformBack, vec3, type Vec3 } from '../../linalg/vector3';
import type { StateStore } from './state-store';

export interface Pose {
  readonly position: Vec3;
  readonly quaternion: Quaternion;
}

const LOAD = 28;
const COMMITTED_LOAD = 40;

/** A point with axes, and its motion. All vectors are in global axes. */
export class Frame implements Pose {
  readonly position: Vec3;
  readonly quaternion: Quaternion;
  readonly rotation: Float64Array;
  readonly velocity: Vec3;
  readonly angularVelocity: Vec3;
  readonly acceleration: Vec3;
  readonly angularAcceleration: Vec3;

  /** The residual: inertia and internal forces, less applied ones. Whatever carries the frame must supply it. */
  readonly force: Vec3;
  readonly moment: Vec3;
  /** The share of both that comes from flexible bodies. */
  readonly elasticLoad: Float64Array;

  /** The coordinates on which its motion depends. */
  columns: readonly number[] = [];
  /** Six numbers for each column: the velocity and angular velocity it causes. Absent: the identity. */
  jacobian?: Float64Array;

  /** The arrays above, then the residual at the last commit. The kernels take a vector and its partner as one. */
  private readonly values: Float64Array;

  constructor(state: StateStore, pose?: Pose) {
    const values = (this.values = state.allocate(COMMITTED_LOAD + 6));
    let at = 0;
    const next = (count: number): Float64Array => values.subarray(at, (at += count));
    this.position = next(3);
    this.quaternion = next(4);
    this.rotation = next(9);
    this.velocity = next(3);
    this.angularVelocity = next(3);
    this.acceleration = next(3);
    this.angularAcceleration = next(3);
    this.force = next(3);
    this.moment = next(3);
    this.elasticLoad = next(6);
    if (pose) copy(this.position, pose.position);
    copyQuaternion(this.quaternion, pose?.quaternion ?? identityQuaternion());
    this.updateRotation();
  }

  updateRotation(): void {
    toMatrix(this.rotation, this.quaternion);
  }

  commitLoad(): void {
    const { values } = this;
    for (let k = 0; k < 6; k++) values[COMMITTED_LOAD + k] = values[LOAD + k];
  }

  /** Exchanges its residual with that of the last commit. */
  swapLoad(): void {
    const { values } = this;
    for (let k = 0; k < 6; k++) {
      const value = values[LOAD + k];
      values[LOAD + k] = values[COMMITTED_LOAD + k];
      values[COMMITTED_LOAD + k] = value;
    }
  }

  copyMotion({ values: from }: Frame): void {
    const { values } = this;
    for (let k = 0; k < LOAD; k++) values[k] = from[k];
  }
}

export function identityPose(): Pose {
  return { position: vec3(), quaternion: identityQuaternion() };
}

function matrixOf(pose: Pose): Float64Array {
  return toMatrix(new Float64Array(9), pose.quaternion);
}

/** The pose `inner`, given in the axes of `outer`, in the axes that `outer` is given in. */
export function composePoses(outer: Pose, inner: Pose): Pose {
  return {
    position: add(transform(vec3(), matrixOf(outer), inner.position), outer.position),
    quaternion: compose(identityQuaternion(), outer.quaternion, inner.quaternion),
  };
}

/** `pose` as seen from `from`. */
export function relativePose(from: Pose, pose: Pose): Pose {
  const offset = subtract(vec3(), pose.position, from.position);
  return {
    position: transformBack(offset, matrixOf(from), offset),
    quaternion: compose(identityQuaternion(), from.quaternion, pose.quaternion, -1),
  };
}
