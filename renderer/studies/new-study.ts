import { parameterValues } from '../../solver/model/apply-parameters';
import type { Project } from '../../solver/model/project';
import type { NewObject } from '../project/objects';

const FIRST_FACTORS = [0.8, 0.9, 1, 1.1, 1.2];

/** A study that runs at once: the first parameter about its value, or else the first table function's own file. */
export function newStudy({ parameters, functions }: Project): NewObject<'studies'> {
  const [parameter, table] = [parameters.at(0), functions.find((candidate) => candidate.kind === 'table')];
  if (!parameter) {
    const files = table && [{ function: table.id, paths: [table.path] }];
    return { name: 'Study', cases: { kind: 'grid', ...(files && { files }) } };
  }
  const value = parameterValues(parameters).get(parameter.name) || 1;
  const values = FIRST_FACTORS.map((factor) => Number((factor * value).toPrecision(12)));
  return { name: 'Study', cases: { kind: 'grid', parameters: [{ parameter: parameter.id, values }] } };
}
