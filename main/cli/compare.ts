import { compareMethods, type Comparison } from '../../solver/reduction/compare';
import { reductionContext } from '../services/machine';
import { JSON_OPTION, countOption, defineCommand } from './command';
import { meshFromOptions } from './mesh-options';
import { REDUCTION_OPTIONS, reductionOptions } from './reduction-options';
import { printProblem, printResult, showProgress } from './terminal';
import { textTable } from './text-table';

function describe({ equations, frequencies, results }: Omit<Comparison, 'notes'>): string {
  const percent = (error?: number): string => (error === undefined ? '' : `${(100 * Math.abs(error)).toFixed(3)}%`);
  const rows = results.map(({ method, size, seconds, frequencyErrors: errors, mac }) => [
    method,
    String(size),
    seconds.toFixed(2),
    String(errors.length),
    ...(errors.length > 0 ? [percent(errors[0]), percent(Math.max(...errors)), Math.min(...mac).toFixed(4)] : []),
  ]);
  const range =
    frequencies.length > 0 ? `, from ${frequencies[0].toPrecision(5)} to ${frequencies.at(-1)?.toPrecision(5)} Hz` : '';
  const table = textTable(['Method', 'Size', 'Seconds', 'Modes', 'First error', 'Largest error', 'Least MAC'], rows);
  return `${frequencies.length} elastic free-free modes of ${equations} DOFs${range}\n${table}`;
}

export const command = defineCommand({
  argument: 'PART',
  options: {
    count: { value: 'N', help: 'How many elastic modes to compare; 10 by default' },
    ...REDUCTION_OPTIONS,
    modes: { value: 'N', help: 'How many internal modes each method keeps; 12 by default' },
    ...JSON_OPTION,
  },
  run(path, values) {
    const count = countOption('count', values.count ?? '10', 1, 200);
    const settingsFor = reductionOptions(values);
    const mesh = meshFromOptions(path, values);
    const { notes, ...comparison } = compareMethods(
      mesh,
      { ...settingsFor(mesh), method: 'craig-bampton' },
      count,
      reductionContext(showProgress),
    );
    notes.forEach(printProblem);
    printResult(values.json, comparison, describe(comparison));
  },
});
