import { InputError } from '../../solver/base/errors';
import { extensionOf } from '../../solver/formats/files';
import { EXPORT_FORMATS } from '../api/post-types';
import { exportRun } from '../services/export/export';
import { JSON_OPTION, choiceOption, countOption, defineCommand } from './command';
import { MODEL_OPTION, withRun } from './run-options';
import { printMessage, printResult, showProgress } from './terminal';

export const command = defineCommand({
  argument: 'RUN|MODEL',
  options: {
    out: {
      value: 'PATH',
      required: true,
      help: 'A file for csv, xlsx, sections or the picture of one graph; else a folder',
    },
    format: { value: 'F', help: `${EXPORT_FORMATS.join(', ')}; by default, the extension of --out` },
    graph: { value: 'NAME', help: 'Only this graph' },
    every: { value: 'N', help: 'For vtu: every Nth stored step; about 100 steps in all by default' },
    ...MODEL_OPTION,
    ...JSON_OPTION,
  },
  async run(path, values) {
    const { out, graph, json } = values;
    const format = choiceOption('format', values.format ?? extensionOf(out).slice(1), EXPORT_FORMATS);
    if (values.every !== undefined && format !== 'vtu') throw new InputError('--every is for --format vtu.');
    if (graph !== undefined && ['vtu', 'matrices', 'sections'].includes(format))
      throw new InputError(`--graph is not for ${format}.`);
    const every = values.every === undefined ? undefined : countOption('every', values.every, 1, 1e9);
    await withRun(path, values, async (source) => {
      const files = await exportRun(source, { format, path: out, graph, every }, showProgress);
      printMessage(`Wrote ${files[0]}${files.length > 1 ? ` and ${files.length - 1} more files` : ''}.`);
      if (json) printResult(json, { files }, '');
    });
  },
});
