import { AnalysisError } from '../../base/errors';
import { Random } from '../../linalg/random';
import { tabulate } from '../../linalg/small-matrix';
import { symmetricEigensystem } from '../../linalg/symmetric-eigen';
import { SystemLu } from '../../linalg/system-lu';
import { addAt, dotAt } from '../../linalg/arrays';
import type { LinearModel } from './linear-model';

export interface UndampedMode {
  /** ω²; negative if the mode diverges. */
  eigenvalue: number;
  /** Of unit modal mass. */
  shape: Float64Array;
}

/** The eigenproblem K φ = ω² M φ of the symmetric part of a linear model, by subspace iteration. */
export class ModeSolver {
  /** Of K + shift · M. */
  readonly lu: SystemLu;
  private shift = 0.01;
  private readonly stiffness: Float64Array;

  constructor(private readonly model: LinearModel) {
    const { pattern } = model.system;
    this.lu = new SystemLu(pattern);
    this.stiffness = model.stiffness.slice();
    pattern.symmetrise(this.stiffness);
  }

  times(values: Float64Array, x: Float64Array): Float64Array {
    const product = new Float64Array(x.length);
    this.model.system.pattern.addProduct(product, values, x);
    return product;
  }

  /** Raises the shift until it lies beyond every eigenvalue that is zero or negative. */
  private factor(): void {
    const { mass, held } = this.model;
    const faults = (shift: number): number => {
      this.lu.factor(
        this.stiffness.map((value, at) => value + shift * mass[at]),
        held,
      );
      return this.lu.negativePivots + this.lu.singular.length;
    };
    if (faults(this.shift) === 0) return;
    const { system } = this.model;
    const incurable = faults(1e-3 * (system.largestDiagonal(this.stiffness) / system.largestDiagonal(mass) || 1) + 1e8);
    let tries = 0;
    while (faults(this.shift) > incurable && tries++ < 30) this.shift *= 10;
  }

  /** Gram-Schmidt in the mass matrix, twice over. A vector that the second pass still shrinks is round-off. */
  private orthonormalise(vectors: Float64Array[]): { basis: Float64Array[]; weighted: Float64Array[] } {
    const basis: Float64Array[] = [];
    const weighted: Float64Array[] = [];
    for (const vector of vectors) {
      let product = vector;
      const norms = [0, 1].map(() => {
        basis.forEach((earlier, k) => addAt(vector, earlier, 0, -dotAt(weighted[k], 0, vector)));
        product = this.times(this.model.mass, vector);
        return Math.sqrt(dotAt(product, 0, vector));
      });
      const reference = Math.sqrt(
        vector.reduce((sum, x, i) => sum + x * x * Math.abs(this.model.mass[this.model.system.pattern.diagonal[i]]), 0),
      );
      if (!(norms[1] > 0.1 * norms[0] && norms[1] > 1e-7 * reference)) continue;
      basis.push(vector.map((value) => value / norms[1]));
      weighted.push(product.map((value) => value / norms[1]));
    }
    return { basis, weighted };
  }

  private iterate(start: Float64Array[], count: number): UndampedMode[] {
    let vectors = start;
    let previous: number[] = [];
    for (let iteration = 0; iteration < 500; iteration++) {
      const { weighted } = this.orthonormalise(vectors);
      const images = weighted.map((product) => product.slice());
      for (const image of images) this.lu.solve(image);
      const size = images.length;
      if (size === 0) return [];
      const ritz = symmetricEigensystem(
        tabulate(size, size, (i, j) => (j < i ? 0 : dotAt(weighted[i], 0, images[j]))),
        size,
      );
      const inverses = [...ritz.values].filter((value) => value > 0);
      vectors = inverses.map((inverse, k) => {
        const vector = new Float64Array(images[0].length);
        images.forEach((image, j) => addAt(vector, image, 0, ritz.vectors[k * size + j] / inverse));
        return vector;
      });
      const isSettled = inverses
        .slice(0, count)
        .every((value, k) => Math.abs(value - previous[k]) <= 1e-11 * value + 1e-14 * inverses[0]);
      if (isSettled) return vectors.map((shape, k) => ({ eigenvalue: 1 / inverses[k] - this.shift, shape }));
      previous = inverses;
    }
    throw new AnalysisError(
      'The eigenmodes did not converge. Ask for a few more modes, so that a cluster of them is not split.',
    );
  }

  /** The lowest modes, ascending; fewer if the mechanism has no more. */
  solve(count: number): UndampedMode[] {
    const { held, system, weldStiffness } = this.model;
    const random = new Random();
    const free = held.reduce((sum, isHeld) => sum + 1 - isHeld, 0);
    const start = (): Float64Array[] =>
      Array.from({ length: Math.min(free, Math.max(2 * count, count + 8)) }, () =>
        system.coordinates.weights.map((weight, i) => (held[i] ? 0 : (random.next() - 0.5) / weight)),
      );
    const isReal = ({ eigenvalue, shape }: UndampedMode): boolean =>
      dotAt(this.times(weldStiffness, shape), 0, shape) < (eigenvalue + this.shift) / 2;
    this.factor();
    let modes = this.iterate(start(), count).filter(isReal).slice(0, count);
    // Beside a rigid mode and a small shift, the highest modes would lose their digits.
    const highest = modes.at(-1)?.eigenvalue ?? 0;
    if (highest > 1e6 * ((modes[0]?.eigenvalue ?? 0) + this.shift)) {
      this.shift = Math.max(this.shift, 1e-6 * highest);
      this.factor();
      modes = this.iterate(start(), count).filter(isReal).slice(0, count);
    }
    return modes;
  }
}
