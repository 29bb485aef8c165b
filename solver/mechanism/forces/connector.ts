import type { Element, Step, TangentFactors } from '../core/element';
import type { StateStore } from '../core/state-store';
import { scratchMatrix, type Stencil } from '../core/stencil';

/** A length or an angle on which force laws act. */
export class Variable {
  position = 0;
  velocity = 0;
  acceleration = 0;
  /** The sum of its laws' forces, positive when they resist growth, and the slopes of that sum. */
  load = 0;
  stiffness = 0;
  damping = 0;
  private readonly history: Float64Array;

  /** `scale` is a large change of it: 1 for an angle, the size of the model for a length. */
  constructor(
    store: StateStore,
    readonly scale: number,
  ) {
    this.history = store.allocate(3);
  }

  /** At the last commit. */
  get committedPosition(): number {
    return this.history[0];
  }

  /** Since the last commit. */
  get travel(): number {
    return this.position - this.history[0];
  }

  /** Sets the position of a variable that is known only by its velocity, or at rest by its `travel`. */
  integrate(step: Step, travel: number): void {
    this.position =
      this.history[0] + (step.kind === 'dynamic' ? (step.size * (this.velocity + this.history[1])) / 2 : travel);
  }

  commit(): void {
    this.history[0] = this.position;
    this.history[1] = this.velocity;
    this.history[2] = this.load;
  }

  /** Exchanges its load with that of the last commit. */
  swapLoad(): void {
    const { load } = this;
    this.load = this.history[2];
    this.history[2] = load;
  }
}

/** Finds variables from the frames and freedoms. */
export interface Measure {
  readonly variables: readonly Variable[];
  /** Where the variables are at present. */
  readonly stencil: Stencil;
  /** A row for each variable: its derivative by each DOF of the stencil. */
  readonly gradient: Float64Array;
  /** False while a contact is out of reach: its laws then give no force. */
  readonly isActive: boolean;
  update(step: Step): void;
  /** Commits any variables that it keeps besides. */
  commit?(): void;
  /** Adds `factor` times the variables' loads times their second derivatives. */
  addGeometricStiffness(matrix: Float64Array, factor: number): void;
}

/** A force on one or more variables. */
export interface ForceLaw {
  /** Adds to the variables' loads and slopes. */
  apply(step: Step, isActive: boolean): void;
  commit(step: Step): void;
  /** Slopes between different variables: adds them to a square matrix on the measure's variables. */
  addCoupling?(slopes: Float64Array, factor: number): void;
}

/** forces = gradientᵀ · loads. */
export function spreadLoads(forces: Float64Array, { variables, gradient }: Measure): Float64Array {
  const n = forces.length;
  forces.fill(0);
  for (let k = 0; k < variables.length; k++) {
    const { load } = variables[k];
    if (load !== 0) for (let i = 0; i < n; i++) forces[i] += load * gradient[k * n + i];
  }
  return forces;
}

/** Springs, dampers, friction and loads, acting through one measure. */
export class Connector implements Element {
  readonly laws: ForceLaw[] = [];
  /** On the DOFs of the measure's stencil. */
  readonly forces: Float64Array;
  private readonly slopes: Float64Array;

  constructor(readonly measure: Measure) {
    this.forces = new Float64Array(measure.stencil.size);
    this.slopes = new Float64Array(measure.variables.length ** 2);
  }

  updateMotion(step: Step): void {
    this.measure.update(step);
  }

  addResidual(step: Step): void {
    const { measure, laws } = this;
    if (laws.length === 0) return;
    for (const variable of measure.variables) variable.load = variable.stiffness = variable.damping = 0;
    for (const law of laws) law.apply(step, measure.isActive);
    measure.stencil.addResidual(spreadLoads(this.forces, measure));
  }

  addTangent(values: Float64Array, factors: TangentFactors): void {
    const { measure, slopes } = this;
    if (this.laws.length === 0 || !measure.isActive) return;
    const { variables, gradient, stencil } = measure;
    const count = variables.length;
    const n = stencil.size;
    slopes.fill(0);
    for (let k = 0; k < count; k++) {
      slopes[k * (count + 1)] = factors.stiffness * variables[k].stiffness + factors.damping * variables[k].damping;
    }
    for (const law of this.laws) law.addCoupling?.(slopes, factors.stiffness);

    const matrix = scratchMatrix(n);
    for (let at = 0; at < slopes.length; at++) {
      if (slopes[at] === 0) continue;
      const row = Math.floor(at / count) * n;
      const column = (at % count) * n;
      for (let i = 0; i < n; i++) {
        const left = slopes[at] * gradient[row + i];
        if (left !== 0) for (let j = 0; j < n; j++) matrix[i * n + j] += left * gradient[column + j];
      }
    }
    if (factors.isLagged) for (const variable of variables) variable.swapLoad();
    if (factors.geometric !== 0) measure.addGeometricStiffness(matrix, factors.geometric);
    if (factors.isLagged) for (const variable of variables) variable.swapLoad();
    stencil.addMatrix(values, matrix);
  }

  commit(step: Step): void {
    for (const law of this.laws) law.commit(step);
    for (const variable of this.measure.variables) variable.commit();
    this.measure.commit?.();
  }
}

/** A force whose work is summed by the trapezoidal rule. */
export class WorkingForce {
  value = 0;
  private readonly committed: Float64Array;

  constructor(store: StateStore) {
    this.committed = store.allocate(1);
  }

  get previous(): number {
    return this.committed[0];
  }

  /** Accepts the present value, and returns its mean over the step. */
  commit(): number {
    const mean = (this.value + this.committed[0]) / 2;
    this.committed[0] = this.value;
    return mean;
  }
}
