import { setJet, type Jet } from '../model/expression-operators';
import type { Extrapolation } from '../model/functions';

/** A function of one variable. It is NaN where it has no value. */
export interface Curve {
  value(x: number): number;
  /** The limits of the value and its derivatives from above (side 1) or below (side −1). */
  expand(x: number, side: number, out: Jet): void;
  /** The first jump or corner above `after`; Infinity if there is none. */
  nextBreak(after: number): number;
}

/** How many entries of an ascending list are below x, or with `inclusive`, not above it. */
export function countBelow(sorted: ArrayLike<number>, x: number, inclusive: boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < x || (inclusive && sorted[middle] === x)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Lets a run end on the last point despite round-off in its time. */
const RANGE_SLACK = 1e-12;

/** Polynomials between knots, and one beyond each end. At a jump the value is the one from below. */
export class Piecewise implements Curve {
  /** Each piece is expanded about its point nearest to zero, so that small arguments lose no digits. */
  private readonly origins: Float64Array;
  private lowest = -Infinity;
  private highest = Infinity;

  /** `coefficients` holds `order` numbers a piece, in rising powers of the distance from its lower (or only) knot. */
  constructor(
    private readonly knots: ArrayLike<number>,
    private readonly order: number,
    private readonly coefficients: Float64Array,
  ) {
    this.origins = new Float64Array(knots.length + 1);
    for (let piece = 0; piece <= knots.length; piece++) {
      this.origins[piece] = Math.min(Math.max(0, knots[piece - 1] ?? -Infinity), knots[piece] ?? Infinity);
      this.shift(piece * order, this.origins[piece] - (knots[Math.max(piece - 1, 0)] ?? 0));
    }
  }

  private shift(at: number, distance: number): void {
    const { coefficients, order } = this;
    for (let done = 0; done < order - 1 && distance !== 0; done++)
      for (let k = order - 2; k >= done; k--) coefficients[at + k] += distance * coefficients[at + k + 1];
  }

  /** Takes away the values beyond the end knots. */
  bounded(): this {
    const first = this.knots[0];
    const last = this.knots[this.knots.length - 1];
    const slack = RANGE_SLACK * Math.max(Math.abs(first), Math.abs(last));
    this.lowest = first - slack;
    this.highest = last + slack;
    return this;
  }

  private valueIn(piece: number, x: number): number {
    const distance = x - this.origins[piece];
    let sum = 0;
    for (let k = this.order - 1; k >= 0; k--) sum = sum * distance + this.coefficients[piece * this.order + k];
    return sum;
  }

  value(x: number): number {
    return x < this.lowest || x > this.highest ? NaN : this.valueIn(countBelow(this.knots, x, false), x);
  }

  expand(x: number, side: number, out: Jet): void {
    const piece = countBelow(this.knots, x, side > 0);
    const distance = x - this.origins[piece];
    setJet(out, x < this.lowest || x > this.highest ? NaN : 0, 0, 0);
    for (let k = this.order - 1; k >= 0; k--) {
      out.second = out.second * distance + 2 * out.first;
      out.first = out.first * distance + out.value;
      out.value = out.value * distance + this.coefficients[piece * this.order + k];
    }
  }

  nextBreak(after: number): number {
    return this.knots[countBelow(this.knots, after, true)] ?? Infinity;
  }

  /** The exact integral that has the value `initial` at `from`. */
  integral(from = 0, initial = 0): Piecewise {
    const { knots, order, origins } = this;
    const result = new Piecewise(knots, order + 1, new Float64Array(origins.length * (order + 1)));
    const join = (piece: number, x: number, value: number): void => {
      for (let k = 0; k < order; k++)
        result.coefficients[piece * (order + 1) + k + 1] = this.coefficients[piece * order + k] / (k + 1);
      result.coefficients[piece * (order + 1)] = value - result.valueIn(piece, x);
    };
    const home = countBelow(knots, from, false);
    join(home, from, initial);
    for (let i = home; i < knots.length; i++) join(i + 1, knots[i], result.valueIn(i, knots[i]));
    for (let i = home - 1; i >= 0; i--) join(i, knots[i], result.valueIn(i + 1, knots[i]));
    result.lowest = this.lowest;
    result.highest = this.highest;
    return result;
  }
}

/** Straight pieces, each given as its value at its lower (or only) knot and its slope. */
export function lines(knots: number[], pieces: [value: number, slope: number][]): Piecewise {
  return new Piecewise(knots, 2, Float64Array.from(pieces.flat()));
}

export function polyline(x: ArrayLike<number>, y: ArrayLike<number>, extrapolation: Extrapolation): Piecewise {
  const count = x.length;
  const coefficients = new Float64Array(2 * (count + 1));
  coefficients[0] = y[0];
  for (let i = 1; i <= count; i++) {
    coefficients[2 * i] = y[i - 1];
    if (i < count && x[i] > x[i - 1]) coefficients[2 * i + 1] = (y[i] - y[i - 1]) / (x[i] - x[i - 1]);
  }
  if (extrapolation !== 'flat') {
    coefficients[1] = coefficients[3];
    coefficients[2 * count + 1] = coefficients[2 * count - 1];
  }
  const curve = new Piecewise(x, 2, coefficients);
  return extrapolation === 'none' ? curve.bounded() : curve;
}
