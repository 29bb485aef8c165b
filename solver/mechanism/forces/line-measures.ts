import { compose, identityQuaternion, toMatrix } from '../../linalg/rotation';
import {
  addCross,
  dot,
  length,
  load,
  scale,
  store,
  subtract,
  transform,
  transformBack,
  vec3,
} from '../../linalg/vector3';
import { addDifferencedStiffness, type Differentiable } from '../core/differences';
import type { Frame } from '../core/frame';
import { Stencil } from '../core/stencil';
import { AngleTracker } from './angle-tracker';
import { ROTATION_VECTOR } from './angles';
import { spreadLoads, type Measure, type Variable } from './connector';

const [a, b] = [vec3(), vec3()];
const relative = identityQuaternion();
const before = new Float64Array(12);

/** The distance between two frames. */
export class AxialMeasure implements Measure {
  readonly stencil: Stencil;
  readonly gradient = new Float64Array(12);
  readonly isActive = true;
  private readonly direction = vec3([1, 0, 0]);

  constructor(
    readonly variables: readonly [Variable],
    private readonly start: Frame,
    private readonly end: Frame,
  ) {
    this.stencil = new Stencil([start, end]);
  }

  update(): void {
    const { start, end, direction } = this;
    const variable = this.variables[0];
    const distance = length(subtract(a, end.position, start.position));
    if (distance > 0) scale(direction, a, 1 / distance);
    variable.position = distance;
    variable.velocity = dot(direction, subtract(b, end.velocity, start.velocity));
    store(this.gradient, 0, direction, -1);
    store(this.gradient, 6, direction);
  }

  /** Fedem Theory Guide, (5.3). */
  addGeometricStiffness(matrix: Float64Array, factor: number): void {
    const { direction } = this;
    const { load: force, position, stiffness } = this.variables[0];
    const across = factor * (position > 0 ? force / position : stiffness);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const entry = across * (+(i === j) - direction[i] * direction[j]);
        matrix[12 * i + j] += entry;
        matrix[12 * i + j + 78] += entry;
        matrix[12 * i + j + 6] -= entry;
        matrix[12 * i + j + 72] -= entry;
      }
    }
  }
}

/**
 * The offset of one frame from another along the global axes, and the rotation between them since they were modelled
 * (Fedem Theory Guide, 5.1.3). The rotation is a vector in the global axes, as the first frame has carried them along.
 */
export class GlobalMeasure implements Measure, Differentiable {
  readonly stencil: Stencil;
  readonly gradient = new Float64Array(72);
  readonly forces = new Float64Array(12);
  readonly isActive = true;
  private readonly angles: AngleTracker;
  private readonly modelled: Float64Array[];
  private readonly carried = identityQuaternion();
  private readonly carriedAxes = new Float64Array(9);

  constructor(
    readonly variables: readonly Variable[],
    private readonly start: Frame,
    private readonly end: Frame,
  ) {
    this.stencil = new Stencil([start, end]);
    this.angles = new AngleTracker(ROTATION_VECTOR, variables.slice(3));
    this.modelled = [start.quaternion.slice(), end.quaternion.slice()];
    for (let k = 0; k < 3; k++) {
      this.gradient[13 * k] = -1;
      this.gradient[13 * k + 6] = 1;
    }
  }

  update(): void {
    const { start, end, variables, carried, carriedAxes: axes, gradient } = this;
    for (let k = 0; k < 3; k++) {
      variables[k].position = end.position[k] - start.position[k];
      variables[k].velocity = end.velocity[k] - start.velocity[k];
      variables[k].acceleration = end.acceleration[k] - start.acceleration[k];
    }
    toMatrix(axes, compose(carried, start.quaternion, this.modelled[0], 1, -1));
    compose(relative, carried, compose(relative, end.quaternion, this.modelled[1], 1, -1), -1);
    subtract(a, end.angularVelocity, start.angularVelocity);
    addCross(subtract(b, end.angularAcceleration, start.angularAcceleration), start.angularVelocity, a, -1);
    this.angles.update(relative, transformBack(a, axes, a), transformBack(b, axes, b));
    for (let k = 0; k < 3; k++) {
      transform(a, axes, load(a, this.angles.rateMatrix, 3 * k));
      store(gradient, 12 * (3 + k) + 3, a, -1);
      store(gradient, 12 * (3 + k) + 9, a);
    }
  }

  recomputeForces(): void {
    this.update();
    spreadLoads(this.forces, this);
  }

  addGeometricStiffness(matrix: Float64Array, factor: number): void {
    addDifferencedStiffness(matrix, this.stencil.frames, this, before, this.variables[0].scale, factor);
  }
}
