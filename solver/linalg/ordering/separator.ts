// Multilevel vertex separators: Karypis and Kumar, "A fast and high quality multilevel scheme for partitioning
// irregular graphs", 1998.

import { Random } from '../random';
import { coarsen } from './coarsen';
import { totalWeight, type Graph } from './graph';
import { SEPARATOR, SeparatorRefiner } from './refine';

const COARSEST_SIZE = 60;
const SEEDS = 4;
/** A graph this large is worth several attempts, each from a coarsening this many times smaller. */
const LARGE_SIZE = 2000;
const ATTEMPT_COARSENING = 12;
const ATTEMPTS = 4;

interface Split {
  sides: Uint8Array;
  cost: number;
}

function bestOf(attempts: number, attempt: () => Split): Split {
  let best = attempt();
  for (let left = attempts - 1; left > 0; left--) {
    const split = attempt();
    if (split.cost < best.cost) best = split;
  }
  return best;
}

export class SeparatorFinder {
  private readonly random = new Random();
  private readonly refiner: SeparatorRefiner;

  constructor(capacity: number) {
    this.refiner = new SeparatorRefiner(capacity);
  }

  /** The side of each vertex. No edge joins side 0 to side 1. */
  find(graph: Graph): Uint8Array {
    const fromSeeds = (coarsest: Graph): Split => bestOf(SEEDS, () => this.grow(coarsest));
    const attempt = (start: Graph): Split => this.throughLevels(start, COARSEST_SIZE, fromSeeds);
    if (graph.size < LARGE_SIZE) return attempt(graph).sides;
    return this.throughLevels(graph, graph.size / ATTEMPT_COARSENING, (coarse) =>
      bestOf(ATTEMPTS, () => attempt(coarse)),
    ).sides;
  }

  /** Coarsens down to `size` vertices, splits there, and refines the split at every level on the way back. */
  private throughLevels(graph: Graph, size: number, split: (coarsest: Graph) => Split): Split {
    if (graph.size <= size) return split(graph);
    const { coarse, coarseOf } = coarsen(graph, Math.ceil((1.5 * totalWeight(graph)) / COARSEST_SIZE), this.random);
    if (coarse.size > 0.9 * graph.size) return split(graph);
    const coarseSides = this.throughLevels(coarse, size, split).sides;
    const sides = new Uint8Array(graph.size);
    for (let v = 0; v < graph.size; v++) sides[v] = coarseSides[coarseOf[v]];
    return { sides, cost: this.refiner.refine(graph, sides) };
  }

  /** Grows side 0 breadth first from a random vertex until it balances side 1; its front is the separator. */
  private grow(graph: Graph): Split {
    const { size, starts, neighbours, weights } = graph;
    const sides = new Uint8Array(size).fill(1);
    const front = new Int32Array(size);
    let surplus = totalWeight(graph);
    let seed = this.random.below(size);
    for (let head = 0, tail = 0; surplus > 0; head++) {
      if (head === tail) {
        while (sides[seed] !== 1) seed = (seed + 1) % size;
        front[tail++] = seed;
        surplus -= weights[seed];
      }
      const v = front[head];
      sides[v] = 0;
      surplus -= weights[v];
      for (let e = starts[v]; e < starts[v + 1]; e++) {
        const u = neighbours[e];
        if (sides[u] !== 1) continue;
        sides[u] = SEPARATOR;
        surplus -= weights[u];
        front[tail++] = u;
      }
    }
    return { sides, cost: this.refiner.refine(graph, sides) };
  }
}
