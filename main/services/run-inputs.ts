import { runnableProject } from '../../solver/analysis/inputs/project';
import { feParts, partRecipe } from '../../solver/analysis/inputs/part';
import { tableProblems, loadTables } from '../../solver/analysis/inputs/tables';
import type { RunInputs } from '../../solver/analysis/run';
import type { Problem, Progress } from '../../solver/base/errors';
import type { Project } from '../../solver/model/project';
import { RecordingFiles, type FileHash } from './disk';
import type { ModelOnDisk } from './model-file';
import { meshFolder } from './parts';
import { mapsOfGauges } from './post/recovered-part';
import { partsOfRun } from './results/run-parts';
import { runnableParts } from './reductions';
import { rebasedHashes, type RunRecord } from './results/run-record';

export interface PreparedRun {
  /** With its bindings applied. */
  project: Project;
  inputs: RunInputs;
  /** The meshes and tables that were read, from the model's folder. */
  files: FileHash[];
  parts: RunRecord['parts'];
}

/** A caller that has had to check the model gives what `runnableProject` made of it, which is then not done again. */
export type ModelToRun = ModelOnDisk & { runnable?: ReturnType<typeof runnableProject> };

/** Checks a model, reads its tables and reduces its parts. */
export async function prepareRun(
  { project: given, folder, runnable }: ModelToRun,
  observer: { progress: Progress; problem(problem: Problem): void },
): Promise<PreparedRun> {
  const { project, problems } = runnable ?? runnableProject(given);
  const source = new RecordingFiles();
  const tables = loadTables({ project, folder, files: source });
  for (const problem of [...problems, ...tableProblems(project, tables)]) {
    observer.problem(problem);
  }
  const files = source.filesRead(folder);

  const recipes = feParts(project).map((part) => partRecipe(project, folder, part));
  const parts = await runnableParts(recipes, observer.progress);
  recipes.forEach(({ id, mesh }, index) => {
    for (const note of parts[index].notes) observer.problem({ object: id, ...note });
    files.push(...rebasedHashes(parts[index].files, meshFolder(mesh), folder));
  });

  const gauges = mapsOfGauges(project.gauges, partsOfRun(project, folder, parts));
  const superelements = new Map(recipes.map(({ id }, index) => [id, parts[index].superelement]));
  const keys = recipes.map(({ id }, index) => ({ id, key: parts[index].key, files: parts[index].files }));
  return { project, inputs: { superelements, tables, gauges }, files, parts: keys };
}
