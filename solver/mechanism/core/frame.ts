import {
  compose,
  copyQuaternion,
  identityMatrix,
  identityQuaternion,
  toMatrix,
  type Quaternion,
} from '../../linalg/rotation';
import { add, copy, store, subtract, transform, transformBack, vec3, type Vec3 } from '../../linalg/vector3';
import type { StateStore } from './state-store';

export interface Pose {
  readonly position: Vec3;
  readonly quaternion: Quaternion;
}

/** A point with axes, and its motion. All vectors are in global axes. */
export class Frame implements Pose {
  readonly position: Vec3;
  readonly quaternion: Quaternion;
  readonly rotation = identityMatrix();
  readonly velocity = vec3();
  readonly angularVelocity = vec3();
  readonly acceleration = vec3();
  readonly angularAcceleration = vec3();

  /** The residual: inertia and internal forces, less applied ones. Whatever carries the frame must supply it. */
  readonly force = vec3();
  readonly moment = vec3();

  /** The coordinates on which its motion depends. */
  columns: readonly number[] = [];
  /** Six numbers for each column: the velocity and angular velocity it causes. Absent: the identity. */
  jacobian?: Float64Array;

  private readonly committedLoad: Float64Array;

  constructor(state: StateStore, pose?: Pose) {
    this.committedLoad = state.allocate(6);
    this.position = state.allocate(3, pose?.position);
    this.quaternion = state.allocate(4, pose?.quaternion ?? identityQuaternion());
    this.updateRotation();
  }

  updateRotation(): void {
    toMatrix(this.rotation, this.quaternion);
  }

  commitLoad(): void {
    store(this.committedLoad, 0, this.force);
    store(this.committedLoad, 3, this.moment);
  }

  /** Exchanges its residual with that of the last commit. */
  swapLoad(): void {
    const { committedLoad } = this;
    for (let k = 0; k < 6; k++) {
      const vector = k < 3 ? this.force : this.moment;
      const value = vector[k % 3];
      vector[k % 3] = committedLoad[k];
      committedLoad[k] = value;
    }
  }

  copyMotion(from: Frame): void {
    copy(this.position, from.position);
    copyQuaternion(this.quaternion, from.quaternion);
    this.updateRotation();
    copy(this.velocity, from.velocity);
    copy(this.angularVelocity, from.angularVelocity);
    copy(this.acceleration, from.acceleration);
    copy(this.angularAcceleration, from.angularAcceleration);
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
