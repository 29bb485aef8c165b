import { InputError } from '../../solver/base/errors';
import type { Project } from '../../solver/model/project';
import { locateInDraft } from './objects';
import { namePattern } from './relations';

/** Expressions call a parameter by its name, so they are rewritten with it. */
function renameInExpressions(draft: Project, from: string, to: string): void {
  if (draft.parameters.some(({ name }) => name === to)) throw new InputError(`Another parameter is called ${to}.`);
  const rewrite = (expression: string): string => expression.replace(namePattern(from), () => to);
  for (const binding of draft.bindings) binding.expression = rewrite(binding.expression);
  for (const other of draft.parameters) if (typeof other.value === 'string') other.value = rewrite(other.value);
  for (const law of draft.functions) if (law.kind === 'expression') law.expression = rewrite(law.expression);
}

export function renameObject(draft: Project, id: string, name: string): void {
  const located = locateInDraft(draft, id);
  if (!located || !name || located.object.name === name) return;
  if (located.collection === 'parameters') renameInExpressions(draft, located.object.name, name);
  located.object.name = name;
}
