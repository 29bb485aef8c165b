/** Ids up to this are looked up in an array, which is several times faster than a map. */
const DENSE_IDS = 1 << 22;

/** Indices by whole, non-negative id. */
export class IdIndex {
  /** In the order they were added. */
  readonly ids: number[] = [];
  /** One more than the index, so that 0 stands for none. */
  private dense = new Int32Array(1024);
  private readonly sparse = new Map<number, number>();

  get(id: number): number | undefined {
    const whole = id | 0;
    if (whole !== id || whole < 0 || whole >= this.dense.length) return this.sparse.get(id);
    return this.dense[whole] === 0 ? undefined : this.dense[whole] - 1;
  }

  set(id: number, index: number): void {
    this.ids.push(id);
    if (id >= DENSE_IDS) return void this.sparse.set(id, index);
    if (id >= this.dense.length) {
      const grown = new Int32Array(Math.min(2 * id, DENSE_IDS));
      grown.set(this.dense);
      this.dense = grown;
    }
    this.dense[id] = index + 1;
  }
}
