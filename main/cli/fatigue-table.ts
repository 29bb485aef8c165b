import { InputError, type Problem } from '../../solver/base/errors';
import { findColumn, readTable, unbrokenValues, type Table, type TableColumn } from '../../solver/formats/table';
import { suggestion } from '../../solver/model/check-names';
import { capitalised } from '../../solver/base/words';
import { powersOf } from '../../solver/model/dimensions';
import { RESIDUES, type MeanStress } from '../../solver/model/fatigue';
import { STANDARD_SN_CURVES, snFault, snSegments, standardSnCurve, type SnCurve } from '../../solver/model/sn-curves';
import { NAMED_UNITS, formatNumber } from '../../solver/model/units';
import {
  LEAST_VALID_CYCLES,
  LOW_CYCLE_WARNING,
  describeLife,
  equivalentRange,
  minerSum,
} from '../../solver/post/damage';
import { countCycles, rainflowMatrix, type Cycle } from '../../solver/post/rainflow';
import { diskFiles } from '../services/disk';
import { choiceOption, numberOption, positiveOption, type Values } from './command';
import { printProblem, printResult } from './terminal';

export const TABLE_OPTIONS = {
  column: { value: 'NAME', help: 'The column to count, by name or number' },
  residue: { value: 'half|closed', help: 'Half cycles as in ASTM E1049 (the default), or closed as if it repeated' },
  gate: { value: 'RANGE', help: "Drop smaller ranges. Every stress given here is in the column's unit" },
  sn: { value: 'CURVE', help: 'A standard S-N curve, such as EC3-71 or DNV-D-air' },
  unit: { value: 'UNIT', help: "The column's unit of stress, such as MPa; its heading's by default" },
  'sn-range': { value: 'RANGE', help: 'An own S-N curve: a stress range (twice the amplitude)' },
  'sn-cycles': { value: 'N', help: 'The cycles to failure at that range' },
  'sn-slope': { value: 'M', help: 'Its slope' },
  'sn-knee': { value: 'N:M', multiple: true, help: 'The slope is M beyond N cycles; may be repeated' },
  'sn-cutoff': { value: 'N', help: 'Ranges that last longer than N cycles do no damage' },
  scf: { value: 'K', help: 'Stress concentration factor, for the damage' },
  goodman: { value: 'STRENGTH', help: "Goodman's mean-stress correction, with this ultimate strength" },
  gerber: { value: 'STRENGTH', help: "Gerber's instead" },
  duration: { value: 'SECONDS', help: 'What the table stands for; the span of its column "time" by default' },
  equivalent: { value: 'N:M', help: 'Also give the damage-equivalent range of N cycles, for slope M' },
} as const;

type Options = Values<typeof TABLE_OPTIONS>;

const SPELLINGS: Record<string, string | undefined> = { 'n/mm2': 'MPa', 'n/m2': 'Pa', mpa: 'MPa', pa: 'Pa' };

function optional(name: string, text: string | undefined): number | undefined {
  return text === undefined ? undefined : positiveOption(name, text);
}

function pairOption(name: string, text: string): { cycles: number; slope: number } {
  const parts = text.split(':');
  if (parts.length !== 2) throw new InputError(`--${name} needs cycles and a slope, such as 5e6:5, not "${text}".`);
  return { cycles: positiveOption(name, parts[0]), slope: positiveOption(name, parts[1]) };
}

/** The size in SI of a named unit, if it has that dimension. */
function sizeOf(name: string, dimension: 'stress' | 'time'): number | undefined {
  const unit = NAMED_UNITS.get(SPELLINGS[name.toLowerCase().replace(/\^?[2²]/, '2')] ?? name);
  return String(unit?.powers) === String(powersOf(dimension)) ? unit?.factor : undefined;
}

function pascalsPerUnit({ name, unit: headed }: TableColumn, given?: string): number {
  const unit = given ?? headed;
  const size = unit === undefined ? undefined : sizeOf(unit, 'stress');
  if (size === undefined) {
    const fault = unit === undefined ? `Column "${name}" names no unit` : `"${unit}" is no unit of stress`;
    throw new InputError(`${fault}, and a standard S-N curve needs one. Give --unit Pa, kPa, MPa, GPa, psi or ksi.`);
  }
  if (headed !== undefined && (sizeOf(headed, 'stress') ?? size) !== size)
    throw new InputError(`--unit says ${given}, but the heading of the column says ${headed}.`);
  return size;
}

function curveOption(options: Options, column: TableColumn): SnCurve | undefined {
  const { sn, 'sn-range': range, 'sn-cycles': cycles, 'sn-slope': slope, 'sn-knee': knees } = options;
  const isOwn = [range, cycles, slope, knees, options['sn-cutoff']].some((value) => value !== undefined);
  if (sn !== undefined) {
    if (isOwn) throw new InputError('Give --sn or an own S-N curve, not both.');
    const names = Object.keys(STANDARD_SN_CURVES);
    const name = names.find((candidate) => candidate.toLowerCase() === sn.toLowerCase());
    if (name) return standardSnCurve(name, pascalsPerUnit(column, options.unit));
    throw new InputError(`There is no S-N curve "${sn}".${suggestion(sn, names)} The curves are ${names.join(', ')}.`);
  }
  if (!isOwn) return undefined;
  if (range === undefined || cycles === undefined || slope === undefined)
    throw new InputError('An own S-N curve needs --sn-range, --sn-cycles and --sn-slope.');
  const definition = {
    stressRange: positiveOption('sn-range', range),
    cycles: positiveOption('sn-cycles', cycles),
    slope: positiveOption('sn-slope', slope),
    knees: knees?.map((knee) => pairOption('sn-knee', knee)),
    cutoffCycles: optional('sn-cutoff', options['sn-cutoff']),
  };
  const fault = snFault(definition);
  if (fault) throw new InputError(capitalised(fault));
  return { title: 'Own curve', segments: snSegments(definition) };
}

