import type { System } from '../../mechanism/system';
import { Anderson } from './anderson';
import { indexOfScaledMaximum } from './convergence';
import type { Failure } from './failures';
import { tangentFactors, type SystemSolver } from './system-solver';

const FEWEST_PASSES = 4;
const MOST_PASSES = 60;

/**
 * Solves the equations of motion for the accelerations, at given positions and velocities. The stiffness that a step
 * would add to the mass keeps DOFs without mass regular; each pass takes its effect on the vibrations that such a step
 * can follow down by (ωh / 2)².
 */
export class Jump {
  private readonly anderson: Anderson;
  private readonly lastSignals: Float64Array;
  private readonly factors = tangentFactors({ stiffness: 1 });

  constructor(
    private readonly system: System,
    private readonly solver: SystemSolver,
    private readonly held: Uint8Array,
  ) {
    this.anderson = new Anderson(system.coordinates.weights);
    this.lastSignals = new Float64Array(system.signals.values.length);
  }

  /** Whether a sensor on a force or an acceleration has moved any signal since the last call. */
  private signalsMoved(): boolean {
    const { values } = this.system.signals;
    let hasMoved = false;
    for (let i = 0; i < values.length; i++)
      hasMoved ||= Math.abs(values[i] - this.lastSignals[i]) > 1e-8 * Math.abs(values[i]) + 1e-12;
    this.lastSignals.set(values);
    return hasMoved && this.system.hasFeedback;
  }

  /** `size` is that of the step to come. Leaves the system evaluated, and commits nothing. */
  solve(size: number): Failure | undefined {
    const { system, solver, factors, anderson } = this;
    const { step, coordinates, signals, frictions } = system;
    const { acceleration } = coordinates;
    factors.mass = 1 / (step.beta * size * size);
    step.kind = 'jump';
    step.size = size;
    for (let pass = 0, fewest = frictions.length ? 2 * FEWEST_PASSES : FEWEST_PASSES; ; pass++) {
      for (const { coordinate, of, drive } of system.motions)
        if (of === 'acceleration') acceleration[coordinate] = drive.at(step);
      system.updateMotion();
      signals.update(step.time);
      system.updateResidual();
      const isLooping = this.signalsMoved() && pass > 0;
      if (pass >= fewest && !isLooping && (!step.switched || pass >= 20)) return undefined;
      if (pass >= MOST_PASSES)
        return { cause: 'diverged', coordinate: indexOfScaledMaximum(solver.correction, coordinates.weights) };
      if (pass > 0) for (const friction of frictions) friction.updateNormalLoad();
      if (pass === 0 || step.switched) solver.update(factors, this.held);
      const coordinate = solver.singularCoordinate;
      if (coordinate !== undefined) return { cause: 'singular', coordinate };

      for (const weld of system.welds) weld.measure('acceleration', 1 / factors.mass);
      const correction = solver.correct(coordinates.residual);
      solver.updateMultipliers();
      if (!isLooping || step.switched) anderson.reset();
      anderson.improve(correction);
      for (let i = 0; i < acceleration.length; i++) acceleration[i] += factors.mass * correction[i];
    }
  }
}
