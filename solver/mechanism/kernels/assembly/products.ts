// Products of row-major matrices of any size.

import { plus, Reals, total } from '../../../linalg/kernels/assembly/arrays';

/** out += factor · matrix · x. */
export function addRowProducts(out: Reals, matrix: Reals, x: Reals, rows: i32, inner: i32, factor: f64): void {
  for (let i = 0; i < rows; i++, matrix = matrix.from(inner)) {
    let first = f64x2.splat(0);
    let second = first;
    let k = 0;
    for (; k + 4 <= inner; k += 4) {
      first = plus(first, matrix.pair(k), x.pair(k));
      second = plus(second, matrix.pair(k + 2), x.pair(k + 2));
    }
    let sum = total(f64x2.add(first, second));
    for (; k < inner; k++) sum += matrix[k] * x[k];
    out[i] += factor * sum;
  }
}

/** A row of `addProduct`. The entries of `a` are `step` apart. */
function addCombination(out: Reals, a: Reals, b: Reals, inner: i32, columns: i32, step: i32, factor: f64): void {
  const f = f64x2.splat(factor);
  const zero = f64x2.splat(0);
  let j = 0;
  for (; j + 8 <= columns; j += 8) {
    // prettier-ignore
    let s0 = zero, s1 = zero, s2 = zero, s3 = zero;
    for (let k = 0, row = b.from(j); k < inner; k++, row = row.from(columns)) {
      const value = f64x2.splat(a[k * step]);
      s0 = plus(s0, value, row.pair(0));
      s1 = plus(s1, value, row.pair(2));
      s2 = plus(s2, value, row.pair(4));
      s3 = plus(s3, value, row.pair(6));
    }
    out.putPair(j, plus(out.pair(j), f, s0));
    out.putPair(j + 2, plus(out.pair(j + 2), f, s1));
    out.putPair(j + 4, plus(out.pair(j + 4), f, s2));
    out.putPair(j + 6, plus(out.pair(j + 6), f, s3));
  }
  for (; j + 2 <= columns; j += 2) {
    let sum = zero;
    for (let k = 0; k < inner; k++) sum = plus(sum, f64x2.splat(a[k * step]), b.pair(k * columns + j));
    out.putPair(j, plus(out.pair(j), f, sum));
  }
  if (j >= columns) return;
  let last: f64 = 0;
  for (let k = 0; k < inner; k++) last += a[k * step] * b[k * columns + j];
  out[j] += factor * last;
}

/** out += factor · a · b, or the same of the transpose of `a`. */
export function addProduct(
  out: Reals,
  a: Reals,
  b: Reals,
  rows: i32,
  inner: i32,
  columns: i32,
  isTransposed: bool,
  factor: f64,
): void {
  for (let i = 0; i < rows; i++)
    addCombination(
      out.from(i * columns),
      a.from(isTransposed ? i : i * inner),
      b,
      inner,
      columns,
      isTransposed ? rows : 1,
      factor,
    );
}
