import { InputError, type Problem } from '../base/errors';
import { quoted } from './numbers';
import { cellValue, isNumeric, provenMark, type DecimalMark } from './tables/decimals';
import { readHeadings, withoutUnit, type Heading } from './tables/headers';
import {
  chooseSeparator,
  labelsTotal,
  sampleRows,
  splitCells,
  splitRows,
  type Row,
  type Separator,
} from './tables/rows';
import { decodeText, withDoubts } from './text';

export interface TableColumn extends Heading {
  /** NaN for an empty cell. */
  values: Float64Array;
  /** A column of dates or labels. It keeps its place, so that the others keep their numbers. */
  isText?: boolean;
}

export interface Table {
  source: string;
  columns: TableColumn[];
  /** The line of the file that holds each row. */
  lines: number[];
  notes: Problem[];
}

const MAX_TABLE_CELLS = 20_000_000;
const NO_VALUE = /^([+-]?(nan|inf(inity)?)|n\/a|null|#.*)$/i;
const MAX_ROW_LENGTH = 1_000_000;
const NAMES_IN_A_MESSAGE = 20;

/** Reads CSV and its kin: tabs, semicolons with decimal commas, white space, and Fedem's .asc. */
export function readTable(bytes: Uint8Array, fileName: string): Table {
  return withDoubts((doubts) => {
    const table = parseTable(decodeText(bytes, fileName, doubts), fileName);
    return { ...table, notes: [...doubts, ...table.notes] };
  });
}

function parseTable(text: string, fileName: string): Table {
  const { rows, comments, declared } = splitRows(text);
  const long = [...comments, ...rows].find(({ text }) => text.length > MAX_ROW_LENGTH);
  if (long) fail(`The line is longer than the limit of ${MAX_ROW_LENGTH} characters.`, fileName, long.line);
  const separator = declared ?? chooseSeparator(rows, fileName);
  const numeric = numericColumns(rows, separator);
  const start = firstDataRow(rows, separator, numeric);
  if (start < 0) fail('The file holds no rows of numbers. Check that it is a text table, such as CSV.', fileName);
  const body = rows.slice(start);
  const lines = body.map(({ line }) => line);
  const commentsAbove = comments.filter(({ line }) => line < lines[0]);
  const { headings, titles } = readHeadings(rows.slice(0, start), commentsAbove, separator, numeric.length);
  const table: Table = { source: fileName, columns: [], lines, notes: [] };
  if (titles.length > 0) {
    const message = `Skipped ${titles.length} title row(s) above the numbers, from ${quoted(titles[0].text)}.`;
    table.notes.push({ severity: 'note', message, file: fileName, line: titles[0].line });
  }
  addColumns(table, headings, cellsByColumn(body, separator, numeric.length, fileName), separator);
  return table;
}

function fail(message: string, file: string, line?: number): never {
  throw new InputError(message, { file, line });
}

/** Whether each column of the most common row width holds mostly numbers. */
function numericColumns(rows: Row[], separator: Separator): boolean[] {
  const sample = sampleRows(rows)
    .map(({ text }) => splitCells(text, separator))
    .filter((cells) => cells.some(isNumeric));
  const counts = new Map<number, number>();
  for (const { length } of sample) counts.set(length, (counts.get(length) ?? 0) + 1);
  const [width] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0];
  return Array.from({ length: width }, (_, column) => {
    const filled = sample.map((cells) => cells[column] ?? '').filter((cell) => cell !== '');
    return filled.length > 0 && 2 * filled.filter(isNumeric).length >= filled.length;
  });
}

/** The first sound row of numbers, or a damaged one just above it, which must not pass for a header. */
function firstDataRow(rows: Row[], separator: Separator, numeric: boolean[]): number {
  const cellsOf = (row: number): string[] => (row < 0 ? [] : splitCells(rows[row].text, separator));
  const wantedOf = (row: number): string[] => cellsOf(row).filter((cell, column) => numeric[column] && cell !== '');
  const isSound = (row: number): boolean =>
    cellsOf(row).length >= numeric.length && wantedOf(row).length > 0 && wantedOf(row).every(isNumeric);
  const isDamaged = (row: number): boolean => {
    const [first = '', ...others] = wantedOf(row);
    if (isNumeric(first) || NO_VALUE.test(first)) return true;
    // Channels may be named 1, 2, 3, and a unit may be 1.
    const numbers = others.filter(isNumeric);
    return (
      cellsOf(row).length === numeric.length &&
      !numbers.every((cell) => /^\d+$/.test(cell) && (cell === '1' || cellsOf(row - 1).length !== numeric.length))
    );
  };
  let start = rows.findIndex((_, row) => isSound(row));
  while (start > 0 && isDamaged(start - 1)) start--;
  return start;
}

