// Golub and Van Loan, "Matrix computations", section 8.3, along the rows of row-major matrices.

import { plus, Reals, total } from './arrays';
import { zeros } from './stack';

const MOST_SWEEPS_PER_VALUE = 60;
const EPSILON = f64.EPSILON;

function dot(a: Reals, b: Reals, count: i32): f64 {
  let sum = f64x2.splat(0);
  for (let j = 0; j + 1 < count; j += 2) sum = plus(sum, a.pair(j), b.pair(j));
  return total(sum) + (count & 1 ? a[count - 1] * b[count - 1] : 0);
}

function addMultiple(to: Reals, from: Reals, factor: f64, count: i32): void {
  const both = f64x2.splat(factor);
  for (let j = 0; j + 1 < count; j += 2) to.putPair(j, plus(to.pair(j), both, from.pair(j)));
  if (count & 1) to[count - 1] += factor * from[count - 1];
}

/** A := H A H on the rows and columns after k, where H = I - v vᵀ and v lies in row k. Only the upper triangle is kept. */
function reflect(a: Reals, n: i32, k: i32, w: Reals): void {
  const v = a.from(k * n);
  for (let i = k + 1; i < n; i++) w[i] = 0;
  for (let i = k + 1; i < n; i++) {
    const row = a.from(i * n + i);
    w[i] += dot(row, v.from(i), n - i);
    addMultiple(w.from(i + 1), row.from(1), v[i], n - i - 1);
  }
  addMultiple(w.from(k + 1), v.from(k + 1), -0.5 * dot(v.from(k + 1), w.from(k + 1), n - k - 1), n - k - 1);
  for (let i = k + 1; i < n; i++) {
    addMultiple(a.from(i * n + i), w.from(i), -v[i], n - i);
    addMultiple(a.from(i * n + i), v.from(i), -w[i], n - i);
  }
}

/** Gives the off-diagonal. The diagonal stays in `a`, with each reflector to its right. */
function tridiagonalise(a: Reals, n: i32): Reals {
  const offDiagonal = zeros(n);
  const w = zeros(n);
  for (let k = 0; k + 1 < n; k++) {
    const v = a.from(k * n + k + 1);
    const square = dot(v, v, n - k - 1);
    let scale: f64 = 0;
    if (!(square < EPSILON * EPSILON * EPSILON * EPSILON)) {
      offDiagonal[k] = v[0] > 0 ? -sqrt(square) : sqrt(square);
      scale = 1 / sqrt(square - offDiagonal[k] * v[0]);
      v[0] -= offDiagonal[k];
    }
    for (let j = 0; j < n - k - 1; j++) v[j] *= scale;
    if (scale !== 0) reflect(a, n, k, w);
  }
  return offDiagonal;
}

/** Sets a zero `q` to the transposed product of the reflectors. */
function multiplyReflectors(a: Reals, n: i32, q: Reals): void {
  for (let i = 0; i < n; i++) {
    q[i * n + i] = 1;
    for (let k = i - 1; k >= 0; k--) {
      const row = q.from(i * n + k + 1);
      const v = a.from(k * n + k + 1);
      addMultiple(row, v, -dot(row, v, n - k - 1), n - k - 1);
    }
  }
}

function rotateRows(upper: Reals, n: i32, c: f64, s: f64): void {
  const lower = upper.from(n);
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  for (let j = 0; j + 1 < n; j += 2) {
    const x = upper.pair(j);
    const y = lower.pair(j);
    upper.putPair(j, plus(f64x2.mul(cosine, x), sine, y));
    lower.putPair(j, f64x2.sub(f64x2.mul(cosine, y), f64x2.mul(sine, x)));
  }
  if (!(n & 1)) return;
  const x = upper[n - 1];
  upper[n - 1] = c * x + s * lower[n - 1];
  lower[n - 1] = c * lower[n - 1] - s * x;
}

/** One implicit QR step with Wilkinson's shift on the unreduced block from `first` to `last`. */
function sweep(d: Reals, e: Reals, q: Reals, n: i32, first: i32, last: i32): void {
  const half = (d[last - 1] - d[last]) / 2;
  const square = e[last - 1] * e[last - 1];
  const root = sqrt(half * half + square);
  let x = d[first] - d[last] + square / (half + (half < 0 ? -root : root));
  let bulge = e[first];
  for (let k = first; k < last; k++) {
    const r = sqrt(x * x + bulge * bulge);
    const c = r === 0 ? 1 : x / r;
    const s = r === 0 ? 0 : bulge / r;
    if (k > first) e[k - 1] = r;
    const mixed = s * (d[k + 1] - d[k]) + 2 * c * e[k];
    d[k] += s * mixed;
    d[k + 1] -= s * mixed;
    x = c * mixed - e[k];
    e[k] = x;
    if (k + 1 < last) {
      bulge = s * e[k + 1];
      e[k + 1] *= c;
    }
    rotateRows(q.from(k * n), n, c, s);
  }
}

function isNegligible(d: Reals, e: Reals, k: i32): bool {
  return abs(e[k]) <= EPSILON * (abs(d[k]) + abs(d[k + 1]) + EPSILON);
}

/**
 * Writes the eigenvalues of a symmetric matrix, in no order, and its eigenvectors as the rows of the zero `vectors`. It
 * overwrites the matrix, and is false if the iteration does not converge.
 */
export function solveEigenproblem(a: Reals, n: i32, values: Reals, vectors: Reals): bool {
  let scale: f64 = 0;
  for (let k = 0; k < n * n; k++) scale = max(scale, abs(a[k]));
  if (!(scale > 0)) scale = 1;
  for (let k = 0; k < n * n; k++) a[k] /= scale;
  const offDiagonal = tridiagonalise(a, n);
  for (let i = 0; i < n; i++) values[i] = a[i * n + i];
  multiplyReflectors(a, n, vectors);
  for (let last = n - 1, sweeps = 0; last > 0;) {
    let first = last;
    while (first > 0 && !isNegligible(values, offDiagonal, first - 1)) first--;
    if (first === last) last--;
    else if (++sweeps > MOST_SWEEPS_PER_VALUE * n) return false;
    else sweep(values, offDiagonal, vectors, n, first, last);
  }
  for (let i = 0; i < n; i++) values[i] *= scale;
  return true;
}
