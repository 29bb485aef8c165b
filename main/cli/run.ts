import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { runnableProject } from '../../solver/analysis/inputs/project';
import { InputError } from '../../solver/base/errors';
import type { Project } from '../../solver/model/project';
import { CurvesFile, completeCurves } from '../services/curves-file';
import { accessing } from '../services/disk';
import { RunReader } from '../services/results/run-reader';
import { RUN_FOLDER, readRecord, refuseRunning } from '../services/results/run-record';
import { beginRun, keepOrigin } from '../services/results/run-writer';
import { simulate, type RunWatcher } from '../services/simulation';
import { allowQuickCompiler } from '../workers/quick-compiler';
import { JSON_OPTION, defineCommand, numberOption } from './command';
import { SET_OPTION, modelFromOptions } from './model-options';
import { printMessage, printProblem, printResult, showProgress } from './terminal';

function restartPoint(from: string, out: string, time?: string): { earlier: RunReader; state: Float64Array } {
  if (resolve(from) === resolve(out))
    throw new InputError('--out would replace the run of --restart. Give another folder.');
  const earlier = new RunReader(join(from, RUN_FOLDER));
  const checkpoint = earlier.checkpoint(time === undefined ? undefined : numberOption('restart-time', time));
  if (!checkpoint) throw new InputError(`The run has no checkpoint${time ? ` by time ${time}` : ''}.`, { file: from });
  printMessage(`Restarting from time ${checkpoint.time}.`);
  return { earlier, state: checkpoint.state };
}

function warnOfTools({ graphs }: Project): void {
  for (const { name, tools } of graphs.flatMap(({ curves }) => curves)) {
    if (!tools?.some(({ kind }) => kind !== 'expression')) continue;
    const message = `The tools of curve '${name}' see only the rows after the restart: an integral begins again at zero.`;
    printProblem({ severity: 'warning', message });
  }
}

export const command = defineCommand({
  argument: 'MODEL',
  options: {
    out: { value: 'DIR', required: true, help: 'The folder for curves.csv and the stored results' },
    ...SET_OPTION,
    restart: { value: 'DIR', help: 'Go on from the last checkpoint of an earlier run' },
    'restart-time': { value: 'T', help: 'Take the last checkpoint at or before this time instead' },
    ...JSON_OPTION,
  },
  async run(path, { out, set, restart: from, 'restart-time': time, json }) {
    if (time !== undefined && from === undefined) throw new InputError('--restart-time needs --restart.');
    allowQuickCompiler();
    const { notes, ...model } = modelFromOptions(path, set);
    notes.forEach(printProblem);
    const runnable = runnableProject(model.project);
    const { project } = runnable;
    const restart = from === undefined ? undefined : restartPoint(from, out, time);

    const [runFolder, curvesPath] = [resolve(out, RUN_FOLDER), join(out, 'curves.csv')];
    accessing('written', out, () => mkdirSync(runFolder, { recursive: true }));
    refuseRunning(runFolder);
    beginRun(runFolder, model.project, model.folder);
    if (restart) keepOrigin(runFolder, restart.earlier);
    if (restart) warnOfTools(project);
    const stored = new RunReader(runFolder);
    const curves = new CurvesFile(curvesPath, project, stored);
    const watcher: RunWatcher = {
      start: (layout) => curves.start(layout),
      row: (values, phases) => curves.row(values, phases),
      problem: printProblem,
      status({ stage, fraction, secondsLeft }) {
        curves.flush();
        showProgress(stage, fraction, secondsLeft);
      },
    };
    try {
      await simulate(runFolder, { ...model, runnable }, watcher, restart?.state);
    } catch (error) {
      if (curves.rowCount > 0) printMessage(`The ${curves.rowCount} rows so far are in ${curvesPath}.`);
      throw error;
    } finally {
      curves.close();
    }
    completeCurves(curvesPath, project, stored);
    const { seconds, problems } = readRecord(runFolder);
    printMessage(`Wrote ${curves.rowCount} rows to ${curvesPath} in ${seconds.toFixed(2)} s.`);
    if (json)
      printResult(json, { curves: curvesPath, rows: curves.rowCount, seconds, problems: [...notes, ...problems] }, '');
  },
});
