import type { SymmetricMatrix } from '../sparse';
import { listEquations, type Groups } from './groups';

/** An undirected graph without loops. Vertex v has the neighbours from `starts[v]` to `starts[v + 1]`. */
export interface Graph {
  size: number;
  starts: Int32Array;
  neighbours: Int32Array;
  weights: Int32Array;
  /** Absent: all 1. */
  edgeWeights?: Int32Array;
}

/** Turns counts, each stored one place late, into the start of each group. */
export function accumulate(starts: Int32Array): void {
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
}

export function totalWeight({ size, weights }: Graph): number {
  let total = 0;
  for (let v = 0; v < size; v++) total += weights[v];
  return total;
}

/** The later neighbours of each vertex. */
function upperEdges(matrices: SymmetricMatrix[], groups: Groups): [Int32Array, Int32Array] {
  const { count: size, groupOf: vertexOf } = groups;
  const equations = listEquations(groups);
  const starts = new Int32Array(size + 1);
  const seenFrom = new Int32Array(size).fill(-1);
  let edges = new Int32Array(8 * size);
  let count = 0;
  for (let at = 0; at < equations.length; at++) {
    const row = equations[at];
    const v = vertexOf[row];
    seenFrom[v] = v;
    if (count + size > edges.length) {
      const larger = new Int32Array(2 * edges.length);
      larger.set(edges);
      edges = larger;
    }
    for (const { rowStarts, columns } of matrices) {
      for (let e = rowStarts[row], end = rowStarts[row + 1]; e < end; e++) {
        const u = vertexOf[columns[e]];
        if (u < 0 || seenFrom[u] === v) continue;
        seenFrom[u] = v;
        edges[count++] = u;
      }
    }
    starts[v + 1] = count;
  }
  return [starts, edges];
}

/** The graph of the matrices' joint pattern, with one vertex for each group of equations. */
export function patternGraph(matrices: SymmetricMatrix[], groups: Groups): Graph {
  const { count: size, groupOf: vertexOf } = groups;
  const weights = new Int32Array(size);
  for (let row = 0; row < vertexOf.length; row++) if (vertexOf[row] >= 0) weights[vertexOf[row]]++;
  const [upperStarts, upper] = upperEdges(matrices, groups);
  const starts = new Int32Array(size + 1);
  for (let v = 0; v < size; v++) {
    starts[v + 1] += upperStarts[v + 1] - upperStarts[v];
    for (let e = upperStarts[v]; e < upperStarts[v + 1]; e++) starts[upper[e] + 1]++;
  }
  accumulate(starts);
  const next = starts.slice(0, size);
  const neighbours = new Int32Array(starts[size]);
  for (let v = 0; v < size; v++) {
    for (let e = upperStarts[v]; e < upperStarts[v + 1]; e++) {
      neighbours[next[v]++] = upper[e];
      neighbours[next[upper[e]]++] = v;
    }
  }
  return { size, starts, neighbours, weights };
}

/** The graph on the listed vertices, numbered as listed. `local` is -1 for every vertex, before and after. */
export function subgraph(graph: Graph, vertices: Int32Array, local: Int32Array): Graph {
  const size = vertices.length;
  const { starts: outerStarts, neighbours: outer } = graph;
  const weights = new Int32Array(size);
  let most = 0;
  for (let i = 0; i < size; i++) {
    const v = vertices[i];
    local[v] = i;
    weights[i] = graph.weights[v];
    most += outerStarts[v + 1] - outerStarts[v];
  }
  const starts = new Int32Array(size + 1);
  const neighbours = new Int32Array(most);
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (let e = outerStarts[vertices[i]], end = outerStarts[vertices[i] + 1]; e < end; e++) {
      const u = local[outer[e]];
      if (u >= 0) neighbours[count++] = u;
    }
    starts[i + 1] = count;
  }
  for (let i = 0; i < size; i++) local[vertices[i]] = -1;
  return { size, starts, neighbours, weights, edgeWeights: undefined };
}
