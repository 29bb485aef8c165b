// Left-looking supernodal factorisation A = L S Lᵀ, S = diag(±1): Ng and Peyton, "Block sparse Cholesky algorithms on
// advanced uniprocessor computers", 1993. A panel is row-major, and holds the reciprocals of L's diagonal.

import { writePanel } from './host';
import { Plan } from './plan';
import { clear, intAt, realAt, subtractProduct, touch } from './product';

/** Rows handled at a time, so that they stay in the first-level cache. */
const STRIP = 16;

/** Adds factor times the panel's columns of a sparse matrix, given by the addresses of its three arrays. */
function addColumns(plan: Plan, panel: i32, target: usize, positions: usize, matrix: usize, factor: f64): void {
  const starts = load<usize>(matrix);
  const columns = load<usize>(matrix, 4);
  const values = load<usize>(matrix, 8);
  const first = plan.first(panel);
  const width = plan.width(panel);
  const size = plan.size;
  for (let j = 0; j < width; j++) {
    const end = intAt(starts, first + j + 1);
    for (let e = intAt(starts, first + j); e < end; e++) {
      const row = intAt(columns, e);
      if (row < first + j || row >= size) continue;
      const at = target + (usize(intAt(positions, row) * width + j) << 3);
      store<f64>(at, load<f64>(at) + factor * realAt(values, e));
    }
  }
}

/** Writes S times the transpose of up to four rows, `depth` long, as one tile of `subtractProduct`. */
function packTile(tile: usize, rows: usize, rowBytes: usize, count: i32, depth: i32, pivots: usize): void {
  if (count < 4) clear(tile, 4 * depth);
  for (let j = 0; j < min(count, 4); j++) {
    const row = rows + usize(j) * rowBytes;
    for (let p = 0; p < depth; p++) {
      store<f64>(tile + (usize(4 * p + j) << 3), realAt(row, p) * copysign<f64>(1, realAt(pivots, p)));
    }
  }
}

/** Adds the rows of a strip to the panel, at the mapped rows and the listed columns, and zeroes the strip. */
function scatterStrip(
  strip: usize,
  stripRow: usize,
  count: i32,
  rowMap: usize,
  columns: usize,
  n: i32,
  target: usize,
  targetRow: usize,
): void {
  for (let i = 0; i < count; i++) {
    const from = strip + usize(i) * stripRow;
    const to = target + usize(intAt(rowMap, i)) * targetRow;
    for (let j = 0; j < n; j++) {
      const at = to + (usize(intAt(columns, j)) << 3);
      store<f64>(at, load<f64>(at) + realAt(from, j));
    }
    clear(from, i32(stripRow >> 3));
  }
}

/** Subtracts the part of an earlier panel, whose rows `from` to `to` are columns of the target. */
function applyUpdate(
  plan: Plan,
  source: i32,
  from: i32,
  to: i32,
  target: usize,
  targetRow: usize,
  positions: usize,
  packed: usize,
  strip: usize,
  rowMap: usize,
  buffer: usize,
): void {
  const depth = plan.width(source);
  const rowBytes = usize(depth) << 3;
  const m = plan.height(source) - from;
  const n = to - from;
  const values = plan.values(source, from, from + m, buffer);
  const rows = plan.rowList(source, from);
  const pivots = plan.pivots + (usize(plan.first(source)) << 3);
  const tileBytes = rowBytes << 2;
  for (let j = 0; j < n; j += 4) {
    packTile(packed + usize(j) * rowBytes, values + usize(j) * rowBytes, rowBytes, n - j, depth, pivots);
  }
  for (let i = 0; i < m; i++) store<i32>(rowMap + (usize(i) << 2), intAt(positions, intAt(rows, i)));

  // A panel's first rows are its columns, so the start of the row map is the column map.
  const firstColumn = intAt(rowMap, 0);
  const contiguous = intAt(rowMap, n - 1) - firstColumn === n - 1;
  const stripRow = usize((n + 3) & ~3) << 3;
  for (let i = 0; i < m; i += STRIP) {
    const count = min(STRIP, m - i);
    const lower = min(n, i + count);
    const a = values + usize(i) * rowBytes;
    const map = rowMap + (usize(i) << 2);
    touch(a, usize(count) * rowBytes);
    if (contiguous) {
      subtractProduct(
        count,
        lower,
        depth,
        a,
        rowBytes,
        8,
        packed,
        32,
        tileBytes,
        target + (usize(firstColumn) << 3),
        targetRow,
        map,
      );
    } else {
      subtractProduct(count, lower, depth, a, rowBytes, 8, packed, 32, tileBytes, strip, stripRow, 0);
      scatterStrip(strip, stripRow, count, map, rowMap, lower, target, targetRow);
    }
  }
}

