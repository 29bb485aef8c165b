import { InputError, type Problem } from '../base/errors';
import { suggestion } from '../model/check-names';
import { displayName, type Project } from '../model/project';
import { MOST_CASES, type CaseRow } from '../model/studies';
import { quoted } from './numbers';
import { cellValue, provenMark, type DecimalMark } from './tables/decimals';
import { SEPARATORS, labelsTotal, splitCells, splitRows, type Row, type Separator } from './tables/rows';
import { decodeText, withDoubts } from './text';

/** What a column may hold, and the heading that says so. */
interface Role {
  heading: string;
  kind: 'name' | 'probability' | 'comment' | 'parameter' | 'file';
  id: string;
}

interface CaseTable {
  rows: CaseRow[];
  notes: Problem[];
}

const MOST_TITLE_ROWS = 20;

function rolesOf({ parameters, functions }: Project): Role[] {
  const tables = functions.filter(({ kind }) => kind === 'table');
  return [
    { heading: 'case', kind: 'name', id: '' },
    { heading: 'probability', kind: 'probability', id: '' },
    { heading: 'comment', kind: 'comment', id: '' },
    ...parameters.map(({ name, id }): Role => ({ heading: name, kind: 'parameter', id })),
    ...tables.flatMap((table) =>
      [...new Set([displayName(table), table.id])].map((heading): Role => ({ heading, kind: 'file', id: table.id })),
    ),
  ];
}

/** Letter case counts only to break a tie. */
function matching(roles: Role[], cell: string): Role[] {
  const exact = roles.filter(({ heading }) => heading === cell);
  const found = exact.length > 0 ? exact : roles.filter(({ heading }) => heading.toLowerCase() === cell.toLowerCase());
  return found.filter(
    (role, index) => found.findIndex(({ kind, id }) => kind === role.kind && id === role.id) === index,
  );
}

/** The first row, and the separator, that give the most known headings. */
function findHeader(rows: Row[], roles: Role[], separators: Separator[]): { at: number; separator: Separator } {
  let best = { at: 0, separator: separators.at(-2) ?? separators[0], known: 0 };
  rows.slice(0, MOST_TITLE_ROWS).forEach(({ text }, at) => {
    for (const separator of separators) {
      const cells = splitCells(text, separator);
      const known = cells.filter((cell) => matching(roles, cell).length > 0).length;
      // Any title splits at its spaces, so that way every word must be a heading.
      if (known > best.known && (separator !== ' ' || known === cells.length)) best = { at, separator, known };
    }
  });
  return best;
}

function columnRoles(headings: string[], roles: Role[], fail: (message: string) => never): Role[] {
  const taken = new Set<string>();
  return headings.map((cell) => {
    const [role, other] = matching(roles, cell);
    if (!role) {
      const hint = suggestion(
        cell,
        roles.map(({ heading }) => heading),
      );
      fail(
        `The heading ${quoted(cell)} is no parameter or table function, nor "case", "probability" or "comment".${hint}`,
      );
    }
    if (other) fail(`The heading ${quoted(cell)} has two meanings. Rename the parameter or the function.`);
    if (taken.has(role.kind + role.id)) fail(`Two columns give ${quoted(role.heading)}. Keep one.`);
    taken.add(role.kind + role.id);
    return role;
  });
}

function numberIn(cell: string, role: Role, mark: DecimalMark | undefined, fail: (message: string) => never): number {
  if (!mark && cell.includes(',')) fail(`The comma in ${quoted(cell)} may mark decimals or thousands. Use a point.`);
  const isPercent = role.kind === 'probability' && cell.endsWith('%');
  const value = isPercent ? cellValue(cell.slice(0, -1).trim(), mark ?? '.') / 100 : cellValue(cell, mark ?? '.');
  if (Number.isNaN(value)) fail(`${quoted(cell)} in column ${quoted(role.heading)} is not a number. Mend the cell.`);
  if (role.kind === 'probability' && (value < 0 || value > 1)) fail(`The probability ${cell} is not from 0 to 1.`);
  return value;
}

function withoutEmptyEnd(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
}

/** The cases in a CSV file. Its paths are left as they are written. */
export function readCaseTable(bytes: Uint8Array, file: string, project: Project): CaseTable {
  return withDoubts((doubts) => {
    const { rows, notes } = parseCaseTable(decodeText(bytes, file, doubts), file, project);
    return { rows, notes: [...doubts, ...notes] };
  });
}

function parseCaseTable(contents: string, file: string, project: Project): CaseTable {
  const failAt = (line?: number) => {
    return (message: string): never => {
      throw new InputError(message, { file, line });
    };
  };
  const { rows: lines, comments, declared } = splitRows(contents);
  const roles = rolesOf(project);
  const { at, separator } = findHeader(lines, roles, declared ? [declared] : SEPARATORS);
  const body = lines.slice(at + 1);
  if (body.length === 0) failAt()('The file needs a row of headings, and a row for each case.');
  if (body.length > MOST_CASES) failAt()(`A study can have at most ${MOST_CASES} cases.`);
  const columns = columnRoles(withoutEmptyEnd(splitCells(lines[at].text, separator)), roles, failAt(lines[at].line));
  const table = body.map(({ text }) => splitCells(text, separator));
  const isNumber = (column: number): boolean => ['parameter', 'probability'].includes(columns[column]?.kind);
  const numbers = table.flatMap((cells) => cells.filter((_, column) => isNumber(column)));
  const hasComma = numbers.some((cell) => cell.includes(','));
  const mark =
    provenMark(numbers.map((cell) => cell.replace(/\s*%$/, ''))) ?? (separator === ';' && hasComma ? ',' : undefined);

  const rows = table.map((cells, index) => {
    const fail = failAt(body[index].line);
    if (withoutEmptyEnd(cells).length > columns.length) fail('The row has more cells than there are headings.');
    const total = cells.find((cell, column) => labelsTotal(cell) && (column === 0 || columns[column].kind === 'name'));
    if (total) fail(`${quoted(total)} looks like a row of sums. Remove the row or, if it is a case, rename it.`);
    const row: CaseRow & Required<Pick<CaseRow, 'parameters' | 'files'>> = { parameters: [], files: [] };
    columns.forEach((role, column) => {
      const { kind, id, heading } = role;
      const cell = cells[column] ?? '';
      if (kind === 'comment') return;
      if (kind === 'name') row.name = cell || undefined;
      else if (cell === '') fail(`Column ${quoted(heading)} has an empty cell. Fill it or remove the row.`);
      else if (kind === 'file') row.files.push({ function: id, path: cell });
      else if (kind === 'probability') row.probability = numberIn(cell, role, mark, fail);
      else row.parameters.push({ parameter: id, value: numberIn(cell, role, mark, fail) });
    });
    return row;
  });
  const skipped = [...lines.slice(0, at), ...comments.filter(({ line }) => line > lines[at].line)];
  const notes = skipped.slice(0, 1).map(({ text, line }): Problem => {
    const message = `Skipped ${skipped.length} title or comment row(s), from ${quoted(text)}.`;
    return { severity: 'warning', message, file, line };
  });
  return { rows, notes };
}
