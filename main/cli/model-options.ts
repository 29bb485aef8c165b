import { InputError, type Problem } from '../../solver/base/errors';
import { suggestion } from '../../solver/model/check-names';
import { readModelFile, type ModelOnDisk } from '../services/model-file';
import { numberOption } from './command';

export const SET_OPTION = {
  set: { value: 'NAME=VALUE', multiple: true, help: 'Give a parameter another value; may be repeated' },
} as const;

/** Reads a model, with the values of `--set` written into its parameters. */
export function modelFromOptions(path: string, settings: string[] = []): ModelOnDisk & { notes: Problem[] } {
  const model = readModelFile(path);
  const { parameters } = model.project;
  for (const setting of settings) {
    const [, name, value] = /^\s*(.*?)\s*=(.*)$/s.exec(setting) ?? [];
    if (name === undefined) throw new InputError(`--set needs NAME=VALUE, not "${setting}".`);
    const parameter = parameters.find((candidate) => candidate.name === name);
    const names = parameters.map((candidate) => candidate.name);
    if (!parameter) throw new InputError(`There is no parameter "${name}".${suggestion(name, names)}`, { file: path });
    parameter.value = numberOption(`set ${name}`, value);
  }
  return model;
}
