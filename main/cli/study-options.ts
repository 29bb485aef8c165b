import { join } from 'node:path';
import { InputError } from '../../solver/base/errors';
import { formatNumber } from '../../solver/model/units';
import { describeLife } from '../../solver/post/damage';
import { messageOfCase, type Extreme, type OutputSummary, type StudyReport } from '../../solver/post/study-summary';
import { planStudy, type StudyPlan } from '../services/studies/plan';
import { STUDY_FILES } from '../services/studies/study-folder';
import { SET_OPTION, modelFromOptions } from './model-options';
import { printMessage, printProblem, printResult } from './terminal';

const MOST_CASES_LISTED = 10;

export const STUDY_OPTIONS = {
  out: { value: 'DIR', required: true, help: 'The folder of the study. One that holds results is resumed' },
  study: { value: 'STUDY', help: 'Its id or name, where the project has several' },
  fresh: { help: 'Discard the results in the folder' },
  retry: { help: 'Run the failed cases again' },
  ...SET_OPTION,
} as const;

export function planFromOptions(path: string, { study, set }: { study?: string; set?: string[] }): StudyPlan {
  const { notes, ...model } = modelFromOptions(path, set);
  const plan = planStudy(model, study);
  const names = (set ?? []).map((setting) => setting.split('=')[0].trim());
  const varied = names.find((name) => plan.cases.every(({ parameters }) => Object.hasOwn(parameters, name)));
  if (varied) throw new InputError(`--set ${varied} would have no effect: every case of the study sets it.`);
  [...notes, ...plan.notes].forEach(printProblem);
  return plan;
}

export function describeCounts({ finished, failed, pending }: StudyReport['counts']): string {
  return `${finished} cases finished, ${failed} failed, ${pending} to run`;
}

function describeOutput(
  { name, unit, min, max, damage, life, equivalentRange }: OutputSummary,
  serviceLife: number,
): string {
  const extreme = (title: string, found?: Extreme): string | undefined =>
    found && `${title} ${formatNumber(found.value)} in case ${found.case}, at ${formatNumber(found.at)}`;
  const facts = [
    extreme('min', min),
    extreme('max', max),
    damage !== undefined &&
      `damage ${formatNumber(damage, 4)} in ${describeLife(serviceLife)}; life ${describeLife(life ?? Infinity)}`,
    equivalentRange !== undefined && `equivalent range ${formatNumber(equivalentRange)} at 1 Hz`,
  ];
  return [unit ? `${name} (${unit})` : name, ...facts.filter(Boolean)].join('\n  ');
}

/** The exit code is 1 unless every case has finished. */
export function printReport(report: StudyReport, folder: string, json: boolean | undefined): void {
  const { cases, counts, outputs, notes, serviceLife } = report;
  const troubled = cases
    .filter(({ problems }) => problems.length > 0)
    .sort((a, b) => Number(b.state === 'failed') - Number(a.state === 'failed'));
  for (const item of troubled.slice(0, MOST_CASES_LISTED))
    printMessage(`${item.state === 'failed' ? 'error' : 'warning'}: Case ${item.name}: ${messageOfCase(item)}`);
  if (troubled.length > MOST_CASES_LISTED)
    printMessage(`${troubled.length - MOST_CASES_LISTED} more cases have messages.`);
  if (counts.finished < cases.length) {
    notes.slice(-1).forEach(printProblem);
    process.exitCode = 1;
  }
  printMessage(`${describeCounts(counts)}. The table is ${join(folder, STUDY_FILES.cases)}.`);
  printResult(json, report, outputs.map((output) => describeOutput(output, serviceLife)).join('\n'));
}
