import { strToU8, zipSync } from 'fflate';
import { InputError } from '../../../solver/base/errors';
import type { CsvColumn } from '../../../solver/formats/csv';
import { escaped } from '../report/document';

export interface Sheet {
  name: string;
  columns: CsvColumn[];
}

const [MOST_ROWS, MOST_COLUMNS, MOST_NAME_LENGTH] = [1_048_575, 16_384, 31];
const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPES = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

/** Names that differ even where letter case does not count, with a number added to any that would not. */
export function distinctNames(names: string[], mostLength: number): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const cut = (suffix: string): string => name.slice(0, mostLength - suffix.length).trim() + suffix;
    let own = cut('');
    for (let number = 2; taken.has(own.toLowerCase()); number++) own = cut(` ${number}`);
    taken.add(own.toLowerCase());
    return own;
  });
}

function columnLetters(column: number): string {
  return (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
}

/** Headings are inline strings, which a spreadsheet never takes for formulas. */
function sheetXml({ name, columns }: Sheet): Uint8Array {
  const rowCount = Math.max(0, ...columns.map(({ values }) => values.length));
  if (rowCount > MOST_ROWS || columns.length > MOST_COLUMNS)
    throw new InputError(`"${name}" has more rows or columns than a spreadsheet holds. Export it as CSV.`);
  const letters = columns.map((_, column) => columnLetters(column));
  const headings = columns.map(
    (own, k) => `<c r="${letters[k]}1" t="inlineStr"><is><t>${escaped(own.name)}</t></is></c>`,
  );
  const rows = Array.from({ length: rowCount }, (_, row) => {
    const cells = columns.map(({ values }, k) =>
      Number.isFinite(values[row]) ? `<c r="${letters[k]}${row + 2}"><v>${values[row]}</v></c>` : '',
    );
    return Buffer.from(`<row r="${row + 2}">${cells.join('')}</row>`);
  });
  const widths = `<cols><col min="1" max="${columns.length || 1}" width="22" customWidth="1"/></cols>`;
  const start = `${DECLARATION}<worksheet xmlns="${SCHEMAS}/spreadsheetml/2006/main">${widths}<sheetData>`;
  return Buffer.concat([
    Buffer.from(`${start}<row r="1">${headings.join('')}</row>`),
    ...rows,
    Buffer.from('</sheetData></worksheet>'),
  ]);
}

/** An Office Open XML workbook (ECMA-376). */
export function writeXlsx(sheets: Sheet[]): Uint8Array {
  const names = distinctNames(
    sheets.map(({ name }) => name.replace(/[\\/?*:[\]']/g, ' ').trim() || 'Graph'),
    MOST_NAME_LENGTH,
  );
  const each = (entry: (number: number) => string): string => sheets.map((_, k) => entry(k + 1)).join('');
  const relationships = (entries: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${entries}</Relationships>`;
  const parts = {
    '[Content_Types].xml':
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `<Override PartName="/xl/workbook.xml" ContentType="${TYPES}.sheet.main+xml"/>` +
      `${each((n) => `<Override PartName="/xl/worksheets/sheet${n}.xml" ContentType="${TYPES}.worksheet+xml"/>`)}</Types>`,
    '_rels/.rels': relationships(`<Relationship Id="r0" Type="${RELATIONS}/officeDocument" Target="xl/workbook.xml"/>`),
    'xl/workbook.xml':
      `<workbook xmlns="${SCHEMAS}/spreadsheetml/2006/main" xmlns:r="${RELATIONS}"><sheets>` +
      `${each((n) => `<sheet name="${escaped(names[n - 1])}" sheetId="${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships(
      each((n) => `<Relationship Id="r${n}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${n}.xml"/>`),
    ),
  };
  return zipSync({
    ...Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(DECLARATION + xml)])),
    ...Object.fromEntries(sheets.map((sheet, k) => [`xl/worksheets/sheet${k + 1}.xml`, sheetXml(sheet)])),
  });
}
