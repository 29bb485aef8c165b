import { passToParent, type SystemPattern } from './system-pattern';

/** A pivot this small beside its diagonal entry is round-off. */
const LOST_PIVOT = 1e-14;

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
      const m = equations.length;
      for (let k = 0; k < pivots; k++) {
        const equation = equations[k];
        const pivotRow = start + k * m;
        const pivot = a[pivotRow + k];
        reciprocals[equation] = 0;
        if (held[equation]) continue;
        if (Math.abs(pivot) <= LOST_PIVOT * Math.abs(values[diagonal[equation]]) + (floor ? floor[equation] : 0)) {
          this.singular.push(equation);
          continue;
        }
        if (pivot < 0) this.negativePivots++;
        const reciprocal = (reciprocals[equation] = 1 / pivot);
        for (let i = k + 1, row = pivotRow + m; i < m; i++, row += m) {
          const multiplier = a[row + k] * reciprocal;
          if (multiplier !== 0) for (let j = k + 1; j < m; j++) a[row + j] -= multiplier * a[pivotRow + j];
        }
      }
      passToParent(a, front, fronts);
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
