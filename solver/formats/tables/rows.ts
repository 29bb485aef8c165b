import { InputError } from '../../base/errors';
import { quoted } from '../numbers';
import { isNumeric } from './decimals';

export interface Row {
  text: string;
  line: number;
}

/** A space stands for any run of white space. */
export type Separator = '\t' | ';' | '|' | ',' | ' ';

export const SEPARATORS: Separator[] = ['\t', ';', '|', ',', ' '];
const SAMPLE_ROWS = 400;
const LINES_IN_A_CELL = 4;

/** The rows that hold something, the comments, and the separator of a spreadsheet's `sep=` line. */
export function splitRows(text: string): { rows: Row[]; comments: Row[]; declared?: Separator } {
  const lines = text.split('\n');
  const declared = SEPARATORS.find((separator) => lines[0].replaceAll('"', '').toLowerCase() === `sep=${separator}`);
  const rows: Row[] = [];
  const comments: Row[] = [];
  for (let index = declared ? 1 : 0; index < lines.length; index++) {
    const row = { text: lines[index], line: index + 1 };
    if (/^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|!)/.test(row.text)) comments.push(row);
    else if (/[^\s,;|"]/.test(row.text)) {
      const more = linesInOpenQuote(lines, index);
      if (more > 0) row.text = lines.slice(index, index + more + 1).join(' ');
      index += more;
      rows.push(row);
    }
  }
  return { rows, comments, declared };
}

/** A spreadsheet quotes a cell that holds line breaks. */
function linesInOpenQuote(lines: string[], index: number): number {
  const isOpen = (line: string): boolean => line.includes('"') && line.split('"').length % 2 === 0;
  if (!isOpen(lines[index]) || !/(^|[,;\t])"[^"]*$/.test(lines[index])) return 0;
  return lines.slice(index + 1, index + 1 + LINES_IN_A_CELL).findIndex(isOpen) + 1;
}

export function splitCells(text: string, separator: Separator): string[] {
  if (text.includes('"')) return splitQuotedCells(separator === ' ' ? text.trim() : text, separator);
  // An editor may have turned some of a row's tabs into runs of spaces.
  const isAligned =
    separator === ' ' || (separator === '\t' && /\d {2,}[-+.\d]/.test(text) && !/[^-+.,\deE\s]/.test(text));
  return isAligned ? text.trim().split(/[ \t]+/) : text.split(separator).map((cell) => cell.trim());
}

function splitQuotedCells(text: string, separator: Separator): string[] {
  const cells: string[] = [];
  let cell = '';
  let inQuotes = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"' && inQuotes && text[at + 1] === '"') cell += text[at++];
    else if (character === '"' && (inQuotes || cell.trim() === '')) inQuotes = !inQuotes;
    else if (inQuotes || (character !== separator && !(separator === ' ' && character === '\t'))) cell += character;
    else if (separator !== ' ' || !/\s/.test(text[at - 1])) {
      cells.push(cell.trim());
      cell = '';
    }
  }
  return [...cells, cell.trim()];
}

/** Whether a cell is what a spreadsheet, in one of the commoner languages, puts beside a row of sums. */
export function labelsTotal(cell: string): boolean {
  return /^((grand |sub-?)?(total[set]?|sum)|summe|gesamt(summe|ergebnis)?|somme|summa|totaal)\s*:?$/i.test(cell);
}

/** Rows spread over the later part of the table, clear of its titles. */
export function sampleRows(rows: Row[]): Row[] {
  const later = rows.slice(rows.length >> 1).filter(({ text }) => /\d/.test(text));
  const stride = Math.ceil(later.length / SAMPLE_ROWS);
  return later.filter((_, index) => index % stride === 0);
}

/** The separator that makes numbers of the largest share of cells. */
export function chooseSeparator(rows: Row[], file: string): Separator {
  const sample = sampleRows(rows);
  const present = SEPARATORS.filter((mark) => mark === ' ' || sample.some(({ text }) => text.includes(mark)));
  const shares = present.map((separator) => numericShare(sample, separator));
  const best = present[shares.indexOf(Math.max(...shares))];
  if (best === ',' && commaIsDecimal(rows, file)) return ' ';
  const tabsOnlyAlign = best === '\t' && !sameWidth(sample, '\t') && sameWidth(sample, ' ');
  return tabsOnlyAlign ? ' ' : best;
}

function numericShare(sample: Row[], separator: Separator): number {
  const cells = sample.flatMap(({ text }) => splitCells(text, separator)).filter((cell) => cell !== '');
  return cells.filter(isNumeric).length / Math.max(cells.length, 1);
}

function sameWidth(sample: Row[], separator: Separator): boolean {
  return new Set(sample.map(({ text }) => splitCells(text, separator).length)).size === 1;
}

/** `1,5` is two whole numbers, or one with a decimal comma. A header or the digits must settle which. */
function commaIsDecimal(rows: Row[], file: string): boolean {
  const start = rows.findIndex(({ text }) => /^\s*[+-]?\d/.test(text));
  const body = rows.slice(start);
  if (start < 0 || !body.every(({ text }) => /^\s*[+-]?\d+(,\d+)?(e[+-]?\d+)?\s*$/i.test(text))) return false;
  if (start > 0 && splitCells(rows[start - 1].text, ',').length === 2) return false;
  const fractions = body.map(({ text }) => /,(\d+)/.exec(text)?.[1] ?? '');
  if (fractions.some((digits) => digits === '' || /^0\d/.test(digits))) return true;
  // A program writes either a fixed number of decimals, or no trailing zeros.
  const fixed = fractions.every((digits) => digits.length === fractions[0].length);
  if (!fixed && fractions.some((digits) => /\d0$/.test(digits))) return false;
  if (start > 0 && !/\s/.test(rows[start - 1].text.replace(/[[(].*/, '').trim())) return true;
  throw new InputError(
    `${quoted(body[0].text.trim())} may be two columns, or one number with a decimal comma. ` +
      'Add a row of column names, such as "time,value", or use decimal points.',
    { file, line: body[0].line },
  );
}