function meanStressOption(options: Options): MeanStress | undefined {
  const methods = (['goodman', 'gerber'] as const).filter((method) => options[method] !== undefined);
  if (methods.length > 1) throw new InputError('Give --goodman or --gerber, not both.');
  return methods.map((method) => ({ method, ultimateStrength: positiveOption(method, options[method] ?? '') }))[0];
}

/** In seconds; undefined where no column is plainly the time. */
function timeSpan({ columns }: Table, rowCount: number): number | undefined {
  const time = columns.find(({ name, isText }) => !isText && /^(time|t)\s*([[(].*)?$/i.test(name.trim()));
  const span = time ? (time.values[rowCount - 1] - time.values[0]) * (sizeOf(time.unit ?? 's', 'time') ?? NaN) : NaN;
  return span > 0 ? span : undefined;
}

function histogram(cycles: Cycle[], unit = ''): string[] {
  const { rangeEdges, counts } = rainflowMatrix(cycles, 10);
  const rows = counts.map((row, bin) => {
    const span = `${formatNumber(rangeEdges[bin], 4)} to ${formatNumber(rangeEdges[bin + 1], 4)}`;
    return `${span.padEnd(28)}${row.reduce((sum, count) => sum + count)}`;
  });
  return cycles.length ? [`${`Range, max - min${unit && ` [${unit}]`}`.padEnd(28)}Cycles`, ...rows.reverse()] : [];
}

function assess(cycles: Cycle[], curve: SnCurve, options: Options, duration?: number): [object, string[]] {
  const rules = { curve, stressConcentration: optional('scf', options.scf), meanStress: meanStressOption(options) };
  const { damage, leastEndurance } = minerSum(cycles, rules);
  const problems: Problem[] =
    leastEndurance < LEAST_VALID_CYCLES ? [{ severity: 'warning', message: LOW_CYCLE_WARNING }] : [];
  problems.forEach(printProblem);
  const life = duration === undefined ? undefined : duration / damage;
  const span = life === undefined ? '' : `, or ${describeLife(life)}`;
  return [
    { snCurve: curve.title, damage, repeatsToFailure: 1 / damage, duration, life, problems },
    [
      `S-N curve: ${curve.title}`,
      `Damage: ${formatNumber(damage)}`,
      `Life: ${damage > 0 ? `${formatNumber(1 / damage)} repeats of the table${span}` : 'unlimited'}`,
    ],
  ];
}

export function countTable(path: string, options: Options, json?: boolean): void {
  const residue = choiceOption('residue', options.residue ?? 'half', RESIDUES);
  const gate = numberOption('gate', options.gate ?? '0');
  if (gate < 0) throw new InputError('--gate cannot be negative.');
  const bytes = diskFiles.read(path);
  if (!bytes) throw new InputError('There is no such file. Give a table, or the folder of a run.', { file: path });
  const table = readTable(bytes, path);
  table.notes.forEach(printProblem);
  if (options.column === undefined && table.columns.length > 1)
    throw new InputError(`--column is missing. Give a name, or a number from 1 to ${table.columns.length}.`, {
      file: path,
    });
  const column = findColumn(table, options.column ?? 1);
  const curve = curveOption(options, column);
  const idle = (['scf', 'goodman', 'gerber', 'duration'] as const).find((name) => options[name] !== undefined);
  if (idle && !curve) throw new InputError(`--${idle} needs an S-N curve: give --sn, or --sn-range and its kin.`);

  const history = unbrokenValues(table, column);
  const cycles = countCycles(history, residue, gate);
  const duration = optional('duration', options.duration) ?? timeSpan(table, history.length);
  const [assessment, verdict] = curve ? assess(cycles, curve, options, duration) : [{}, []];
  const basis = options.equivalent === undefined ? undefined : pairOption('equivalent', options.equivalent);
  const equivalent = basis && equivalentRange(cycles, basis.slope, basis.cycles);
  const unit = options.unit ?? column.unit;
  const lines = [
    `${cycles.reduce((sum, { count }) => sum + count, 0)} cycles, with the residue ${residue === 'half' ? 'in half cycles' : 'closed'}`,
    ...histogram(cycles, unit),
    ...verdict,
    ...(equivalent === undefined ? [] : [`Damage-equivalent range: ${formatNumber(equivalent)} ${unit ?? ''}`]),
  ];
  printResult(json, { cycles, residue, unit, ...assessment, equivalentRange: equivalent }, lines.join('\n'));
}
