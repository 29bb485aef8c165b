import { blaming, InputError, type Problem } from '../base/errors';
import { readCaseTable } from '../formats/case-table';
import { findFile, folderOf, joinPath } from '../formats/files';
import { Random } from '../linalg/random';
import { nameOf, type Project } from '../model/project';
import { gridSizes, type CaseRow, type CaseSource, type Study } from '../model/studies';
import type { Model } from './inputs/project';

/** One run of a study. */
export interface StudyCase {
  name: string;
  probability: number;
  /** By name. */
  parameters: Record<string, number>;
  /** By the id of a table function. */
  files: Record<string, string>;
}

type Source<Kind> = Extract<CaseSource, { kind: Kind }>;

/** Probabilities that were rounded for a table may miss a sum of one by this much. */
const PROBABILITY_SLACK = 0.005;

function gridRows(grid: Source<'grid'>): CaseRow[] {
  const { parameters = [], files = [] } = grid;
  const sizes = gridSizes(grid);
  const product = (from: number): number => sizes.slice(from).reduce((total, size) => total * size, 1);
  const strides = sizes.map((_, axis) => product(axis + 1));
  return Array.from({ length: product(0) }, (_, index) => {
    const at = (axis: number): number => Math.floor(index / strides[axis]) % sizes[axis];
    return {
      parameters: parameters.map(({ parameter, values }, axis) => ({ parameter, value: values[at(axis)] })),
      files: files.map(({ function: id, paths }, axis) => ({
        function: id,
        path: paths[at(parameters.length + axis)],
      })),
    };
  });
}

/** A seed stands for its cases for ever: this must not change. */
function seeded(seed: number): Random {
  const mixed = Math.imul(seed + 1, 0x9e3779b1);
  const random = new Random(Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b));
  for (let draw = 0; draw < 8; draw++) random.next();
  return random;
}

/** The whole numbers below `count`, by the shuffle of Fisher and Yates. */
function shuffled(count: number, random: Random): number[] {
  const order = Array.from({ length: count }, (_, index) => index);
  for (let last = count - 1; last > 0; last--) {
    const other = random.below(last + 1);
    [order[last], order[other]] = [order[other], order[last]];
  }
  return order;
}

/** McKay, Beckman and Conover's sampling: a point at random in each stratum, with the strata paired at random. */
function hypercubeRows({ count, seed, parameters = [], files = [] }: Source<'latinHypercube'>): CaseRow[] {
  const random = seeded(seed);
  const values = parameters.map(({ from, to, logarithmic }) =>
    shuffled(count, random).map((stratum) => {
      const fraction = (stratum + random.next()) / count;
      return Number((logarithmic ? from * (to / from) ** fraction : from + fraction * (to - from)).toPrecision(12));
    }),
  );
  const chosen = files.map(({ paths }) => {
    if (count < paths.length) throw new InputError(`${count} cases cannot use ${paths.length} load files. Add cases.`);
    return shuffled(count, random).map((stratum) => paths[stratum % paths.length]);
  });
  return Array.from({ length: count }, (_, index) => ({
    parameters: parameters.map(({ parameter }, axis) => ({ parameter, value: values[axis][index] })),
    files: files.map(({ function: id }, axis) => ({ function: id, path: chosen[axis][index] })),
  }));
}

/** Paths in the file start at its own folder. */
function fileRows({ project, folder, files }: Model, path: string): { rows: CaseRow[]; notes: Problem[] } {
  const file = findFile(files, joinPath(folder, path));
  if (!file) throw new InputError(`The cases are in "${joinPath(folder, path)}", which does not exist.`);
  const table = readCaseTable(file.bytes, file.path, project);
  for (const load of table.rows.flatMap((row) => row.files ?? [])) load.path = joinPath(folderOf(file.path), load.path);
  return table;
}

function probabilityNotes(rows: CaseRow[]): Problem[] {
  if (rows.every(({ probability }) => probability === undefined)) return [];
  const without = rows.findIndex(({ probability }) => probability === undefined);
  if (without >= 0) throw new InputError(`Case ${without + 1} has no probability. Give one to every case, or to none.`);
  const total = rows.reduce((sum, { probability = 0 }) => sum + probability, 0);
  const sum = `The probabilities of the cases sum to ${Number(total.toPrecision(6))}.`;
  if (total > 1 + PROBABILITY_SLACK) throw new InputError(`${sum} They are shares of the time, and cannot pass 1.`);
  if (total >= 1 - PROBABILITY_SLACK) return [];
  return [{ severity: 'warning', message: `${sum} The rest of the time is taken to do no damage.` }];
}

function idleParameterNotes({ bindings, parameters, functions }: Project, cases: StudyCase[]): Problem[] {
  const expressions = [
    ...[...bindings, ...functions].map((user) => ('expression' in user ? user.expression : '')),
    ...parameters.map(({ value }) => value),
  ];
  const used = new Set(expressions.join(' ').match(/[A-Za-z_]\w*/g));
  return [...new Set(cases.flatMap((item) => Object.keys(item.parameters)))]
    .filter((name) => !used.has(name))
    .map((name) => ({
      severity: 'warning',
      message: `Nothing in the model uses the parameter '${name}', so varying it changes nothing. Bind a field to it.`,
    }));
}

function rowsOf(model: Model, source: CaseSource): { rows: CaseRow[]; notes?: Problem[] } {
  if (source.kind === 'file') return fileRows(model, source.path);
  if (source.kind === 'table') return source;
  return { rows: source.kind === 'grid' ? gridRows(source) : hypercubeRows(source) };
}

/** The cases of a study that has passed the project's check. Their paths include the model's folder. */
export function studyCases(model: Model, study: Study): { cases: StudyCase[]; notes: Problem[] } {
  return blaming(study.id, () => {
    const { rows, notes = [] } = rowsOf(model, study.cases);
    const names = new Map(model.project.parameters.map(({ id, name }) => [id, name]));
    const folder = study.cases.kind === 'file' ? '' : model.folder;
    const cases = rows.map(({ name, probability = 1 / rows.length, parameters = [], files = [] }, index) => ({
      name: name || String(index + 1),
      probability,
      parameters: Object.fromEntries(parameters.map(({ parameter, value }) => [names.get(parameter), value])),
      files: Object.fromEntries(files.map((file) => [file.function, joinPath(folder, file.path)])),
    }));
    if (rows.every(({ parameters = [], files = [] }) => parameters.length + files.length === 0))
      throw new InputError(`Nothing varies in ${nameOf('study', study)}. Add a parameter or load files to its cases.`);
    return { cases, notes: [...notes, ...probabilityNotes(rows), ...idleParameterNotes(model.project, cases)] };
  });
}

/** Gives a project the parameters and load files of a case, in place. */
export function applyCase(project: Project, { parameters, files }: StudyCase): void {
  for (const parameter of project.parameters)
    if (Object.hasOwn(parameters, parameter.name)) parameter.value = parameters[parameter.name];
  for (const table of project.functions)
    if (table.kind === 'table' && Object.hasOwn(files, table.id)) table.path = files[table.id];
}
