import { closeSync, openSync } from 'node:fs';
import { csvHeader, csvRow } from '../../solver/formats/csv';
import type { Curve } from '../../solver/model/graphs';
import type { Project } from '../../solver/model/project';
import { harmonicReader, quantityReader, type ColumnFinder } from '../../solver/model/quantities';
import { Columns, type ResultLayout } from '../../solver/model/result-layout';
import { scaledPhase, curveSeries, isSpectrum } from '../../solver/post/curves';
import { accessing, writeAll } from './disk';
import type { RunReader } from './results/run-reader';

/** Lines wait as bytes: as strings they would outlive garbage collections, to which V8 answers with a larger heap. */
const PENDING_BYTES = 2 ** 16;
const ROWS_PER_READ = 4096;

type CellsOf = (values: Float64Array, phases?: Float64Array) => number[];

/** curves.csv, written while the run goes on. */
export class CurvesFile {
  rowCount = 0;
  private readonly descriptor: number;
  private readonly curves: Curve[];
  private readonly pending = Buffer.allocUnsafe(PENDING_BYTES);
  private pendingBytes = 0;
  private cellsOf: CellsOf = () => [];

  /**
   * After a restart, curves that start at zero keep the zero that `run` has stored. A curve with tools is empty unless
   * `whole` has its values.
   */
  constructor(
    private readonly path: string,
    private readonly project: Project,
    private readonly run?: RunReader,
    private readonly whole = new Map<Curve, Float64Array>(),
  ) {
    this.curves = project.graphs.flatMap(({ curves }) => curves);
    this.descriptor = accessing('written', path, () => openSync(path, 'w'));
  }

  start(layout: ResultLayout): void {
    const columns = new Columns(layout);
    const find: ColumnFinder = (object, field) => columns.find(object, field);
    const names = this.curves.map(({ name }) => name);
    const isSweep = layout.axis === 'frequency';
    this.write(Buffer.from(csvHeader(['time', ...names, ...(isSweep ? names.map((name) => `${name} phase`) : [])])));
    this.cellsOf = isSweep
      ? this.sweepCells(find, layout.about ?? new Float64Array(columns.width))
      : this.timeCells(find);
  }

  row(values: Float64Array, phases?: Float64Array): void {
    const line = csvRow(this.cellsOf(values, phases));
    if (this.pendingBytes + line.length > PENDING_BYTES) this.flush();
    if (line.length > PENDING_BYTES) this.write(Buffer.from(line));
    else this.pendingBytes += this.pending.write(line, this.pendingBytes, 'latin1');
    this.rowCount++;
  }

  flush(): void {
    const bytes = this.pending.subarray(0, this.pendingBytes);
    this.pendingBytes = 0;
    this.write(bytes);
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  private write(bytes: Uint8Array): void {
    accessing('written', this.path, () => writeAll(this.descriptor, bytes));
  }

  private timeCells(find: ColumnFinder): CellsOf {
    const readers = this.curves.map((curve) => {
      const { y, fromZero, scale = 1, offset = 0, tools } = curve;
      if (tools?.length) return (): number => this.whole.get(curve)?.[this.rowCount] ?? NaN;
      const read = quantityReader(this.project, y, find);
      let zero = fromZero ? (this.run?.valueBeforeRestart(y) ?? NaN) : 0;
      return (row: Float64Array): number => {
        const value = read(row);
        if (Number.isNaN(zero)) zero = value;
        return offset + scale * (value - zero);
      };
    });
    const cells = Array.from({ length: 1 + readers.length }, () => NaN);
    return (row) => {
      cells[0] = row[0];
      for (let at = 0; at < readers.length; at++) cells[at + 1] = readers[at](row);
      return cells;
    };
  }

  /** A constant does not vibrate, so of a curve's settings only its scale counts. */
  private sweepCells(find: ColumnFinder, about: ArrayLike<number>): CellsOf {
    const readers = this.curves.map(({ y, scale = 1 }) => ({
      scale,
      read: harmonicReader(this.project, y, find, about),
    }));
    return (row, phases = new Float64Array(row.length)) => {
      const cells = readers.map(({ scale, read }) => {
        const { amplitude, phase } = read(row, phases);
        return [Math.abs(scale) * amplitude, scaledPhase(phase, scale)];
      });
      return [row[0], ...cells.map(([amplitude]) => amplitude), ...cells.map(([, phase]) => phase)];
    };
  }
}

/** Tools need a curve's whole history, so once the run has ended the file is written again, with their results. */
export function completeCurves(path: string, project: Project, run: RunReader): void {
  const waiting = project.graphs
    .flatMap(({ curves }) => curves)
    .filter((curve) => curve.tools?.length && !isSpectrum(curve));
  const layout = waiting.length > 0 && run.layout();
  if (!layout) return;
  const valuesOf = (curve: Curve): Float64Array =>
    curveSeries(curve, (one) => run.quantities([one]).values[0], run.valueBeforeRestart(curve.y)).y;
  const whole = new Map(waiting.map((curve) => [curve, valuesOf(curve)]));
  const file = new CurvesFile(path, project, run, whole);
  file.start(layout);
  while (file.rowCount < run.rowCount()) {
    const { values, width, count } = run.rows(file.rowCount, ROWS_PER_READ);
    for (let row = 0; row < count; row++) file.row(values.subarray(row * width, (row + 1) * width));
  }
  file.close();
}
