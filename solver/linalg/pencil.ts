import type { Progress } from '../base/errors';
import { diagonalOf, type BlockStarts, type SymmetricMatrix } from './sparse';
import { factorOverheadBytes, SparseFactor } from './sparse-factor';
import { StoredMatrix } from './stored-matrix';
import { placesOf } from './submatrix';
import { analyseStructure, type FactorStructure } from './symbolic';
import { Tall } from './tall';
import type { Threads } from './threads';
import { Workspace, WORKSPACE_BYTES } from './workspace';

/** A factorisation and its solves of fewer operations are over before a thread has started. */
const LEAST_THREADED_OPERATIONS = 1e9;
/** Left free in the workspace for small matrices and the partial sums of products. */
const SPARE_BYTES = 200e6;
/** A motion with less than this share of the energy of its DOFs moved one by one is resisted by round-off only. */
const LEAST_ENERGY_SHARE = 1e-15;

export interface PencilMatrices {
  stiffness: SymmetricMatrix;
  mass: SymmetricMatrix;
  blockStarts: BlockStarts;
}

export interface PencilOptions {
  /** Equations that are left out of the factor, as if held at zero. */
  held?: readonly number[];
  /** The most vectors that will exist at one time, for planning the memory. */
  vectorCount: number;
  progress?: Progress;
  threads?: Threads;
  /** In bytes. */
  memoryLimit?: number;
  /** The most of the factor to keep in the WebAssembly memory, which the vectors share. Absent: what fits. */
  residentBytes?: number;
}

/** Nothing, or less than nothing, resists a motion in which this equation takes part. */
export class SingularMatrixError extends Error {
  override readonly name = 'SingularMatrixError';

  constructor(readonly equation: number) {
    super(`The matrix is singular at equation ${equation}`);
  }
}

export class MemoryLimitError extends Error {
  override readonly name = 'MemoryLimitError';

  constructor(
    readonly neededBytes: number,
    readonly limitBytes: number,
    /** `workspace` is the limit on matrices and vectors that no larger machine lifts. */
    readonly limit: 'machine' | 'workspace',
  ) {
    super(`${neededBytes} bytes are needed, of ${limitBytes}`);
  }
}

/**
 * A stiffness and a mass matrix, ordered once, with room for one factor of K - shift · M. Its vectors have a row for
 * every equation, by position: the free equations in the order of elimination, then the held ones.
 */
export class Pencil {
  readonly structure: FactorStructure;
  readonly positionOf: Int32Array;
  readonly factor: SparseFactor;
  readonly progress: Progress;
  private readonly stiffness: StoredMatrix;
  private readonly mass: StoredMatrix;
  private readonly residentBytes: number;

  private constructor(
    readonly matrices: PencilMatrices,
    private readonly options: PencilOptions,
    readonly workspace: Workspace,
  ) {
    const { stiffness, mass, blockStarts } = matrices;
    this.progress = options.progress ?? (() => {});
    this.structure = analyseStructure(workspace, [stiffness, mass], blockStarts, options.held ?? [], (fraction) =>
      this.progress('Ordering', fraction),
    );
    const room = Math.max(0, this.workspaceRoom() - this.bytesBesideFactor(options.vectorCount));
    this.residentBytes = Math.min(room, options.residentBytes ?? Infinity);
    this.checkMemory(options.vectorCount);
    this.positionOf = placesOf(this.structure.equationAt, this.size);
    this.stiffness = StoredMatrix.renumbered(this.workspace, stiffness, this.positionOf, 'upper');
    this.mass = StoredMatrix.renumbered(this.workspace, mass, this.positionOf, 'both');
    this.factor = new SparseFactor(this.workspace, this.structure, this.residentBytes);
  }

  /** Orders the matrices and lends them to `work`. The threads end with it. */
  static use<T>(matrices: PencilMatrices, options: PencilOptions, work: (pencil: Pencil) => T): T {
    return Workspace.borrow((workspace) => {
      const pencil = new Pencil(matrices, options, workspace);
      try {
        const { operations, entries } = pencil.structure;
        const worthThreads = operations + 4 * entries * options.vectorCount > LEAST_THREADED_OPERATIONS;
        if (options.threads && worthThreads) workspace.startHelpers(options.threads);
        return work(pencil);
      } finally {
        workspace.dismissHelpers();
      }
    });
  }

  get size(): number {
    return this.structure.equationAt.length;
  }

  get freeCount(): number {
    return this.structure.freeCount;
  }

  /** Throws `MemoryLimitError` unless there is room for that many vectors. */
  checkMemory(vectorCount: number): void {
    const { memoryLimit = Infinity } = this.options;
    const factorBytes = 8 * this.structure.entries;
    const otherBytes = this.bytesBesideFactor(vectorCount);
    if (factorBytes + otherBytes > memoryLimit)
      throw new MemoryLimitError(factorBytes + otherBytes, memoryLimit, 'machine');
    const room = this.workspaceRoom() - Math.min(factorBytes, this.residentBytes);
    if (otherBytes > room) throw new MemoryLimitError(otherBytes, room, 'workspace');
  }

