import { filledFrom } from './arrays';
import { invertLists } from './lists';
import type { SparseRows } from './sparse';

/** Sums the entries of one sparse row at a time. */
class RowSum {
  private readonly sums: Float64Array;
  private readonly present: Uint8Array;
  private readonly columns: Int32Array;
  private count = 0;

  constructor(width: number) {
    this.sums = new Float64Array(width);
    this.present = new Uint8Array(width);
    this.columns = new Int32Array(width);
  }

  add(column: number, value: number): void {
    if (!this.present[column]) {
      this.present[column] = 1;
      this.columns[this.count++] = column;
    }
    this.sums[column] += value;
  }

  /** Adds a multiple of a row, from column `first` on. */
  addRow({ rowStarts, columns, values }: SparseRows, row: number, factor: number, first = 0): void {
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++)
      if (columns[k] >= first) this.add(columns[k], factor * values[k]);
  }

  /** Empties the sum into `target` at `start`, if there is one, and returns the number of nonzero entries. */
  flush(target?: SparseRows, start = 0): number {
    if (target && this.count > 1) this.columns.subarray(0, this.count).sort();
    let written = 0;
    for (let k = 0; k < this.count; k++) {
      const column = this.columns[k];
      if (this.sums[column] !== 0) {
        if (target) {
          target.columns[start + written] = column;
          target.values[start + written] = this.sums[column];
        }
        written++;
      }
      this.sums[column] = this.present[column] = 0;
    }
    this.count = 0;
    return written;
  }
}

/** Builds rows in two passes, one to count and one to write, so that no array is larger than it must be. */
export function collectRows(count: number, width: number, fill: (row: number, sum: RowSum) => void): SparseRows {
  const sum = new RowSum(width);
  const rowStarts = new Int32Array(count + 1);
  for (let row = 0; row < count; row++) {
    fill(row, sum);
    rowStarts[row + 1] = rowStarts[row] + sum.flush();
  }
  const rows = { rowStarts, columns: new Int32Array(rowStarts[count]), values: new Float64Array(rowStarts[count]) };
  for (let row = 0; row < count; row++) {
    fill(row, sum);
    sum.flush(rows, rowStarts[row]);
  }
  return rows;
}

export function transposeRows({ rowStarts, columns, values }: SparseRows, width: number): SparseRows {
  const { starts, items, places } = invertLists({ starts: rowStarts, items: columns }, width);
  const transposed = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) transposed[k] = values[places[k]];
  return { rowStarts: starts, columns: items, values: transposed };
}

/** Rows that are given entry by entry. A column may repeat. */
export class RowList {
  count = 0;
  private rowStarts = new Int32Array(64);
  private columns = new Int32Array(64);
  private values = new Float64Array(64);
  private length = 0;

  add(column: number, value: number): void {
    if (value === 0) return;
    if (this.length === this.columns.length) {
      this.columns = filledFrom(new Int32Array(4 * this.length), this.columns);
      this.values = filledFrom(new Float64Array(4 * this.length), this.values);
    }
    this.columns[this.length] = column;
    this.values[this.length++] = value;
  }

  endRow(): void {
    if (++this.count === this.rowStarts.length)
      this.rowStarts = filledFrom(new Int32Array(4 * this.count), this.rowStarts);
    this.rowStarts[this.count] = this.length;
  }

  /** Views of arrays with room to spare, which takes no memory while it is not written. */
  toRows(): SparseRows {
    const { rowStarts, columns, values, count, length } = this;
    return {
      rowStarts: rowStarts.subarray(0, count + 1),
      columns: columns.subarray(0, length),
      values: values.subarray(0, length),
    };
  }
}
