import { reportFormat, writeReport } from '../services/report/report';
import { JSON_OPTION, defineCommand } from './command';
import { DUTY_OPTIONS, MODEL_OPTION, withRun } from './run-options';
import { printMessage, printResult, showProgress } from './terminal';

export const command = defineCommand({
  argument: 'RUN|MODEL',
  options: {
    out: { value: 'FILE', required: true, help: 'The report: its name ends in .html or .pdf' },
    ...MODEL_OPTION,
    ...DUTY_OPTIONS,
    ...JSON_OPTION,
  },
  async run(path, values) {
    const { out, json } = values;
    reportFormat(out);
    await withRun(path, values, (source) => writeReport(source, out, [], showProgress));
    printMessage(`Wrote ${out}.`);
    if (json) printResult(json, { files: [out] }, '');
  },
});
