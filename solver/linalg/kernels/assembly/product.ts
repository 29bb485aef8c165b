// The one dense kernel that factorisation, solves and orthogonalisation all spend their time in.
// Addresses and steps are in bytes.

import { subtractWideProduct, WIDE_VECTORS } from './host';

/** Keeps the loads of `touch` from being optimised away. */
export let sink = 0;

export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, c);
  return f64x2.add(f64x2.mul(a, b), c);
}

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

export function realAt(array: usize, index: i32): f64 {
  return load<f64>(array + (usize(index) << 3));
}

export function subtractFour(c: usize, low: v128, high: v128): void {
  const oldLow = v128.load(c);
  const oldHigh = v128.load(c, 16);
  v128.store(c, f64x2.sub(oldLow, low));
  v128.store(c, f64x2.sub(oldHigh, high), 16);
}

/**
 * C -= A B, with A m x k and B k x n. A[i][p] is at a + i aRow + p aColumn. B is read four columns at a time: those
 * from 4t, in row p, are at b + t bTile + p bRow. So n counts as rounded up to a multiple of four. Row i of the product
 * goes to row rowMap[i] of C, or to row i if rowMap is 0.
 */
export function subtractProduct(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRow: usize,
  bTile: usize,
  c: usize,
  cRow: usize,
  rowMap: usize,
): void {
  if (k <= 0) return;
  const wideRows = WIDE_VECTORS && n > 4 ? m & ~3 : 0;
  const wideColumns = (n + 3) & ~7;
  if (wideRows > 0) subtractWideProduct(wideRows, wideColumns, k, a, aRow, aColumn, b, bRow, bTile, c, cRow, rowMap);
  for (let i = wideColumns < n ? 0 : wideRows; i < m; i += 4) {
    // Past the last row, the last is computed again and not stored.
    const i1 = min(i + 1, m - 1);
    const i2 = min(i + 2, m - 1);
    const i3 = min(i + 3, m - 1);
    const a0 = a + usize(i) * aRow;
    const step1 = usize(i1 - i) * aRow;
    const step2 = usize(i2 - i) * aRow;
    const step3 = usize(i3 - i) * aRow;
    const c0 = c + usize(rowMap ? intAt(rowMap, i) : i) * cRow;
    const c1 = c + usize(rowMap ? intAt(rowMap, i1) : i1) * cRow;
    const c2 = c + usize(rowMap ? intAt(rowMap, i2) : i2) * cRow;
    const c3 = c + usize(rowMap ? intAt(rowMap, i3) : i3) * cRow;
    const end = a0 + usize(k) * aColumn;
    for (let j = i < wideRows ? wideColumns : 0; j < n; j += 4) {
      let low0 = f64x2.splat(0),
        high0 = low0,
        low1 = low0,
        high1 = low0;
      let low2 = low0,
        high2 = low0,
        low3 = low0,
        high3 = low0;
      let atA = a0;
      let atB = b + usize(j >> 2) * bTile;
      do {
        const low = v128.load(atB);
        const high = v128.load(atB, 16);
        let factor = v128.load64_splat(atA);
        low0 = multiplyAdd(factor, low, low0);
        high0 = multiplyAdd(factor, high, high0);
        factor = v128.load64_splat(atA + step1);
        low1 = multiplyAdd(factor, low, low1);
        high1 = multiplyAdd(factor, high, high1);
        factor = v128.load64_splat(atA + step2);
        low2 = multiplyAdd(factor, low, low2);
        high2 = multiplyAdd(factor, high, high2);
        factor = v128.load64_splat(atA + step3);
        low3 = multiplyAdd(factor, low, low3);
        high3 = multiplyAdd(factor, high, high3);
        atA += aColumn;
        atB += bRow;
      } while (atA !== end);
      const column = usize(j) << 3;
      subtractFour(c0 + column, low0, high0);
      if (i + 1 < m) subtractFour(c1 + column, low1, high1);
      if (i + 2 < m) subtractFour(c2 + column, low2, high2);
      if (i + 3 < m) subtractFour(c3 + column, low3, high3);
    }
  }
}

/**
 * Pulls bytes into the cache. WebAssembly has no prefetch, but a tight run of loads has many in flight at once, where
 * `subtractProduct` would wait for each in turn.
 */
export function touch(start: usize, bytes: usize): void {
  let seen = 0;
  for (let at: usize = 0; at < bytes; at += 64) seen |= load<i32>(start + at);
  sink = seen;
}

export function touchRows(start: usize, count: i32, rowBytes: usize, bytes: usize): void {
  for (let i = 0; i < count; i++) touch(start + usize(i) * rowBytes, bytes);
}

/** y -= factor x, over an even number of values. */
export function subtractMultiple(y: usize, x: usize, factor: f64, count: i32): void {
  const negated = f64x2.splat(-factor);
  for (let at: usize = 0; at < usize(count) << 3; at += 16) {
    v128.store(y + at, multiplyAdd(negated, v128.load(x + at), v128.load(y + at)));
  }
}

/** y *= factor, over an even number of values. */
export function scale(y: usize, factor: f64, count: i32): void {
  const both = f64x2.splat(factor);
  for (let at: usize = 0; at < usize(count) << 3; at += 16) v128.store(y + at, f64x2.mul(both, v128.load(y + at)));
}

/** Copies an even number of values. For short rows this beats `memory.copy`, which calls out of WebAssembly. */
export function copy(to: usize, from: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count) << 3; at += 16) v128.store(to + at, v128.load(from + at));
}

/** Zeroes an even number of values. */
export function clear(to: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count) << 3; at += 16) v128.store(to + at, f64x2.splat(0));
}

/** One row of a sparse product: y = Σ values[e] x[columns[e]], over a multiple of four values. */
export function combineRows(
  y: usize,
  x: usize,
  xRow: usize,
  width: i32,
  columns: usize,
  values: usize,
  count: i32,
): void {
  let j = 0;
  for (; j + 8 <= width; j += 8) {
    let sum0 = f64x2.splat(0),
      sum1 = sum0,
      sum2 = sum0,
      sum3 = sum0;
    const offset = usize(j) << 3;
    for (let e = 0; e < count; e++) {
      const factor = v128.load64_splat(values + (usize(e) << 3));
      const row = x + offset + usize(intAt(columns, e)) * xRow;
      sum0 = multiplyAdd(factor, v128.load(row), sum0);
      sum1 = multiplyAdd(factor, v128.load(row, 16), sum1);
      sum2 = multiplyAdd(factor, v128.load(row, 32), sum2);
      sum3 = multiplyAdd(factor, v128.load(row, 48), sum3);
    }
    v128.store(y + offset, sum0);
    v128.store(y + offset, sum1, 16);
    v128.store(y + offset, sum2, 32);
    v128.store(y + offset, sum3, 48);
  }
  if (j === width) return;
  const rest = usize(j) << 3;
  clear(y + rest, 4);
  for (let e = 0; e < count; e++) {
    subtractMultiple(y + rest, x + rest + usize(intAt(columns, e)) * xRow, -realAt(values, e), 4);
  }
}
