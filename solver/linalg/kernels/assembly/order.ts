// The steps of ordering/dissection.ts, on one graph at a time and on one thread.

import { Graph, subgraph } from './order-graph';
import { restartRandomNumbers } from './random';
import { copyIntegers, filled, Integers, integers, release, stackTop } from './stack';
import { orderByMinimumFill } from './order-minimum-fill';
import { SeparatorRefiner } from './order-refine';
import { findSeparator } from './order-separator';

let whole = changetype<Graph>(0);
let refiner = changetype<SeparatorRefiner>(0);
let local = changetype<Integers>(0);

/** What it takes of the stack must last until the ordering's last step. */
export function startOrdering(graph: Graph): void {
  restartRandomNumbers();
  whole = graph;
  refiner = SeparatorRefiner.withCapacity(graph.size);
  local = filled(graph.size, -1);
}

/** Sorts the vertices into two halves and then their separator, and writes where each of the three ends. */
export function bisect(vertices: Integers, count: i32, ends: Integers): void {
  const mark = stackTop();
  const sides = integers(count);
  findSeparator(refiner, subgraph(whole, vertices, count, local), sides);
  const original = integers(count);
  copyIntegers(original, vertices, count);
  for (let side = 0, next = 0; side < 3; side++) {
    for (let i = 0; i < count; i++) if (sides[i] === side) vertices[next++] = original[i];
    ends[side] = next;
  }
  release(mark);
}

export function orderLeaf(vertices: Integers, count: i32): void {
  const mark = stackTop();
  orderByMinimumFill(whole, vertices, count, local);
  release(mark);
}