/** Finishes `count` entries of a row, from a column up to which the earlier ones have been subtracted. */
function substitute(row: usize, corner: usize, rowBytes: usize, count: i32, pivots: usize): void {
  for (let j = 0; j < count; j++) {
    const pivotRow = corner + usize(j) * rowBytes;
    let sum = realAt(row, j);
    for (let p = 0; p < j; p++) sum -= realAt(row, p) * realAt(pivotRow, p) * copysign<f64>(1, realAt(pivots, p));
    store<f64>(row + (usize(j) << 3), sum * copysign<f64>(realAt(pivotRow, j), realAt(pivots, j)));
  }
}

/** `substitute` of four entries in each of `count` rows, with the triangle held in registers. */
function substituteFour(rows: usize, count: i32, corner: usize, rowBytes: usize, pivots: usize): void {
  const row1 = corner + rowBytes,
    row2 = row1 + rowBytes,
    row3 = row2 + rowBytes;
  const inverse0 = realAt(corner, 0),
    inverse1 = realAt(row1, 1),
    inverse2 = realAt(row2, 2),
    inverse3 = realAt(row3, 3);
  const sign0 = copysign<f64>(1, realAt(pivots, 0)),
    sign1 = copysign<f64>(1, realAt(pivots, 1));
  const sign2 = copysign<f64>(1, realAt(pivots, 2)),
    sign3 = copysign<f64>(1, realAt(pivots, 3));
  for (let i = 0; i < count; i++) {
    const row = rows + usize(i) * rowBytes;
    const y0 = load<f64>(row) * inverse0;
    const y1 = (load<f64>(row, 8) - y0 * load<f64>(row1)) * inverse1;
    const y2 = (load<f64>(row, 16) - y0 * load<f64>(row2) - y1 * load<f64>(row2, 8)) * inverse2;
    const y3 =
      (load<f64>(row, 24) - y0 * load<f64>(row3) - y1 * load<f64>(row3, 8) - y2 * load<f64>(row3, 16)) * inverse3;
    store<f64>(row, y0 * sign0);
    store<f64>(row, y1 * sign1, 8);
    store<f64>(row, y2 * sign2, 16);
    store<f64>(row, y3 * sign3, 24);
  }
}

/** Eliminates the first `columns` columns of the panel from `count` rows. */
function eliminateRows(
  rows: usize,
  count: i32,
  columns: i32,
  panel: usize,
  rowBytes: usize,
  packed: usize,
  pivots: usize,
): void {
  for (let j = 0; j < columns; j += 4) {
    const offset = usize(j) << 3;
    const corner = panel + usize(j) * rowBytes + offset;
    subtractProduct(count, 4, j, rows, rowBytes, 8, packed + usize(j) * rowBytes, 32, 0, rows + offset, rowBytes, 0);
    if (j + 4 <= columns) substituteFour(rows + offset, count, corner, rowBytes, pivots + offset);
    else
      for (let i = 0; i < count; i++)
        substitute(rows + usize(i) * rowBytes + offset, corner, rowBytes, columns - j, pivots + offset);
  }
}

