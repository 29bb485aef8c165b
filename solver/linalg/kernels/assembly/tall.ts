// Products of tall row-major matrices. A task takes `share` consecutive rows.

import { clear, combineRows, copy, intAt, subtractProduct, touchRows } from './product';

/** Rows handled at a time, so that they stay in the cache. */
const STRIP = 32;

/** Subtracts the task's share of Aᵀ B from its own m x n matrix in `sums`. */
export function gramTask(
  task: i32,
  _scratch: usize,
  rows: i32,
  share: i32,
  a: usize,
  aRow: usize,
  m: i32,
  b: usize,
  bRow: usize,
  n: i32,
  sums: usize,
): void {
  const end = min(rows, (task + 1) * share);
  const sum = sums + (usize(task * m * n) << 3);
  for (let i = task * share; i < end; i += STRIP) {
    touchRows(a + usize(i) * aRow, min(STRIP, end - i), aRow, usize(m) << 3);
    subtractProduct(
      m,
      n,
      min(STRIP, end - i),
      a + usize(i) * aRow,
      8,
      aRow,
      b + usize(i) * bRow,
      bRow,
      32,
      sum,
      usize(n) << 3,
      0,
    );
  }
}

/** C -= A B, or C = -A B, in which case C may overlap A. B is k x n, in tiles. The scratch holds a strip of C. */
export function combineTask(
  task: i32,
  scratch: usize,
  rows: i32,
  share: i32,
  a: usize,
  aRow: usize,
  k: i32,
  b: usize,
  c: usize,
  cRow: usize,
  n: i32,
  replace: bool,
): void {
  const end = min(rows, (task + 1) * share);
  const stripRow = usize(n) << 3;
  for (let i = task * share; i < end; i += STRIP) {
    const count = min(STRIP, end - i);
    const to = c + usize(i) * cRow;
    touchRows(a + usize(i) * aRow, count, aRow, usize(k) << 3);
    if (replace) clear(scratch, count * n);
    subtractProduct(
      count,
      n,
      k,
      a + usize(i) * aRow,
      aRow,
      8,
      b,
      32,
      usize(k) << 5,
      replace ? scratch : to,
      replace ? stripRow : cRow,
      0,
    );
    if (replace) for (let r = 0; r < count; r++) copy(to + usize(r) * cRow, scratch + usize(r) * stripRow, n);
  }
}

export function copyTask(
  task: i32,
  _scratch: usize,
  rows: i32,
  share: i32,
  from: usize,
  fromRow: usize,
  to: usize,
  toRow: usize,
  n: i32,
): void {
  const end = min(rows, (task + 1) * share);
  for (let i = task * share; i < end; i++) copy(to + usize(i) * toRow, from + usize(i) * fromRow, n);
}

/** Y = A X, for a sparse A given by the addresses of its three arrays. */
export function sparseTask(
  task: i32,
  _scratch: usize,
  rows: i32,
  share: i32,
  matrix: usize,
  x: usize,
  xRow: usize,
  y: usize,
  yRow: usize,
  n: i32,
): void {
  const starts = load<usize>(matrix);
  const columns = load<usize>(matrix, 4);
  const values = load<usize>(matrix, 8);
  const end = min(rows, (task + 1) * share);
  for (let i = task * share; i < end; i++) {
    const start = intAt(starts, i);
    combineRows(
      y + usize(i) * yRow,
      x,
      xRow,
      n,
      columns + (usize(start) << 2),
      values + (usize(start) << 3),
      intAt(starts, i + 1) - start,
    );
  }
}

/** Copies n values of each row, with no padding. Row i comes from row rowMap[i], or from row i if rowMap is 0. */
export function gatherRows(
  rows: i32,
  n: i32,
  from: usize,
  fromRow: usize,
  rowMap: usize,
  to: usize,
  toRow: usize,
): void {
  const last = usize(n - 1) << 3;
  for (let i = 0; i < rows; i++, to += toRow) {
    const row = from + usize(rowMap ? intAt(rowMap, i) : i) * fromRow;
    copy(to, row, n & ~1);
    store<f64>(to + last, load<f64>(row + last));
  }
}

/** Several times faster than filling a typed array on a shared memory. */
export function zero(address: usize, bytes: usize): void {
  memory.fill(address, 0, bytes);
}
