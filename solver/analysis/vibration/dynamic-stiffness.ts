import { addComplexProduct, complexArray, ComplexLu, type ComplexArray } from '../../linalg/complex-lu';
import type { SystemPattern } from '../../linalg/system-pattern';

export interface Matrices {
  stiffness: Float64Array;
  damping: Float64Array;
  mass: Float64Array;
}

/** The matrix K + sC + s²M at a complex frequency s. */
export class DynamicStiffness {
  private readonly lu: ComplexLu;
  private re = 0;
  private im = 0;

  constructor(
    private readonly pattern: SystemPattern,
    private readonly matrices: Matrices,
    private readonly held: Uint8Array,
  ) {
    this.lu = new ComplexLu(pattern);
  }

  setFrequency(re: number, im: number): void {
    this.re = re;
    this.im = im;
  }

  factor(): void {
    const { re, im, lu } = this;
    const { stiffness, damping, mass } = this.matrices;
    for (let at = 0; at < mass.length; at++) {
      lu.matrix.re[at] = stiffness[at] + re * damping[at] + (re * re - im * im) * mass[at];
      lu.matrix.im[at] = im * damping[at] + 2 * re * im * mass[at];
    }
    lu.factor(this.held);
  }

  /** forces less the matrix times x. */
  remainder(forces: ComplexArray, x: ComplexArray): ComplexArray {
    const { pattern, re, im } = this;
    const { stiffness, damping, mass } = this.matrices;
    const rest = { re: forces.re.slice(), im: forces.im.slice() };
    addComplexProduct(pattern, rest, stiffness, x, -1, 0);
    addComplexProduct(pattern, rest, damping, x, -re, -im);
    addComplexProduct(pattern, rest, mass, x, im * im - re * re, -2 * re * im);
    return rest;
  }

  /** The motion under `forces`, the held coordinates moving as in `imposed`. Each pass after the first refines it. */
  solve(forces: ComplexArray, imposed = complexArray(this.pattern.size), passes = 2): ComplexArray {
    const x = { re: imposed.re.slice(), im: imposed.im.slice() };
    for (let pass = 0; pass < passes; pass++) {
      const change = this.remainder(forces, x);
      this.lu.solve(change);
      for (let i = 0; i < x.re.length; i++) {
        x.re[i] += change.re[i];
        x.im[i] += change.im[i];
      }
    }
    return x;
  }
}
