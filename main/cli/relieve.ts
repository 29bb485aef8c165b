import { inertiaRelief } from '../../solver/analysis/floating/inertia-relief';
import { wrenchCells } from '../../solver/analysis/floating/wrench-text';
import { reductionContext } from '../services/machine';
import { JSON_OPTION, defineCommand } from './command';
import { FLOATING_OPTIONS, heldOptions, loadOptions, reportDeformation } from './floating-options';
import { massMatrixOption, meshFromOptions } from './mesh-options';
import { printProblem, printResult, showProgress } from './terminal';
import { textTable } from './text-table';

export const command = defineCommand({
  argument: 'PART',
  options: {
    ...FLOATING_OPTIONS,
    supports: { help: "Keep the file's supports, and relieve only what they leave free" },
    ...JSON_OPTION,
  },
  run(path, values) {
    const massMatrix = massMatrixOption(values);
    const given = meshFromOptions(path, values);
    if (!values.supports && given.supports.length > 0)
      printProblem({
        severity: 'warning',
        message: "The mesh's own supports are left out. --supports keeps them.",
        file: given.source,
      });
    const mesh = { ...given, supports: [...(values.supports ? given.supports : []), ...heldOptions(given, values)] };
    const { displacements, notes, ...result } = inertiaRelief(
      mesh,
      loadOptions(mesh, values),
      { massMatrix, supports: true },
      reductionContext(showProgress),
    );
    const [peaks, lines] = reportDeformation(mesh, displacements, values.out);
    const table = textTable(
      ['At the centre of mass', 'x', 'y', 'z', 'Rx', 'Ry', 'Rz'],
      [
        ['Load', ...wrenchCells([result.resultant])[0]],
        ['Acceleration', ...wrenchCells([result.acceleration])[0]],
      ],
    );
    const summary = `Mass: ${result.mass.toPrecision(7)}\nFree rigid motions: ${result.rigidCount}; mechanisms: ${result.mechanisms.length}`;
    notes.forEach(printProblem);
    printResult(values.json, { ...result, ...peaks }, [summary, table, ...lines].join('\n'));
  },
});
