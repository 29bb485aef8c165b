import { describeVerification } from '../../solver/analysis/verify-summary';
import { verifyModel } from '../services/verification';
import { defineCommand, JSON_OPTION, numberOption } from './command';
import { modelFromOptions, SET_OPTION } from './model-options';
import { printProblem, printResult, showProgress } from './terminal';

export const command = defineCommand({
  argument: 'MODEL',
  options: {
    part: { value: 'PART', help: 'The FE part, by id or name; needed if there are several' },
    until: { value: 'T', help: 'The time or load factor at which the stretch ends' },
    ...SET_OPTION,
    ...JSON_OPTION,
  },
  async run(path, { part, until, set, json }) {
    const { notes, ...model } = modelFromOptions(path, set);
    notes.forEach(printProblem);
    const task = { model, part, until: until === undefined ? undefined : numberOption('until', until) };
    const result = await verifyModel(task, { progress: showProgress, problem: printProblem });
    printResult(json, result, [`Part "${result.part}":`, ...describeVerification(model.project, result)].join('\n'));
  },
});
