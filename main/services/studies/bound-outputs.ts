// A study fixes its outputs once, when it is planned, so the bindings on them are applied then and not in each case.

import type { StudyCase } from '../../../solver/analysis/study-cases';
import { InputError } from '../../../solver/base/errors';
import { parameterValues } from '../../../solver/model/apply-parameters';
import { compileExpression } from '../../../solver/model/expression';
import type { Binding } from '../../../solver/model/parameters';
import { nameOf, type Project } from '../../../solver/model/project';
import type { Study } from '../../../solver/model/studies';

export function bindsIn(project: Project, list: 'graphs' | 'studies', { object, path }: Binding): boolean {
  return object === undefined ? path[0] === list : project[list].some(({ id }) => id === object);
}

/** Tells whether an expression reads a parameter that the cases set, itself or through other parameters. */
function variesWith({ parameters }: Project, cases: StudyCase[]): (expression: string) => boolean {
  const varied = new Set(cases.flatMap((item) => Object.keys(item.parameters)));
  const values = parameterValues(parameters);
  const varies = (expression: string): boolean => {
    const read: string[] = [];
    const scope = (name: string): number | undefined => {
      read.push(name);
      return values.get(name);
    };
    compileExpression(expression, scope, { label: 'a parameter' });
    return read.some((name) => varied.has(name));
  };
  // Each value comes after those that it reads.
  for (const name of values.keys()) {
    const value = parameters.find((parameter) => parameter.name === name)?.value;
    if (typeof value === 'string' && varies(value)) varied.add(name);
  }
  return varies;
}

export function refuseVaryingOutputs(project: Project, study: Study, cases: StudyCase[]): void {
  const onOutputs = project.bindings.filter((binding) =>
    bindsIn(project, 'studies', binding)
      ? (binding.object ?? study.id) === study.id && !binding.path.includes('cases')
      : !study.outputs?.length && bindsIn(project, 'graphs', binding) && binding.path.includes('curves'),
  );
  if (onOutputs.length === 0) return;
  const varies = variesWith(project, cases);
  const found = onOutputs.find(({ expression }) => varies(expression));
  if (!found) return;
  const owner = [...project.graphs, study].find(({ id }) => id === found.object);
  const field = `${found.path.join('.')}${owner ? ` of ${nameOf(owner === study ? 'study' : 'graph', owner)}` : ''}`;
  throw new InputError(
    `${field} is bound to "${found.expression}", which the study varies, but its outputs must be the same in every ` +
      'case. Remove the binding, or give the study an output that reads a function.',
    { object: found.object },
  );
}
