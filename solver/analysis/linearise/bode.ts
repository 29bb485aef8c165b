import { InputError } from '../../base/errors';
import { writeCsv } from '../../formats/csv';
import type { Plant } from './plant';

export const MAX_BODE_POINTS = 20_000;

/** In Hz, spaced logarithmically. */
export interface Sweep {
  from: number;
  to: number;
  points: number;
}

export const DEFAULT_SWEEP: Sweep = { from: 0.1, to: 1000, points: 800 };

export interface Bode {
  frequencies: number[];
  /** One for each input and output. Gain is in dB, and phase in degrees. NaN where there is no response. */
  responses: { input: string; output: string; gain: number[]; phase: number[] }[];
}

/** [A B; C D] as one table, so that a change of states acts on whole rows and columns. */
type System = Float64Array[];

/** Scales the states, by powers of two, to entries of one size. */
function balance(system: System, size: number): void {
  for (let sweep = 0, changed = true; changed && sweep < 50; sweep++) {
    changed = false;
    for (let i = 0; i < size; i++) {
      let [across, down] = [0, 0];
      for (let j = 0; j < size; j++) {
        if (j === i) continue;
        across += Math.abs(system[i][j]);
        down += Math.abs(system[j][i]);
      }
      const factor = 2 ** Math.trunc(Math.log2(across / down) / 2);
      if (factor === 1 || factor === 0 || !Number.isFinite(factor)) continue;
      system[i] = system[i].map((value) => value / factor);
      for (const row of system) row[i] *= factor;
      changed = true;
    }
  }
}

/** Makes A upper Hessenberg by pivoted elimination, so that each frequency costs n². */
function reduce(system: System, size: number): void {
  for (let k = 1; k < size - 1; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(system[i][k - 1]) > Math.abs(system[best][k - 1])) best = i;
    [system[k], system[best]] = [system[best], system[k]];
    for (const row of system) [row[k], row[best]] = [row[best], row[k]];
    const pivot = system[k];
    if (pivot[k - 1] === 0) continue;
    const factors = Float64Array.from({ length: size }, (_, i) => (i > k ? system[i][k - 1] / pivot[k - 1] : 0));
    for (let i = k + 1; i < size; i++) {
      const row = system[i];
      if (factors[i] !== 0) for (let j = k - 1; j < row.length; j++) row[j] -= factors[i] * pivot[j];
    }
    for (const row of system) for (let i = k + 1; i < size; i++) row[k] += factors[i] * row[i];
  }
}

interface ComplexRow {
  re: Float64Array;
  im: Float64Array;
}

/** Takes from `row` the multiple of `pivot` that clears its entry k. */
function eliminate(row: ComplexRow, pivot: ComplexRow, k: number): void {
  const square = pivot.re[k] ** 2 + pivot.im[k] ** 2;
  const re = (row.re[k] * pivot.re[k] + row.im[k] * pivot.im[k]) / square;
  const im = (row.im[k] * pivot.re[k] - row.re[k] * pivot.im[k]) / square;
  for (let j = k + 1; j < row.re.length; j++) {
    row.re[j] -= re * pivot.re[j] - im * pivot.im[j];
    row.im[j] -= re * pivot.im[j] + im * pivot.re[j];
  }
}

/** Eliminating the states from [A − iω·I, B; C, D] leaves D + C·(iω·I − A)⁻¹·B at the end of the output rows. */
function transfer(system: System, size: number, omega: number, rows: ComplexRow[]): ComplexRow[] {
  rows.forEach(({ re, im }, i) => {
    re.set(system[i]);
    im.fill(0);
    if (i < size) im[i] = -omega;
  });
  const outputs = rows.slice(size);
  const magnitude = (i: number, k: number): number => Math.hypot(rows[i].re[k], rows[i].im[k]);
  for (let k = 0; k < size; k++) {
    if (k + 1 < size) {
      if (magnitude(k + 1, k) > magnitude(k, k)) [rows[k], rows[k + 1]] = [rows[k + 1], rows[k]];
      eliminate(rows[k + 1], rows[k], k);
    }
    for (const output of outputs) eliminate(output, rows[k], k);
  }
  return outputs;
}

/** Continuous, and starting between −225° and 135°. An undamped resonance lags, and an undamped zero leads. */
function unwrapped(phases: number[], gains: number[]): number[] {
  let previous = -45;
  return phases.map((phase, k) => {
    if (Number.isNaN(phase)) return NaN;
    const bias = k < 2 ? 0 : gains[k - 1] > gains[k - 2] ? -1 : 1;
    return (previous = phase + 360 * Math.round((previous + bias - phase) / 360));
  });
}

export function checkSweep({ from, to, points }: Sweep): void {
  if (!(from > 0 && to > from && Number.isFinite(to)))
    throw new InputError(`The frequencies must rise from above zero, not go from ${from} to ${to}.`);
  if (!Number.isInteger(points) || points < 2 || points > MAX_BODE_POINTS)
    throw new InputError(`A Bode diagram takes 2 to ${MAX_BODE_POINTS} points, not ${points}.`);
}

export function bode({ A, B, C, D, inputs, outputs }: Plant, sweep: Sweep): Bode {
  checkSweep(sweep);
  const { from, to, points } = sweep;
  const size = A.length;
  const system = [...A.map((row, i) => row.concat(B[i])), ...C.map((row, i) => row.concat(D[i]))].map((row) =>
    Float64Array.from(row),
  );
  balance(system, size);
  reduce(system, size);
  const rows = system.map(({ length }) => ({ re: new Float64Array(length), im: new Float64Array(length) }));
  const frequencies = Array.from({ length: points }, (_, k) => from * (to / from) ** (k / (points - 1)));
  const values = frequencies.map((frequency) =>
    transfer(system, size, 2 * Math.PI * frequency, rows).map(({ re, im }) => [re.slice(size), im.slice(size)]),
  );
  const responses = inputs.flatMap((input, j) =>
    outputs.map((output, i) => {
      const pairs = values.map((value) => value[i].map((part) => part[j]));
      const gain = pairs.map(([re, im]) => 20 * Math.log10(Math.hypot(re, im) || NaN));
      const phase = pairs.map(([re, im], k) => (Number.isNaN(gain[k]) ? NaN : (180 / Math.PI) * Math.atan2(im, re)));
      return { input: input.name, output: output.name, gain, phase: unwrapped(phase, gain) };
    }),
  );
  return { frequencies, responses };
}

export function bodeCsv({ frequencies, responses }: Bode): string {
  const columns = responses.flatMap(({ input, output, gain, phase }) => [
    { name: `${input} to ${output}: gain [dB]`, values: gain },
    { name: `${input} to ${output}: phase [deg]`, values: phase },
  ]);
  return writeCsv([{ name: 'frequency [Hz]', values: frequencies }, ...columns]);
}
