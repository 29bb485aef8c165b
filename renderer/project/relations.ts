import type { Project } from '../../solver/model/project';
import { indexUses, type Use } from '../../solver/model/references';

const indices = new WeakMap<Project, Map<string, Use[]>>();

/** The references to an object in a snapshot, which is indexed once. */
export function usesOf(project: Project, id: string): Use[] {
  const index = indices.get(project) ?? indexUses(project);
  indices.set(project, index);
  return index.get(id) ?? [];
}

/** Matches a parameter's name in an expression, also after a number, as in "2stroke". */
export function namePattern(name: string): RegExp {
  return new RegExp(`(?<![A-Za-z_]\\w*)${name}(?!\\w)`, 'g');
}