function cellsByColumn(body: Row[], separator: Separator, width: number, file: string): string[][] {
  if (body.length * width > MAX_TABLE_CELLS)
    fail(`The table has more than the limit of ${MAX_TABLE_CELLS} cells.`, file);
  const columns = Array.from({ length: width }, (): string[] => []);
  for (const { text, line } of body) {
    const cells = splitCells(text, separator);
    while (cells.length > width && cells.at(-1) === '') cells.pop();
    if (cells.length !== width) {
      const advice = 'Mend the row, or start it with # if it is a comment.';
      fail(`${quoted(text)} has ${cells.length} cell(s), but the other rows have ${width}. ${advice}`, file, line);
    }
    for (let column = 0; column < width; column++) columns[column].push(cells[column]);
  }
  return columns;
}

function addColumns(table: Table, headings: Heading[], cells: string[][], separator: Separator): void {
  const marks = cells.map(provenMark);
  const proven = new Set(marks.filter((mark) => mark !== undefined));
  const fileMark = proven.size === 1 ? [...proven][0] : undefined;
  headings.forEach((heading, index) => {
    const column = cells[index];
    const filled = column.some((cell) => cell !== '');
    if (!filled && heading.name === '') return;
    const named = { ...heading, name: heading.name || `column ${table.columns.length + 1}` };
    if (filled && !column.some(isNumeric)) {
      refuseTotal(table, column);
      table.columns.push({ ...named, values: new Float64Array(column.length).fill(NaN), isText: true });
    } else {
      const mark = marks[index] ?? fileMark ?? assumedMark(table, column, separator);
      table.columns.push({ ...named, values: columnValues(table, named.name, column, mark) });
    }
  });
}

/** In a column of labels, the word would not fail as a number, and the sums would pass for the last values. */
function refuseTotal({ source, lines }: Table, labels: string[]): void {
  const row = labels.findIndex(labelsTotal);
  if (row > 0 && row === labels.findLastIndex(labelsTotal))
    fail(`${quoted(labels[row])} looks like a row of sums. Remove the row, or start it with #.`, source, lines[row]);
}

/** For a column in which every mark could also group thousands, as in `1,234`. */
function assumedMark(table: Table, cells: string[], separator: Separator): DecimalMark {
  const row = cells.findIndex((cell) => cell.includes(','));
  if (row < 0) return '.';
  if (separator === ';') return ',';
  const advice = 'Save the table with decimal points and no thousands separators.';
  const message = `The comma in ${quoted(cells[row])} may mark decimals or thousands. ${advice}`;
  return fail(message, table.source, table.lines[row]);
}

function columnValues(table: Table, name: string, cells: string[], mark: DecimalMark): Float64Array {
  const values = new Float64Array(cells.length);
  cells.forEach((cell, row) => {
    values[row] = cell === '' ? NaN : cellValue(cell, mark);
    if (cell === '' || !Number.isNaN(values[row])) return;
    const fault = isNumeric(cell) ? `does not use the column's decimal mark "${mark}"` : 'is not a finite number';
    fail(`${quoted(cell)} in column ${quoted(name)} ${fault}. Mend the cell.`, table.source, table.lines[row]);
  });
  return values;
}

/** A column by its number from 1, or by its name. Letter case and a unit in brackets count only to break a tie. */
export function findColumn(table: Table, key: string | number): TableColumn {
  const { columns, source } = table;
  const fold = (name: string): string => name.normalize('NFC').trim().toLowerCase().replace(/\s+/g, ' ');
  const wanted = String(key);
  const byName = [
    columns.filter(({ name }) => name === wanted),
    columns.filter(({ name }) => fold(name) === fold(wanted)),
    columns.filter(({ name }) => fold(withoutUnit(name)) === fold(wanted)),
  ];
  const byNumber = columns.filter((_, index) => String(index + 1) === wanted);
  const matches = (typeof key === 'number' ? [byNumber] : [...byName, byNumber]).find(({ length }) => length > 0);
  if (!matches) {
    const names = columns.slice(0, NAMES_IN_A_MESSAGE).map(({ name }) => quoted(name));
    const message = `There is no column ${JSON.stringify(key)}. The ${columns.length} column(s) are ${names.join(', ')}.`;
    // A guessed code page, or a header taken for a title, may be why.
    throw new InputError([{ severity: 'error', message, file: source }, ...table.notes]);
  }
  if (matches.length > 1)
    fail(`${matches.length} columns are named ${quoted(wanted)}. Give the number of one.`, source);
  if (matches[0].isText) fail(`Column ${quoted(matches[0].name)} holds text, not numbers.`, source, table.lines[0]);
  return matches[0];
}

/** A column's values down to its last one. A gap above that is refused. */
export function unbrokenValues(table: Table, { name, values }: TableColumn): Float64Array {
  const filled = values.subarray(0, values.findLastIndex((value) => !Number.isNaN(value)) + 1);
  const gap = filled.length === 0 ? 0 : filled.findIndex(Number.isNaN);
  if (gap >= 0)
    fail(`Column ${quoted(name)} has an empty cell. Fill it or remove the row.`, table.source, table.lines[gap]);
  return filled;
}
