const CHUNK = 1 << 14;

/** Holds every number that changes during a run, so that one copy saves or restores the whole mechanism. */
export class StateStore {
  private readonly chunks: { values: Float64Array; used: number }[] = [];

  constructor(private readonly memory = { doubles: (length: number): Float64Array => new Float64Array(length) }) {}

  allocate(size: number, initial?: ArrayLike<number>): Float64Array {
    let chunk = this.chunks.at(-1);
    if (!chunk || chunk.used + size > chunk.values.length) {
      const length = Math.max(size, Math.min(CHUNK, 256 * 2 ** this.chunks.length));
      this.chunks.push((chunk = { values: this.memory.doubles(length), used: 0 }));
    }
    const view = chunk.values.subarray(chunk.used, (chunk.used += size));
    if (initial) view.set(initial);
    return view;
  }

  get size(): number {
    return this.chunks.reduce((sum, { used }) => sum + used, 0);
  }

  /** A place to keep one copy of the state. Make it after the last `allocate`. */
  snapshot(values: Float64Array = new Float64Array(this.size)): Snapshot {
    let at = 0;
    const pairs = this.chunks.map(({ values: live, used }) => ({
      live: live.subarray(0, used),
      kept: values.subarray(at, (at += used)),
    }));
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
