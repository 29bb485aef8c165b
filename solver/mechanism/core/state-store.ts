const CHUNK = 1 << 14;

interface Memory {
  doubles(length: number): Float64Array;
  copy(out: Float64Array, from: Float64Array): void;
}

const HEAP: Memory = { doubles: (length) => new Float64Array(length), copy: (out, from) => out.set(from) };

/** Holds every number that changes during a run, so that one copy saves or restores the whole mechanism. */
export class StateStore {
  private readonly chunks: { values: Float64Array; used: number }[] = [];

  constructor(private readonly memory = HEAP) {}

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

  /** A place to keep one copy of the state: `given`, or else a lasting one in the store's memory. Make it after the last `allocate`. */
  snapshot(given?: Float64Array): Snapshot {
    const memory = given ? HEAP : this.memory;
    const values = given ?? memory.doubles(this.size);
    let at = 0;
    const pairs = this.chunks.map(({ values: live, used }) => ({
      live: live.subarray(0, used),
      kept: values.subarray(at, (at += used)),
    }));
    return {
      values,
      save() {
        for (const { live, kept } of pairs) memory.copy(kept, live);
      },
      restore() {
        for (const { live, kept } of pairs) memory.copy(live, kept);
      },
    };
  }
}

export interface Snapshot {
  readonly values: Float64Array;
  save(): void;
  restore(): void;
}
