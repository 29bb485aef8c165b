import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { runnableProject } from '../../solver/analysis/inputs/project';
import { InputError } from '../../solver/base/errors';
import { statOf } from '../services/disk';
import { readModelFile } from '../services/model-file';
import { withDutyCycle, type FatigueSource } from '../services/post/fatigue';
import { RunReader } from '../services/results/run-reader';
import { RUN_FILES, RUN_FOLDER } from '../services/results/run-record';
import { beginRun } from '../services/results/run-writer';
import { simulate } from '../services/simulation';
import { positiveOption, type Values } from './command';
import { printProblem, showProgress } from './terminal';

export const MODEL_OPTION = {
  model: { value: 'FILE', help: "Take graphs, gauges and fatigue checks from this project, not the run's own" },
} as const;

export const DUTY_OPTIONS = {
  event: { value: 'RUN=REPEATS', multiple: true, help: 'Sum the damage of these runs instead; give it for each' },
  'duty-cycle': { value: 'NAME', help: "Sum the damage of one of the project's duty cycles instead" },
} as const;

/** `limber run` keeps its results within the folder of --out. */
function runFolder(path: string): string {
  const folder = [join(path, RUN_FOLDER), path].find((candidate) => statOf(join(candidate, RUN_FILES.record)));
  if (!folder) throw new InputError('There is no run here. Give the folder of "limber run --out".', { file: path });
  return resolve(folder);
}

function eventOption(text: string): { folder: string; repeats: number } {
  const [, path, repeats] = /^(.+)=([^=]*)$/s.exec(text) ?? [];
  if (path === undefined) throw new InputError(`--event needs RUN=REPEATS, not "${text}".`);
  return { folder: runFolder(path), repeats: positiveOption('event', repeats) };
}

type Options = Partial<Values<typeof MODEL_OPTION & typeof DUTY_OPTIONS>>;

function sourceOf(folder: string, { model, event, 'duty-cycle': dutyCycle }: Options): FatigueSource {
  if (event && dutyCycle !== undefined) throw new InputError('Give --event or --duty-cycle, not both.');
  const current = model === undefined ? undefined : runnableProject(readModelFile(model).project).project;
  if (event) return { folder, current, duty: { name: 'Duty cycle', events: event.map(eventOption) } };
  return withDutyCycle({ folder, current }, current ?? new RunReader(folder).project(), dutyCycle);
}

/** Works on the run in a folder. A model file is run first, and its results are dropped afterwards. */
export async function withRun(
  path: string,
  options: Options,
  work: (source: FatigueSource) => void | Promise<void>,
): Promise<void> {
  if (!statOf(path)?.isFile()) return work(sourceOf(runFolder(path), options));
  if (options['duty-cycle'] !== undefined)
    throw new InputError('--duty-cycle needs a stored run, not a model. Give the folder of one in NAME.results.');
  const { notes, ...model } = readModelFile(path);
  notes.forEach(printProblem);
  const folder = mkdtempSync(join(tmpdir(), 'limber-run-'));
  try {
    beginRun(folder, model.project, model.folder);
    const source = sourceOf(folder, options);
    await simulate(folder, model, {
      problem: printProblem,
      status: (now) => showProgress(now.stage, now.fraction, now.secondsLeft),
    });
    await work(source);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
