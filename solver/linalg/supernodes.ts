// The structure of a Cholesky factor, on the graph of node blocks: Liu, "The role of elimination trees in sparse
// factorization", 1990. A vertex's step is its place in the order of elimination.

import type { Graph } from './ordering/graph';

export interface Supernodes {
  /** The vertex of each step. */
  order: Int32Array;
  /** Supernode s has the steps from `firstSteps[s]` to `firstSteps[s + 1]`. */
  firstSteps: number[];
  /** The later steps in each supernode's structure, ascending. */
  below: Int32Array[];
}

export function inversePermutation(order: Int32Array): Int32Array {
  const inverse = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) inverse[order[i]] = i;
  return inverse;
}

/** The parent of each step, or -1, and the number of equations below its diagonal block. */
function eliminationTree({ size, starts, neighbours, weights }: Graph, order: Int32Array): [Int32Array, Int32Array] {
  const stepOf = inversePermutation(order);
  const parents = new Int32Array(size).fill(-1);
  const heights = new Int32Array(size);
  const visitedBy = new Int32Array(size).fill(-1);
  for (let step = 0; step < size; step++) {
    const v = order[step];
    const weight = weights[v];
    for (let e = starts[v]; e < starts[v + 1]; e++) {
      for (let j = stepOf[neighbours[e]]; j < step && visitedBy[j] !== step; j = parents[j]) {
        visitedBy[j] = step;
        heights[j] += weight;
        if (parents[j] < 0) parents[j] = step;
      }
    }
  }
  return [parents, heights];
}

/** The new number of each step, such that subtrees are consecutive and the tallest child comes just before its parent. */
function postorder(parents: Int32Array, heights: Int32Array): Int32Array {
  const size = parents.length;
  const sizes = new Int32Array(size).fill(1);
  const tallest = new Int32Array(size).fill(-1);
  for (let j = 0; j < size; j++) {
    const parent = parents[j];
    if (parent < 0) continue;
    sizes[parent] += sizes[j];
    if (tallest[parent] < 0 || heights[j] >= heights[tallest[parent]]) tallest[parent] = j;
  }
  const numbers = new Int32Array(size);
  const nextFree = new Int32Array(size);
  let nextRoot = size - 1;
  for (let j = size - 1; j >= 0; j--) {
    const parent = parents[j];
    if (parent < 0) numbers[j] = (nextRoot -= sizes[j]) + sizes[j];
    else if (tallest[parent] === j) numbers[j] = numbers[parent] - 1;
    else numbers[j] = (nextFree[parent] -= sizes[j]) + sizes[j];
    nextFree[j] = numbers[j] - 1 - (tallest[j] < 0 ? 0 : sizes[tallest[j]]);
  }
  return numbers;
}

/** Narrow supernodes run the kernels badly, so they may take in more explicit zeros. */
function allowedZeroShare(width: number): number {
  if (width <= 12) return 0.5;
  if (width <= 32) return 0.2;
  return width <= 96 ? 0.06 : 0.01;
}

/** Joins runs of steps whose columns have nearly the same structure (Ashcraft and Grimes, 1989). */
function amalgamate(parents: Int32Array, heights: Int32Array, widths: Int32Array): number[] {
  const firstSteps: number[] = [];
  let width = 0;
  let zeros = 0;
  for (let step = 0; step < parents.length;) {
    // The run of steps that join without any zero.
    let last = step;
    let runWidth = widths[step];
    while (parents[last] === last + 1 && heights[last] === heights[last + 1] + widths[last + 1])
      runWidth += widths[++last];
    const follows = step > 0 && parents[step - 1] === step;
    const joinedWidth = width + runWidth;
    const joinedZeros = follows ? zeros + width * (runWidth + heights[last] - heights[step - 1]) : Infinity;
    if (joinedZeros <= allowedZeroShare(joinedWidth) * joinedWidth * (joinedWidth / 2 + heights[last])) {
      width = joinedWidth;
      zeros = joinedZeros;
    } else {
      firstSteps.push(step);
      width = runWidth;
      zeros = 0;
    }
    step = last + 1;
  }
  firstSteps.push(parents.length);
  return firstSteps;
}

function structures({ size, starts, neighbours }: Graph, order: Int32Array, firstSteps: number[]): Int32Array[] {
  const stepOf = inversePermutation(order);
  const seenBy = new Int32Array(size).fill(-1);
  const found = new Int32Array(size);
  const below: Int32Array[] = [];
  // In postorder, a supernode's children are the latest ones that still lack a parent.
  const orphans: Int32Array[] = [];
  for (let s = 0; s + 1 < firstSteps.length; s++) {
    const end = firstSteps[s + 1];
    let count = 0;
    const add = (step: number): void => {
      if (step < end || seenBy[step] === s) return;
      seenBy[step] = s;
      found[count++] = step;
    };
    for (let step = firstSteps[s]; step < end; step++) {
      for (let e = starts[order[step]]; e < starts[order[step] + 1]; e++) add(stepOf[neighbours[e]]);
    }
    for (; orphans.length > 0 && orphans[orphans.length - 1][0] < end; orphans.length--) {
      const child = orphans[orphans.length - 1];
      for (let i = 0; i < child.length; i++) add(child[i]);
    }
    below.push(found.slice(0, count).sort());
    if (count > 0) orphans.push(below[s]);
  }
  return below;
}

/** The supernodes for an order of elimination, which is changed to an equivalent one. */
export function findSupernodes(graph: Graph, givenOrder: Int32Array): Supernodes {
  const [givenParents, givenHeights] = eliminationTree(graph, givenOrder);
  const numbers = postorder(givenParents, givenHeights);
  const givenSteps = inversePermutation(numbers);
  const order = givenSteps.map((j) => givenOrder[j]);
  const parents = givenSteps.map((j) => (givenParents[j] < 0 ? -1 : numbers[givenParents[j]]));
  const heights = givenSteps.map((j) => givenHeights[j]);
  const firstSteps = amalgamate(
    parents,
    heights,
    order.map((v) => graph.weights[v]),
  );
  return { order, firstSteps, below: structures(graph, order, firstSteps) };
}
