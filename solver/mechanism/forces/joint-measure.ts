import { identityQuaternion, turn, type Quaternion } from '../../linalg/rotation';
import { load, vec3 } from '../../linalg/vector3';
import type { Coordinates, Freedom, Spin } from '../core/coordinates';
import { addDifference, NUDGE, type Differentiable } from '../core/differences';
import { Stencil } from '../core/stencil';
import type { AngleTracker } from './angle-tracker';
import { spreadLoads, type Measure, type Variable } from './connector';

/** A joint's three rotations, when an orientation holds them. They are its last three freedoms. */
export interface Sphere {
  spin: Spin;
  angles: AngleTracker;
}

const [velocity, acceleration, nudge] = [vec3(), vec3(), vec3()];
const nudged = identityQuaternion();
const before = new Float64Array(6);

/** Variables that are fixed combinations of freedoms: a joint's DOFs, or the play in a transmission. */
export class FreedomMeasure implements Measure, Differentiable {
  readonly stencil: Stencil;
  readonly isActive = true;
  readonly forces: Float64Array;
  private orientation?: Quaternion;

  /**
   * `gradient` holds the combinations. Where the variables of `sphere.angles` are among `variables`, they replace the
   * combinations of its three freedoms.
   */
  constructor(
    readonly variables: readonly Variable[],
    private readonly freedoms: readonly Freedom[],
    readonly gradient: Float64Array,
    private readonly coordinates: Coordinates,
    private readonly sphere?: Sphere,
  ) {
    this.stencil = new Stencil([], freedoms);
    this.forces = new Float64Array(freedoms.length);
    this.orientation = sphere?.spin.current;
  }

  private get actsOnAngles(): boolean {
    return this.sphere?.angles.variables[2] === this.variables[this.variables.length - 1];
  }

  update(): void {
    const { variables, freedoms, gradient, coordinates } = this;
    const count = variables.length - (this.actsOnAngles ? 3 : 0);
    for (let k = 0; k < count; k++) {
      const variable = variables[k];
      variable.position = variable.velocity = variable.acceleration = 0;
      for (let j = 0; j < freedoms.length; j++) {
        const { coordinate, factor, offset } = freedoms[j];
        const share = gradient[k * freedoms.length + j];
        variable.position += share * (offset + factor * coordinates.position[coordinate]);
        variable.velocity += share * factor * coordinates.velocity[coordinate];
        variable.acceleration += share * factor * coordinates.acceleration[coordinate];
      }
    }
    this.updateAngles();
  }

  private updateAngles(): void {
    const { sphere, orientation, coordinates, gradient } = this;
    if (!sphere || !orientation) return;
    const { spin, angles } = sphere;
    angles.update(
      orientation,
      load(velocity, coordinates.velocity, spin.first),
      load(acceleration, coordinates.acceleration, spin.first),
    );
    if (!this.actsOnAngles) return;
    const n = this.freedoms.length;
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) gradient[(n - 3 + i) * n + n - 3 + j] = angles.rateMatrix[3 * i + j];
  }

  commit(): void {
    if (this.sphere) for (const variable of this.sphere.angles.variables) variable.commit();
  }

  recomputeForces(): void {
    this.updateAngles();
    spreadLoads(this.forces, this);
  }

  addGeometricStiffness(matrix: Float64Array, factor: number): void {
    if (!this.sphere || !this.actsOnAngles) return;
    const { current } = this.sphere.spin;
    before.set(spreadLoads(this.forces, this));
    for (let k = 0; k < 3; k++) {
      nudge.fill(0)[k] = NUDGE;
      this.orientation = turn(nudged, current, nudge);
      addDifference(matrix, this.freedoms.length - 3 + k, this, before, factor / NUDGE);
    }
    this.orientation = current;
    this.updateAngles();
  }
}
