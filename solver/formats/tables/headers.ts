import { isNumeric } from './decimals';
import { splitCells, type Row, type Separator } from './rows';

export interface Heading {
  name: string;
  unit?: string;
}

const BRACKETED_UNIT = /[[(]([^[\]()]*)[\])]$/;
const UNIT_SYMBOL =
  /^([nµμumckMG]?(m|s|g|N|Nm|Nmm|Pa|Hz|W|J|V|A|rad)|sec|min|h|deg|°C?|K|t|rpm|bar|psi|ksi|in|ft|lbf?|%|-|1|)$/;

/** The name without a unit in brackets at its end. */
export function withoutUnit(name: string): string {
  return name.replace(BRACKETED_UNIT, '').trim();
}

/** Names and units from what stands above the numbers, and the rows that were only titles. */
export function readHeadings(
  above: Row[],
  comments: Row[],
  separator: Separator,
  width: number,
): { headings: Heading[]; titles: Row[] } {
  const candidates = above
    .map((row) => ({ row, cells: headerCells(row.text, separator, width) }))
    .filter(({ cells }) => cells.length === width);
  const commented = commentedNames(comments, separator, width);
  const last = candidates.at(-1);
  const hasUnits = last && (candidates.length > 1 || commented) && last.cells.every(isUnit);
  const units = hasUnits ? candidates.pop() : undefined;
  const header = candidates.at(-1);
  const headings = Array.from({ length: width }, (_, column): Heading => {
    const name = ((header?.cells ?? commented)?.[column] ?? '').replace(/^'(?=\s*[=+\-@])/, '');
    const unit = units ? units.cells[column].replace(BRACKETED_UNIT, '$1') : BRACKETED_UNIT.exec(name)?.[1];
    return unit ? { name, unit } : { name };
  });
  return { headings, titles: above.filter((row) => row !== header?.row && row !== units?.row) };
}

function isUnit(cell: string): boolean {
  if (cell !== '' && withoutUnit(cell) === '') return true;
  return cell.split(/[/*·. ]/).every((symbol) => UNIT_SYMBOL.test(symbol.replace(/(?<=[a-z])\^?[23²³]$/, '')));
}

/** Between aligned columns, a name may hold single spaces. */
function headerCells(text: string, separator: Separator, width: number): string[] {
  const cells = splitCells(text, separator);
  while (cells.length > width && cells.at(-1) === '') cells.pop();
  if (separator !== ' ' || cells.length === width) return cells;
  if (width === 1) return [text.trim()];
  const ways = [/\t+/, /\s{2,}/, /\s(?![\s[(])/].map((gap) => text.trim().split(gap));
  return ways.find((way) => way.length === width)?.map((cell) => cell.trim()) ?? cells;
}

/** Fedem's #DESCRIPTION line, which leaves out the first column, or else a last comment with one name a column. */
function commentedNames(comments: Row[], separator: Separator, width: number): string[] | undefined {
  for (const { text } of comments) {
    const listed = /^\s*#\s*DESCRIPTION\s*[,;]?(.*)/i.exec(text)?.[1].trim();
    if (listed === undefined) continue;
    for (const mark of [separator, '\t', ',', ' '] as const) {
      const names = headerCells(listed, mark, width - 1).filter((name) => name !== '');
      if (names.length === width - 1) return ['time', ...names];
      if (names.length === width) return names;
    }
  }
  const names = headerCells(comments.at(-1)?.text.replace(/^[\s#%/!]+/, '') ?? '', separator, width);
  return names.length === width && !/^(FEDEM|PARENT|FILE|USER|DATE|)$/.test(names[0]) && !names.some(isNumeric)
    ? names
    : undefined;
}
