import type { StateStore } from '../../mechanism/core/state-store';

/**
 * Guesses the increments of a step. Constant acceleration is best in smooth motion, but vibration that the step does
 * not resolve has huge accelerations and hardly moves. So each step uses the guess that would have been best in the last.
 */
export class Predictor {
  /** By a steadily changing acceleration, by a constant one, by the last step's mean velocity, and of no motion. */
  private readonly guesses: Float64Array[];
  private readonly meanVelocity: Float64Array;
  /** What the constant acceleration missed in the last step, over the cube of its length. */
  private readonly jerk: Float64Array;
  private readonly best: Float64Array;

  constructor(
    store: StateStore,
    private readonly weights: Float64Array,
  ) {
    this.guesses = [0, 1, 2, 3].map(() => new Float64Array(weights.length));
    this.meanVelocity = store.allocate(weights.length);
    this.jerk = store.allocate(weights.length);
    this.best = store.allocate(1, [1]);
  }

  /** `increment` holds the guess by constant acceleration, and receives the chosen one. A cautious guess never trusts the acceleration. */
  predict(increment: Float64Array, size: number, isCautious: boolean): void {
    const { guesses, meanVelocity } = this;
    guesses[1].set(increment);
    for (let i = 0, cube = size ** 3; i < increment.length; i++) {
      guesses[0][i] = increment[i] + cube * this.jerk[i];
      guesses[2][i] = size * meanVelocity[i];
    }
    increment.set(guesses[isCautious ? Math.min(3, Math.max(2, this.best[0] + 1)) : this.best[0]]);
  }

  learn(increment: Float64Array, size: number): void {
    const { guesses, meanVelocity, weights } = this;
    let least = Infinity;
    for (let k = 0; k < guesses.length; k++) {
      const guess = guesses[k];
      let error = 0;
      for (let i = 0; i < increment.length; i++) error += ((increment[i] - guess[i]) * weights[i]) ** 2;
      if (error >= least) continue;
      least = error;
      this.best[0] = k;
    }
    for (let i = 0, perCube = size ** -3; i < increment.length; i++) {
      meanVelocity[i] = increment[i] / size;
      this.jerk[i] = perCube * (increment[i] - guesses[1][i]);
    }
  }
}
