import { isError } from '../../solver/analysis/inputs/project';
import { InputError } from '../../solver/base/errors';
import type { CheckResult } from '../api/types';
import { inspectModel } from '../services/inspection';
import { JSON_OPTION, defineCommand } from './command';
import { SET_OPTION, modelFromOptions } from './model-options';
import { printProblem, printResult } from './terminal';

function checkFile(path: string, settings?: string[]): CheckResult {
  try {
    const { notes, ...model } = modelFromOptions(path, settings);
    const { problems, freeDofs } = inspectModel(model);
    return { problems: [...notes, ...problems], freeDofs };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problems: [...error.problems] };
  }
}

export const command = defineCommand({
  argument: 'MODEL',
  options: { ...SET_OPTION, ...JSON_OPTION },
  run(path, { set, json }) {
    const { problems, freeDofs } = checkFile(path, set);
    problems.forEach(printProblem);
    const errors = problems.filter(isError).length;
    const warnings = problems.filter(({ severity }) => severity === 'warning').length;
    const text = `Errors: ${errors}\nWarnings: ${warnings}\nFree DOFs: ${freeDofs ?? 'not counted'}`;
    printResult(json, { problems, freeDofs: freeDofs ?? null }, text);
    if (errors > 0) process.exitCode = 2;
  },
});
