// Golub and Van Loan, "Matrix computations", section 8.3. Lanczos calls this at every step, on up to some thousand rows,
// so it works along the rows of flat arrays.

import { AnalysisError } from '../base/errors';

export interface Eigensystem {
  /** Descending. */
  values: Float64Array;
  /** Row k is the unit vector of `values[k]`. */
  vectors: Float64Array;
}

const MOST_SWEEPS_PER_VALUE = 60;

/** A := H A H on the rows and columns after k, where H = I - v vᵀ and v lies in row k. Only the upper triangle is kept. */
function reflect(a: Float64Array, n: number, k: number, w: Float64Array): void {
  const v = k * n;
  w.fill(0);
  let vw = 0;
  for (let i = k + 1; i < n; i++) {
    const vi = a[v + i];
    let sum = a[i * n + i] * vi;
    for (let j = i + 1; j < n; j++) {
      sum += a[i * n + j] * a[v + j];
      w[j] += a[i * n + j] * vi;
    }
    w[i] += sum;
    vw += vi * w[i];
  }
  for (let i = k + 1; i < n; i++) w[i] -= 0.5 * vw * a[v + i];
  for (let i = k + 1; i < n; i++) {
    const vi = a[v + i];
    const wi = w[i];
    for (let j = i; j < n; j++) a[i * n + j] -= vi * w[j] + wi * a[v + j];
  }
}

/** Gives the off-diagonal. The diagonal stays in `a`, with each reflector to its right. */
function tridiagonalise(a: Float64Array, n: number): Float64Array {
  const offDiagonal = new Float64Array(n);
  const w = new Float64Array(n);
  for (let k = 0; k + 1 < n; k++) {
    const v = a.subarray(k * n + k + 1, k * n + n);
    let square = 0;
    for (let j = 0; j < v.length; j++) square += v[j] * v[j];
    if (square < Number.EPSILON ** 4) {
      v.fill(0);
      continue;
    }
    offDiagonal[k] = v[0] > 0 ? -Math.sqrt(square) : Math.sqrt(square);
    const scale = 1 / Math.sqrt(square - offDiagonal[k] * v[0]);
    v[0] -= offDiagonal[k];
    for (let j = 0; j < v.length; j++) v[j] *= scale;
    reflect(a, n, k, w);
  }
  return offDiagonal;
}

/** The transposed product of the reflectors. */
function multiplyReflectors(a: Float64Array, n: number): Float64Array {
  const q = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    q[i * n + i] = 1;
    for (let k = i - 1; k >= 0; k--) {
      let dot = 0;
      for (let j = k + 1; j < n; j++) dot += q[i * n + j] * a[k * n + j];
      for (let j = k + 1; j < n; j++) q[i * n + j] -= dot * a[k * n + j];
    }
  }
  return q;
}

function rotateRows(q: Float64Array, n: number, row: number, c: number, s: number): void {
  for (let j = row * n, end = j + n; j < end; j++) {
    const upper = q[j];
    const lower = q[j + n];
    q[j] = c * upper + s * lower;
    q[j + n] = c * lower - s * upper;
  }
}

/** One implicit QR step with Wilkinson's shift on the unreduced block from `first` to `last`. */
function sweep(d: Float64Array, e: Float64Array, q: Float64Array, first: number, last: number): void {
  const half = (d[last - 1] - d[last]) / 2;
  const root = Math.sqrt(half * half + e[last - 1] ** 2);
  let x = d[first] - d[last] + e[last - 1] ** 2 / (half + (half < 0 ? -root : root));
  let bulge = e[first];
  for (let k = first; k < last; k++) {
    const r = Math.sqrt(x * x + bulge * bulge);
    const c = r === 0 ? 1 : x / r;
    const s = r === 0 ? 0 : bulge / r;
    if (k > first) e[k - 1] = r;
    const mixed = s * (d[k + 1] - d[k]) + 2 * c * e[k];
    d[k] += s * mixed;
    d[k + 1] -= s * mixed;
    x = e[k] = c * mixed - e[k];
    if (k + 1 < last) {
      bulge = s * e[k + 1];
      e[k + 1] *= c;
    }
    rotateRows(q, d.length, k, c, s);
  }
}

function diagonalise(d: Float64Array, e: Float64Array, q: Float64Array): void {
  const negligible = (k: number): boolean =>
    Math.abs(e[k]) <= Number.EPSILON * (Math.abs(d[k]) + Math.abs(d[k + 1]) + Number.EPSILON);
  let sweeps = 0;
  for (let last = d.length - 1; last > 0;) {
    let first = last;
    while (first > 0 && !negligible(first - 1)) first--;
    if (first === last) last--;
    else if (++sweeps > MOST_SWEEPS_PER_VALUE * d.length)
      throw new AnalysisError(
        'An eigenvalue problem did not converge. Check for a stiffness or mass that is not a finite number.',
      );
    else sweep(d, e, q, first, last);
  }
}

/** All eigenpairs of a symmetric row-major matrix, of which the upper triangle is read. */
export function symmetricEigensystem(matrix: Float64Array, n: number): Eigensystem {
  const scale = matrix.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) || 1;
  const a = matrix.map((value) => value / scale);
  const offDiagonal = tridiagonalise(a, n);
  const diagonal = offDiagonal.map((_, i) => a[i * n + i]);
  const q = multiplyReflectors(a, n);
  diagonalise(diagonal, offDiagonal, q);
  const order = Array.from(diagonal.keys()).sort((i, j) => diagonal[j] - diagonal[i]);
  order.forEach((from, to) => a.set(q.subarray(from * n, from * n + n), to * n));
  return { values: Float64Array.from(order, (i) => scale * diagonal[i]), vectors: a };
}
