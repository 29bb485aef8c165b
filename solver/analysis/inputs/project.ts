import { InputError, type Problem } from '../../base/errors';
import { checkSignals } from '../../control/check';
import { type FileSource } from '../../formats/files';
import { checkProject } from '../../model/check';
import { nameOf, type Project } from '../../model/project';
import { withDerivedValues } from './shape-mass';

/** A project, and where the files that it names are. */
export interface Model {
  project: Project;
  /** Relative paths start here. */
  folder: string;
  files: FileSource;
}

export function isError({ severity }: Problem): boolean {
  return severity === 'error';
}

/** Someone who typed another mass into the file must learn that it is not used. */
function replacedMasses(given: Project, used: Project): Problem[] {
  return used.parts.flatMap((part, index) => {
    const stored = given.parts[index];
    if (part.kind !== 'generic' || stored.kind !== 'generic' || !part.massFromShape) return [];
    if (Math.abs(part.mass - stored.mass) <= 1e-6 * part.mass) return [];
    const message = `${nameOf('Part', part)} has the mass of its shape, ${part.mass} ${used.units.mass}, in place of the stored ${stored.mass}.`;
    return { severity: 'note', object: part.id, message };
  });
}

/** The project with its bindings applied, and what is wrong with it. */
export function resolveProject(given: Project): { project: Project; problems: Problem[] } {
  const project = withDerivedValues(given);
  const problems = [...checkProject(project), ...replacedMasses(given, project)];
  // The signals' check takes the references for sound.
  return { project, problems: problems.some(isError) ? problems : [...problems, ...checkSignals(project)] };
}

/** The project with its bindings applied, and its warnings. It throws the errors. */
export function runnableProject(given: Project): { project: Project; problems: Problem[] } {
  const resolved = resolveProject(given);
  if (resolved.problems.some(isError)) throw new InputError(resolved.problems.filter(isError));
  return resolved;
}
