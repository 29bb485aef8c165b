import { filled, Integers, integers, record } from './stack';

/** As in ordering/multisection.ts. Only a coarsened graph has `edgeWeights`; in another they are all 1. */
@unmanaged
export class Graph {
  size: i32;
  totalWeight: i32;
  starts: Integers;
  neighbours: Integers;
  weights: Integers;
  hasEdgeWeights: bool;
  edgeWeights: Integers;
}

export function graphOf(size: i32, starts: Integers, neighbours: Integers, weights: Integers): Graph {
  const graph = record<Graph>();
  graph.size = size;
  graph.starts = starts;
  graph.neighbours = neighbours;
  graph.weights = weights;
  graph.hasEdgeWeights = false;
  graph.totalWeight = 0;
  for (let v = 0; v < size; v++) graph.totalWeight += weights[v];
  return graph;
}

/** The graph on the listed vertices, numbered as listed. `local` is -1 for every vertex, before and after. */
export function subgraph(graph: Graph, vertices: Integers, size: i32, local: Integers): Graph {
  const outerStarts = graph.starts;
  const outer = graph.neighbours;
  const weights = integers(size);
  let most = 0;
  for (let i = 0; i < size; i++) {
    const v = vertices[i];
    local[v] = i;
    weights[i] = graph.weights[v];
    most += outerStarts[v + 1] - outerStarts[v];
  }
  const starts = filled(size + 1, 0);
  const neighbours = integers(most);
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (let e = outerStarts[vertices[i]], end = outerStarts[vertices[i] + 1]; e < end; e++) {
      const u = local[outer[e]];
      neighbours[count] = u;
      count += i32(u >= 0);
    }
    starts[i + 1] = count;
  }
  for (let i = 0; i < size; i++) local[vertices[i]] = -1;
  return graphOf(size, starts, neighbours, weights);
}
