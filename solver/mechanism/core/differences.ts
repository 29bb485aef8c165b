import { copyQuaternion, identityQuaternion, turn } from '../../linalg/rotation';
import { vec3 } from '../../linalg/vector3';
import type { Frame } from './frame';

/** In radians, or in lengths of the feature: about the square root of round-off. */
export const NUDGE = 2e-8;

const kept = identityQuaternion();
const rotation = vec3();

/** Something whose forces on its DOFs can be worked out again after a frame has moved. */
export interface Differentiable {
  readonly forces: Float64Array;
  /** Overwrites `forces`, for the same loads in the present position. */
  recomputeForces(): void;
}

/** Adds `factor` times the change of the forces since `before` to one column of a square matrix. */
export function addDifference(
  matrix: Float64Array,
  column: number,
  subject: Differentiable,
  before: Float64Array,
  factor: number,
): void {
  subject.recomputeForces();
  const { forces } = subject;
  for (let i = 0; i < forces.length; i++) matrix[i * forces.length + column] += factor * (forces[i] - before[i]);
}

/**
 * The geometric stiffness by forward differences, for geometry whose second derivatives are not worth deriving. The
 * frames' DOFs are the first columns. `before` receives the forces as they stand, and the subject ends as it began.
 */
export function addDifferencedStiffness(
  matrix: Float64Array,
  frames: readonly Frame[],
  subject: Differentiable,
  before: Float64Array,
  featureLength: number,
  factor: number,
): void {
  subject.recomputeForces();
  before.set(subject.forces);
  const shift = NUDGE * featureLength;
  for (let index = 0; index < frames.length; index++) {
    const frame = frames[index];
    copyQuaternion(kept, frame.quaternion);
    for (let axis = 0; axis < 3; axis++) {
      const position = frame.position[axis];
      frame.position[axis] += shift;
      addDifference(matrix, 6 * index + axis, subject, before, factor / (frame.position[axis] - position));
      frame.position[axis] = position;
    }
    for (let axis = 0; axis < 3; axis++) {
      rotation.fill(0)[axis] = NUDGE;
      turn(frame.quaternion, kept, rotation);
      frame.updateRotation();
      addDifference(matrix, 6 * index + 3 + axis, subject, before, factor / NUDGE);
    }
    copyQuaternion(frame.quaternion, kept);
    frame.updateRotation();
  }
  subject.recomputeForces();
}
