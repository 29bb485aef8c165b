import { feParts, partRecipe } from '../../solver/analysis/inputs/part';
import { InputError } from '../../solver/base/errors';
import { applyParameters } from '../../solver/model/apply-parameters';
import { choosePart } from '../services/choose-part';
import { solvePart } from '../services/part-analyses';
import { defineCommand, JSON_OPTION } from './command';
import { printFloating } from './floating-results';
import { modelFromOptions, SET_OPTION } from './model-options';
import { printProblem, showProgress } from './terminal';

export const command = defineCommand({
  argument: 'MODEL',
  options: {
    part: { value: 'PART', help: 'The FE part, by id or name; needed if several have a floating analysis' },
    out: { value: 'FILE', help: "Write each node's results, or the forces in the cuts in time, as CSV" },
    ...SET_OPTION,
    ...JSON_OPTION,
  },
  run(path, values) {
    const model = modelFromOptions(path, values.set);
    model.notes.forEach(printProblem);
    const project = applyParameters(model.project);
    const parts = feParts(project).filter(({ floating }) => floating);
    if (parts.length === 0)
      throw new InputError('No FE part has a floating analysis. Give one a "floating" entry.', { file: path });
    const part = choosePart(parts, values.part);
    const { mesh, solution } = solvePart({ part, recipe: partRecipe(project, model.folder, part) }, showProgress);
    printFloating(mesh, solution, values);
  },
});
