import { meshModes } from '../../solver/reduction/mesh-modes';
import { reductionContext } from '../services/machine';
import { JSON_OPTION, countOption, defineCommand } from './command';
import { MESH_OPTIONS, frequencyTable, massMatrixOption, meshFromOptions } from './mesh-options';
import { printProblem, printResult, showProgress } from './terminal';

export const command = defineCommand({
  argument: 'PART',
  options: {
    count: { value: 'N', help: 'How many modes, rigid-body ones included; 12 by default' },
    hold: { value: 'SET', multiple: true, help: "A node set to hold, besides the file's supports; may be repeated" },
    ...MESH_OPTIONS,
    ...JSON_OPTION,
  },
  run(path, values) {
    const count = countOption('count', values.count ?? '12', 1, 1000);
    const context = { ...reductionContext(showProgress), massMatrix: massMatrixOption(values) };
    const { mass, frequencies, notes } = meshModes(meshFromOptions(path, values, values.hold), count, context);
    notes.forEach(printProblem);
    printResult(values.json, { mass, frequencies }, `Mass: ${mass.toPrecision(7)}\n${frequencyTable(frequencies)}`);
  },
});
