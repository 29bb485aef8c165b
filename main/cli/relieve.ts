import { solveFloating } from '../../solver/analysis/floating/solve';
import { reductionContext } from '../services/machine';
import { JSON_OPTION, defineCommand } from './command';
import { FLOATING_OPTIONS, loadOptions } from './floating-options';
import { printFloating } from './floating-results';
import { massMatrixOption, meshFromOptions } from './mesh-options';
import { printProblem, showProgress } from './terminal';

export const command = defineCommand({
  argument: 'PART',
  options: {
    ...FLOATING_OPTIONS,
    supports: { help: "Keep the file's supports, and relieve only what they leave free" },
    ...JSON_OPTION,
  },
  run(path, values) {
    const massMatrix = massMatrixOption(values);
    const mesh = meshFromOptions(path, values);
    if (!values.supports && mesh.supports.length > 0)
      printProblem({
        severity: 'warning',
        message: "The mesh's own supports are left out. --supports keeps them.",
        file: mesh.source,
      });
    const solution = solveFloating(
      values.supports ? mesh : { ...mesh, supports: [] },
      { analysis: { kind: 'relief' }, massMatrix, ...loadOptions(mesh, values) },
      reductionContext(showProgress),
    );
    printFloating(mesh, solution, values);
  },
});
