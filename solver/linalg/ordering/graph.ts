import type { SymmetricMatrix } from '../sparse';
import { listEquations, type Groups } from './groups';

/** An undirected graph without loops. Vertex v has the neighbours from `starts[v]` to `starts[v + 1]`. */
export interface Graph {
  size: number;
  starts: Int32Array;
  neighbours: Int32Array;
  weights: Int32Array;
}

/** Turns counts, each stored one place late, into the start of each group. */
export function accumulate(starts: Int32Array): void {
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
}

/** Lists the vertices that a row is coupled to and that `v` has not yet seen, from `count` on. Gives the new count. */
function listUnseen(
  matrices: SymmetricMatrix[],
  row: number,
  vertexOf: Int32Array,
  seenFrom: Int32Array,
  edges: Int32Array,
  count: number,
): number {
  const v = vertexOf[row];
  let end = count;
  for (const { rowStarts, columns } of matrices) {
    for (let e = rowStarts[row], last = rowStarts[row + 1]; e < last; e++) {
      const u = vertexOf[columns[e]];
      if (u < 0 || seenFrom[u] === v) continue;
      seenFrom[u] = v;
      edges[end++] = u;
    }
  }
  return end;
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
    count = listUnseen(matrices, row, vertexOf, seenFrom, edges, count);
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
