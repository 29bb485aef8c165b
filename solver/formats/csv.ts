export interface CsvColumn {
  name: string;
  values: ArrayLike<number>;
}

/** A cell that a spreadsheet shows as text: an apostrophe keeps it from running a leading =, +, - or @. */
export function csvText(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^[\s#]|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The header line, with its line end. */
export function csvHeader(names: readonly string[]): string {
  return `${names.map(csvText).join(',')}\n`;
}

/** One line, with its line end. Numbers keep every digit; those that are not finite are empty cells. */
export function csvRow(values: ArrayLike<number>): string {
  // JSON spells numbers as `String` does, but without caching each spelling in V8's old generation.
  const cells = JSON.stringify(Array.isArray(values) ? values : Array.from(values)).slice(1, -1);
  return `${cells.replaceAll('null', '')}\n`;
}

/** Columns may differ in length: the shorter ones end in empty cells. */
export function writeCsv(columns: readonly CsvColumn[]): string {
  const rowCount = columns.reduce((most, { values }) => Math.max(most, values.length), 0);
  const rows = Array.from({ length: rowCount }, (_, row) => csvRow(columns.map(({ values }) => values[row])));
  return csvHeader(columns.map(({ name }) => name)) + rows.join('');
}
