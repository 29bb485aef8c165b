import type { Step } from './element';
import type { StateStore } from './state-store';

/**
 * The rate is a sum of multiples of the change since the last commit, the rate and the acceleration then, and the
 * instantaneous rate. The next acceleration is a sum of multiples of the change of the rate, and the last acceleration.
 */
const [ON_CHANGE, ON_RATE, ON_ACCELERATION, ON_INSTANTANEOUS, BY_RATE_CHANGE, BY_ACCELERATION] = [0, 1, 2, 3, 4, 5];
export const RATE_RULE_SIZE = 6;

/** The instantaneous rate is used where there is no step to differentiate over. */
export function setRateRule(rule: Float64Array, { kind, beta, gamma, size }: Step): Float64Array {
  const isDynamic = kind === 'dynamic';
  rule[ON_CHANGE] = isDynamic ? gamma / (beta * size) : 0;
  rule[ON_RATE] = isDynamic ? 1 - gamma / beta : +(kind === 'jump');
  rule[ON_ACCELERATION] = isDynamic ? size * (1 - gamma / (2 * beta)) : 0;
  rule[ON_INSTANTANEOUS] = +(kind === 'linear');
  rule[BY_RATE_CHANGE] = isDynamic ? 1 / (size * gamma) : 0;
  rule[BY_ACCELERATION] = isDynamic ? 1 - 1 / gamma : +(kind === 'jump');
  return rule;
}

const rule = new Float64Array(RATE_RULE_SIZE);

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

  /** Updates `rate`. */
  update(values: Float64Array, step: Step, instantaneous = this.committedRate): Float64Array {
    const { rate, committed, committedRate, committedAcceleration } = this;
    setRateRule(rule, step);
    for (let i = 0; i < rate.length; i++) {
      rate[i] =
        rule[ON_CHANGE] * (values[i] - committed[i]) +
        rule[ON_RATE] * committedRate[i] +
        rule[ON_ACCELERATION] * committedAcceleration[i] +
        rule[ON_INSTANTANEOUS] * instantaneous[i];
    }
    return rate;
  }

  commit(values: Float64Array, step: Step): void {
    const { rate, committed, committedRate, committedAcceleration: acceleration } = this;
    setRateRule(rule, step);
    for (let i = 0; i < rate.length; i++)
      acceleration[i] = rule[BY_RATE_CHANGE] * (rate[i] - committedRate[i]) + rule[BY_ACCELERATION] * acceleration[i];
    committed.set(values);
    committedRate.set(rate);
  }
}
