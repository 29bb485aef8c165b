// Shift-invert block Lanczos (Grimes, Lewis and Simon, 1994) with thick restarts (Wu and Simon, 2000). With the factor
// L Lᵀ = K - shift · M, it iterates on the symmetric L⁻¹ M L⁻ᵀ, whose eigenvalues are 1 / (λ - shift). The inner product
// is then the plain one, and a singular mass matrix does no harm.

import { AnalysisError } from '../base/errors';
import { orthonormalise } from './orthonormalise';
import type { Pencil } from './pencil';
import { Random } from './random';
import { tabulate } from './small-matrix';
import { symmetricEigensystem, type Eigensystem } from './symmetric-eigen';
import type { Tall } from './tall';
import { roundUp } from './workspace';

/** Of the residual over the eigenvalue. The eigenvalue's error is about its square. */
const TOLERANCE = 1e-6;
/** An eigenvalue below this share of the largest belongs to a motion without mass. */
const MASSLESS = 1e-13;
const MOST_RESTARTS = 200;

function keptOnRestart(count: number, width: number): number {
  return roundUp(1.25 * count + width, 4);
}

function basisCapacity(count: number, width: number): number {
  return keptOnRestart(count, width) + Math.max(6 * width, roundUp(count, width));
}

/** The vectors that `lanczos` allocates, and its start. */
export function lanczosVectorCount(count: number, width: number): number {
  return basisCapacity(count, width) + 2 * width;
}

class BlockLanczos {
  private readonly width: number;
  private readonly basis: Tall;
  /** The operator projected on the basis; upper triangle, with the capacity as row length. */
  private readonly projected: Float64Array;
  private readonly random = new Random();
  /** The next block of the basis, and room for the one after. */
  private block: Tall;
  private image: Tall;
  /** The operator maps the last block of the basis onto the next by this matrix. */
  private coupling: Float64Array = new Float64Array(0);
  private firstCoupled = 0;
  size = 0;

  constructor(
    private readonly pencil: Pencil,
    capacity: number,
    start: Tall,
  ) {
    this.width = start.width;
    this.basis = pencil.vectors(capacity);
    this.projected = new Float64Array(capacity * capacity);
    this.block = pencil.vectors(start.width);
    this.image = start;
    pencil.multiplyMass(start, this.block, pencil.freeCount);
    pencil.factor.forward(this.block);
    orthonormalise(this.basis.columns(0, 0), 0, this.block, (j) => this.randomise(j));
  }

  get full(): boolean {
    return this.size + this.width > this.basis.width;
  }

  extend(): void {
    const { pencil, basis, width, size: first, block, image } = this;
    basis.columns(first, width).copyFrom(block);
    pencil.factor.backward(block);
    pencil.multiplyMass(block, image, pencil.freeCount);
    pencil.factor.forward(image);
    this.block = image;
    this.image = block;
    this.size += width;
    const { onBasis, onBlock } = orthonormalise(basis.columns(0, this.size), this.firstCoupled, image, (j) =>
      this.randomise(j),
    );
    for (let i = 0; i < this.size; i++)
      this.projected.set(onBasis.subarray(i * width, (i + 1) * width), i * basis.width + first);
    this.coupling = onBlock;
    this.firstCoupled = first;
  }

  ritzPairs(): Eigensystem {
    const { size, projected, basis } = this;
    return symmetricEigensystem(
      tabulate(size, size, (i, j) => projected[i * basis.width + j]),
      size,
    );
  }

  residual({ vectors }: Eigensystem, pair: number): number {
    const { width, coupling } = this;
    const tail = (pair + 1) * this.size - width;
    let square = 0;
    for (let i = 0; i < width; i++) {
      let sum = 0;
      for (let j = 0; j < width; j++) sum += coupling[i * width + j] * vectors[tail + j];
      square += sum * sum;
    }
    return Math.sqrt(square);
  }

  /** Sets the columns of `target` to the first Ritz vectors, each times its factor. */
  combine({ vectors }: Eigensystem, target: Tall, factor: (pair: number) => number): void {
    const { size } = this;
    target.setProduct(
      this.basis.columns(0, size),
      tabulate(size, target.width, (i, pair) => vectors[pair * size + i] * factor(pair)),
    );
  }

  restart(pairs: Eigensystem, kept: number): void {
    this.combine(pairs, this.basis.columns(0, kept), () => 1);
    this.projected.fill(0);
    for (let i = 0; i < kept; i++) this.projected[i * this.basis.width + i] = pairs.values[i];
    this.size = kept;
    this.firstCoupled = 0;
  }

  private randomise(column: number): void {
    const { values, stride } = this.block;
    for (let i = 0, rows = this.pencil.freeCount; i < rows; i++) values[i * stride + column] = this.random.next() - 0.5;
  }
}

/**
 * Fills `shapes` with the lowest modes of a pencil that holds a definite factor, at unit modal mass, and gives their
 * eigenvalues less the factor's shift; fewer if no more exist. It overwrites `start`, a multiple of four displacements with
 * something of every mode, and can miss a copy of an eigenvalue that is repeated more often than that.
 */
export function lanczos(pencil: Pencil, shapes: Tall, start: Tall): Float64Array {
  const [count, width] = [shapes.width, start.width];
  return pencil.workspace.scoped(() => {
    const iteration = new BlockLanczos(pencil, basisCapacity(count, width), start);
    let nextCheck = Math.min(2 * count + width, pencil.freeCount);
    let converged = 0;
    for (let restarts = 0; restarts < MOST_RESTARTS;) {
      pencil.progress('Finding modes', converged / count);
      iteration.extend();
      if (iteration.size < nextCheck && !iteration.full) continue;

      const pairs = iteration.ritzPairs();
      const withMass = pairs.values.filter((value) => value > MASSLESS * pairs.values[0]);
      const wanted = withMass.subarray(0, count);
      converged = wanted.filter((value, pair) => iteration.residual(pairs, pair) <= TOLERANCE * value).length;
      // Two blocks without mass: the start was used up, and so was a fresh one.
      const exhausted = iteration.size - withMass.length >= 2 * width;
      if (converged === wanted.length && (converged === count || exhausted)) {
        const found = shapes.columns(0, converged);
        iteration.combine(pairs, found, (pair) => 1 / Math.sqrt(wanted[pair]));
        pencil.factor.backward(found);
        return wanted.map((value) => 1 / value);
      }
      if (iteration.full) {
        iteration.restart(pairs, keptOnRestart(count, width));
        restarts++;
      }
      nextCheck = iteration.size * 1.1;
    }
    throw new AnalysisError(
      `Only ${converged} of ${count} modes converged. Ask for fewer, or for more if many frequencies are nearly equal.`,
    );
  });
}
