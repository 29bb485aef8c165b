const DEPTH = 6;

/**
 * Speeds up an iteration whose matrix misses a few couplings, as those through sensors and friction: it learns them
 * from the last corrections. Walker and Ni, "Anderson Acceleration for Fixed-Point Iterations", 2011.
 */
export class Anderson {
  /** The changes of the proposed correction, made orthonormal, and the changes of the proposed point that go with them. */
  private readonly changes: Float64Array[];
  private readonly moves: Float64Array[];
  private readonly lastProposal: Float64Array;
  private readonly lastTaken: Float64Array;
  /** -1 before the first correction. */
  private count = -1;

  constructor(private readonly weights: Float64Array) {
    const vector = (): Float64Array => new Float64Array(weights.length);
    this.changes = Array.from({ length: DEPTH }, vector);
    this.moves = Array.from({ length: DEPTH }, vector);
    this.lastProposal = vector();
    this.lastTaken = vector();
  }

  reset(): void {
    this.count = -1;
  }

  private product(a: Float64Array, b: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += a[i] * b[i] * this.weights[i] ** 2;
    return sum;
  }

  private learn(proposal: Float64Array): void {
    const { changes, moves, lastProposal, lastTaken } = this;
    if (this.count === DEPTH) this.count = 0;
    const change = changes[this.count];
    const move = moves[this.count];
    for (let i = 0; i < change.length; i++) move[i] = lastTaken[i] + (change[i] = proposal[i] - lastProposal[i]);
    const before = this.product(change, change);
    for (let k = 0; k < this.count; k++) {
      const share = this.product(change, changes[k]);
      for (let i = 0; i < change.length; i++) {
        change[i] -= share * changes[k][i];
        move[i] -= share * moves[k][i];
      }
    }
    const after = this.product(change, change);
    if (!(after > 1e-6 * before && before > 1e-6 * this.product(proposal, proposal))) {
      // Nothing new in it: what was learnt before is the less current, and goes.
      const hadMore = this.count > 0;
      this.count = 0;
      if (hadMore) this.learn(proposal);
      return;
    }
    for (let i = 0, scale = 1 / Math.sqrt(after); i < change.length; i++) {
      change[i] *= scale;
      move[i] *= scale;
    }
    this.count++;
  }

  /** Replaces a proposed correction by a better one, all of which must then be applied. */
  improve(correction: Float64Array): void {
    if (this.count < 0) this.count = 0;
    else this.learn(correction);
    this.lastProposal.set(correction);
    for (let k = 0; k < this.count; k++) {
      const share = this.product(this.lastProposal, this.changes[k]);
      for (let i = 0; i < correction.length; i++) correction[i] -= share * this.moves[k][i];
    }
    this.lastTaken.set(correction);
  }
}
