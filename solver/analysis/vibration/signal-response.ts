import { InputError } from '../../base/errors';
import { complexArray, type ComplexArray } from '../../linalg/complex-lu';
import { Fourier } from '../../linalg/fourier';
import { SystemLu } from '../../linalg/system-lu';
import type { Recorder } from '../../mechanism/recording';
import type { System } from '../../mechanism/system';
import type { Analysis, FrequencySettings } from '../../model/analysis';
import { formatNumber } from '../../model/units';
import { transferOf } from './harmonic';
import type { LinearModel } from './linear-model';
import type { RunObserver } from '../observer';

/** Coordinates times samples times inputs: about 2 GB. */
const MOST_VALUES = 5e7;
/** Of a signal's peak: more than noise or a broken period leaves. */
const NOTABLE_MEAN = 0.05;

/** Samples from `first` on, each times a weight. */
interface Window {
  first: number;
  weight(offset: number): number;
}

/** Hanning windows at 50% overlap (Fedem Theory Guide, 7.9.4). They start before the signal, so they sum to one all along. */
function hanningWindows(samples: number, size: number): Window[] {
  const hop = Math.floor(size / 2);
  const weight = (offset: number): number => (offset < 2 * hop ? (1 - Math.cos((Math.PI * offset) / hop)) / 2 : 0);
  return Array.from({ length: Math.ceil(samples / hop) + 1 }, (_, k) => ({ first: (k - 1) * hop, weight }));
}

/** The response at ω = 0 is unbounded if something is free to drift; the mean of the inputs is then left out. */
function canDrift(model: LinearModel): boolean {
  const { system } = model;
  const lu = new SystemLu(system.pattern);
  const roundOff = 1e-13 * system.largestDiagonal(model.stiffness);
  const floor = system.coordinates.weights.map((weight) => roundOff * weight ** 2);
  lu.factor(model.stiffness, model.held, floor);
  const coordinate = lu.singular.find((index) => !system.coordinates.info[index].optional);
  if (coordinate === undefined) return false;
  const { label, object } = system.coordinates.info[coordinate];
  system.step.report({
    severity: 'warning',
    object,
    message: `Nothing holds ${label}, so the mean of the input signals is left out of the response.`,
  });
  return true;
}

function peakOf(samples: Float64Array): number {
  return samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** A steady velocity or acceleration moves without bound, so it has no response at ω = 0. */
function warnOfMeanRates({ excitations, coordinates, step }: System, inputs: Float64Array[]): void {
  excitations.forEach(({ motion }, k) => {
    if (!motion || motion.of === 'displacement') return;
    const mean = inputs[k].reduce((sum, value) => sum + value) / inputs[k].length;
    if (Math.abs(mean) <= NOTABLE_MEAN * peakOf(inputs[k])) return;
    const { label, object } = coordinates.info[motion.coordinate];
    const message = `The prescribed ${motion.of} of ${label} has a mean of ${formatNumber(mean, 3)}, which is left out of the response. Run a dynamic analysis to include it.`;
    step.report({ severity: 'warning', object, message });
  });
}

/** Adds to each coordinate's displacement, velocity and acceleration the response to one window of the inputs. */
function addWindow(
  histories: Float64Array[][],
  window: Window,
  inputs: Float64Array[],
  transfers: ComplexArray[][],
  fourier: Fourier,
  step: number,
): void {
  const { size } = fourier;
  const spectra = inputs.map((samples) => {
    const spectrum = complexArray(size);
    for (let k = 0; k < size; k++) spectrum.re[k] = window.weight(k) * (samples[window.first + k] ?? 0);
    fourier.forward(spectrum);
    return spectrum;
  });
  const line = complexArray(size);
  histories.forEach((rates, coordinate) =>
    rates.forEach((history, power) => {
      line.re.fill(0);
      line.im.fill(0);
      transfers.forEach((motions, bin) => {
        let [re, im] = [0, 0];
        motions.forEach((motion, input) => {
          re += motion.re[coordinate] * spectra[input].re[bin] - motion.im[coordinate] * spectra[input].im[bin];
          im += motion.re[coordinate] * spectra[input].im[bin] + motion.im[coordinate] * spectra[input].re[bin];
        });
        const ω = (2 * Math.PI * bin) / (size * step);
        for (let k = 0; k < power; k++) [re, im] = [-ω * im, ω * re];
        // The negative frequencies mirror the positive ones, but for zero and Nyquist's.
        const twice = bin === 0 || 2 * bin === size ? 1 : 2;
        line.re[bin] = twice * re;
        line.im[bin] = twice * im;
      });
      fourier.inverse(line);
      for (let k = Math.max(0, -window.first); k < size && window.first + k < history.length; k++)
        history[window.first + k] += line.re[k];
    }),
  );
}

/**
 * The linear response to time signals, by FFT (Fedem Theory Guide, 7.9.5). One transform takes the signals as periodic.
 * Windows are padded to twice their length, so that each one's response has as long again to die out.
 */
export function respondToSignals(
  model: LinearModel,
  recorder: Recorder,
  analysis: Analysis,
  settings: FrequencySettings,
  rest: Float64Array,
  observer: RunObserver,
): void {
  const { excitations, signals, coordinates } = model.system;
  const { startTime, endTime, timeStep } = analysis;
  const samples = Math.round((endTime - startTime) / timeStep) + 1;
  if (samples * coordinates.count * excitations.length > MOST_VALUES) {
    throw new InputError(
      `A response of ${coordinates.count} DOFs at ${samples} samples needs too much memory. Shorten it, or run it as a dynamic analysis.`,
    );
  }
  const transfer = transferOf(model, settings);
  const timeOf = (sample: number): number => startTime + sample * timeStep;
  const inputs = excitations.map(({ signal }) =>
    Float64Array.from({ length: samples }, (_, k) => signals.sample(signal, timeOf(k))),
  );
  const { windowSize } = settings;
  const fourier = new Fourier(windowSize ? 2 * windowSize : Math.max(1, samples - 1));
  const drifts = canDrift(model);
  warnOfMeanRates(model.system, inputs);
  const transfers = Array.from({ length: Math.floor(fourier.size / 2) + 1 }, (_, bin) => {
    observer.progress?.('Frequency response', (2 * bin) / fourier.size);
    return bin === 0 && drifts ? [] : transfer((2 * Math.PI * bin) / (fourier.size * timeStep));
  });

  const histories = coordinates.info.map(({ support }) =>
    support === 'fixed' ? [] : [0, 1, 2].map(() => new Float64Array(samples)),
  );
  const windows = windowSize ? hanningWindows(samples, windowSize) : [{ first: 0, weight: () => 1 }];
  for (const window of windows) addWindow(histories, window, inputs, transfers, fourier, timeStep);

  const respond = model.responder(recorder);
  const reach = histories.reduce(
    (most, [history], i) => (history ? Math.max(most, peakOf(history) * coordinates.weights[i]) : most),
    0,
  );
  for (let sample = 0; sample < samples; sample++) {
    const at = windowSize ? sample : sample % fourier.size;
    const [displacement, velocity, acceleration] = [0, 1, 2].map((power) =>
      Float64Array.from(histories, (rates) => rates[power]?.[at] ?? 0),
    );
    const disturbance = { displacement, velocity, acceleration, inputs: inputs.map((values) => values[at]), reach };
    const row = respond(disturbance).map((change, k) => rest[k] + change);
    row[0] = timeOf(sample);
    observer.row(row);
    if (sample === 0) for (const column of recorder.modeColumns) rest[column] = NaN;
    observer.progress?.('Time response', sample / samples);
  }
}
