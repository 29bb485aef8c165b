import { Graph } from './order-graph';
import { Integers, integers, record } from './stack';
import { GainQueue } from './order-queue';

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
@unmanaged
export class SeparatorRefiner {
  private queue: GainQueue;
  /** The vertices that a pass moved: v into the separator, ~v out of it. */
  private log: Integers;
  private sideWeights: Integers;

  static withCapacity(capacity: i32): SeparatorRefiner {
    const refiner = record<SeparatorRefiner>();
    refiner.queue = GainQueue.withCapacity(capacity);
    refiner.log = integers(2 * capacity);
    refiner.sideWeights = integers(3);
    return refiner;
  }

  /** Improves `sides` in place, and gives its cost: the separator's weight, raised for imbalance. */
  refine(graph: Graph, sides: Integers): f64 {
    const sideWeights = this.sideWeights;
    for (let side = 0; side <= SEPARATOR; side++) sideWeights[side] = 0;
    for (let v = 0; v < graph.size; v++) sideWeights[sides[v]] += graph.weights[v];
    let to = sideWeights[0] < sideWeights[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++, to = 1 - to) {
      failures = this.pass(graph, sides, to) ? 0 : failures + 1;
    }
    return this.cost();
  }

  private cost(): f64 {
    const sideWeights = this.sideWeights;
    const imbalance = f64(sideWeights[0] - sideWeights[1]) / f64(sideWeights[0] + sideWeights[1] + 1);
    return (f64(sideWeights[SEPARATOR]) + 0.5) / (1 - imbalance * imbalance);
  }

  private queueSeparator(graph: Graph, sides: Integers, from: i32): void {
    const neighbours = graph.neighbours;
    const weights = graph.weights;
    this.queue.clear();
    for (let v = 0; v < graph.size; v++) {
      if (sides[v] !== SEPARATOR) continue;
      let gain = weights[v];
      for (let e = graph.starts[v], end = graph.starts[v + 1]; e < end; e++)
        gain -= select(weights[neighbours[e]], 0, sides[neighbours[e]] === from);
      this.queue.add(v, gain);
    }
  }

  private pullIn(graph: Graph, sides: Integers, v: i32, from: i32): void {
    const neighbours = graph.neighbours;
    const weights = graph.weights;
    const weight = weights[v];
    let gain = weight;
    for (let e = graph.starts[v], end = graph.starts[v + 1]; e < end; e++) {
      const u = neighbours[e];
      gain -= select(weights[u], 0, sides[u] === from);
      if (sides[u] === SEPARATOR) this.queue.raise(u, weight);
    }
    this.move(sides, v, weight, SEPARATOR);
    this.queue.add(v, gain);
  }

  @inline
  private move(sides: Integers, v: i32, weight: i32, to: i32): void {
    this.sideWeights[sides[v]] -= weight;
    this.sideWeights[to] += weight;
    sides[v] = to;
  }

  private pass(graph: Graph, sides: Integers, to: i32): bool {
    const neighbours = graph.neighbours;
    const weights = graph.weights;
    const queue = this.queue;
    const log = this.log;
    const from = 1 - to;
    const heaviest = MOST_SHARE * f64(graph.totalWeight);
    this.queueSeparator(graph, sides, from);
    const patience = min(MOST_FRUITLESS_MOVES, 2 * queue.length);
    let best = this.cost();
    let bestLength = 0;
    let length = 0;
    for (let fruitless = 0; queue.length > 0 && fruitless < patience; fruitless++) {
      const v = queue.pop();
      if (f64(this.sideWeights[to] + weights[v]) > heaviest) break;
      this.move(sides, v, weights[v], to);
      log[length++] = ~v;
      for (let e = graph.starts[v], end = graph.starts[v + 1]; e < end; e++) {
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
