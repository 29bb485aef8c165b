// Repeatable numbers, by the generator of ../../random.ts.

import { Reals } from './arrays';

let state = 0;

export function restartRandomNumbers(): void {
  state = 0x2545f491;
}

/** From 0 up to 2³⁰. */
function next(): u32 {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (u32(state) * 0x9e3779b1) >> 2;
}

/** A whole number from 0 up to `limit`. */
export function randomBelow(limit: i32): i32 {
  return i32((u64(next()) * u64(limit)) >> 30);
}

/** Sets n values of each row, from -½ to ½ of its scale, the same each time. */
export function fillRandomRows(rows: i32, n: i32, scales: Reals, to: usize, rowBytes: usize): void {
  restartRandomNumbers();
  for (let i = 0; i < rows; i++, to += rowBytes)
    for (let j = 0; j < n; j++) changetype<Reals>(to)[j] = scales[i] * (f64(next()) / f64(1 << 30) - 0.5);
}
