import { parseReal } from '../numbers';

export type DecimalMark = '.' | ',';

/** Without the typographic minus and the spaces or apostrophes that group thousands. */
function plain(cell: string): string {
  const signed = cell.replace(/[\u2212\u2013]/g, '-');
  return /^[+-]?\d{1,3}([\s'’]\d{3})+([.,]\d*)?$/.test(signed) ? signed.replace(/[\s'’]/g, '') : signed;
}

/** The cell's number, or NaN. The other mark may group thousands. */
export function cellValue(cell: string, mark: DecimalMark): number {
  const quick = mark === '.' ? parseReal(cell) : NaN;
  if (!Number.isNaN(quick)) return quick;
  const text = plain(cell);
  if (mark === '.')
    return parseReal(/^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text) ? text.replaceAll(',', '') : text);
  const ungrouped = /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/.test(text) ? text.replaceAll('.', '') : text;
  return ungrouped.includes('.') || ungrouped.endsWith(',') ? NaN : parseReal(ungrouped.replace(',', '.'));
}

export function isNumeric(cell: string): boolean {
  return !Number.isNaN(cellValue(cell, '.')) || !Number.isNaN(cellValue(cell, ','));
}

/** The mark shown by the first cell that can be read in only one way. */
export function provenMark(cells: string[]): DecimalMark | undefined {
  for (const cell of cells) {
    if (!cell.includes('.') && !cell.includes(',')) continue;
    const pointFails = Number.isNaN(cellValue(cell, '.'));
    if (pointFails !== Number.isNaN(cellValue(cell, ','))) return pointFails ? ',' : '.';
  }
  return undefined;
}
