import { InputError, type Problem } from '../base/errors';
import { checkSignals } from '../control/check';
import { findFile, joinPath, type FileSource } from '../formats/files';
import { readTable, type Table } from '../formats/table';
import { applyParameters } from '../model/apply-parameters';
import { checkProject } from '../model/check';
import { nameOf, type Project } from '../model/project';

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

/** The project with its bindings applied, and what is wrong with it. */
export function resolveProject(given: Project): { project: Project; problems: Problem[] } {
  const project = applyParameters(given);
  const problems = checkProject(project);
  // The signals' check takes the references for sound.
  return { project, problems: problems.some(isError) ? problems : [...problems, ...checkSignals(project)] };
}

/** The project with its bindings applied, and its warnings. It throws the errors. */
export function runnableProject(given: Project): { project: Project; problems: Problem[] } {
  const resolved = resolveProject(given);
  if (resolved.problems.some(isError)) throw new InputError(resolved.problems.filter(isError));
  return resolved;
}

/** Runs `work`, and lays the faults of its input at an object's door. */
export function blaming<Value>(object: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((problem) => ({ object, ...problem })));
  }
}

export function loadTable({ folder, files }: Omit<Model, 'project'>, path: string, user = 'The table'): Table {
  const file = findFile(files, joinPath(folder, path));
  if (!file) throw new InputError(`${user} needs the file "${joinPath(folder, path)}", which does not exist.`);
  return readTable(file.bytes, file.path);
}

/** The table of each table function, by the function's id. A file is read once. */
export function loadTables(model: Model): Map<string, Table> {
  const byPath = new Map<string, Table>();
  const tables = new Map<string, Table>();
  for (const definition of model.project.functions) {
    if (definition.kind !== 'table') continue;
    const { id, path } = definition;
    const table = byPath.get(path) ?? blaming(id, () => loadTable(model, path, nameOf('Function', definition)));
    byPath.set(path, table);
    tables.set(id, table);
  }
  return tables;
}
