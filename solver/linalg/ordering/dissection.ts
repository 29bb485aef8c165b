import { accumulate, subgraph, type Graph } from './graph';
import { orderByMinimumFill } from './minimum-fill';
import { orderPieces, type Piece } from './multisection';
import { SeparatorFinder } from './separator';

const LEAF_SIZE = 200;
/** The separators of this many levels may be eliminated in another order. */
const TOP_LEVELS = 5;

/** Sorts the vertices by side, and gives where sides 0 and 1 end. */
function groupBySide(vertices: Int32Array, sides: Uint8Array): Int32Array {
  const next = new Int32Array(4);
  for (let i = 0; i < sides.length; i++) next[sides[i] + 1]++;
  accumulate(next);
  const original = vertices.slice();
  for (let i = 0; i < sides.length; i++) vertices[next[sides[i]]++] = original[i];
  return next;
}

/**
 * The vertices in an order of elimination that keeps the factor sparse: each separator follows the two halves that it
 * parts (George, "Nested dissection of a regular finite element mesh", 1973).
 */
export function nestedDissection(graph: Graph, onProgress?: (fraction: number) => void): Int32Array {
  const order = new Int32Array(graph.size).map((_, v) => v);
  const local = new Int32Array(graph.size).fill(-1);
  const finder = new SeparatorFinder(graph.size);
  const separators: Piece[] = [];
  const domains: Piece[] = [];
  const pending: Piece[] = [{ vertices: order, depth: 0 }];
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    const { vertices, depth } = piece;
    const isLeaf = vertices.length <= LEAF_SIZE;
    if (depth === TOP_LEVELS || (isLeaf && depth < TOP_LEVELS)) domains.push(piece);
    if (isLeaf) {
      orderByMinimumFill(graph, vertices, local);
      continue;
    }
    onProgress?.(vertices.byteOffset / order.byteLength);
    const [firstEnd, secondEnd] = groupBySide(vertices, finder.find(subgraph(graph, vertices, local)));
    if (depth < TOP_LEVELS) separators.push({ vertices: vertices.subarray(secondEnd), depth });
    for (const half of [vertices.subarray(firstEnd, secondEnd), vertices.subarray(0, firstEnd)])
      pending.push({ vertices: half, depth: depth + 1 });
  }
  return Int32Array.from(orderPieces(graph, separators, domains).flatMap(({ vertices }) => Array.from(vertices)));
}
