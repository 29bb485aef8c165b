import type { Quaternion } from '../../linalg/rotation';
import { copy, transform, vec3, type Vec3 } from '../../linalg/vector3';
import type { Angles } from './angles';
import type { Variable } from './connector';

const [near, rates, accelerations] = [vec3(), vec3(), vec3()];

/** Keeps three variables equal to the angles of a relative orientation. */
export class AngleTracker {
  /** Turns a relative angular velocity into the rates of the angles. */
  readonly rateMatrix = new Float64Array(9);
  private readonly angles = vec3();

  constructor(
    private readonly kind: Angles,
    readonly variables: readonly Variable[],
  ) {}

  /** The angular velocity and acceleration are in the axes that the orientation is given in. */
  update(orientation: Quaternion, angularVelocity: Vec3, angularAcceleration: Vec3): void {
    const { kind, angles, variables, rateMatrix } = this;
    for (let k = 0; k < 3; k++) near[k] = variables[k].committedPosition;
    kind.extract(angles, orientation, near);
    kind.rateMatrix(rateMatrix, angles);
    transform(rates, rateMatrix, angularVelocity);
    kind.removeBias(copy(accelerations, angularAcceleration), angles, rates);
    transform(accelerations, rateMatrix, accelerations);
    for (let k = 0; k < 3; k++) {
      variables[k].position = angles[k];
      variables[k].velocity = rates[k];
      variables[k].acceleration = accelerations[k];
    }
  }
}
