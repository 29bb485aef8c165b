import {
  aboutAxis,
  compose,
  identityRotation,
  identityQuaternion,
  inverseTangent,
  rotationVector,
  toMatrix,
  turn,
  type Quaternion,
} from '../../linalg/rotation';
import { add, addCross, column, copy, dot, invert3, length, scale, set, vec3, type Vec3 } from '../../linalg/vector3';

const TURN = 2 * Math.PI;
/** Keeps the rates of Euler angles finite when the middle one lands on 90°. */
const LEAST_DETERMINANT = 1e-9;

const matrix = identityRotation();
const axes = new Float64Array(9);
const [first, second, third, candidate] = [vec3(), vec3(), vec3(), vec3()];

/** Three angles that describe an orientation, indexed by the axes x, y and z. */
export interface Angles {
  toQuaternion(angles: Vec3): Quaternion;
  /** Of all that give the orientation, those nearest to `near`, so that angles run on past a full turn. */
  extract(out: Vec3, orientation: Quaternion, near: Vec3): void;
  /** The matrix that turns an angular velocity into the rates of the angles. */
  rateMatrix(out: Float64Array, angles: Vec3): void;
  /** Takes from an angular acceleration the part that is there when the rates are constant. */
  removeBias(acceleration: Vec3, angles: Vec3, rates: Vec3): void;
}

function nearest(angle: number, to: number): number {
  return angle + TURN * Math.round((to - angle) / TURN);
}

export const ROTATION_VECTOR: Angles = {
  toQuaternion: (angles) => turn(identityQuaternion(), identityQuaternion(), angles),
  extract(out, orientation, near) {
    const angle = length(rotationVector(out, orientation));
    if (angle > 1e-9) scale(out, out, nearest(angle, dot(out, near) / angle) / angle);
    else if (length(near) > Math.PI) scale(out, near, nearest(0, length(near)) / length(near));
  },
  rateMatrix: (out, angles) => inverseTangent(out, 0, angles),
  removeBias(acceleration, θ, rates) {
    // The rate of T = I + a[θ] + b[θ]², applied to the rates.
    const angle = Math.max(length(θ), 1e-2);
    const [a, b] = [(1 - Math.cos(angle)) / angle ** 2, (angle - Math.sin(angle)) / angle ** 3];
    const growth = dot(θ, rates) / angle ** 2;
    addCross(set(first, 0, 0, 0), θ, rates);
    add(acceleration, first, -growth * (Math.sin(angle) / angle - 2 * a));
    addCross(addCross(acceleration, θ, first, -growth * (a - 3 * b)), rates, first, -b);
  },
};

/** Rotations about follower axes, in the given order of axes. */
export class EulerAngles implements Angles {
  constructor(private readonly order: readonly number[]) {}

  toQuaternion(angles: Vec3): Quaternion {
    return this.order.reduce(
      (q, axis) => compose(q, q, aboutAxis(identityQuaternion(), axis, angles[axis])),
      identityQuaternion(),
    );
  }

  private get parity(): number {
    return (this.order[0] + 1) % 3 === this.order[1] ? 1 : -1;
  }

  extract(out: Vec3, orientation: Quaternion, near: Vec3): void {
    const i = this.order[0],
      j = this.order[1],
      k = this.order[2];
    const { parity } = this;
    const r = toMatrix(matrix, orientation);
    const cosine = Math.sqrt(r[3 * j + k] ** 2 + r[3 * k + k] ** 2);
    const middle = Math.atan2(parity * r[3 * i + k], cosine);
    const outer = cosine > 1e-7 ? Math.atan2(-parity * r[3 * j + k], r[3 * k + k]) : near[i];
    const c = Math.cos(outer),
      s = parity * Math.sin(outer);
    const inner = Math.atan2(parity * (c * r[3 * j + i] + s * r[3 * k + i]), c * r[3 * j + j] + s * r[3 * k + j]);
    let excess = 0;
    for (let axis = 0; axis < 3; axis++) {
      const angle = axis === i ? outer : axis === j ? middle : inner;
      out[axis] = nearest(angle, near[axis]);
      candidate[axis] = nearest(axis === j ? Math.PI - angle : Math.PI + angle, near[axis]);
      excess += (out[axis] - near[axis]) ** 2 - (candidate[axis] - near[axis]) ** 2;
    }
    if (excess > 0) copy(out, candidate);
  }

  /** Column a of `axes` is the axis about which angle a turns. */
  private setAxes(angles: Vec3): void {
    const i = this.order[0],
      j = this.order[1],
      k = this.order[2];
    const c = Math.cos(angles[i]),
      s = this.parity * Math.sin(angles[i]);
    axes[4 * i] = 1;
    axes[3 * j + i] = axes[3 * k + i] = axes[3 * i + j] = 0;
    axes[4 * j] = c;
    axes[3 * k + j] = s;
    axes[3 * i + k] = this.parity * Math.sin(angles[j]);
    axes[3 * j + k] = -s * Math.cos(angles[j]);
    axes[4 * k] = c * Math.cos(angles[j]);
  }

  rateMatrix(out: Float64Array, angles: Vec3): void {
    this.setAxes(angles);
    invert3(out, axes, LEAST_DETERMINANT);
  }

  removeBias(acceleration: Vec3, angles: Vec3, rates: Vec3): void {
    const i = this.order[0],
      j = this.order[1],
      k = this.order[2];
    this.setAxes(angles);
    scale(first, column(first, axes, i), rates[i]);
    scale(second, column(second, axes, j), rates[j]);
    scale(third, column(third, axes, k), rates[k]);
    addCross(acceleration, first, second, -1);
    addCross(acceleration, add(first, second), third, -1);
  }
}

export const EULER_ZYX = new EulerAngles([2, 1, 0]);
