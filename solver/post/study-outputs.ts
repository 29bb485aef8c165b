import type { RunObserver } from '../analysis/observer';
import { InputError } from '../base/errors';
import type { Quantity } from '../model/fields';
import type { Curve } from '../model/graphs';
import { nameOf, type Project } from '../model/project';
import { describeQuantity, harmonicReader, quantityReader, type ColumnFinder } from '../model/quantities';
import { Columns, type ResultLayout } from '../model/result-layout';
import type { Study, StudyOutput } from '../model/studies';
import { unitLabel } from '../model/units';
import { curveSeries, isSpectrum, toolInputs, unitAfterTools } from './curves';
import { LEAST_VALID_CYCLES, LOW_CYCLE_WARNING, equivalentRange, minerSum, rulesOf } from './damage';
import { countCycles } from './rainflow';
import { statistics, withoutGaps, type Series } from './signal-tools';

/** A curve that a study reports on. */
export type Output = Curve & StudyOutput & { unit: string };

/** Of one output in one case. */
export interface Peaks {
  min: number;
  minAt: number;
  max: number;
  maxAt: number;
  mean: number;
  standardDeviation: number;
  last: number;
  /** Of the part of the run that was counted. */
  duration: number;
  damage?: number;
  equivalentRange?: number;
}

const TIME: Quantity = { quantity: 'time' };

/** Empty where a scale has made it unknown. */
function unitOf(project: Project, output: Curve & StudyOutput): string {
  if (output.fatigue) return unitLabel('stress', project.units);
  const dimension = describeQuantity(project, output.y)?.dimension ?? 'none';
  return Math.abs(output.scale ?? 1) === 1 ? unitAfterTools(unitLabel(dimension, project.units), output) : '';
}

export function studyOutputs(project: Project, study: Study): Output[] {
  const curves = project.graphs.flatMap((graph) => graph.curves).filter((curve) => !isSpectrum(curve));
  const outputs: (Curve & StudyOutput)[] = study.outputs?.length
    ? study.outputs.map((output, index) => ({ id: String(index), ...output }))
    : curves.map((curve) => ({ ...curve, colour: undefined }));
  const refuse = (message: string): InputError => new InputError(message, { object: study.id });
  if (outputs.length === 0) throw refuse(`There is nothing for ${nameOf('study', study)} to report. Add an output.`);
  const counted = outputs.find(({ fatigue, equivalentSlope }) => fatigue || equivalentSlope);
  if (counted && ['static', 'frequencySweep'].includes(project.analysis.kind))
    throw refuse(`Output '${counted.name}' counts cycles, which needs an analysis in time.`);
  return outputs.map((output) => ({ ...output, unit: unitOf(project, output) }));
}

/** Keeps the quantities that the outputs need, and nothing else of a run. */
export class OutputRecorder implements RunObserver {
  private isSweep = false;
  private readers: ((row: Float64Array, phases?: Float64Array) => number)[] = [];
  private readonly quantities: Quantity[];
  private readonly columns: number[][];

  constructor(
    private readonly project: Project,
    private readonly outputs: Output[],
  ) {
    this.quantities = outputs.flatMap((output) => [output.y, ...toolInputs(output)]);
    this.columns = [TIME, ...this.quantities].map(() => []);
  }

  start({ axis, about = [], blocks }: ResultLayout): void {
    const columns = new Columns({ axis, blocks });
    const find: ColumnFinder = (object, field) => columns.find(object, field);
    this.isSweep = axis === 'frequency';
    this.readers = this.quantities.map((quantity) => {
      if (!this.isSweep) return quantityReader(this.project, quantity, find);
      const read = harmonicReader(this.project, quantity, find, about);
      return (row, phases = new Float64Array(row.length)) => read(row, phases).amplitude;
    });
  }

  row(values: Float64Array, phases?: Float64Array): void {
    const { columns, readers } = this;
    columns[0].push(values[0]);
    for (let index = 0; index < readers.length; index++) columns[index + 1].push(readers[index](values, phases));
  }

  /** Each output from the time `from` on. As in curves.csv, only its scale counts in a frequency sweep. */
  histories(from = -Infinity): { x: Float64Array; ys: Float64Array[] } {
    const read = (quantity: Quantity): Float64Array =>
      Float64Array.from(this.columns[this.quantities.indexOf(quantity) + 1]);
    const x = read(TIME);
    const first = x.findIndex((time) => time >= from - 1e-9 * Math.abs(from));
    if (first < 0) throw new InputError(`The run has no results from ${from} on. Lower the study's "From time".`);
    const ys = this.outputs.map((output) =>
      this.isSweep ? read(output.y).map((value) => Math.abs(output.scale ?? 1) * value) : curveSeries(output, read).y,
    );
    return { x: x.subarray(first), ys: ys.map((y) => y.subarray(first)) };
  }
}

/** `warn` gets what casts doubt on the damage. */
export function peaksOf(output: Output, series: Series, project: Project, warn: (message: string) => void): Peaks {
  const { name, fatigue, equivalentSlope, residue = 'closed' } = output;
  const { x, y } = withoutGaps(series);
  if (y.length === 0) throw new InputError(`Output '${name}' has no value in this run. Remove it from the study.`);
  const { min, max, mean, standardDeviation } = statistics({ x, y });
  const [minAt, maxAt, duration] = [x[y.indexOf(min)], x[y.indexOf(max)], x[x.length - 1] - x[0]];
  const peaks: Peaks = { min, minAt, max, maxAt, mean, standardDeviation, last: y[y.length - 1], duration };
  if ((fatigue || equivalentSlope) && duration === 0)
    throw new InputError(`Output '${name}' counts cycles, but has a value at one instant only.`);
  if (equivalentSlope) peaks.equivalentRange = equivalentRange(countCycles(y, residue), equivalentSlope, duration);
  if (fatigue) {
    const rules = rulesOf({ id: name, ...fatigue, residue }, project.units);
    const miner = minerSum(countCycles(y, residue, rules.gate), rules);
    if (miner.leastEndurance < LEAST_VALID_CYCLES) warn(`Output '${name}': ${LOW_CYCLE_WARNING}`);
    peaks.damage = miner.damage;
  }
  return peaks;
}
