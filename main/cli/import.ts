import { dirname, resolve } from 'node:path';
import { InputError } from '../../solver/base/errors';
import { writeProject } from '../../solver/formats/project';
import { writeAtomically } from '../services/disk';
import { isFedemModel, readModelFile } from '../services/model-file';
import { rebased } from '../services/project-paths';
import { JSON_OPTION, defineCommand } from './command';
import { printMessage, printProblem, printResult } from './terminal';

export const command = defineCommand({
  argument: 'MODEL.fmm',
  options: {
    out: { value: 'FILE.limber', required: true, help: 'The project to write. It refers to the meshes where they are' },
    ...JSON_OPTION,
  },
  run(path, { out, json }) {
    if (isFedemModel(out))
      throw new InputError('A project cannot be named .fmm. End its name in .limber.', { file: out });
    const { project, folder, notes } = readModelFile(path);
    notes.forEach(printProblem);
    writeAtomically(out, writeProject(rebased(project, folder, dirname(resolve(out)))));
    printMessage(`Wrote ${out}.`);
    if (json) printResult(json, { project: out, problems: notes }, '');
  },
});
