import { runAnalysis } from '../../../solver/analysis/run';
import { InputError, type Problem } from '../../../solver/base/errors';
import { OutputRecorder, peaksOf } from '../../../solver/post/study-outputs';
import { toFailure } from '../../api/failure';
import type { FileHash } from '../disk';
import { prepareRun } from '../run-inputs';
import { caseModel, type StudyPlan } from './plan';
import { StudyFolder, type CaseRecord, type Histories } from './study-folder';

const MOST_PROBLEMS = 20;

export interface CaseTask {
  path: string;
  casesFolder: string;
  index: number;
}

type Solved = [record: Omit<CaseRecord, 'span'>, histories?: Histories];

/** A thread reads the plan once for all its cases. */
let opened: { study: StudyFolder; hashes: Map<string, string> } | undefined;

export function openStudy({ path, casesFolder }: Omit<CaseTask, 'index'>): NonNullable<typeof opened> {
  if (opened?.study.path === path && opened.study.casesFolder === casesFolder) return opened;
  const study = StudyFolder.open(path);
  if (study.casesFolder !== casesFolder) throw new InputError('The study has been started afresh.', { file: path });
  return (opened = { study, hashes: new Map(study.plan.files.map((file) => [file.path, file.hash])) });
}

async function solve(plan: StudyPlan, index: number): Promise<Solved> {
  const problems: Problem[] = [];
  const problem = (found: Problem): void => {
    if (found.severity !== 'note' && problems.length < MOST_PROBLEMS) problems.push(found);
  };
  let files: FileHash[] = [];
  try {
    const { project, inputs, ...prepared } = await prepareRun(caseModel(plan, index), {
      progress: () => undefined,
      problem,
    });
    files = prepared.files;
    const recorder = new OutputRecorder(project, plan.outputs);
    runAnalysis(project, inputs, Object.assign(recorder, { problem }));
    const { x, ys } = recorder.histories(plan.study.from);
    const warn = (message: string): void => problem({ severity: 'warning', message });
    const peaks = plan.outputs.map((output, at) => peaksOf(output, { x, y: ys[at] }, project, warn));
    return [
      { state: 'finished', problems, files, peaks },
      { x, ys },
    ];
  } catch (error) {
    return [{ state: 'failed', problems: [...toFailure(error).problems, ...problems], files }];
  }
}

/** Runs a case and stores it, failed or not. It throws only what must stop the whole study. */
export async function runCase(task: CaseTask): Promise<void> {
  const { study, hashes } = openStudy(task);
  const [record, histories] = await solve(study.plan, task.index);
  const changed = record.files.find(({ path, hash }) => (hashes.get(path) ?? hash) !== hash);
  if (changed)
    throw new InputError(`The file "${changed.path}" has changed during the study. Put it back, or start afresh.`);
  study.write(task.index, { ...record, files: record.files.filter(({ path }) => !hashes.has(path)) }, histories);
}
