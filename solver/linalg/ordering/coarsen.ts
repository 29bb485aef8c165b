import type { Random } from '../random';
import type { Graph } from './graph';

export interface Coarsening {
  coarse: Graph;
  /** The coarse vertex of each fine one. */
  coarseOf: Int32Array;
}

/** Shuffles within windows only, which keeps neighbouring vertices together in the cache. */
const SHUFFLE_WINDOW = 512;

function visitingOrder(size: number, random: Random): Int32Array {
  const order = new Int32Array(size);
  for (let i = 0; i < size; i++) {
    const j = i - random.below((i % SHUFFLE_WINDOW) + 1);
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}

/** Pairs each vertex with the free neighbour it is joined to most strongly, or else with itself. */
function matchHeavyEdges(graph: Graph, heaviest: number, random: Random): Int32Array {
  const { size, starts, neighbours, weights, edgeWeights } = graph;
  const partner = new Int32Array(size).fill(-1);
  const order = visitingOrder(size, random);
  for (let i = 0; i < size; i++) {
    const v = order[i];
    if (partner[v] >= 0) continue;
    const room = heaviest - weights[v];
    const start = starts[v];
    const end = starts[v + 1];
    let best = v;
    let strongest = 0;
    for (let left = end - start, e = start + random.below(left); left > 0; left--, e = e + 1 < end ? e + 1 : start) {
      const u = neighbours[e];
      if (partner[u] >= 0 || weights[u] > room) continue;
      if (edgeWeights === undefined) {
        best = u;
        break;
      }
      if (edgeWeights[e] > strongest) {
        best = u;
        strongest = edgeWeights[e];
      }
    }
    partner[v] = best;
    partner[best] = v;
  }
  return partner;
}

function contract(graph: Graph, partner: Int32Array, coarseOf: Int32Array, size: number): Graph {
  const { starts: fineStarts, neighbours: fine, edgeWeights: fineWeights } = graph;
  const starts = new Int32Array(size + 1);
  const weights = new Int32Array(size);
  const neighbours = new Int32Array(fineStarts[graph.size]);
  const edgeWeights = new Int32Array(neighbours.length);
  const slotOf = new Int32Array(size).fill(-1);
  let count = 0;
  for (let first = 0; first < graph.size; first++) {
    if (partner[first] < first) continue;
    const c = coarseOf[first];
    const start = count;
    for (let v = first; ; v = partner[v]) {
      weights[c] += graph.weights[v];
      for (let e = fineStarts[v], end = fineStarts[v + 1]; e < end; e++) {
        const u = coarseOf[fine[e]];
        if (u === c) continue;
        let slot = slotOf[u];
        if (slot < start) {
          slotOf[u] = slot = count++;
          neighbours[slot] = u;
        }
        edgeWeights[slot] += fineWeights === undefined ? 1 : fineWeights[e];
      }
      if (partner[v] === first) break;
    }
    starts[c + 1] = count;
  }
  return { size, starts, neighbours, weights, edgeWeights };
}

/** Roughly halves a graph by merging pairs of vertices, none heavier than `heaviest`. */
export function coarsen(graph: Graph, heaviest: number, random: Random): Coarsening {
  const partner = matchHeavyEdges(graph, heaviest, random);
  const coarseOf = new Int32Array(graph.size);
  let size = 0;
  for (let v = 0; v < graph.size; v++) if (partner[v] >= v) coarseOf[v] = coarseOf[partner[v]] = size++;
  return { coarse: contract(graph, partner, coarseOf, size), coarseOf };
}
