/** A dense block of a multifrontal factorisation: its first `pivots` equations are eliminated in it. */
export interface Front {
  equations: Int32Array;
  pivots: number;
  /** Where its row-major square starts among the values. */
  start: number;
  /** The front that receives what is left, or -1. */
  parent: number;
  /** The place in the parent of each equation after the pivots. */
  inParent: Int32Array;
}

/** Equations that lie in the same cliques behave as one node of the graph. */
function groupEquations(size: number, cliques: readonly (readonly number[])[]): number[][] {
  const memberships = Array.from({ length: size }, (): number[] => []);
  cliques.forEach((clique, index) => clique.forEach((equation) => memberships[equation].push(index)));
  const groups = new Map<string, number[]>();
  memberships.forEach((membership, equation) => {
    const key = membership.length ? membership.join() : `alone ${equation}`;
    const group = groups.get(key);
    if (group) group.push(equation);
    else groups.set(key, [equation]);
  });
  return [...groups.values()];
}

/** Minimum-degree elimination. Gives each group, in order, with the groups it touches when its turn comes. */
function eliminate(groups: number[][], neighbours: Set<number>[]): [group: number, touches: number[]][] {
  const degrees = new Int32Array(groups.length);
  const byDegree: number[][] = [];
  let least = 0;
  const enqueue = (group: number): void => {
    let degree = 0;
    for (const other of neighbours[group]) degree += groups[other].length;
    degrees[group] = degree;
    (byDegree[degree] ??= []).push(group);
    least = Math.min(least, degree);
  };
  groups.forEach((_, group) => enqueue(group));

  const order: [number, number[]][] = [];
  while (order.length < groups.length) {
    const group = byDegree[least]?.pop();
    if (group === undefined) least++;
    if (group === undefined || degrees[group] !== least) continue;
    degrees[group] = -1;
    const touches = [...neighbours[group]];
    order.push([group, touches]);
    for (const other of touches) {
      neighbours[other].delete(group);
      for (const third of touches) if (third !== other) neighbours[other].add(third);
      enqueue(other);
    }
  }
  return order;
}

/** The fixed sparsity of a mechanism's matrices, laid out so that they can be factored in place. */
export class SystemPattern {
  readonly fronts: Front[] = [];
  readonly valueCount: number = 0;
  /** Where each diagonal entry is among the values. */
  readonly diagonal: Int32Array;
  private readonly frontOf: Int32Array;
  private readonly places: Map<number, number>[] = [];

  /** Each clique lists equations that may all be coupled. */
  constructor(
    readonly size: number,
    cliques: readonly (readonly number[])[],
  ) {
    const groups = groupEquations(size, cliques);
    const groupOf = new Int32Array(size);
    groups.forEach((group, index) => group.forEach((equation) => (groupOf[equation] = index)));
    const neighbours = groups.map(() => new Set<number>());
    for (const clique of cliques) {
      const members = new Set(clique.map((equation) => groupOf[equation]));
      for (const a of members) for (const b of members) if (a !== b) neighbours[a].add(b);
    }

    this.frontOf = new Int32Array(size);
    const lists: { equations: number[]; pivots: number }[] = [];
    for (const [group, touches] of eliminate(groups, neighbours)) {
      const own = groups[group];
      const rest = touches.flatMap((other) => groups[other]);
      const last = lists.at(-1);
      const continuesLast =
        last && last.equations.length - last.pivots === own.length + rest.length && last.equations.includes(own[0]);
      if (continuesLast) {
        last.equations = [...last.equations.slice(0, last.pivots), ...own, ...rest];
        last.pivots += own.length;
      } else lists.push({ equations: [...own, ...rest], pivots: own.length });
      for (const equation of own) this.frontOf[equation] = lists.length - 1;
    }

    this.places = lists.map(({ equations }) => new Map(equations.map((equation, place) => [equation, place])));
    for (const { equations, pivots } of lists) {
      const rest = equations.slice(pivots);
      const parent = rest.length ? rest.reduce((first, e) => Math.min(first, this.frontOf[e]), lists.length) : -1;
      const inParent = Int32Array.from(rest, (equation) => this.places[parent].get(equation) ?? -1);
      this.fronts.push({ equations: Int32Array.from(equations), pivots, start: this.valueCount, parent, inParent });
      this.valueCount += equations.length * equations.length;
    }
    this.diagonal = Int32Array.from({ length: size }, (_, equation) => this.slot(equation, equation));
  }

  /** Where entry (row, column) is among the values. Both must lie in one clique. */
  slot(row: number, column: number): number {
    const index = Math.min(this.frontOf[row], this.frontOf[column]);
    const { start, equations } = this.fronts[index];
    const places = this.places[index];
    return start + (places.get(row) ?? NaN) * equations.length + (places.get(column) ?? NaN);
  }

  /** out += factor · matrix · x. */
  addProduct(out: Float64Array, values: Float64Array, x: Float64Array, factor = 1): void {
    for (const { equations, pivots, start } of this.fronts) {
      const m = equations.length;
      for (let i = 0; i < m; i++) {
        const end = i < pivots ? m : pivots;
        let sum = 0;
        for (let j = 0; j < end; j++) sum += values[start + i * m + j] * x[equations[j]];
        out[equations[i]] += factor * sum;
      }
    }
  }

  /** Replaces a matrix by its symmetric part. */
  symmetrise(values: Float64Array): void {
    for (const { equations, pivots, start } of this.fronts) {
      const m = equations.length;
      for (let i = 0; i < pivots; i++) {
        for (let j = i + 1; j < m; j++) {
          values[start + i * m + j] = values[start + j * m + i] =
            (values[start + i * m + j] + values[start + j * m + i]) / 2;
        }
      }
    }
  }
}

/** Adds what a front's elimination left to its parent. */
export function passToParent(values: Float64Array, front: Front, fronts: readonly Front[]): void {
  if (front.parent < 0) return;
  const { pivots, start, inParent } = front;
  const m = front.equations.length;
  const parent = fronts[front.parent];
  const width = parent.equations.length;
  for (let i = pivots; i < m; i++) {
    const target = parent.start + inParent[i - pivots] * width;
    for (let j = pivots, from = start + i * m + pivots; j < m; j++)
      values[target + inParent[j - pivots]] += values[from++];
  }
}
