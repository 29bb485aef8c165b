/** Every string in a report is plain text, but for a figure's `svg`. */
export interface ReportTable {
  kind: 'table';
  /** Absent: the first column names each row. */
  header?: string[];
  rows: string[][];
}

export interface Figure {
  svg: string;
  width: number;
  height: number;
}

export type ReportBlock =
  | { kind: 'heading' | 'subheading' | 'paragraph' | 'warning'; text: string }
  | ReportTable
  | ({ kind: 'figure'; caption: string } & Figure);

export interface Report {
  title: string;
  subtitle: string;
  blocks: ReportBlock[];
}

export function table(header: string[] | undefined, rows: string[][]): ReportTable {
  return { kind: 'table', header, rows };
}

/** For the text and the attributes of HTML and XML. XML allows no control characters at all. */
export function escaped(text: string): string {
  return text
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\n\t]|[\uFFFE\uFFFF]/gu, '\uFFFD');
}

/** The columns whose cells are all numbers, which are set flush right. */
export function numericColumns({ header, rows }: ReportTable): boolean[] {
  const isNumber = (cell: string): boolean => /^(-?[\d.]+(e-?\d+)?%?|–|∞)$/.test(cell);
  return (header ?? []).map((_, column) => rows.every((row) => isNumber(row[column])));
}
