import {
  compose,
  identityRotation,
  identityQuaternion,
  rotationVector,
  toMatrix,
  type Quaternion,
} from '../../linalg/rotation';
import { add, load, store, subtract, transform, transformBack, vec3, type Vec3 } from '../../linalg/vector3';
import type { Frame } from '../core/frame';
import type { StateStore } from '../core/state-store';
import { scratchMatrix, Stencil } from '../core/stencil';

/** Which derivative of the motion a correction applies to. */
export type Level = 'position' | 'velocity' | 'acceleration';

const turned = identityQuaternion();
const vector = vec3();
const local = new Float64Array(12);
const rows = new Float64Array(6);

/**
 * Holds two frames together, to close a loop that elimination cannot. Its six conditions are enforced by the method of
 * multipliers (Hestenes, "Multiplier and Gradient Methods", 1969), one update for each Newton correction. The penalty
 * only sets how fast they converge, and the matrix needs no rows for them.
 */
export class Weld {
  readonly stencil: Stencil;
  /** Conditions that others imply are left out. */
  readonly active: Float64Array;
  /** x, y, z, Rx, Ry, Rz of the first frame from the second, in the weld's axes. */
  readonly gap = new Float64Array(6);
  readonly multipliers: Float64Array;
  private readonly axes = identityRotation();
  /** For translations, then rotations. */
  private readonly penalty = new Float64Array(2);

  /** `orientation` gives the weld's axes in those of the second frame. */
  constructor(
    private readonly first: Frame,
    private readonly second: Frame,
    private readonly orientation: Quaternion,
    readonly owner: { id: string; name: string },
    store: StateStore,
  ) {
    this.stencil = new Stencil([first, second]);
    this.active = store.allocate(6).fill(1);
    this.multipliers = store.allocate(6);
  }

  private setGap(at: number, difference: Vec3): void {
    store(this.gap, at, transformBack(difference, this.axes, difference));
  }

  /** Measures the gap at a level, times `factor`. */
  measure(level: Level, factor = 1): void {
    const { first: a, second: b, gap } = this;
    toMatrix(this.axes, compose(turned, b.quaternion, this.orientation));
    if (level === 'position') {
      this.setGap(0, subtract(vector, a.position, b.position));
      this.setGap(3, rotationVector(vector, compose(turned, a.quaternion, b.quaternion, 1, -1)));
    } else if (level === 'velocity') {
      this.setGap(0, subtract(vector, a.velocity, b.velocity));
      this.setGap(3, subtract(vector, a.angularVelocity, b.angularVelocity));
    } else {
      this.setGap(0, subtract(vector, a.acceleration, b.acceleration));
      this.setGap(3, subtract(vector, a.angularAcceleration, b.angularAcceleration));
    }
    for (let k = 0; k < 6; k++) gap[k] *= factor;
  }

  /** The forces on its twelve DOFs from one value for each condition. Valid until the next call. */
  spread(values: Float64Array): Float64Array {
    for (let at = 0; at < 6; at += 3) {
      transform(vector, this.axes, load(vector, values, at));
      store(local, at, vector);
      store(local, 6 + at, vector, -1);
    }
    return local;
  }

  addResidual(): void {
    this.stencil.addResidual(this.spread(this.multipliers));
  }

  /** `energy` is the penalty on a unit rotation, or on a translation of `size`. */
  addPenalty(values: Float64Array, energy: number, size: number): void {
    const { axes, penalty } = this;
    penalty[0] = energy / size ** 2;
    penalty[1] = energy;
    const matrix = scratchMatrix(12);
    for (let row = 0; row < 6; row++) {
      const first = row < 3 ? 0 : 3;
      const stiffness = this.active[row] * penalty[first / 3];
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) {
          const entry = stiffness * axes[3 * i + row - first] * axes[3 * j + row - first];
          const at = 12 * (first + i) + first + j;
          matrix[at] += entry;
          matrix[at + 78] += entry;
          matrix[at + 6] -= entry;
          matrix[at + 72] -= entry;
        }
      }
    }
    this.stencil.addMatrix(values, matrix);
  }

  /** Adds the penalty's force on the gap to a residual. */
  addPenaltyForce(residual: Float64Array): void {
    for (let k = 0; k < 6; k++) rows[k] = this.active[k] * this.penalty[k < 3 ? 0 : 1] * this.gap[k];
    this.stencil.addToVector(residual, this.spread(rows));
  }

  /** Adds the penalty's force on the gap that a correction leaves to the multipliers; `share` of it is applied. */
  updateMultipliers(correction: Float64Array, share: number): void {
    this.stencil.gather(local, correction);
    for (let at = 0; at < 6; at += 3) {
      add(load(vector, local, at), load(rows, local, 6 + at), -1);
      transformBack(vector, this.axes, vector);
      for (let k = 0; k < 3; k++) {
        this.multipliers[at + k] += share * this.active[at + k] * this.penalty[at / 3] * (this.gap[at + k] + vector[k]);
      }
    }
  }
}
