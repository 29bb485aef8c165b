import { loadTables, runnableProject } from '../../solver/analysis/inputs';
import { feParts, partRecipe } from '../../solver/analysis/inputs-part';
import { linearise, type LinearRequest } from '../../solver/analysis/linearise';
import { bode, checkSweep, type Bode, type Sweep } from '../../solver/analysis/linearise-bode';
import type { Plant } from '../../solver/analysis/linearise-plant';
import type { Progress } from '../../solver/base/errors';
import { diskFiles } from './disk';
import type { ModelOnDisk } from './model-file';
import { mapsOfGauges, partsOfRun } from './post/recovered-part';
import { runnableParts } from './reductions';

export interface LinearTask {
  model: ModelOnDisk;
  request: LinearRequest;
  sweep: Sweep;
}

/** Reduces the parts, runs to the operating point, and linearises there. */
export async function lineariseModel(
  { model: { project: given, folder }, request, sweep }: LinearTask,
  progress: Progress,
): Promise<{ plant: Plant; bode: Bode }> {
  checkSweep(sweep);
  const { project, problems } = runnableProject(given);
  const tables = loadTables({ project, folder, files: diskFiles });
  const recipes = feParts(project).map((part) => partRecipe(project, folder, part));
  const parts = await runnableParts(recipes, progress);
  const gauges = mapsOfGauges(project.gauges, partsOfRun(project, folder, parts));
  const superelements = new Map(recipes.map(({ id }, index) => [id, parts[index].superelement]));
  const plant = linearise(project, { superelements, tables, gauges }, request, progress);
  const ofFiles = [...new Set(tables.values()), ...parts].flatMap(({ notes }) => notes);
  plant.notes.unshift(...problems, ...ofFiles);
  return { plant, bode: bode(plant, sweep) };
}
