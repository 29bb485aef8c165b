import { length } from '../../linalg/vector3';
import type { Recorder } from '../../mechanism/recording';
import type { System } from '../../mechanism/system';
import type { ModeSettings } from '../../model/analysis';
import { scaledMaximum } from '../stepping/convergence';
import { dampedModes } from './damped-modes';
import { LinearModel } from './linear-model';
import type { ModeSet } from '../observer';
import type { Simulation } from '../stepping/simulation';
import { ModeSolver } from './undamped-modes';

interface Mode {
  frequency: number;
  dampingRatio: number;
  shape: Float64Array;
}

function solveModes(model: LinearModel, { count, damped }: ModeSettings): Mode[] {
  if (damped) {
    return dampedModes(model, count).map(({ re, im, shape }) => ({
      frequency: im / (2 * Math.PI),
      dampingRatio: -re / Math.hypot(re, im),
      shape: shape.re,
    }));
  }
  return new ModeSolver(model).solve(count).map(({ eigenvalue, shape }) => ({
    frequency: (Math.sign(eigenvalue) * Math.sqrt(Math.abs(eigenvalue))) / (2 * Math.PI),
    dampingRatio: NaN,
    shape,
  }));
}

/** Spin shifts a mode by up to their ratio, and splits it. */
const FASTEST_SPIN = 0.1;
/** In Hz: any lower is a free motion. */
const LEAST_FREQUENCY = 1e-3;

function warnOfSpin({ frames, step }: System, modes: Mode[]): void {
  const spin = frames.reduce((most, { angularVelocity }) => Math.max(most, length(angularVelocity)), 0);
  if (!modes.some(({ frequency }) => frequency > LEAST_FREQUENCY && spin > FASTEST_SPIN * 2 * Math.PI * frequency))
    return;
  const message =
    'Something turns at over a tenth of an eigenfrequency. Eigenmodes have no gyroscopic terms and no spin softening, ' +
    'so those of a turning body may be wrong. Find them from the spectrum of a dynamic run.';
  step.report({ severity: 'warning', message });
}

/** Scales a shape so that it moves something by the size of the model, or turns it by a radian. */
export function unitShape(shape: Float64Array, weights: Float64Array): Float64Array {
  const largest = scaledMaximum(shape, weights);
  return shape.map((value) => value / largest);
}

/** The eigenmodes about the present state. `row` holds its results, and receives the frequencies. */
export function systemModes(
  simulation: Simulation,
  recorder: Recorder,
  settings: ModeSettings,
  row: Float64Array,
): ModeSet {
  const { system } = simulation;
  const kept = simulation.save();
  const model = new LinearModel(
    simulation,
    settings.stressStiffening,
    settings.equilibriumSupports ? 'equilibrium' : 'dynamics',
  );
  const modes = solveModes(model, settings);
  if (modes.length < settings.count) {
    const kind = settings.damped ? 'oscillating ' : '';
    system.step.report({
      severity: 'note',
      message: `The mechanism has ${modes.length} ${kind}modes, not the ${settings.count} asked for.`,
    });
  }
  warnOfSpin(system, modes);
  const { fields } = recorder.blocks[0];
  modes.forEach((mode, index) => {
    for (const field of ['frequency', 'dampingRatio'] as const)
      row[fields.indexOf(`mode.${index + 1}.${field}`)] = mode[field];
  });
  const respond = model.responder(recorder);
  const shapes = modes.map(({ shape }) => respond({ displacement: unitShape(shape, system.coordinates.weights) }));
  simulation.restore(kept);
  return {
    time: simulation.time,
    frequencies: modes.map(({ frequency }) => frequency),
    dampingRatios: settings.damped ? modes.map(({ dampingRatio }) => dampingRatio) : undefined,
    row,
    shapes,
  };
}
