import { nodeWithId, nodesOfSet } from '../../solver/analysis/inputs-nodes';
import { InputError } from '../../solver/base/errors';
import type { Mesh } from '../../solver/fe/mesh';
import { REDUCTION_METHODS, reducePart } from '../../solver/reduction/reduce';
import { reductionContext } from '../services/machine';
import { JSON_OPTION, choiceOption, countOption, defineCommand, positiveOption } from './command';
import { MESH_OPTIONS, frequencyTable, massMatrixOption, meshFromOptions } from './mesh-options';
import { printProblem, printResult, showProgress } from './terminal';

function interfaceOf(mesh: Mesh, lists?: string[]): number[] {
  const fail = (fault: string): never => {
    throw new InputError(`--interface ${fault}`, { file: mesh.source });
  };
  const names = lists?.flatMap((list) => list.split(',')).map((name) => name.trim());
  const named = names?.flatMap((name) =>
    /^\d+$/.test(name) ? nodeWithId(mesh, Number(name), fail) : nodesOfSet(mesh, name, fail),
  );
  const nodes = named ?? mesh.interfaceDofs.map(({ node }) => node);
  if (nodes.length === 0) fail('is needed, since the file declares no interface (ASET). Give node ids or node sets.');
  return [...new Set(nodes)];
}

export const command = defineCommand({
  argument: 'PART',
  options: {
    modes: { value: 'N', help: 'How many internal modes to keep; chosen automatically by default' },
    cutoff: { value: 'HZ', help: 'Keep the internal modes up to this frequency instead' },
    method: { value: 'M', help: `${REDUCTION_METHODS.join(', ')}; the first by default` },
    interface: {
      value: 'LIST',
      multiple: true,
      help: "Node ids or node sets, with commas; the file's ASET by default",
    },
    ...MESH_OPTIONS,
    ...JSON_OPTION,
  },
  run(path, values) {
    if (values.modes !== undefined && values.cutoff !== undefined)
      throw new InputError('Give --modes or --cutoff, not both.');
    const settings = {
      method: choiceOption('method', values.method ?? REDUCTION_METHODS[0], REDUCTION_METHODS),
      modes: values.modes === undefined ? undefined : countOption('modes', values.modes, 0, 1000),
      cutoffFrequency: values.cutoff === undefined ? undefined : positiveOption('cutoff', values.cutoff),
      massMatrix: massMatrixOption(values),
    };
    const mesh = meshFromOptions(path, values);
    const interfaceNodes = interfaceOf(mesh, values.interface);
    const { superelement, report } = reducePart(mesh, { ...settings, interfaceNodes }, reductionContext(showProgress));
    const { mass, freeFrequencies: frequencies, freeFrequencyErrors, fixedInterfaceFrequencies, notes } = report;
    const { size, modeCount } = superelement;
    notes.forEach(printProblem);
    printResult(
      values.json,
      { mass, size, frequencies, frequencyErrors: freeFrequencyErrors, fixedInterfaceFrequencies },
      `Mass: ${mass.toPrecision(7)}\nSize: ${size} (${interfaceNodes.length} interface nodes, ${modeCount} internal modes)\n` +
        frequencyTable(frequencies, freeFrequencyErrors),
    );
  },
});
