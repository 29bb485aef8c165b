import type { Project } from '../../solver/model/project';
import { resolveOption } from '../properties/new-references';

/** A copy of a task's choices in which library materials and new functions have been added to the draft. */
export function resolveChoices<Choices extends object>(
  draft: Project,
  choices: Choices,
  unused: readonly string[] = [],
): Choices {
  const revive = (_: string, value: unknown): unknown =>
    typeof value === 'string' ? resolveOption(draft, value) : value;
  const entries = Object.entries(choices).filter(([key]) => !unused.includes(key));
  return { ...choices, ...JSON.parse(JSON.stringify(Object.fromEntries(entries)), revive) };
}
