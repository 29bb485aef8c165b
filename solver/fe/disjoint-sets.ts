/** Integers from 0, in groups that can be merged. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, item) => item);
  }

  /** The item that stands for the group of the given one. */
  find(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  join(first: number, second: number): void {
    const root = this.find(first);
    this.parents[this.find(second)] = root;
  }

  /** The group of each item, numbered from 0 in order of appearance. */
  labels(): Int32Array {
    const numbers = new Int32Array(this.parents.length).fill(-1);
    let count = 0;
    return this.parents.map((_, item) => {
      const root = this.find(item);
      return numbers[root] < 0 ? (numbers[root] = count++) : numbers[root];
    });
  }
}
