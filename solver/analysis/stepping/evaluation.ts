import type { System } from '../../mechanism/system';

/** How a kind of step turns increments into motion. */
export interface Kinematics {
  /** Sets the increments of the prescribed coordinates. */
  prescribe(): void;
  /** Sets velocities and accelerations from the increments. */
  updateRates(): void;
  updateSignals(): void;
}

/** Evaluates a mechanism in the order of its causes: motion, then sensors and signals, then forces. */
export class Evaluation {
  private readonly hasSensedMotion: boolean;
  private readonly before: Float64Array;

  constructor(
    private readonly system: System,
    private readonly kinematics: Kinematics,
  ) {
    this.hasSensedMotion = system.motions.some(({ signal }) => system.signals.dependsOnState(signal));
    this.before = new Float64Array(system.motions.length);
  }

  /** Once at the start of a step, when its time has been set. */
  begin(): void {
    this.kinematics.updateSignals();
    this.kinematics.prescribe();
  }

  private move(): void {
    this.kinematics.updateRates();
    this.system.coordinates.applyIncrements();
    this.system.updateMotion();
  }

  /** Updates the residual. Returns how far the sensors moved the prescribed motions, free of units. */
  run(): number {
    const { system, kinematics, before } = this;
    const { motions } = system;
    const { increment, weights } = system.coordinates;
    let drift = 0;
    this.move();
    if (system.hasFeedback) kinematics.updateSignals();
    if (this.hasSensedMotion) {
      for (let k = 0; k < motions.length; k++) before[k] = increment[motions[k].coordinate];
      kinematics.prescribe();
      for (let k = 0; k < motions.length; k++) {
        const { coordinate } = motions[k];
        drift = Math.max(drift, Math.abs(increment[coordinate] - before[k]) * weights[coordinate]);
      }
      this.move();
    }
    system.updateResidual();
    return drift;
  }
}