  /** Zero vectors, which last until the enclosing `workspace.scoped` ends. */
  vectors(count: number): Tall {
    return Tall.zeros(this.workspace, this.size, count);
  }

  /** Row-major values by equation. */
  byEquation(vectors: Tall): Float64Array {
    return vectors.toArray(this.positionOf);
  }

  /** The vectors of row-major values by equation. */
  byPosition(byEquation: Float64Array, width: number): Tall {
    return Tall.from(this.workspace, byEquation, width, this.structure.equationAt);
  }

  /** New vectors: M x. */
  massTimes(x: Tall): Tall {
    const product = this.vectors(x.width);
    this.multiplyMass(x, product);
    return product;
  }

  /** New vectors: K x. Few callers need it, so the lower triangle is stored for this call only. */
  stiffnessTimes(x: Tall): Tall {
    const product = this.vectors(x.width);
    this.workspace.scoped(() =>
      StoredMatrix.renumbered(this.workspace, this.matrices.stiffness, this.positionOf, 'both').multiply(
        x,
        product,
        this.size,
      ),
    );
    return product;
  }

  /** New vectors: x · weights, the weights being row-major with `width` columns. */
  combine(x: Tall, weights: Float64Array, width: number): Tall {
    const product = this.vectors(width);
    if (x.width > 0 && width > 0) product.setProduct(x, weights);
    return product;
  }

  /** New vectors: the given ones side by side. */
  join(...parts: Tall[]): Tall {
    const width = parts.reduce((sum, part) => sum + part.width, 0);
    // A part starts at any column, so its padding may reach past that of the whole.
    const joined = this.vectors(width + 3).columns(0, width);
    let first = 0;
    for (const part of parts) {
      if (part.width > 0) joined.columns(first, part.width).copyFrom(part);
      first += part.width;
    }
    return joined;
  }

  /** Sets the first `rows` rows of the product with the mass matrix. */
  multiplyMass(x: Tall, product: Tall, rows = this.size): void {
    this.mass.multiply(x, product, rows);
  }

  /**
   * Factors K - shift · M, and throws `SingularMatrixError` unless that is positive definite beyond round-off. The check
   * fills the zero vectors `responses` with the responses to random loads.
   */
  factorDefinite(shift = 0, responses?: Tall): void {
    this.factor.compute(this.stiffness, this.mass, shift, (fraction) => this.progress('Factoring', fraction));
    const failed = this.factor.pivots.findIndex((pivot) => !(pivot > 0));
    const position =
      failed >= 0 ? failed : this.workspace.scoped(() => this.findUnresistedMotion(responses ?? this.vectors(1)));
    if (position >= 0) throw new SingularMatrixError(this.structure.equationAt[position]);
  }

  /**
   * The number of eigenvalues below `shift`, by Sylvester's law of inertia: the Sturm count. It leaves the factor of
   * K - shift · M in place of the last.
   */
  countBelow(shift: number): number {
    this.factor.compute(this.stiffness, this.mass, shift, (fraction) => this.progress('Counting modes', fraction));
    return this.factor.pivots.reduce((count, pivot) => count + Number(pivot < 0), 0);
  }

  private workspaceRoom(): number {
    return WORKSPACE_BYTES - SPARE_BYTES - factorOverheadBytes(this.structure, this.options.threads?.count ?? 1);
  }

  private bytesBesideFactor(vectorCount: number): number {
    const { stiffness, mass } = this.matrices;
    return 12 * stiffness.rowStarts[this.size] + 24 * mass.rowStarts[this.size] + 8 * this.size * vectorCount;
  }

  /**
   * Round-off can leave the pivot of a mechanism positive and not even very small. One inverse iteration exposes it: the
   * response to a random load is then that mechanism, with next to no energy. Gives the position that moves most, or -1.
   */
  private findUnresistedMotion(responses: Tall): number {
    const { workspace, freeCount, structure } = this;
    const { address, rowBytes, width, values, stride } = responses;
    const diagonal = diagonalOf(this.matrices.stiffness);
    const scales = new Float64Array(freeCount);
    for (let i = 0; i < freeCount; i++) scales[i] = Math.sqrt(Math.abs(diagonal[structure.equationAt[i]]));
    workspace.kernels.fillRandomRows(freeCount, width, workspace.store(scales), address, rowBytes);
    this.factor.forward(responses);
    const [energy] = responses.columns(0, 1).gram(responses.columns(0, 1));
    this.factor.backward(responses);
    let separateEnergy = 0;
    let largest = 0;
    for (let i = 0; i < freeCount; i++) {
      scales[i] *= Math.abs(values[i * stride]);
      separateEnergy += scales[i] * scales[i];
      if (scales[i] > scales[largest]) largest = i;
    }
    return energy >= LEAST_ENERGY_SHARE * separateEnergy ? -1 : largest;
  }
}
