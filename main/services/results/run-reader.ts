import { join } from 'node:path';
import type { ModeSet } from '../../../solver/analysis/observer';
import { InputError } from '../../../solver/base/errors';
import { readProject } from '../../../solver/formats/project';
import { withDerivedValues } from '../../../solver/analysis/inputs/shape-mass';
import type { Quantity } from '../../../solver/model/fields';
import type { Project } from '../../../solver/model/project';
import { harmonicReader, quantityReader, type ColumnFinder } from '../../../solver/model/quantities';
import { Columns, type ResultLayout } from '../../../solver/model/result-layout';
import type { QuantityValues, Rows, RunSummary } from '../../api/types';
import { decodeMessage } from '../../api/wire';
import { diskFiles, isAlive, readJson } from '../disk';
import { ChunkReader } from './chunk-file';
import { RowReader } from './row-file';
import { RUN_FILES, readRecord } from './run-record';

const MOST_ROW_NUMBERS = 2 ** 25;

interface Contents {
  layout: ResultLayout;
  columns: Columns;
  rows: RowReader;
}

export interface Checkpoint {
  time: number;
  state: Float64Array;
}

/** The first row of a run that later ones were restarted from. JSON holds null for NaN. */
export interface Origin {
  layout: ResultLayout;
  row: (number | null)[];
}

/** The folder of a run, which may still be growing, or have been cut off by a kill. */
export class RunReader {
  private readonly modeFile: ChunkReader;
  private contents?: Contents;
  private applied?: Project;
  private readonly storedOrigin?: Origin;
  private start?: { columns: Columns; row: Float64Array };

  constructor(readonly folder: string) {
    readRecord(folder);
    this.modeFile = new ChunkReader(join(folder, RUN_FILES.modes));
    this.storedOrigin = readJson(join(folder, RUN_FILES.origin)) as Origin | undefined;
  }

  summary(): Omit<RunSummary, 'run'> {
    const { state, pid, number, startedAt, seconds, problems } = readRecord(this.folder);
    return {
      state: state === 'running' && !isAlive(pid) ? 'interrupted' : state,
      number,
      startedAt,
      seconds,
      problems,
      rowCount: this.rowCount(),
      modeSetCount: this.modeFile.chunks().length,
    };
  }

  /** The model that made the run. Its relative paths start at the folder of the run. */
  project(): Project {
    const file = join(this.folder, RUN_FILES.model);
    const bytes = diskFiles.read(file);
    if (!bytes) throw new InputError('The run has lost its model.', { file });
    return readProject(bytes, file);
  }

  layout(): ResultLayout | undefined {
    return this.open()?.layout;
  }

  rowCount(): number {
    return this.open()?.rows.rowCount() ?? 0;
  }

  rows(from: number, most: number, stride = 1): Rows {
    const contents = this.open();
    if (!contents) return { width: 0, count: 0, values: new Float64Array(0) };
    const { width } = contents.columns;
    const available = Math.max(0, Math.ceil((this.rowCount() - from) / stride));
    const count = Math.min(most, available, Math.ceil(MOST_ROW_NUMBERS / width));
    return { width, count, values: contents.rows.wholeRows(from, count, stride, width) };
  }

  /** A quantity that the run does not have is NaN throughout. */
  quantities(quantities: Quantity[], from = 0, to = Infinity): QuantityValues {
    const contents = this.open();
    const end = Math.min(to, this.rowCount());
    const start = Math.min(from, end);
    const results = quantities.map((quantity) => {
      try {
        if (contents) return this.evaluate(contents, quantity, start, end);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
      const values = new Float64Array(end - start).fill(NaN);
      return { values, phases: values };
    });
    const values = results.map((result) => result.values);
    return contents?.layout.axis === 'frequency' ? { values, phases: results.map(({ phases }) => phases) } : { values };
  }

  modes(from?: number, to?: number): ModeSet[] {
    const chunks = this.modeFile.chunks().slice(from, to);
    return chunks.map((chunk) => decodeMessage(this.modeFile.read(chunk)) as ModeSet);
  }

  /** The last one at or before a time. */
  checkpoint(time = Infinity): Checkpoint | undefined {
    const file = new ChunkReader(join(this.folder, RUN_FILES.checkpoints));
    for (const chunk of [...file.chunks()].reverse()) {
      const checkpoint = decodeMessage(file.read(chunk)) as Checkpoint;
      if (checkpoint.time <= time + 1e-9 * Math.abs(checkpoint.time)) return checkpoint;
    }
    return undefined;
  }

  /** What a run that goes on from this one takes as its start. */
  origin(): Origin | undefined {
    const layout = this.layout();
    const { values, count } = this.rows(0, 1);
    return this.storedOrigin ?? (layout && count > 0 ? { layout, row: Array.from(values) } : undefined);
  }

  /** In the first row before any restart. Undefined if the run is no restart, or that row lacks the quantity. */
  valueBeforeRestart(quantity: Quantity): number | undefined {
    const origin = this.storedOrigin;
    if (!origin) return undefined;
    const { columns, row } = (this.start ??= {
      columns: new Columns(origin.layout),
      row: Float64Array.from(origin.row, (entry) => entry ?? NaN),
    });
    try {
      const read = quantityReader(this.appliedProject(), quantity, (object, field) => columns.find(object, field));
      const value = read(row);
      return Number.isFinite(value) ? value : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private appliedProject(): Project {
    return (this.applied ??= withDerivedValues(this.project()));
  }

  private open(): Contents | undefined {
    if (this.contents) return this.contents;
    const layout = readJson(join(this.folder, RUN_FILES.layout)) as ResultLayout | undefined;
    if (!layout) return undefined;
    const columns = new Columns(layout);
    const width = layout.axis === 'frequency' ? 2 * columns.width : columns.width;
    return (this.contents = { layout, columns, rows: new RowReader(join(this.folder, RUN_FILES.rows), width) });
  }

  /** Reads only the columns that the quantity needs, and gives its reader rows of just those. */
  private evaluate(
    { layout, columns, rows }: Contents,
    quantity: Quantity,
    from: number,
    to: number,
  ): { values: Float64Array; phases: Float64Array } {
    const project = this.appliedProject();
    const needed: number[] = [];
    const about: number[] = [];
    const find: ColumnFinder = (object, field) => {
      const column = columns.find(object, field);
      if (column < 0) return column;
      about.push(layout.about?.[column] ?? 0);
      return needed.push(column) - 1;
    };
    const gatherer = (shift: number): ((index: number) => Float64Array) => {
      const stored = rows.columns(
        needed.map((column) => column + shift),
        from,
        to,
      );
      const row = new Float64Array(needed.length);
      return (index) => {
        for (let column = 0; column < row.length; column++) row[column] = stored[column][index];
        return row;
      };
    };
    const values = new Float64Array(to - from);
    if (layout.axis !== 'frequency') {
      const read = quantityReader(project, quantity, find);
      const rowAt = gatherer(0);
      for (let index = 0; index < values.length; index++) values[index] = read(rowAt(index));
      return { values, phases: new Float64Array(0) };
    }
    const read = harmonicReader(project, quantity, find, about);
    const [amplitudesAt, phasesAt] = [gatherer(0), gatherer(columns.width)];
    const phases = new Float64Array(values.length);
    for (let index = 0; index < values.length; index++) {
      ({ amplitude: values[index], phase: phases[index] } = read(amplitudesAt(index), phasesAt(index)));
    }
    return { values, phases };
  }
}
