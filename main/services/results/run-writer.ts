import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { ModeSet, RunObserver } from '../../../solver/analysis/observer';
import type { Problem } from '../../../solver/base/errors';
import { writeProject } from '../../../solver/formats/project';
import type { Project } from '../../../solver/model/project';
import { Columns, type ResultLayout } from '../../../solver/model/result-layout';
import { messagePieces } from '../../api/wire';
import { accessing, namesIn, writeAtomically } from '../disk';
import { VERSION } from '../installation';
import { rebased } from '../project-paths';
import { ChunkWriter } from './chunk-file';
import { RowWriter } from './row-file';
import type { RunReader } from './run-reader';
import { RESULTS_VERSION, RUN_FILES, readRecord, writeRecord, type RunRecord } from './run-record';

const MOST_PROBLEMS = 1000;
const KEPT_PART = /^[0-9a-f]{64}\.part$/;

/** Makes the folder of a run, in place of any run there. `from` is where the project's relative paths start. */
export function beginRun(folder: string, project: Project, from: string, number = 1): void {
  accessing('written', folder, () => {
    for (const name of [...Object.values(RUN_FILES), ...namesIn(folder).filter((name) => KEPT_PART.test(name))])
      rmSync(join(folder, name), { force: true });
  });
  writeAtomically(join(folder, RUN_FILES.model), writeProject(rebased(project, from, folder)), false);
  writeRecord(folder, {
    number,
    format: 'limber-results',
    version: RESULTS_VERSION,
    program: VERSION,
    state: 'running',
    pid: process.pid,
    startedAt: Date.now(),
    seconds: 0,
    problems: [],
    inputs: [],
    parts: [],
  });
}

/** Lets a restarted run keep the zeros of the `earlier` one, even when that is gone. */
export function keepOrigin(folder: string, earlier: RunReader): void {
  const origin = earlier.origin();
  if (origin) writeAtomically(join(folder, RUN_FILES.origin), JSON.stringify(origin), false);
}

/** Stores what a run produces in a folder that `beginRun` made. Its memory does not grow with the run. */
export class RunWriter implements RunObserver {
  readonly record: RunRecord;
  modeSetCount = 0;
  private rows?: RowWriter;
  private readonly logs = new Map<string, ChunkWriter>();

  constructor(private readonly folder: string) {
    this.record = readRecord(folder);
  }

  get rowCount(): number {
    return this.rows?.rowCount ?? 0;
  }

  start(layout: ResultLayout): void {
    const { width } = new Columns(layout);
    this.rows = new RowWriter(join(this.folder, RUN_FILES.rows), layout.axis === 'frequency' ? 2 * width : width);
    // A reader that sees the layout must find the parts in the record.
    writeRecord(this.folder, this.record);
    writeAtomically(join(this.folder, RUN_FILES.layout), JSON.stringify(layout), false);
  }

  row(values: Float64Array, phases?: Float64Array): void {
    this.rows?.append(values, phases);
  }

  modes(modes: ModeSet): void {
    this.append(RUN_FILES.modes, modes);
    this.modeSetCount++;
  }

  checkpoint(time: number, state: Float64Array): void {
    this.append(RUN_FILES.checkpoints, { time, state });
  }

  problem(problem: Problem): void {
    const { problems } = this.record;
    if (problems.length < MOST_PROBLEMS || problem.severity === 'error') problems.push(problem);
  }

  /** Lets readers see the rows so far. */
  flush(): void {
    this.rows?.flush();
  }

  close(state: RunRecord['state']): void {
    this.rows?.close();
    for (const log of this.logs.values()) log.close();
    Object.assign(this.record, { state, seconds: (Date.now() - this.record.startedAt) / 1000 });
    writeRecord(this.folder, this.record);
  }

  private append(name: string, value: unknown): void {
    const log = this.logs.get(name) ?? new ChunkWriter(join(this.folder, name));
    this.logs.set(name, log);
    log.append(messagePieces(value));
  }
}
