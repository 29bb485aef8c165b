import { randomUUID } from 'node:crypto';
import { cpSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError, type Problem } from '../../solver/base/errors';
import { writeProject } from '../../solver/formats/project';
import type { Project } from '../../solver/model/project';
import { toFailure } from '../api/failure';
import type { Emit, RunSummary, StoredRun } from '../api/types';
import { TaskThread } from '../workers/task-thread';
import { accessing, areUnchanged, namesIn, relativePath, writeAtomically } from './disk';
import { keptBeside, type Document } from './documents';
import { rebased } from './project-paths';
import { RunReader } from './results/run-reader';
import { RUN_FILES, readRecord, writeRecord } from './results/run-record';
import { beginRun } from './results/run-writer';
import type { RunStatus } from './simulation';

const MOST_LIVE_PROBLEMS = 200;

interface Run {
  /** The name of its folder. */
  id: string;
  document: Document;
  reader: RunReader;
  /** As the window gave it, for a run started since the document was opened. */
  project?: Project;
  live?: { thread: TaskThread; problems: Problem[]; ended: Promise<void> };
}

/** The runs of the open documents: those under way, each in a thread of its own, and those stored. */
export class Runs {
  private readonly known = new Map<string, Run>();

  constructor(private readonly emit: Emit) {}

  reader(id: string): RunReader {
    return this.get(id).reader;
  }

  /** Undefined for a run that is not listed. */
  folderOf(id: string): string | undefined {
    return this.known.get(id)?.reader.folder;
  }

  start(document: Document, project: Project): RunSummary {
    const id = `${new Date().toISOString().slice(0, 19).replaceAll(':', '')}-${randomUUID().slice(0, 8)}`;
    const runFolder = join(document.resultsFolder, id);
    const last = this.list(document).reduce((highest, { number }) => Math.max(highest, number), 0);
    beginRun(runFolder, project, document.folder, last + 1);
    const run: Run = { id, document, project, reader: new RunReader(runFolder) };
    const [thread, problems] = [new TaskThread(), [] as Problem[]];
    const first = this.summary(run);
    const listener = {
      problem: (problem: Problem) => void (problems.length < MOST_LIVE_PROBLEMS && problems.push(problem)),
      status: (status: RunStatus) => {
        const seconds = (Date.now() - first.startedAt) / 1000;
        this.emit('runProgress', { ...first, ...status, seconds, problems, document: run.document.id });
      },
    };
    const ended = thread.run('simulate', { runFolder, model: { project, folder: document.folder } }, listener).then(
      () => this.end(run, first),
      (error: unknown) => this.end(run, first, error),
    );
    run.live = { thread, problems, ended };
    this.known.set(id, run);
    return first;
  }

  async cancel(id: string): Promise<void> {
    const { live } = this.get(id);
    live?.thread.cancel();
    await live?.ended;
  }

  list(document: Document): RunSummary[] {
    for (const id of namesIn(document.resultsFolder)) {
      const known = this.known.get(id);
      if (known) {
        // A page that was reloaded takes over the runs that it left, those under way included.
        if (known.document !== document) Object.assign(known, { document, project: undefined });
        continue;
      }
      const reader = ifReadable(() => new RunReader(join(document.resultsFolder, id)));
      if (reader) this.known.set(id, { id, document, reader });
    }
    const summaries = this.of(document).flatMap((run) => ifReadable(() => this.summary(run)) ?? []);
    return summaries.sort((a, b) => b.startedAt - a.startedAt);
  }

  read(id: string): StoredRun {
    const run = this.get(id);
    const { reader, document } = run;
    return {
      ...this.summary(run),
      project: run.project ?? rebased(reader.project(), reader.folder, document.folder),
      layout: reader.layout(),
      filesChanged: !areUnchanged(readRecord(reader.folder).inputs, reader.folder),
    };
  }

  async delete(id: string): Promise<void> {
    await this.cancel(id);
    const { folder } = this.reader(id);
    accessing('written', folder, () => rmSync(folder, { recursive: true, force: true }));
    this.known.delete(id);
  }

  /**
   * At a document's first save, its runs move next to its file. After a Save As they stay with the old file, and the
   * new one gets copies of those in its duty cycles. A run under way follows when it has ended.
   */
  adopt(document: Document, { dutyCycles }: Project, path: string, isFirstSave: boolean): void {
    const needed = new Set(dutyCycles.flatMap(({ events }) => events.map(({ run }) => run)));
    for (const run of this.of(document).filter(({ id }) => isFirstSave || needed.has(id))) {
      const move = (): void =>
        void ifReadable(() => moveRun(run, join(document.resultsFolder, run.id), path, !isFirstSave));
      if (run.live) run.live.ended = run.live.ended.then(move);
      else move();
    }
  }

  /** Cancels and forgets the runs of a document, or of all. */
  async release(documentId?: string): Promise<void> {
    const runs = [...this.known.values()].filter(({ document }) => (documentId ?? document.id) === document.id);
    await Promise.all(runs.map(({ id }) => this.cancel(id)));
    for (const { id } of runs) this.known.delete(id);
  }

  private of(document: Document): Run[] {
    return [...this.known.values()].filter((run) => run.document === document);
  }

  private get(id: string): Run {
    const run = this.known.get(id);
    if (!run) throw new InputError('The run has been deleted, or its project closed.');
    return run;
  }

  private summary({ id, reader, live }: Run): RunSummary {
    return { run: id, ...reader.summary(), ...(live && { problems: live.problems }) };
  }

  /** A thread that crashed or had to be ended has left its record saying "running". */
  private end(run: Run, first: RunSummary, error?: unknown): void {
    const failure = error === undefined ? undefined : toFailure(error);
    const state = !failure ? 'finished' : failure.kind === 'cancelled' ? 'cancelled' : 'failed';
    const problems = [...(run.live?.problems ?? []), ...(failure?.problems ?? [])];
    const seconds = (Date.now() - first.startedAt) / 1000;
    run.live?.thread.stop();
    run.live = undefined;
    const stored = ifReadable(() => {
      const record = readRecord(run.reader.folder);
      if (record.state === 'running') writeRecord(run.reader.folder, { ...record, state, problems, seconds });
      return this.summary(run);
    });
    const summary = stored ?? { ...first, state, problems, seconds };
    this.emit('runProgress', { ...summary, document: run.document.id, stage: '', fraction: 1 });
  }
}

/** Undefined where the work fails on a file: one damaged run must not hide the others. */
function ifReadable<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function moveRun(run: Run, to: string, projectPath: string, isCopy: boolean): void {
  const from = run.reader.folder;
  if (from === to) return;
  const [record, project] = [readRecord(from), run.reader.project()];
  accessing('written', to, () => {
    mkdirSync(dirname(to), { recursive: true });
    if (isCopy) return cpSync(from, to, { recursive: true });
    try {
      renameSync(from, to);
    } catch {
      cpSync(from, to, { recursive: true });
      rmSync(from, { recursive: true });
    }
  });
  run.reader = new RunReader(to);
  const relocate = (file: string): string => keptBeside(projectPath, file);
  writeAtomically(join(to, RUN_FILES.model), writeProject(rebased(project, from, to, relocate)));
  const inputs = record.inputs.map(({ path, hash }) => ({
    path: relativePath(to, relocate(resolve(from, path))),
    hash,
  }));
  writeRecord(to, { ...record, inputs });
}
