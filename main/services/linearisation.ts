import { linearise, type LinearRequest } from '../../solver/analysis/linearise/linearise';
import { bode, checkSweep, type Bode, type Sweep } from '../../solver/analysis/linearise/bode';
import type { Plant } from '../../solver/analysis/linearise/plant';
import type { Problem, Progress } from '../../solver/base/errors';
import type { ModelOnDisk } from './model-file';
import { prepareRun } from './run-inputs';

export interface LinearTask {
  model: ModelOnDisk;
  request: LinearRequest;
  sweep: Sweep;
}

/** Reduces the parts, runs to the operating point, and linearises there. */
export async function lineariseModel(
  { model, request, sweep }: LinearTask,
  progress: Progress,
): Promise<{ plant: Plant; bode: Bode }> {
  checkSweep(sweep);
  const notes: Problem[] = [];
  const { project, inputs } = await prepareRun(model, { progress, problem: (note) => notes.push(note) });
  const plant = linearise(project, inputs, request, progress);
  plant.notes.unshift(...notes);
  return { plant, bode: bode(plant, sweep) };
}
