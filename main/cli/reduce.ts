import { REDUCTION_METHODS, reducePart } from '../../solver/reduction/reduce';
import { reductionContext } from '../services/machine';
import { JSON_OPTION, choiceOption, defineCommand } from './command';
import { frequencyTable, meshFromOptions } from './mesh-options';
import { REDUCTION_OPTIONS, reductionOptions } from './reduction-options';
import { printProblem, printResult, showProgress } from './terminal';

export const command = defineCommand({
  argument: 'PART',
  options: {
    method: { value: 'M', help: `${REDUCTION_METHODS.join(', ')}; the first by default` },
    ...REDUCTION_OPTIONS,
    ...JSON_OPTION,
  },
  run(path, values) {
    const method = choiceOption('method', values.method ?? REDUCTION_METHODS[0], REDUCTION_METHODS);
    const settingsFor = reductionOptions(values);
    const mesh = meshFromOptions(path, values);
    const { superelement, report } = reducePart(mesh, { ...settingsFor(mesh), method }, reductionContext(showProgress));
    const {
      mass,
      freeFrequencies: frequencies,
      freeFrequencyErrors,
      fixedInterfaceFrequencies,
      substructures,
    } = report;
    const { size, modeCount, hasRotation } = superelement;
    const pieces = substructures
      ? `Substructures: ${substructures.count}, assembled to ${substructures.primalSize} DOFs and reduced to ${substructures.size}\n`
      : '';
    report.notes.forEach(printProblem);
    printResult(
      values.json,
      { mass, size, frequencies, frequencyErrors: freeFrequencyErrors, fixedInterfaceFrequencies, substructures },
      `Mass: ${mass.toPrecision(7)}\n${pieces}Size: ${size} (${hasRotation.length} interface nodes, ${modeCount} internal modes)\n` +
        frequencyTable(frequencies, freeFrequencyErrors),
    );
  },
});
