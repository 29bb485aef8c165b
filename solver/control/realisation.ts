import { Matrix, pseudoInverse } from 'ml-matrix';
import type { BlockOf } from '../model/blocks';
import { SmallLu } from './small-lu';

/** ẋ = a·x + b·u, y = c·x + d·u + derivative·u̇. It starts at x = initial + steady·u. */
export interface Realisation {
  a: number[][];
  b: number[][];
  c: number[];
  d: number[];
  derivative: number;
  initial: number[];
  steady: number[][];
}

/** Without its zero coefficients of highest power. Polynomials here are in rising powers. */
export function trimmed(polynomial: number[]): number[] {
  return polynomial.slice(0, polynomial.findLastIndex((value) => value !== 0) + 1);
}

/**
 * The controllable canonical form, with time scaled by the mean pole so that its entries are of one size. The
 * numerator may be one degree above the denominator. States that integrate start at zero, and the others steady.
 */
export function realise(numerator: number[], denominator: number[]): Realisation {
  const poles = trimmed(denominator);
  const order = poles.length - 1;
  const rest = Array.from({ length: order + 2 }, (_, k) => numerator[k] ?? 0);
  const [derivative, direct] = [1, 0].map((power) => {
    const quotient = rest[order + power] / poles[order];
    poles.forEach((value, k) => (rest[k + power] -= quotient * value));
    return quotient;
  });
  const integrators = poles.findIndex((value) => value !== 0);
  const rate = integrators < order ? Math.abs(poles[integrators] / poles[order]) ** (1 / (order - integrators)) : 1;
  const scaled = (values: number[]): number[] =>
    values.slice(0, order).map((value, k) => (value / poles[order]) * rate ** (k - order));
  const feedback = scaled(poles);
  const isLast = (row: number): boolean => row === order - 1;
  return {
    a: feedback.map((_, row) => feedback.map((value, k) => rate * (isLast(row) ? -value : Number(k === row + 1)))),
    b: feedback.map((_, row) => [isLast(row) ? rate : 0]),
    c: scaled(rest),
    d: [direct],
    derivative,
    initial: feedback.map(() => 0),
    steady: feedback.map((value, row) => [row === integrators ? 1 / value : 0]),
  };
}

/** −A⁻¹·B. If A is singular, the least-squares state of least size. */
function steadyState(a: number[][], b: number[][]): number[][] {
  const lu = new SmallLu(a.length);
  lu.matrix.set(a.flat());
  if (!lu.factor(1e-14)) return pseudoInverse(new Matrix(a)).mmul(new Matrix(b)).neg().to2DArray();
  const columns = (b[0] ?? []).map((_, input) => Float64Array.from(b, (row) => -row[input]));
  for (const column of columns) lu.solve(column);
  return b.map((_, row) => columns.map((column) => column[row]));
}

export function stateSpace({ a, b, c, d, initialState }: BlockOf<'stateSpace'>): Realisation {
  const steady = initialState || d.length === 0 ? b.map((row) => row.map(() => 0)) : steadyState(a, b);
  return { a, b, c, d, derivative: 0, initial: initialState ?? c.map(() => 0), steady };
}
