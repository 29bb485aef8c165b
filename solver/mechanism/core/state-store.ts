const CHUNK = 1 << 14;

/** Holds every number that changes during a run, so that one copy saves or restores the whole mechanism. */
export class StateStore {
  private readonly chunks: { values: Float64Array; used: number }[] = [];

  allocate(size: number, initial?: ArrayLike<number>): Float64Array {
    let chunk = this.chunks.at(-1);
    if (!chunk || chunk.used + size > chunk.values.length) {
      chunk = { values: new Float64Array(Math.max(size, Math.min(CHUNK, 256 << this.chunks.length))), used: 0 };
      this.chunks.push(chunk);
    }
    const view = chunk.values.subarray(chunk.used, (chunk.used += size));
    if (initial) view.set(initial);
    return view;
  }

  get size(): number {
    return this.chunks.reduce((sum, { values }) => sum + values.length, 0);
  }

  /** A place to keep one copy of the state. Make it after the last `allocate`. */
  snapshot(values: Float64Array = new Float64Array(this.size)): Snapshot {
    let at = 0;
    const pairs = this.chunks.map(({ values: live }) => ({ live, kept: values.subarray(at, (at += live.length)) }));
    return {
      values,
      save() {
        for (const { live, kept } of pairs) kept.set(live);
      },
      restore() {
        for (const { live, kept } of pairs) live.set(kept);
      },
    };
  }
}

export interface Snapshot {
  readonly values: Float64Array;
  save(): void;
  restore(): void;
}
