import type { RunObserver } from '../../solver/analysis/observer';
import { runAnalysis } from '../../solver/analysis/run';
import type { Progress } from '../../solver/base/errors';
import { Columns, SYSTEM } from '../../solver/model/result-layout';
import { toFailure } from '../api/failure';
import type { RunProgress } from '../api/types';
import { keepParts, partsOfRun } from './results/run-parts';
import { rebasedHashes } from './results/run-record';
import { RunWriter } from './results/run-writer';
import { prepareRun, type ModelToRun } from './run-inputs';

const REPORT_MILLISECONDS = 100;

export type RunStatus = Pick<RunProgress, 'stage' | 'fraction' | 'secondsLeft' | 'step' | 'rowCount' | 'modeSetCount'>;

/** Follows a run besides its stored results. `status` may throw CancelledError. */
export interface RunWatcher extends Partial<Pick<RunObserver, 'start' | 'row' | 'problem'>> {
  status(status: RunStatus): void;
}

/** Passes everything to the writer and the watcher, and reports the status at a steady pace. */
function observe(writer: RunWriter, watcher: RunWatcher): Required<RunObserver> {
  let stepColumns: number[] = [];
  const step = new Float64Array(3).fill(NaN);
  let [current, stageStart, reportedAt] = ['', 0, -Infinity];
  const progress: Progress = (stage, fraction) => {
    const now = performance.now();
    if (stage !== current) [current, stageStart] = [stage, now];
    if (now - reportedAt < REPORT_MILLISECONDS) return;
    reportedAt = now;
    writer.flush();
    const seconds = (now - stageStart) / 1000;
    watcher.status({
      stage,
      fraction,
      secondsLeft: seconds > 0.5 && fraction > 0 ? (seconds * (1 - fraction)) / fraction : undefined,
      step: Number.isNaN(step[0]) ? undefined : { time: step[0], timeStep: step[1] || 0, iterations: step[2] || 0 },
      rowCount: writer.rowCount,
      modeSetCount: writer.modeSetCount,
    });
  };
  return {
    progress,
    start(layout) {
      const columns = new Columns(layout);
      stepColumns = ['time', 'timeStep', 'iterations'].map((field) => columns.find(SYSTEM, field));
      writer.start(layout);
      watcher.start?.(layout);
    },
    row(values, phases) {
      for (let index = 0; index < 3; index++) step[index] = values[stepColumns[index]];
      watcher.row?.(values, phases);
      writer.row(values, phases);
    },
    modes: (modes) => writer.modes(modes),
    checkpoint: (time, state) => writer.checkpoint(time, state),
    problem(problem) {
      writer.problem(problem);
      watcher.problem?.(problem);
    },
  };
}

/**
 * Reduces the parts and runs the analysis, into a folder that `beginRun` made. A failure is recorded there, with the
 * results so far, and then thrown.
 */
export async function simulate(
  runFolder: string,
  model: ModelToRun,
  watcher: RunWatcher,
  restartFrom?: Float64Array,
): Promise<void> {
  const writer = new RunWriter(runFolder);
  const observer = observe(writer, watcher);
  try {
    const { project, inputs, files, parts } = await prepareRun(model, observer);
    Object.assign(writer.record, { parts, inputs: rebasedHashes(files, model.folder, runFolder) });
    keepParts(partsOfRun(project, runFolder, parts)).forEach(observer.problem);
    try {
      runAnalysis(project, inputs, observer, { restartFrom });
    } finally {
      writer.flush();
    }
  } catch (error) {
    const { kind, problems } = toFailure(error);
    for (const problem of problems) writer.problem(problem);
    writer.close(kind === 'cancelled' ? 'cancelled' : 'failed');
    throw error;
  }
  writer.close('finished');
}
