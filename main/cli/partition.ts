import { solveFloating, type FloatingAnalysis } from '../../solver/analysis/floating/solve';
import { InputError } from '../../solver/base/errors';
import { DEFAULT_PARTITIONED_STEPS, MOST_PARTITIONED_STEPS } from '../../solver/model/floating';
import { reductionContext } from '../services/machine';
import { JSON_OPTION, countOption, defineCommand, positiveOption, type Values } from './command';
import { FLOATING_OPTIONS, loadOptions } from './floating-options';
import { printFloating } from './floating-results';
import { massMatrixOption, meshFromOptions } from './mesh-options';
import { DIVISION_OPTION, divisionOption } from './reduction-options';
import { showProgress } from './terminal';

const OPTIONS = {
  substructures: { ...DIVISION_OPTION, required: true },
  ...FLOATING_OPTIONS,
  'time-step': { value: 'H', help: 'Apply the load suddenly and integrate; --out then gets the forces in the cuts' },
  steps: { value: 'N', help: `How many time steps; ${DEFAULT_PARTITIONED_STEPS} by default` },
  ...JSON_OPTION,
} as const;

function analysisOptions({ substructures, 'time-step': step, steps }: Values<typeof OPTIONS>): FloatingAnalysis {
  const division = divisionOption(substructures);
  if (step === undefined) {
    if (steps !== undefined) throw new InputError('--steps needs --time-step.');
    return { kind: 'staged', division };
  }
  return {
    kind: 'motion',
    division,
    timeStep: positiveOption('time-step', step),
    steps: steps === undefined ? DEFAULT_PARTITIONED_STEPS : countOption('steps', steps, 1, MOST_PARTITIONED_STEPS),
  };
}

export const command = defineCommand({
  argument: 'PART',
  options: OPTIONS,
  run(path, values) {
    const settings = { analysis: analysisOptions(values), massMatrix: massMatrixOption(values) };
    const mesh = meshFromOptions(path, values);
    const solution = solveFloating(mesh, { ...settings, ...loadOptions(mesh, values) }, reductionContext(showProgress));
    printFloating(mesh, solution, values);
  },
});