/** Factors a diagonal block of up to four rows. A zero pivot is recorded, and its column left out. */
function factorCorner(corner: usize, count: i32, rowBytes: usize, pivots: usize): void {
  for (let i = 0; i < count; i++) {
    const row = corner + usize(i) * rowBytes;
    substitute(row, corner, rowBytes, i, pivots);
    let pivot = realAt(row, i);
    for (let p = 0; p < i; p++) pivot -= realAt(row, p) * realAt(row, p) * copysign<f64>(1, realAt(pivots, p));
    store<f64>(pivots + (usize(i) << 3), pivot);
    store<f64>(row + (usize(i) << 3), pivot === 0 ? 0 : 1 / sqrt<f64>(abs<f64>(pivot)));
  }
}

function factorPanel(panel: usize, width: i32, height: i32, packed: usize, pivots: usize): void {
  const rowBytes = usize(width) << 3;
  for (let i = 0; i < width; i += 4) {
    const count = min(4, width - i);
    const rows = panel + usize(i) * rowBytes;
    const tile = packed + usize(i) * rowBytes;
    const offset = usize(i) << 3;
    eliminateRows(rows, count, i, panel, rowBytes, packed, pivots);
    packTile(tile, rows, rowBytes, count, i, pivots);
    subtractProduct(count, 4, i, rows, rowBytes, 8, tile, 32, 0, rows + offset, rowBytes, 0);
    factorCorner(rows + offset, count, rowBytes, pivots + offset);
  }
  for (let i = width; i < height; i += STRIP) {
    eliminateRows(panel + usize(i) * rowBytes, min(STRIP, height - i), width, panel, rowBytes, packed, pivots);
  }
}

/**
 * Factors the panels of one task of stiffness - shift · mass. The scratch holds two spilled panels, two squares of
 * `widest` columns and two integers an equation.
 */
export function factorTask(
  task: i32,
  scratch: usize,
  planAddress: usize,
  widest: i32,
  stiffness: usize,
  mass: usize,
  shift: f64,
): void {
  const plan = changetype<Plan>(planAddress);
  const sourceBuffer = scratch + plan.spillBytes;
  const packed = sourceBuffer + plan.spillBytes;
  const strip = packed + (usize(widest * widest) << 3);
  const positions = strip + (usize(widest * widest) << 3);
  const rowMap = positions + (usize(plan.size) << 2);
  clear(strip, STRIP * widest);
  for (let panel = intAt(plan.taskFirst, task); panel <= intAt(plan.taskLast, task); panel++) {
    const width = plan.width(panel);
    const height = plan.height(panel);
    const bank = intAt(plan.banks, panel);
    const address = usize(intAt(plan.addresses, panel));
    const target = bank === 0 ? address : scratch;
    const rows = plan.rowList(panel, 0);
    for (let i = 0; i < height; i++) store<i32>(positions + (usize(intAt(rows, i)) << 2), i);
    clear(target, (width * height + 1) & ~1);
    addColumns(plan, panel, target, positions, stiffness, 1);
    if (shift !== 0) addColumns(plan, panel, target, positions, mass, -shift);
    for (let u = intAt(plan.updateStarts, panel); u < intAt(plan.updateStarts, panel + 1); u++) {
      const source = intAt(plan.updates, 3 * u);
      if (!plan.awaitColumn(plan.first(source), task)) return;
      applyUpdate(
        plan,
        source,
        intAt(plan.updates, 3 * u + 1),
        intAt(plan.updates, 3 * u + 2),
        target,
        usize(width) << 3,
        positions,
        packed,
        strip,
        rowMap,
        sourceBuffer,
      );
    }
    factorPanel(target, width, height, packed, plan.pivots + (usize(plan.first(panel)) << 3));
    if (bank !== 0) writePanel(bank, address, usize(width * height) << 3, target);
  }
  plan.finish(task);
}
