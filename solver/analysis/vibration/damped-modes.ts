import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addComplexProduct, complexArray, type ComplexArray } from '../../linalg/complex-lu';
import { addAt, dotAt } from '../../linalg/arrays';
import { DynamicStiffness } from './dynamic-stiffness';
import type { LinearModel } from './linear-model';
import { ModeSolver, type UndampedMode } from './undamped-modes';

/** A motion shape · exp(s t), with s = re + i im. */
export interface DampedMode {
  re: number;
  im: number;
  shape: ComplexArray;
}

/** The oscillating roots of the problem projected on undamped modes, from its first-order form. */
function projectedModes(model: LinearModel, solver: ModeSolver, basis: UndampedMode[]): DampedMode[] {
  const n = basis.length;
  const companion = Matrix.zeros(2 * n, 2 * n);
  basis.forEach(({ eigenvalue, shape }, j) => {
    // Scaled by ω, so that the matrix is balanced.
    const ω = Math.sqrt(Math.abs(eigenvalue));
    companion.set(j, n + j, ω).set(n + j, j, -Math.sign(eigenvalue) * ω);
    const forces = solver.times(model.damping, shape);
    basis.forEach((other, i) => companion.set(n + i, n + j, -dotAt(forces, 0, other.shape)));
  });
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(companion);
  return imaginaryEigenvalues.flatMap((im, k) => {
    if (!(im > 1e-6 * Math.abs(realEigenvalues[k]) && im > 1e-4)) return [];
    const shape = complexArray(model.held.length);
    basis.forEach((mode, j) => {
      addAt(shape.re, mode.shape, 0, eigenvectorMatrix.get(n + j, k));
      addAt(shape.im, mode.shape, 0, eigenvectorMatrix.get(n + j, k + 1));
    });
    return [{ re: realEigenvalues[k], im, shape }];
  });
}

/** xᵀ y, with no conjugate. */
function bilinear(x: ComplexArray, y: ComplexArray): [number, number] {
  return [dotAt(x.re, 0, y.re) - dotAt(x.im, 0, y.im), dotAt(x.re, 0, y.im) + dotAt(x.im, 0, y.re)];
}

/** Turns and scales a shape so that its largest entry, free of units, is 1. */
function normalised({ re, im }: ComplexArray, weights: Float64Array): ComplexArray {
  const size = (i: number): number => Math.hypot(re[i], im[i]) * weights[i];
  const top = re.reduce((best, _, i) => (size(i) > size(best) ? i : best), 0);
  const scale = 1 / ((re[top] ** 2 + im[top] ** 2) * weights[top]);
  return {
    re: re.map((x, i) => scale * (x * re[top] + im[i] * im[top])),
    im: im.map((y, i) => scale * (y * re[top] - re[i] * im[top])),
  };
}

/** Newton's method on the whole problem, which brings in what the projection left out. */
function refine(model: LinearModel, stiffness: DynamicStiffness, mode: DampedMode): DampedMode {
  const { pattern, coordinates } = model.system;
  let { re, im, shape } = mode;
  for (let pass = 0; pass < 8; pass++) {
    const slope = complexArray(pattern.size);
    addComplexProduct(pattern, slope, model.damping, shape, 1, 0);
    addComplexProduct(pattern, slope, model.mass, shape, 2 * re, 2 * im);
    stiffness.setFrequency(re, im);
    stiffness.factor();
    const next = stiffness.solve(slope, undefined, 1);
    const conjugate = { re: slope.re, im: slope.im.map((value) => -value) };
    const [[a, b], [c, d]] = [bilinear(conjugate, shape), bilinear(conjugate, next)];
    const [changeRe, changeIm] = [(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)];
    if (!Number.isFinite(changeRe + changeIm)) break;
    [re, im, shape] = [re - changeRe, im - changeIm, normalised(next, coordinates.weights)];
    if (Math.hypot(changeRe, changeIm) <= 1e-10 * Math.hypot(re, im)) break;
  }
  return { re, im, shape: normalised(shape, coordinates.weights) };
}

/** The oscillating modes of least |s|. Rigid and overdamped motions have no frequency, and are left out. */
export function dampedModes(model: LinearModel, count: number): DampedMode[] {
  const solver = new ModeSolver(model);
  const basis = solver.solve(2 * count + 12);
  if (basis.length === 0) return [];
  const stiffness = new DynamicStiffness(model.system.pattern, model, model.held);
  return projectedModes(model, solver, basis)
    .sort((a, b) => Math.hypot(a.re, a.im) - Math.hypot(b.re, b.im))
    .slice(0, count)
    .map((mode) => refine(model, stiffness, mode))
    .sort((a, b) => a.im - b.im);
}
