import { isError, resolveProject } from '../../solver/analysis/inputs/project';
import { feParts, partRecipe } from '../../solver/analysis/inputs/part';
import { attachTriads } from '../../solver/analysis/inputs/part-reduction';
import { tableProblems, loadTables } from '../../solver/analysis/inputs/tables';
import { inspectMechanism } from '../../solver/analysis/inspect';
import { blaming, AnalysisError, InputError, type Problem } from '../../solver/base/errors';
import { meshSurface } from '../../solver/fe/surface';
import { checkGauge } from '../../solver/post/gauges';
import { toFailure } from '../api/failure';
import type { CheckResult } from '../api/types';
import { diskFiles } from './disk';
import { rememberedMesh } from './meshes';
import type { ModelOnDisk } from './model-file';

/** All that can be found wrong with a model without reducing or solving it, and its free DOFs. */
export function inspectModel({ project: given, folder }: ModelOnDisk): CheckResult {
  const problems: Problem[] = [];
  function attempt<Value>(work: () => Value): Value | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError || error instanceof AnalysisError)) throw error;
      problems.push(...toFailure(error).problems);
      return undefined;
    }
  }

  const resolved = attempt(() => resolveProject(given));
  if (!resolved) return { problems };
  const { project } = resolved;
  problems.push(...resolved.problems);
  const faulty = new Set(problems.filter(isError).map(({ object }) => object));
  for (const part of feParts(project).filter(({ id }) => !faulty.has(id))) {
    attempt(() =>
      blaming(part.id, () => {
        const recipe = partRecipe(project, folder, part);
        const mesh = rememberedMesh(recipe.mesh);
        problems.push(...mesh.notes.map((note) => ({ object: part.id, ...note })));
        attachTriads(mesh, recipe);
        const gauges = project.gauges.filter((gauge) => gauge.part === part.id);
        const surface = gauges.length > 0 && meshSurface(mesh);
        if (surface) for (const gauge of gauges) attempt(() => checkGauge(gauge, mesh, surface));
      }),
    );
  }
  const tables = attempt(() => loadTables({ project, folder, files: diskFiles }));
  if (tables) attempt(() => problems.push(...tableProblems(project, tables)));
  if (!tables || problems.some(isError)) return { problems };
  const inspection = attempt(() => inspectMechanism(project, { superelements: new Map(), tables }));
  if (!inspection) return { problems };
  return { ...inspection, layout: inspection.motions?.layout, problems: [...problems, ...inspection.problems] };
}
