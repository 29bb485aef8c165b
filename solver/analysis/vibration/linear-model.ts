import type { Recorder } from '../../mechanism/recording';
import type { System } from '../../mechanism/system';
import type { Analysis } from '../../model/analysis';
import { scaledMaximum } from '../stepping/convergence';
import type { Simulation } from '../stepping/simulation';
import { heldIn, tangentFactors, type Phase } from '../stepping/system-solver';

/** No iteration corrects a linear model's welds, so they are stiffer: they change an eigenvalue by about its inverse. */
const LINEAR_WELD_PENALTY = 1e6;
/** In radians, or in sizes of the model: round-off and curvature then both err by about 1e-10. */
const DISTURBANCE = 1e-5;

/** Whether an analysis takes no steps, and solves a linear model of its first state. */
export function isFrequencyResponse({ kind }: Analysis): boolean {
  return kind === 'frequencySweep' || kind === 'signalResponse';
}

/** A small motion of all coordinates. */
export interface Disturbance {
  displacement: Float64Array;
  velocity?: Float64Array;
  acceleration?: Float64Array;
  /** The value of each excitation. */
  inputs?: ArrayLike<number>;
  /**
   * The largest displacement, free of units, of the whole vibration that this is an instant of. Scaled by its own
   * displacement, an instant that passes through rest would have velocities far too large to be linear.
   */
  reach?: number;
}

/**
 * A mechanism's equations for small motions about its present state. Signals keep their values, friction that sticks
 * holds, and the gyroscopic terms of a spinning state are left out.
 */
export class LinearModel {
  readonly system: System;
  readonly held: Uint8Array;
  /** With the welds. */
  readonly stiffness: Float64Array;
  readonly weldStiffness: Float64Array;
  readonly damping: Float64Array;
  readonly mass: Float64Array;

  constructor(
    private readonly simulation: Simulation,
    stressStiffening: boolean,
    phase: Phase,
  ) {
    const system = (this.system = simulation.system);
    simulation.evaluate();
    this.held = heldIn(system, phase);
    [this.stiffness, this.damping, this.mass] = [
      { stiffness: 1, geometric: +stressStiffening },
      { damping: 1 },
      { mass: 1 },
    ].map((factors) => {
      const values = new Float64Array(system.pattern.valueCount);
      system.assemble(values, tangentFactors(factors));
      return values;
    });
    const ratio = Math.max(1, system.largestDiagonal(this.stiffness) / (system.largestDiagonal(this.mass) || Infinity));
    this.weldStiffness = new Float64Array(this.mass.length);
    system.addWeldPenalties(
      this.weldStiffness,
      LINEAR_WELD_PENALTY,
      this.stiffness.map((value, at) => value + ratio * this.mass[at]),
    );
    this.weldStiffness.forEach((value, at) => (this.stiffness[at] += value));
    // The welds' penalties have changed under the solver's factors.
    simulation.solver.factorisations++;
    if (system.hasFeedback) {
      const message =
        'Eigenmodes and frequency responses keep sensors and control blocks at their values: the feedback is not in them.';
      system.step.report({ severity: 'warning', message });
    }
  }

  /** The force on the coordinates from a unit value of each excitation; none for one that is a motion. */
  inputForces(): Float64Array[] {
    const { system } = this;
    const before = system.coordinates.residual.slice();
    return system.excitations.map(({ drive, motion }) => {
      if (motion) return new Float64Array(before.length);
      const unit = 1 + Math.max(...before.map(Math.abs));
      drive.extra = unit;
      system.updateResidual();
      const forces = before.map((value, i) => (value - system.coordinates.residual[i]) / unit);
      drive.extra = 0;
      system.updateResidual();
      return forces;
    });
  }

  /** Makes a function that gives the change of a row of results in a disturbance, to first order. */
  responder(recorder: Recorder): (disturbance: Disturbance) => Float64Array {
    const { system, simulation } = this;
    const { coordinates, welds, excitations, signals } = system;
    const heldSignals = signals.save();
    const snapshot = system.store.snapshot(new Float64Array(system.store.size));
    snapshot.save();
    const rowAt = ({ displacement, velocity, acceleration, inputs }: Disturbance, factor: number): Float64Array => {
      for (const weld of welds) {
        weld.gap.fill(0);
        weld.updateMultipliers(displacement, factor);
      }
      displacement.forEach((value, i) => {
        coordinates.increment[i] = factor * value;
        coordinates.velocity[i] += factor * (velocity?.[i] ?? 0);
        coordinates.acceleration[i] += factor * (acceleration?.[i] ?? 0);
      });
      excitations.forEach(({ drive }, k) => (drive.extra = factor * (inputs?.[k] ?? 0)));
      system.step.isDisturbed = true;
      simulation.evaluate();
      system.step.isDisturbed = false;
      // Sensors follow the motion, but only after the forces have been found, so that they feed nothing back.
      signals.update(simulation.time);
      const row = recorder.read().slice();
      signals.restore(heldSignals);
      for (const { drive } of excitations) drive.extra = 0;
      snapshot.restore();
      return row;
    };
    return (disturbance) => {
      const { displacement, reach = scaledMaximum(displacement, coordinates.weights) } = disturbance;
      const factor = DISTURBANCE / (reach || 1);
      const [ahead, behind] = [rowAt(disturbance, factor), rowAt(disturbance, -factor)];
      simulation.evaluate();
      return ahead.map((value, at) => (value - behind[at]) / (2 * factor) || 0);
    };
  }
}
