import { passToParent, type Front, type SystemPattern } from './system-pattern';

/** A pivot this small beside its diagonal entry is round-off. */
const LOST_PIVOT = 1e-14;
/** Pivots that are eliminated together. */
const PANEL = 3;

/**
 * LU factors of a mechanism's matrix. Follower loads and gyroscopic terms make it unsymmetric, but its symmetric part
 * dominates, so no rows are swapped.
 */
export class SystemLu {
  /** Equations that had no pivot in the last factorisation. They were left out. */
  readonly singular: number[] = [];
  negativePivots = 0;
  private readonly factors: Float64Array;
  /** One over each pivot; zero for an equation that is left out. */
  private readonly reciprocals: Float64Array;

  constructor(private readonly pattern: SystemPattern) {
    this.factors = new Float64Array(pattern.valueCount);
    this.reciprocals = new Float64Array(pattern.size);
  }

  /** Equations marked in `held` are left out, and solve to zero. So are those whose pivot is at most its `floor`. */
  factor(values: Float64Array, held: Uint8Array, floor?: Float64Array): void {
    const { factors: a, reciprocals } = this;
    const { fronts, diagonal } = this.pattern;
    a.set(values);
    this.singular.length = 0;
    this.negativePivots = 0;
    for (const front of fronts) {
      const { equations, pivots, start } = front;
      for (let first = 0; first < pivots; first += PANEL) {
        const end = Math.min(pivots, first + PANEL);
        for (let k = first; k < end; k++) {
          const equation = equations[k];
          const pivot = a[start + k * (equations.length + 1)];
          const isLost =
            Math.abs(pivot) <= LOST_PIVOT * Math.abs(values[diagonal[equation]]) + (floor ? floor[equation] : 0);
          reciprocals[equation] = held[equation] || isLost ? 0 : 1 / pivot;
          if (isLost && !held[equation]) this.singular.push(equation);
          if (reciprocals[equation] < 0) this.negativePivots++;
          this.eliminateInPanel(front, k, end);
        }
        this.eliminateBeyondPanel(front, first, end);
      }
      passToParent(a, front, fronts);
    }
  }

  /** Takes pivot k out of the panel's later rows and columns. */
  private eliminateInPanel({ equations, start }: Front, k: number, end: number): void {
    const a = this.factors;
    const m = equations.length;
    const reciprocal = this.reciprocals[equations[k]];
    const top = start + k * m;
    for (let i = k + 1, row = top + m; i < m && k + 1 < end; i++, row += m) {
      const multiplier = a[row + k] * reciprocal;
      for (let j = k + 1, last = i < end ? m : end; j < last; j++) a[row + j] -= multiplier * a[top + j];
    }
  }

  /** Takes the panel's pivots out of the rest of the front, all in one pass over it. */
  private eliminateBeyondPanel({ equations, start }: Front, first: number, end: number): void {
    const { factors: a, reciprocals } = this;
    const m = equations.length;
    // A short panel repeats its last pivot, with no weight.
    const second = Math.min(first + 1, end - 1),
      third = end - 1;
    const r0 = reciprocals[equations[first]];
    const r1 = end - first > 1 ? reciprocals[equations[second]] : 0;
    const r2 = end - first > 2 ? reciprocals[equations[third]] : 0;
    const top0 = start + first * m,
      top1 = start + second * m,
      top2 = start + third * m;
    for (let i = end, row = start + end * m; i < m; i++, row += m) {
      const l0 = a[row + first] * r0,
        l1 = a[row + second] * r1,
        l2 = a[row + third] * r2;
      for (let j = end; j < m; j++) a[row + j] -= l0 * a[top0 + j] + l1 * a[top1 + j] + l2 * a[top2 + j];
    }
  }

  /** Replaces a right-hand side by the solution. */
  solve(x: Float64Array): void {
    const { factors: a, reciprocals } = this;
    const { fronts } = this.pattern;
    for (const { equations, pivots, start } of fronts) {
      const m = equations.length;
      for (let k = 0; k < pivots; k++) {
        const value = x[equations[k]] * reciprocals[equations[k]];
        if (value === 0) continue;
        for (let i = k + 1, at = start + i * m + k; i < m; i++, at += m) x[equations[i]] -= a[at] * value;
      }
    }
    for (let index = fronts.length - 1; index >= 0; index--) {
      const { equations, pivots, start } = fronts[index];
      const m = equations.length;
      for (let k = pivots - 1; k >= 0; k--) {
        let sum = x[equations[k]];
        for (let j = k + 1, at = start + k * m + j; j < m; j++, at++) sum -= a[at] * x[equations[j]];
        x[equations[k]] = sum * reciprocals[equations[k]];
      }
    }
  }
}
