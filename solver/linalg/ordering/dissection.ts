import type { Workspace } from '../workspace';
import type { Graph } from './graph';
import { orderPieces, type Piece } from './multisection';

const LEAF_SIZE = 200;
/** The separators of this many levels may be eliminated in another order. */
const TOP_LEVELS = 5;

/** The pieces are views of the workspace. */
function dissect(
  workspace: Workspace,
  graph: Graph,
  onProgress?: (fraction: number) => void,
): { separators: Piece[]; domains: Piece[] } {
  const [starts, neighbours, weights] = [graph.starts, graph.neighbours, graph.weights].map((array) =>
    workspace.store(array),
  );
  const ends = workspace.integers(workspace.allocate(12), 3);
  const order = workspace.integers(workspace.store(new Int32Array(graph.size).map((_, v) => v)), graph.size);
  const separators: Piece[] = [];
  const domains: Piece[] = [];
  const pending: Piece[] = [{ vertices: order, depth: 0 }];
  workspace.ordering((kernels, free) => {
    kernels.startOrdering(free, graph.size, starts, neighbours, weights);
    for (let piece = pending.pop(); piece; piece = pending.pop()) {
      const { vertices, depth } = piece;
      const isLeaf = vertices.length <= LEAF_SIZE;
      if (depth === TOP_LEVELS || (isLeaf && depth < TOP_LEVELS)) domains.push(piece);
      if (isLeaf) {
        kernels.orderLeaf(vertices.byteOffset, vertices.length);
        continue;
      }
      onProgress?.((vertices.byteOffset - order.byteOffset) / order.byteLength);
      kernels.bisect(vertices.byteOffset, vertices.length, ends.byteOffset);
      if (depth < TOP_LEVELS) separators.push({ vertices: vertices.subarray(ends[1]), depth });
      for (const half of [vertices.subarray(ends[0], ends[1]), vertices.subarray(0, ends[0])])
        pending.push({ vertices: half, depth: depth + 1 });
    }
  });
  return { separators, domains };
}

/**
 * The vertices in an order of elimination that keeps the factor sparse: each separator follows the two halves that it
 * parts (George, "Nested dissection of a regular finite element mesh", 1973).
 */
export function nestedDissection(
  workspace: Workspace,
  graph: Graph,
  onProgress?: (fraction: number) => void,
): Int32Array {
  return workspace.scoped(() => {
    const { separators, domains } = dissect(workspace, graph, onProgress);
    const order = new Int32Array(graph.size);
    let count = 0;
    for (const { vertices } of orderPieces(graph, separators, domains)) {
      order.set(vertices, count);
      count += vertices.length;
    }
    return order;
  });
}
