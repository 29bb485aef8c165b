import { runnableProject } from '../../solver/analysis/inputs/project';
import { feParts, partRecipe } from '../../solver/analysis/inputs/part';
import { attachTriads } from '../../solver/analysis/inputs/part-reduction';
import { verifyPart, type Verification } from '../../solver/analysis/verify';
import { InputError, type Problem, type Progress } from '../../solver/base/errors';
import type { FePart } from '../../solver/model/bodies';
import type { Project } from '../../solver/model/project';
import { choosePart } from './choose-part';
import { rememberedMesh } from './meshes';
import type { ModelOnDisk } from './model-file';
import { cachedPart, wholePart } from './parts';
import { mapsOfGauges } from './post/recovered-part';
import { partsOfRun } from './results/run-parts';
import { prepareRun } from './run-inputs';

export interface VerifyTask {
  model: ModelOnDisk;
  /** An id or a name. Absent: the only nonlinear reduced part, or else the only reduced one. */
  part?: string;
  until?: number;
}

export interface VerifiedPart extends Verification {
  part: string;
  /** The processor time of reading and reducing, which is next to none if the cache has the parts. */
  preparationSeconds: number;
}

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function partToVerify(project: Project, wanted: string | undefined): FePart {
  const reduced = feParts(project).filter(({ deformation }) => deformation !== 'fullNonlinear');
  const nonlinear = reduced.filter(({ deformation }) => deformation === 'nonlinearReduced');
  if (reduced.length === 0) throw new InputError('The model has no reduced FE part to verify.');
  return choosePart(reduced, wanted, nonlinear);
}

/** Reduces the parts, and compares one of them with its full mesh. */
export async function verifyModel(
  { model, part: wanted, until }: VerifyTask,
  observer: { progress: Progress; problem(problem: Problem): void },
): Promise<VerifiedPart> {
  const part = partToVerify(runnableProject(model.project).project, wanted);
  const before = processorSeconds();
  const { project, inputs } = await prepareRun(model, observer);
  const preparationSeconds = processorSeconds() - before;
  const recipe = partRecipe(project, model.folder, part);
  const { reduced } = wholePart(recipe, observer.progress);
  const mesh = attachTriads(rememberedMesh(recipe.mesh), recipe);
  const whole = { ...project, parts: [{ ...part, deformation: 'fullNonlinear' as const }] };
  const key = cachedPart({ ...recipe, nonlinear: 'full' })?.key ?? '';
  const gauges = mapsOfGauges(project.gauges, partsOfRun(whole, model.folder, [{ key }]));
  const request = { part, mesh, reduced, gauges, until, clock: processorSeconds };
  return { part: part.id, preparationSeconds, ...verifyPart(project, inputs, request, observer.progress) };
}
