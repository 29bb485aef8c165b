import { GainQueue } from './gain-queue';
import type { Graph } from './graph';

/** The side of a vertex is 0, 1 or this. */
export const SEPARATOR = 2;

/** The largest share of the weight that one side may take. */
const MOST_SHARE = 0.6;
const MOST_PASSES = 16;
const MOST_FRUITLESS_MOVES = 300;

/**
 * Shrinks a vertex separator by moving its vertices to one side at a time, which pulls their neighbours from the other
 * side into it. A pass goes on uphill for a while, then returns to the best state it met: Ashcraft and Liu, "A
 * partition improvement algorithm for generalized nested dissection", 1994.
 */
export class SeparatorRefiner {
  private readonly queue: GainQueue;
  /** The vertices that a pass moved: v into the separator, ~v out of it. */
  private readonly log: Int32Array;
  private readonly sideWeights = new Int32Array(3);

  constructor(capacity: number) {
    this.queue = new GainQueue(capacity);
    this.log = new Int32Array(2 * capacity);
  }

  /** Improves `sides` in place, and gives its cost: the separator's weight, raised for imbalance. */
  refine(graph: Graph, sides: Uint8Array): number {
    const { sideWeights } = this;
    sideWeights.fill(0);
    for (let v = 0; v < graph.size; v++) sideWeights[sides[v]] += graph.weights[v];
    let to = sideWeights[0] < sideWeights[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++, to = 1 - to) {
      failures = this.pass(graph, sides, to) ? 0 : failures + 1;
    }
    return this.cost();
  }

  private cost(): number {
    const { sideWeights } = this;
    const imbalance = (sideWeights[0] - sideWeights[1]) / (sideWeights[0] + sideWeights[1] + 1);
    return (sideWeights[SEPARATOR] + 0.5) / (1 - imbalance * imbalance);
  }

  private queueSeparator({ size, starts, neighbours, weights }: Graph, sides: Uint8Array, from: number): void {
    this.queue.clear();
    for (let v = 0; v < size; v++) {
      if (sides[v] !== SEPARATOR) continue;
      let gain = weights[v];
      for (let e = starts[v], end = starts[v + 1]; e < end; e++)
        if (sides[neighbours[e]] === from) gain -= weights[neighbours[e]];
      this.queue.add(v, gain);
    }
  }

  private pullIn({ starts, neighbours, weights }: Graph, sides: Uint8Array, v: number, from: number): void {
    const weight = weights[v];
    let gain = weight;
    for (let e = starts[v], end = starts[v + 1]; e < end; e++) {
      const u = neighbours[e];
      if (sides[u] === from) gain -= weights[u];
      else if (sides[u] === SEPARATOR) this.queue.raise(u, weight);
    }
    this.move(sides, v, weight, SEPARATOR);
    this.queue.add(v, gain);
  }

  private move(sides: Uint8Array, v: number, weight: number, to: number): void {
    this.sideWeights[sides[v]] -= weight;
    this.sideWeights[to] += weight;
    sides[v] = to;
  }

  private pass(graph: Graph, sides: Uint8Array, to: number): boolean {
    const { starts, neighbours, weights } = graph;
    const { queue, log, sideWeights } = this;
    const from = 1 - to;
    const heaviest = MOST_SHARE * (sideWeights[0] + sideWeights[1] + sideWeights[SEPARATOR]);
    this.queueSeparator(graph, sides, from);
    const patience = Math.min(MOST_FRUITLESS_MOVES, 2 * queue.length);
    let best = this.cost();
    let bestLength = 0;
    let length = 0;
    for (let fruitless = 0; queue.length > 0 && fruitless < patience; fruitless++) {
      const v = queue.pop();
      if (sideWeights[to] + weights[v] > heaviest) break;
      this.move(sides, v, weights[v], to);
      log[length++] = ~v;
      for (let e = starts[v], end = starts[v + 1]; e < end; e++) {
        if (sides[neighbours[e]] !== from) continue;
        this.pullIn(graph, sides, neighbours[e], from);
        log[length++] = neighbours[e];
      }
      const cost = this.cost();
      if (cost < best) {
        best = cost;
        bestLength = length;
        fruitless = -1;
      }
    }
    while (length > bestLength) {
      const entry = log[--length];
      if (entry < 0) this.move(sides, ~entry, weights[~entry], SEPARATOR);
      else this.move(sides, entry, weights[entry], from);
    }
    return bestLength > 0;
  }
}
