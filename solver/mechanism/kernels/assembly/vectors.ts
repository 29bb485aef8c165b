// Operations on a body's vectors, whose length n is a multiple of six. A triple is three of them, one after the other.

import { plus, Reals, total } from '../../../linalg/kernels/assembly/arrays';
import { PackedMatrix } from './records';

// @inline
export function clear(out: Reals, n: i32): void {
  const zero = f64x2.splat(0);
  for (; n > 0; n -= 6, out = out.from(6)) {
    out.putPair(0, zero);
    out.putPair(2, zero);
    out.putPair(4, zero);
  }
}

// @inline
export function assign(out: Reals, x: Reals, n: i32): void {
  for (; n > 0; n -= 6, out = out.from(6), x = x.from(6)) {
    out.putPair(0, x.pair(0));
    out.putPair(2, x.pair(2));
    out.putPair(4, x.pair(4));
  }
}

/** out = a + factor · b. */
export function combine(out: Reals, a: Reals, b: Reals, factor: f64, n: i32): void {
  const f = f64x2.splat(factor);
  for (; n > 0; n -= 6, out = out.from(6), a = a.from(6), b = b.from(6)) {
    out.putPair(0, plus(a.pair(0), f, b.pair(0)));
    out.putPair(2, plus(a.pair(2), f, b.pair(2)));
    out.putPair(4, plus(a.pair(4), f, b.pair(4)));
  }
}

export function dot(a: Reals, b: Reals, n: i32): f64 {
  let sum = f64x2.splat(0);
  for (; n > 0; n -= 6, a = a.from(6), b = b.from(6))
    sum = f64x2.add(sum, plus(plus(f64x2.mul(a.pair(0), b.pair(0)), a.pair(2), b.pair(2)), a.pair(4), b.pair(4)));
  return total(sum);
}

// @inline
function sixProducts(a: Reals, x0: v128, x1: v128, x2: v128): v128 {
  return plus(plus(f64x2.mul(a.pair(0), x0), a.pair(2), x1), a.pair(4), x2);
}

/** The three-vector of the products of a triple with x. */
export function dotTriple(out: Reals, triple: Reals, x: Reals, n: i32): Reals {
  let first = f64x2.splat(0),
    second = first,
    third = first;
  for (let left = n; left > 0; left -= 6, triple = triple.from(6), x = x.from(6)) {
    const x0 = x.pair(0),
      x1 = x.pair(2),
      x2 = x.pair(4);
    first = f64x2.add(first, sixProducts(triple, x0, x1, x2));
    second = f64x2.add(second, sixProducts(triple.from(n), x0, x1, x2));
    third = f64x2.add(third, sixProducts(triple.from(2 * n), x0, x1, x2));
  }
  return out.set(total(first), total(second), total(third));
}

/** out = the sum of a triple's vectors, times x, y and z. */
// @inline
export function setTriple(out: Reals, a: Reals, x: f64, y: f64, z: f64, n: i32): void {
  const fa = f64x2.splat(x),
    fb = f64x2.splat(y),
    fc = f64x2.splat(z);
  for (let left = n; left > 0; left -= 6, out = out.from(6), a = a.from(6)) {
    const b = a.from(n),
      c = b.from(n);
    out.putPair(0, plus(plus(f64x2.mul(fa, a.pair(0)), fb, b.pair(0)), fc, c.pair(0)));
    out.putPair(2, plus(plus(f64x2.mul(fa, a.pair(2)), fb, b.pair(2)), fc, c.pair(2)));
    out.putPair(4, plus(plus(f64x2.mul(fa, a.pair(4)), fb, b.pair(4)), fc, c.pair(4)));
  }
}

/** out = base + the sum of a triple's vectors, times x, y and z. */
// @inline
export function addTriple(out: Reals, base: Reals, a: Reals, x: f64, y: f64, z: f64, n: i32): void {
  const fa = f64x2.splat(x),
    fb = f64x2.splat(y),
    fc = f64x2.splat(z);
  for (let left = n; left > 0; left -= 6, out = out.from(6), base = base.from(6), a = a.from(6)) {
    const b = a.from(n),
      c = b.from(n);
    out.putPair(0, plus(plus(plus(base.pair(0), fa, a.pair(0)), fb, b.pair(0)), fc, c.pair(0)));
    out.putPair(2, plus(plus(plus(base.pair(2), fa, a.pair(2)), fb, b.pair(2)), fc, c.pair(2)));
    out.putPair(4, plus(plus(plus(base.pair(4), fa, a.pair(4)), fb, b.pair(4)), fc, c.pair(4)));
  }
}

/** out = matrix · x. */
export function multiply(out: Reals, matrix: PackedMatrix, x: Reals): Reals {
  const columns = matrix.columns;
  let values = matrix.values;
  for (let left = matrix.rows, panel = out, at = 0; left > 0; left -= 12, panel = panel.from(12)) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0,
      s4 = s0,
      s5 = s0;
    const last = at + columns[at];
    for (at++; at <= last; at++, values = values.from(12)) {
      const factor = x.splat(columns[at]);
      s0 = plus(s0, factor, values.pair(0));
      s1 = plus(s1, factor, values.pair(2));
      s2 = plus(s2, factor, values.pair(4));
      s3 = plus(s3, factor, values.pair(6));
      s4 = plus(s4, factor, values.pair(8));
      s5 = plus(s5, factor, values.pair(10));
    }
    panel.putPair(0, s0);
    panel.putPair(2, s1);
    panel.putPair(4, s2);
    if (left === 6) break;
    panel.putPair(6, s3);
    panel.putPair(8, s4);
    panel.putPair(10, s5);
  }
  return out;
}

/** Both sizes are even. */
export function transpose(out: Reals, matrix: Reals, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i += 2) {
    const upper = matrix.from(i * columns),
      lower = upper.from(columns);
    for (let j = 0, target = out.from(i); j < columns; j += 2, target = target.from(2 * rows)) {
      const a = upper.pair(j),
        b = lower.pair(j);
      target.putPair(0, f64x2.shuffle(a, b, 0, 2));
      target.putPair(rows, f64x2.shuffle(a, b, 1, 3));
    }
  }
}
