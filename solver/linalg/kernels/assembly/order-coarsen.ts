import { Graph, graphOf } from './order-graph';
import { randomBelow } from './random';
import { filled, Integers, integers, release, stackTop } from './stack';

/** Shuffles within windows only, which keeps neighbouring vertices together in the cache. */
const SHUFFLE_WINDOW = 512;

function visitingOrder(size: i32): Integers {
  const order = integers(size);
  for (let i = 0; i < size; i++) {
    const j = i - randomBelow((i % SHUFFLE_WINDOW) + 1);
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}

/** Pairs each vertex with the free neighbour it is joined to most strongly, or else with itself. */
function matchHeavyEdges(graph: Graph, heaviest: i32): Integers {
  const neighbours = graph.neighbours;
  const weights = graph.weights;
  const partner = filled(graph.size, -1);
  const mark = stackTop();
  const order = visitingOrder(graph.size);
  for (let i = 0; i < graph.size; i++) {
    const v = order[i];
    if (partner[v] >= 0) continue;
    const room = heaviest - weights[v];
    const start = graph.starts[v];
    const end = graph.starts[v + 1];
    let best = v;
    let strongest = 0;
    for (let left = end - start, e = start + randomBelow(left); left > 0; left--, e = e + 1 < end ? e + 1 : start) {
      const u = neighbours[e];
      if (!graph.hasEdgeWeights) {
        if (partner[u] >= 0 || weights[u] > room) continue;
        best = u;
        break;
      }
      // Without branches, which would be mispredicted half of the time.
      const strength = select(graph.edgeWeights[e], 0, i32(partner[u] < 0) & i32(weights[u] <= room));
      best = select(u, best, strength > strongest);
      strongest = max(strength, strongest);
    }
    partner[v] = best;
    partner[best] = v;
  }
  release(mark);
  return partner;
}

function contract(graph: Graph, partner: Integers, coarseOf: Integers, size: i32): Graph {
  const fine = graph.neighbours;
  const fineWeights = graph.edgeWeights;
  const isWeighted = graph.hasEdgeWeights;
  // An edge within a pair is summed in a slot after all others.
  const loops = graph.starts[graph.size];
  const starts = filled(size + 1, 0);
  const weights = filled(size, 0);
  const neighbours = integers(loops + 1);
  const edgeWeights = filled(loops + 1, 0);
  const slotOf = filled(size, -1);
  let count = 0;
  for (let first = 0; first < graph.size; first++) {
    if (partner[first] < first) continue;
    const c = coarseOf[first];
    const start = count;
    slotOf[c] = loops;
    for (let v = first; ; v = partner[v]) {
      weights[c] += graph.weights[v];
      for (let e = graph.starts[v], end = graph.starts[v + 1]; e < end; e++) {
        const u = coarseOf[fine[e]];
        const isNew = slotOf[u] < start;
        const slot = select(count, slotOf[u], isNew);
        count += i32(isNew);
        slotOf[u] = slot;
        neighbours[slot] = u;
        edgeWeights[slot] += isWeighted ? fineWeights[e] : 1;
      }
      if (partner[v] === first) break;
    }
    slotOf[c] = -1;
    starts[c + 1] = count;
  }
  const coarse = graphOf(size, starts, neighbours, weights);
  coarse.hasEdgeWeights = true;
  coarse.edgeWeights = edgeWeights;
  return coarse;
}

/** Roughly halves a graph by merging pairs of vertices, none heavier than `heaviest`, and fills in `coarseOf` each. */
export function coarsen(graph: Graph, heaviest: i32, coarseOf: Integers): Graph {
  const partner = matchHeavyEdges(graph, heaviest);
  let size = 0;
  for (let v = 0; v < graph.size; v++) {
    if (partner[v] < v) continue;
    coarseOf[v] = size;
    coarseOf[partner[v]] = size++;
  }
  return contract(graph, partner, coarseOf, size);
}
