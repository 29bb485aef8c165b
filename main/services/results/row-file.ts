import { ChunkReader, ChunkWriter, type ReadAt } from './chunk-file';

/** Rows are stored a chunk at a time, column after column, so that one curve is read without the others. */
const CHUNK_NUMBERS = 2 ** 19;
const LEAST_CHUNK_ROWS = 4;

/** Four rows at a time are read in order, and fill half a cache line of each column. */
function transposeFour(from: Float64Array, to: Float64Array, width: number, rows: number, first: number): void {
  for (let source = first * width, target = first, end = source + width; source < end; source++, target += rows) {
    to[target] = from[source];
    to[target + 1] = from[source + width];
    to[target + 2] = from[source + 2 * width];
    to[target + 3] = from[source + 3 * width];
  }
}

function transposeOne(from: Float64Array, to: Float64Array, width: number, rows: number, row: number): void {
  for (let column = 0; column < width; column++) to[column * rows + row] = from[row * width + column];
}

export class RowWriter {
  private readonly file: ChunkWriter;
  private readonly pending: Float64Array;
  private readonly transposed: Float64Array;
  private pendingRows = 0;
  /** The rows that a reader can see. */
  rowCount = 0;

  constructor(
    path: string,
    private readonly width: number,
  ) {
    this.file = new ChunkWriter(path);
    this.pending = new Float64Array(Math.max(LEAST_CHUNK_ROWS, Math.floor(CHUNK_NUMBERS / width)) * width);
    this.transposed = new Float64Array(this.pending.length);
  }

  /** The row is `values` followed by `more`. */
  append(values: Float64Array, more?: Float64Array): void {
    const start = this.pendingRows++ * this.width;
    this.pending.set(values, start);
    if (more) this.pending.set(more, start + values.length);
    if (start + this.width === this.pending.length) this.flush();
  }

  flush(): void {
    const { pending, transposed, width, pendingRows: rows } = this;
    if (rows === 0) return;
    let row = 0;
    for (; row + 4 <= rows; row += 4) transposeFour(pending, transposed, width, rows, row);
    for (; row < rows; row++) transposeOne(pending, transposed, width, rows, row);
    this.pendingRows = 0;
    this.file.append([new Uint8Array(transposed.buffer, 0, 8 * rows * width)]);
    this.rowCount += rows;
  }

  close(): void {
    this.file.close();
  }
}

interface Span {
  offset: number;
  first: number;
  rows: number;
}

export class RowReader {
  private readonly file: ChunkReader;
  private readonly spans: Span[] = [];
  private rows = 0;

  constructor(
    path: string,
    private readonly width: number,
  ) {
    this.file = new ChunkReader(path);
  }

  rowCount(): number {
    for (const { offset, length } of this.file.chunks().slice(this.spans.length)) {
      const rows = length / (8 * this.width);
      if (!Number.isInteger(rows)) break;
      this.spans.push({ offset, first: this.rows, rows });
      this.rows += rows;
    }
    return this.rows;
  }

  /** `from` and `to` are within `rowCount`. */
  columns(columns: number[], from: number, to: number): Float64Array[] {
    const results = columns.map(() => new Float64Array(to - from));
    this.eachSpan(from, to, ({ offset, first, rows }, readAt) => {
      const [start, end] = [Math.max(from, first), Math.min(to, first + rows)];
      columns.forEach((column, index) =>
        readAt(results[index].subarray(start - from, end - from), offset + 8 * (column * rows + start - first)),
      );
    });
    return results;
  }

  /** The first `width` numbers of `count` rows, all within `rowCount`, row after row. */
  wholeRows(from: number, count: number, stride: number, width: number): Float64Array {
    const result = new Float64Array(count * width);
    let buffer = new Float64Array(0);
    let done = 0;
    this.eachSpan(from, from + (count - 1) * stride + 1, ({ offset, first, rows }, readAt) => {
      if (from + done * stride >= first + rows) return;
      if (buffer.length < rows * width) buffer = new Float64Array(rows * width);
      readAt(buffer.subarray(0, rows * width), offset);
      for (let row = from + done * stride - first; row < rows && done < count; row += stride, done++) {
        for (let column = 0; column < width; column++) result[done * width + column] = buffer[column * rows + row];
      }
    });
    return result;
  }

  private eachSpan(from: number, to: number, visit: (span: Span, readAt: ReadAt) => void): void {
    if (to <= from) return;
    this.file.reading((readAt) => {
      for (const span of this.spans) if (span.first < to && span.first + span.rows > from) visit(span, readAt);
    });
  }
}
