import { RECORDS } from '../kernels/binaries.generated';
import type { Workspace } from '../workspace';
import { orderPieces, type Graph, type Piece } from './multisection';

const LEAF_SIZE = 200;
/** The separators of this many levels may be eliminated in another order. */
const TOP_LEVELS = 5;

function graphAt(workspace: Workspace, address: number): Graph {
  const { size, ...arrays } = workspace.readRecord(RECORDS.Graph, address);
  const starts = workspace.integers(arrays.starts, size + 1);
  return { size, starts, neighbours: workspace.integers(arrays.neighbours, starts[size]) };
}

/** The pieces are views of the workspace. */
function dissect(
  workspace: Workspace,
  size: number,
  onProgress?: (fraction: number) => void,
): { separators: Piece[]; domains: Piece[] } {
  const { kernels } = workspace;
  const ends = workspace.integers(workspace.allocate(12), 3);
  const order = workspace.integers(workspace.store(new Int32Array(size).map((_, v) => v)), size);
  const separators: Piece[] = [];
  const domains: Piece[] = [];
  const pending: Piece[] = [{ vertices: order, depth: 0 }];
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
  return { separators, domains };
}

/**
 * The vertices of the kernels' `Graph` in an order of elimination that keeps the factor sparse: each separator follows the two halves that it
 * parts (George, "Nested dissection of a regular finite element mesh", 1973).
 */
export function nestedDissection(
  workspace: Workspace,
  address: number,
  onProgress?: (fraction: number) => void,
): Int32Array {
  return workspace.scoped(() => {
    const graph = graphAt(workspace, address);
    workspace.kernels.startOrdering(address);
    const { separators, domains } = dissect(workspace, graph.size, onProgress);
    const order = new Int32Array(graph.size);
    let count = 0;
    for (const { vertices } of orderPieces(graph, separators, domains)) {
      order.set(vertices, count);
      count += vertices.length;
    }
    return order;
  });
}
