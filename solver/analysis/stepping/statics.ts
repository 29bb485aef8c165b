import type { Snapshot } from '../../mechanism/core/state-store';
import type { System } from '../../mechanism/system';
import { indexOfScaledMaximum, RELATIVE_TOLERANCE, scaledMaximum } from './convergence';
import { Evaluation, type Kinematics } from './evaluation';
import type { Failure } from './failures';
import type { Newton, StepEquations } from './newton';
import { heldIn, tangentFactors } from './system-solver';

/** While settling, a prescribed motion goes no further in a step than this share of the model, or this angle. */
const LONGEST_MOVE = 0.1;
/** Something that has moved this many times the size of the model, or this many radians, is not going to stop. */
const RUNAWAY = 50;

/** How many steps of settling may fail in one load step. One settling by itself cannot reach this. */
const MOST_FAILURES = 200;

/** Equilibrium at rest (Fedem Theory Guide, 7.8). */
export class Statics implements StepEquations, Kinematics {
  readonly factors = tangentFactors({ stiffness: 1, geometric: 1 });
  readonly held: Uint8Array;
  readonly isDynamic = false;
  /** At the start, control blocks are in their steady state. */
  isInitial = true;
  /** Of the steps of settling, since the last whole load step. */
  failures = 0;
  private readonly evaluation: Evaluation;
  private duration = 0;
  private longestMove = Infinity;

  constructor(
    private readonly system: System,
    private readonly newton: Newton,
  ) {
    this.held = heldIn(system, 'equilibrium');
    this.evaluation = new Evaluation(system, this);
  }

  /** Solves for the equilibrium at `time`, which is `duration` after the last. Nothing is committed. */
  attempt(time: number, duration: number): Failure | undefined {
    const { step, coordinates } = this.system;
    step.kind = 'static';
    step.time = time;
    this.duration = duration;
    coordinates.increment.fill(0);
    this.evaluation.begin();
    return this.newton.solve(this, true);
  }

  evaluate(): number {
    return this.evaluation.run();
  }

  tolerance(): number {
    const { increment, weights } = this.system.coordinates;
    return RELATIVE_TOLERANCE * scaledMaximum(increment, weights);
  }

  updateSignals(): void {
    const { signals, step } = this.system;
    if (this.isInitial) signals.start(step.time);
    else signals.update(step.time);
  }

  prescribe(): void {
    const { step, coordinates, motions } = this.system;
    for (const { coordinate: i, of, drive } of motions) {
      const travel =
        of === 'displacement'
          ? drive.at(step) - coordinates.committedPosition[i]
          : of === 'velocity'
            ? drive.at(step) * this.duration
            : 0;
      const longest = this.longestMove / coordinates.weights[i];
      coordinates.increment[i] = Math.max(-longest, Math.min(longest, travel));
    }
  }

  updateRates(): void {
    const { increment, velocity, acceleration } = this.system.coordinates;
    velocity.fill(0);
    for (let i = 0; i < increment.length; i++) acceleration[i] = this.factors.mass * increment[i];
  }

  /**
   * Lets the mechanism sink into equilibrium, for when Newton's method cannot reach it: a pendulum has no stiffness until
   * it hangs. It takes implicit steps, each from rest and longer than the last: Kelley and Keyes, "Convergence Analysis of
   * Pseudo-Transient Continuation", 1998. All but the last are committed.
   */
  settle(time: number, duration: number, snapshot: Snapshot): Failure | undefined {
    const { coordinates } = this.system;
    const start = coordinates.committedPosition.slice();
    const failuresBefore = this.failures;
    let failure: Failure | undefined;
    for (let count = 0, pause = 0.01; count < 400 && pause > 1e-9; count++) {
      snapshot.save();
      this.factors.mass = 1 / pause ** 2;
      this.longestMove = LONGEST_MOVE * Math.min(1, pause);
      failure = this.attempt(time, duration);
      this.factors.mass = 0;
      this.longestMove = Infinity;
      const move = scaledMaximum(coordinates.increment, coordinates.weights);
      if (failure?.cause === 'unheld') return failure;
      if (failure && ++this.failures > MOST_FAILURES) break;
      if (failure || move > 1) {
        snapshot.restore();
        pause /= 4;
        continue;
      }
      if (move < 1e-10 && pause > 10) return undefined;
      failure = { cause: 'unheld', coordinate: indexOfScaledMaximum(coordinates.increment, coordinates.weights) };
      this.system.commit();
      duration = 0;
      if (
        scaledMaximum(
          start.map((value, i) => value - coordinates.position[i]),
          coordinates.weights,
        ) > RUNAWAY
      )
        return failure;
      if (move < 0.01 && pause > 0.3) {
        snapshot.save();
        if (!this.attempt(time, 0)) return undefined;
        snapshot.restore();
      }
      pause = Math.min(1e3, pause * (move < 0.05 ? 3 : move < 0.3 ? 1.3 : 0.8));
    }
    if (!failure || failure.cause === 'locked' || this.failures === failuresBefore) return failure;
    return { cause: 'stalled', coordinate: failure.coordinate };
  }
}
