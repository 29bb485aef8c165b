// A module of its own, which the host may compile with other settings.

import { intAt, multiplyAdd, subtractFour } from './product';

/**
 * `subtractProduct` for m a multiple of four and n of eight, with the same sums in the same order. Its sixteen sums fit
 * the registers only where the runtime joins each low and high into one of 256 bits.
 */
export function subtractWideProduct(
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
  for (let i = 0; i < m; i += 4) {
    const a0 = a + usize(i) * aRow;
    const c0 = c + usize(rowMap ? intAt(rowMap, i) : i) * cRow;
    const c1 = c + usize(rowMap ? intAt(rowMap, i + 1) : i + 1) * cRow;
    const c2 = c + usize(rowMap ? intAt(rowMap, i + 2) : i + 2) * cRow;
    const c3 = c + usize(rowMap ? intAt(rowMap, i + 3) : i + 3) * cRow;
    const step2 = aRow + aRow;
    const step3 = step2 + aRow;
    const end = a0 + usize(k) * aColumn;
    for (let j = 0; j < n; j += 8) {
      const zero = f64x2.splat(0);
      // prettier-ignore
      let low0 = zero, high0 = zero, nextLow0 = zero, nextHigh0 = zero,
        low1 = zero, high1 = zero, nextLow1 = zero, nextHigh1 = zero,
        low2 = zero, high2 = zero, nextLow2 = zero, nextHigh2 = zero,
        low3 = zero, high3 = zero, nextLow3 = zero, nextHigh3 = zero;
      let atA = a0;
      let atB = b + usize(j >> 2) * bTile;
      do {
        const low = v128.load(atB);
        const high = v128.load(atB, 16);
        const atNext = atB + bTile;
        const nextLow = v128.load(atNext);
        const nextHigh = v128.load(atNext, 16);
        let factor = v128.load64_splat(atA);
        low0 = multiplyAdd(factor, low, low0);
        high0 = multiplyAdd(factor, high, high0);
        nextLow0 = multiplyAdd(factor, nextLow, nextLow0);
        nextHigh0 = multiplyAdd(factor, nextHigh, nextHigh0);
        factor = v128.load64_splat(atA + aRow);
        low1 = multiplyAdd(factor, low, low1);
        high1 = multiplyAdd(factor, high, high1);
        nextLow1 = multiplyAdd(factor, nextLow, nextLow1);
        nextHigh1 = multiplyAdd(factor, nextHigh, nextHigh1);
        factor = v128.load64_splat(atA + step2);
        low2 = multiplyAdd(factor, low, low2);
        high2 = multiplyAdd(factor, high, high2);
        nextLow2 = multiplyAdd(factor, nextLow, nextLow2);
        nextHigh2 = multiplyAdd(factor, nextHigh, nextHigh2);
        factor = v128.load64_splat(atA + step3);
        low3 = multiplyAdd(factor, low, low3);
        high3 = multiplyAdd(factor, high, high3);
        nextLow3 = multiplyAdd(factor, nextLow, nextLow3);
        nextHigh3 = multiplyAdd(factor, nextHigh, nextHigh3);
        atA += aColumn;
        atB += bRow;
      } while (atA !== end);
      const column = usize(j) << 3;
      subtractFour(c0 + column, low0, high0);
      subtractFour(c0 + column + 32, nextLow0, nextHigh0);
      subtractFour(c1 + column, low1, high1);
      subtractFour(c1 + column + 32, nextLow1, nextHigh1);
      subtractFour(c2 + column, low2, high2);
      subtractFour(c2 + column + 32, nextLow2, nextHigh2);
      subtractFour(c3 + column, low3, high3);
      subtractFour(c3 + column + 32, nextLow3, nextHigh3);
    }
  }
}
