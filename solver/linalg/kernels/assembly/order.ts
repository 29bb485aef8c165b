// The steps of ordering/dissection.ts, on one graph at a time and on one thread.

import {
  copyIntegers,
  filled,
  Graph,
  graphOf,
  Integers,
  integers,
  release,
  stackTop,
  startStack,
  subgraph,
} from './order-graph';
import { orderByMinimumFill } from './order-minimum-fill';
import { SeparatorRefiner } from './order-refine';
import { findSeparator } from './order-separator';

let whole = changetype<Graph>(0);
let refiner = changetype<SeparatorRefiner>(0);
let local = changetype<Integers>(0);

/** The memory from `free` on is the ordering's own until its last step. */
export function startOrdering(free: usize, size: i32, starts: Integers, neighbours: Integers, weights: Integers): void {
  startStack(free);
  whole = graphOf(size, starts, neighbours, weights);
  refiner = SeparatorRefiner.withCapacity(size);
  local = filled(size, -1);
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
