import type { Step } from './element';
import type { StateStore } from './state-store';

/**
 * Differentiates values by the integrator's own rule. The rate of a deformation found so is exactly zero in rigid
 * motion, while one found from the velocities of the triads is not, and would make structural damping brake a rotor.
 */
export class RateHistory {
  readonly rate: Float64Array;
  /** The values at the last commit. */
  readonly committed: Float64Array;
  private readonly committedRate: Float64Array;
  private readonly committedAcceleration: Float64Array;

  constructor(store: StateStore, size: number) {
    this.rate = new Float64Array(size);
    this.committed = store.allocate(size);
    this.committedRate = store.allocate(size);
    this.committedAcceleration = store.allocate(size);
  }

  /** Updates `rate`. `instantaneous` is used where there is no step to differentiate over. */
  update(values: Float64Array, step: Step, instantaneous?: Float64Array): Float64Array {
    const { rate, committed, committedRate, committedAcceleration } = this;
    if (step.kind === 'dynamic') {
      const { beta, gamma, size } = step;
      const onChange = gamma / (beta * size);
      const onRate = 1 - gamma / beta;
      const onAcceleration = size * (1 - gamma / (2 * beta));
      for (let i = 0; i < rate.length; i++) {
        rate[i] =
          onChange * (values[i] - committed[i]) + onRate * committedRate[i] + onAcceleration * committedAcceleration[i];
      }
    } else if (step.kind === 'static') rate.fill(0);
    else rate.set(step.kind === 'linear' && instantaneous ? instantaneous : committedRate);
    return rate;
  }

  commit(values: Float64Array, step: Step): void {
    const { rate, committed, committedRate, committedAcceleration: acceleration } = this;
    if (step.kind === 'dynamic') {
      const { gamma, size } = step;
      for (let i = 0; i < rate.length; i++) {
        acceleration[i] = ((rate[i] - committedRate[i]) / size - (1 - gamma) * acceleration[i]) / gamma;
      }
    } else if (step.kind !== 'jump') acceleration.fill(0);
    committed.set(values);
    committedRate.set(rate);
  }
}
