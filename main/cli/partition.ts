import { partitionedMotion, stagedStatics, type PartitionedMotion } from '../../solver/analysis/floating/staged-mesh';
import { cutRows, describeCut, WRENCH_NAMES } from '../../solver/analysis/floating/wrench-text';
import { InputError } from '../../solver/base/errors';
import { writeCsv, type CsvColumn } from '../../solver/formats/csv';
import { MOST_PARTITIONED_STEPS } from '../api/floating-types';
import { writeAtomically } from '../services/disk';
import { reductionContext } from '../services/machine';
import { JSON_OPTION, countOption, defineCommand, positiveOption } from './command';
import { FLOATING_OPTIONS, heldOptions, loadOptions, reportDeformation } from './floating-options';
import { massMatrixOption, meshFromOptions } from './mesh-options';
import { DIVISION_OPTION, divisionOption } from './reduction-options';
import { printProblem, printResult, showProgress } from './terminal';
import { textTable } from './text-table';

function motionCsv({ times, cuts, substructures }: PartitionedMotion): string {
  const columns = (label: string, wrenches: number[][]): CsvColumn[] =>
    WRENCH_NAMES.map((name, k) => ({ name: `${label}: ${name}`, values: wrenches.map((wrench) => wrench[k]) }));
  return writeCsv([
    { name: 'time', values: times },
    ...cuts.flatMap((cut) => columns(describeCut(cut), cut.wrenches)),
    ...substructures.flatMap(({ name, inertia }) => columns(`Inertia of ${name}`, inertia)),
  ]);
}

function peakTable({ cuts }: PartitionedMotion): string {
  const peak = (wrenches: number[][], first: number): string =>
    wrenches.reduce((most, wrench) => Math.max(most, Math.hypot(...wrench.slice(first, first + 3))), 0).toPrecision(5);
  return textTable(
    ['Cut', 'Largest force', 'Largest moment'],
    cuts.map((cut) => [describeCut(cut), peak(cut.wrenches, 0), peak(cut.wrenches, 3)]),
  );
}

export const command = defineCommand({
  argument: 'PART',
  options: {
    substructures: { ...DIVISION_OPTION, required: true },
    ...FLOATING_OPTIONS,
    'time-step': { value: 'H', help: 'Apply the load suddenly and integrate; --out then gets the forces in the cuts' },
    steps: { value: 'N', help: 'How many time steps; 100 by default' },
    ...JSON_OPTION,
  },
  run(path, values) {
    const { 'time-step': step, out, json } = values;
    if (step === undefined && values.steps !== undefined) throw new InputError('--steps needs --time-step.');
    const timeStep = step === undefined ? undefined : positiveOption('time-step', step);
    const steps = countOption('steps', values.steps ?? '100', 1, MOST_PARTITIONED_STEPS);
    const options = { division: divisionOption(values.substructures), massMatrix: massMatrixOption(values) };
    const given = meshFromOptions(path, values);
    const mesh = { ...given, supports: [...given.supports, ...heldOptions(given, values)] };
    const [loadCase, context] = [loadOptions(mesh, values), reductionContext(showProgress)];
    if (timeStep !== undefined) {
      const motion = partitionedMotion(mesh, loadCase, { ...options, timeStep, steps }, context);
      if (out !== undefined) writeAtomically(out, motionCsv(motion));
      motion.notes.forEach(printProblem);
      return printResult(json, { ...motion, notes: undefined }, peakTable(motion));
    }
    const { displacements, notes, ...result } = stagedStatics(mesh, loadCase, options, context);
    const [peaks, lines] = reportDeformation(mesh, displacements, out);
    const summary = `${result.multiplierCount} multipliers, ${result.iterations} iterations, largest gap ${result.largestGap.toPrecision(2)}`;
    notes.forEach(printProblem);
    printResult(
      json,
      { ...result, ...peaks },
      [textTable(['Cut', 'Stage', ...WRENCH_NAMES], cutRows(result.cuts)), summary, ...lines].join('\n'),
    );
  },
});
