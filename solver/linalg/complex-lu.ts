import { passToParent, type SystemPattern } from './system-pattern';

export interface ComplexArray {
  re: Float64Array;
  im: Float64Array;
}

export function complexArray(size: number): ComplexArray {
  return { re: new Float64Array(size), im: new Float64Array(size) };
}

/** out += (factorRe + i factorIm) · matrix · x, for a real matrix. */
export function addComplexProduct(
  pattern: SystemPattern,
  out: ComplexArray,
  values: Float64Array,
  x: ComplexArray,
  factorRe: number,
  factorIm: number,
): void {
  if (factorRe !== 0) {
    pattern.addProduct(out.re, values, x.re, factorRe);
    pattern.addProduct(out.im, values, x.im, factorRe);
  }
  if (factorIm !== 0) {
    pattern.addProduct(out.re, values, x.im, -factorIm);
    pattern.addProduct(out.im, values, x.re, factorIm);
  }
}

/** LU factors of a dynamic stiffness K + sC + s²M. No rows are swapped: refine the solution where it matters. */
export class ComplexLu {
  /** Fill these with the matrix, then call `factor`. */
  readonly matrix: ComplexArray;
  private readonly reciprocals: ComplexArray;

  constructor(private readonly pattern: SystemPattern) {
    this.matrix = complexArray(pattern.valueCount);
    this.reciprocals = complexArray(pattern.size);
  }

  /** Equations marked in `held` solve to zero. A pivot that vanishes is taken as round-off of its diagonal entry. */
  factor(held: Uint8Array): void {
    const { re, im } = this.matrix;
    const { fronts, diagonal } = this.pattern;
    const roundOff = Float64Array.from(diagonal, (at) => 1e-16 * Math.hypot(re[at], im[at]) || 1e-100);
    for (const front of fronts) {
      const { equations, pivots, start } = front;
      const m = equations.length;
      for (let k = 0; k < pivots; k++) {
        const equation = equations[k];
        const top = start + k * m;
        if (re[top + k] === 0 && im[top + k] === 0) re[top + k] = roundOff[equation];
        const scale = held[equation] ? 0 : 1 / (re[top + k] ** 2 + im[top + k] ** 2);
        const pr = (this.reciprocals.re[equation] = scale * re[top + k]);
        const pi = (this.reciprocals.im[equation] = -scale * im[top + k]);
        for (let i = k + 1, row = top + m; i < m; i++, row += m) {
          const lr = re[row + k] * pr - im[row + k] * pi;
          const li = re[row + k] * pi + im[row + k] * pr;
          if (lr === 0 && li === 0) continue;
          for (let j = k + 1; j < m; j++) {
            re[row + j] -= lr * re[top + j] - li * im[top + j];
            im[row + j] -= lr * im[top + j] + li * re[top + j];
          }
        }
      }
      passToParent(re, front, fronts);
      passToParent(im, front, fronts);
    }
  }

  /** Replaces a right-hand side by the solution. */
  solve(x: ComplexArray): void {
    const { re, im } = this.matrix;
    const { fronts } = this.pattern;
    const r = this.reciprocals;
    for (const { equations, pivots, start } of fronts) {
      const m = equations.length;
      for (let k = 0; k < pivots; k++) {
        const e = equations[k];
        const vr = x.re[e] * r.re[e] - x.im[e] * r.im[e];
        const vi = x.re[e] * r.im[e] + x.im[e] * r.re[e];
        for (let i = k + 1, at = start + i * m + k; i < m; i++, at += m) {
          x.re[equations[i]] -= re[at] * vr - im[at] * vi;
          x.im[equations[i]] -= re[at] * vi + im[at] * vr;
        }
      }
    }
    for (let index = fronts.length - 1; index >= 0; index--) {
      const { equations, pivots, start } = fronts[index];
      const m = equations.length;
      for (let k = pivots - 1; k >= 0; k--) {
        const e = equations[k];
        let sr = x.re[e];
        let si = x.im[e];
        for (let j = k + 1, at = start + k * m + j; j < m; j++, at++) {
          sr -= re[at] * x.re[equations[j]] - im[at] * x.im[equations[j]];
          si -= re[at] * x.im[equations[j]] + im[at] * x.re[equations[j]];
        }
        x.re[e] = sr * r.re[e] - si * r.im[e];
        x.im[e] = sr * r.im[e] + si * r.re[e];
      }
    }
  }
}
