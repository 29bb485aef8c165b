// Multilevel vertex separators: Karypis and Kumar, "A fast and high quality multilevel scheme for partitioning
// irregular graphs", 1998. Each function fills `sides` so that no edge joins side 0 to side 1, and gives the cost.

import { coarsen } from './order-coarsen';
import { Graph } from './order-graph';
import { randomBelow } from './random';
import { copyIntegers, Integers, integers, release, stackTop } from './stack';
import { SEPARATOR, SeparatorRefiner } from './order-refine';

const COARSEST_SIZE = 60;
/** A graph this large is worth several attempts, each from a coarsening this many times smaller. */
const LARGE_SIZE = 2000;
const ATTEMPT_COARSENING = 12;
/** Of such attempts, and of the seeds from which a coarsest graph is split. */
const TRIES = 4;

/** Grows side 0 breadth first from a random vertex until it balances side 1; its front is the separator. */
function grow(refiner: SeparatorRefiner, graph: Graph, sides: Integers): f64 {
  const weights = graph.weights;
  const front = integers(graph.size);
  for (let v = 0; v < graph.size; v++) sides[v] = 1;
  let surplus = graph.totalWeight;
  let seed = randomBelow(graph.size);
  for (let head = 0, tail = 0; surplus > 0; head++) {
    if (head === tail) {
      while (sides[seed] !== 1) seed = (seed + 1) % graph.size;
      front[tail++] = seed;
      surplus -= weights[seed];
    }
    const v = front[head];
    sides[v] = 0;
    surplus -= weights[v];
    for (let e = graph.starts[v]; e < graph.starts[v + 1]; e++) {
      const u = graph.neighbours[e];
      if (sides[u] !== 1) continue;
      sides[u] = SEPARATOR;
      surplus -= weights[u];
      front[tail++] = u;
    }
  }
  return refiner.refine(graph, sides);
}

function bestOfTries(refiner: SeparatorRefiner, graph: Graph, sides: Integers, isCoarsest: bool): f64 {
  const trial = integers(graph.size);
  const mark = stackTop();
  let best = Infinity;
  for (let left = TRIES; left > 0; left--) {
    const cost = isCoarsest ? grow(refiner, graph, trial) : throughLevels(refiner, graph, trial, COARSEST_SIZE, true);
    if (cost < best) copyIntegers(sides, trial, graph.size);
    best = min(best, cost);
    release(mark);
  }
  return best;
}

/** Coarsens down to `size` vertices, splits there, and refines the split at every level on the way back. */
function throughLevels(refiner: SeparatorRefiner, graph: Graph, sides: Integers, size: i32, toCoarsest: bool): f64 {
  if (graph.size <= size) return bestOfTries(refiner, graph, sides, toCoarsest);
  const coarseOf = integers(graph.size);
  const coarse = coarsen(graph, i32(ceil((1.5 * f64(graph.totalWeight)) / COARSEST_SIZE)), coarseOf);
  if (f64(coarse.size) > 0.9 * f64(graph.size)) return bestOfTries(refiner, graph, sides, toCoarsest);
  const coarseSides = integers(coarse.size);
  throughLevels(refiner, coarse, coarseSides, size, toCoarsest);
  for (let v = 0; v < graph.size; v++) sides[v] = coarseSides[coarseOf[v]];
  return refiner.refine(graph, sides);
}

export function findSeparator(refiner: SeparatorRefiner, graph: Graph, sides: Integers): f64 {
  if (graph.size < LARGE_SIZE) return throughLevels(refiner, graph, sides, COARSEST_SIZE, true);
  return throughLevels(refiner, graph, sides, graph.size / ATTEMPT_COARSENING, false);
}
