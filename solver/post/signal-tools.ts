import { InputError } from '../base/errors';
import { Fourier } from '../linalg/fourier';
import type { CurveTool } from '../model/curve-tools';
import { formatNumber } from '../model/units';

/** Samples at ascending x, which need not be evenly spaced. */
export interface Series {
  x: Float64Array;
  y: Float64Array;
}

type Tool<Kind> = Omit<Extract<CurveTool, { kind: Kind }>, 'kind'>;

const MOST_SAMPLES = 2 ** 22;

/** The slope of the parabola through each sample and its neighbours: second order on any spacing. */
export function derivative({ x, y }: Series): Series {
  const slope = (k: number): number => (y[k + 1] - y[k]) / (x[k + 1] - x[k]);
  if (x.length < 3) return { x, y: y.map(() => slope(0)) };
  const rates = y.map((_, k) => {
    const first = Math.max(0, Math.min(x.length - 3, k - 1));
    const curvature = (slope(first + 1) - slope(first)) / (x[first + 2] - x[first]);
    return slope(first) + curvature * (2 * x[k] - x[first] - x[first + 1]);
  });
  return { x, y: rates };
}

/** By the trapezoidal rule, from zero. */
export function integral({ x, y }: Series): Series {
  let sum = 0;
  return { x, y: y.map((value, k) => (k === 0 ? 0 : (sum += ((value + y[k - 1]) * (x[k] - x[k - 1])) / 2))) };
}

function interpolated({ x, y }: Series, at: Float64Array): Float64Array {
  let k = 0;
  return at.map((place) => {
    while (k + 2 < x.length && x[k + 1] < place) k++;
    return y[k] + ((y[k + 1] - y[k]) * (place - x[k])) / (x[k + 1] - x[k]);
  });
}

/** At the median step, so that a few cut-back steps neither blur the rest nor multiply the samples. */
function evenlySpaced(series: Series): Series & { step: number } {
  const { x } = series;
  const steps = x.subarray(1).map((value, k) => value - x[k]);
  const span = x[x.length - 1] - x[0];
  const count = Math.min(MOST_SAMPLES, Math.round(span / steps.sort()[steps.length >> 1]));
  const step = span / count;
  const even = Float64Array.from({ length: count + 1 }, (_, k) => x[0] + k * step);
  return { x: even, y: interpolated(series, even), step };
}

/** The coefficients b0, b1, b2, a1, a2 of each section of a Butterworth filter, by the bilinear transform. */
function butterworth(isLow: boolean, order: number, warped: number): number[][] {
  const [gain, sign] = isLow ? [warped, 1] : [1, -1];
  const sections = Array.from({ length: order >> 1 }, (_, k) => {
    const damping = 2 * Math.sin((Math.PI * (2 * k + 1)) / (2 * order)) * warped;
    const [b, square] = [gain * gain, warped * warped];
    return [b, 2 * sign * b, b, 2 * (square - 1), 1 - damping + square].map((c) => c / (1 + damping + square));
  });
  if (order % 2) sections.push([gain, sign * gain, 0, warped - 1, 0].map((c) => c / (1 + warped)));
  return sections;
}

/** In place, from the steady state of the first value. */
function runSection(values: Float64Array, [b0, b1, b2, a1, a2]: number[]): void {
  let [x1, x2] = [values[0], values[0]];
  let y1 = (values[0] * (b0 + b1 + b2)) / (1 + a1 + a2);
  let y2 = y1;
  for (let k = 0; k < values.length; k++) {
    const y = b0 * values[k] + b1 * x1 + b2 * x2 - a1 * y1 - a2 * y2;
    x2 = x1;
    x1 = values[k];
    y2 = y1;
    values[k] = y1 = y;
  }
}

export function filtered(series: Series, { pass, frequency, order = 4 }: Tool<'filter'>): Series {
  const { x, y, step } = evenlySpaced(series);
  if (frequency * step >= 0.5) {
    throw new InputError(
      `The filter's cut-off, ${frequency} Hz, must be below ${formatNumber(0.5 / step, 4)} Hz, half the rate of the ` +
        'stored steps. Lower it, or store more steps.',
    );
  }
  // Each end is continued by its point reflection, which keeps the value and the slope there.
  const last = y.length - 1;
  const pad = Math.min(last, Math.ceil((2 * order) / (frequency * step)));
  const values = Float64Array.from({ length: y.length + 2 * pad }, (_, index) => {
    const k = index - pad;
    if (k < 0) return 2 * y[0] - y[-k];
    return k > last ? 2 * y[last] - y[2 * last - k] : y[k];
  });
  for (let turn = 0; turn < 2; turn++) {
    for (const section of butterworth(pass === 'low', order, Math.tan(Math.PI * frequency * step)))
      runSection(values, section);
    values.reverse();
  }
  return { x: series.x, y: interpolated({ x, y: values.subarray(pad, pad + y.length) }, series.x) };
}

/** One-sided. A sine on a line of the spectrum shows its amplitude; the power density integrates to the variance. */
export function spectrum(series: Series, { output = 'amplitude', window = 'hann' }: Tool<'spectrum'>): Series {
  const { y, step } = evenlySpaced(series);
  // The last sample starts the next period.
  const samples = y.subarray(0, -1);
  const size = samples.length;
  const weights = samples.map((_, k) => (window === 'hann' ? 1 - Math.cos((2 * Math.PI * k) / size) : 1));
  const mean = samples.reduce((sum, value) => sum + value, 0) / size;
  const [re, im] = [samples.map((value, k) => (value - mean) * weights[k]), new Float64Array(size)];
  new Fourier(size).forward({ re, im });
  const power = weights.reduce((sum, weight) => sum + weight * weight, 0);
  const x = Float64Array.from({ length: (size >> 1) + 1 }, (_, k) => k / (size * step));
  const lines = x.map((_, k) => {
    const [sides, squared] = [k === 0 || 2 * k === size ? 1 : 2, re[k] ** 2 + im[k] ** 2];
    return output === 'amplitude' ? (sides * Math.sqrt(squared)) / size : (sides * squared * step) / power;
  });
  return { x, y: lines };
}

export interface Statistics {
  min: number;
  max: number;
  mean: number;
  rms: number;
  standardDeviation: number;
}

/** Averages are over x, so that short steps count for no more than their length. */
export function statistics({ x, y }: Series): Statistics {
  const span = x[x.length - 1] - x[0];
  const average = (values: Float64Array): number =>
    span > 0 ? integral({ x, y: values }).y[x.length - 1] / span : (values[0] ?? NaN);
  const mean = average(y);
  const variance = average(y.map((value) => (value - mean) ** 2));
  return {
    min: y.reduce((least, value) => Math.min(least, value), y[0] ?? NaN),
    max: y.reduce((most, value) => Math.max(most, value), y[0] ?? NaN),
    mean,
    rms: Math.sqrt(variance + mean * mean),
    standardDeviation: Math.sqrt(variance),
  };
}

/** The samples that have a value. */
export function withoutGaps({ x, y }: Series): Series {
  const hasValue = (_: number, k: number): boolean => Number.isFinite(y[k]);
  return y.every(Number.isFinite) ? { x, y } : { x: x.filter(hasValue), y: y.filter(hasValue) };
}
