// The structure of a Cholesky factor, on the graph of node blocks: Liu, "The role of elimination trees in sparse
// factorization", 1990. A vertex's step is its place in the order of elimination.

import { Equations, Groups, orderWithin, uncoupledGroups } from './groups';
import { Graph } from './order-graph';
import { filled, Integers, integers, inversePermutation, record, sortIntegers } from './stack';

/** The elimination tree, by step. */
@unmanaged
class Tree {
  size: i32;
  /** The vertex of each step. */
  order: Integers;
  /** -1 for a root. */
  parents: Integers;
  /** The number of equations below each diagonal block. */
  heights: Integers;
}

/** As `Panels` in symbolic.ts, with the free equation at each position. */
@unmanaged
class Panels {
  count: i32;
  firstColumns: Integers;
  rowStarts: Integers;
  rows: Integers;
  equationAt: Integers;
}

function emptyTree(size: i32, order: Integers): Tree {
  const tree = record<Tree>();
  tree.size = size;
  tree.order = order;
  tree.parents = filled(size, -1);
  tree.heights = filled(size, 0);
  return tree;
}

function eliminationTree(graph: Graph, order: Integers): Tree {
  const tree = emptyTree(graph.size, order);
  const parents = tree.parents;
  const heights = tree.heights;
  const stepOf = inversePermutation(order, graph.size);
  const visitedBy = filled(graph.size, -1);
  for (let step = 0; step < graph.size; step++) {
    const v = order[step];
    const weight = graph.weights[v];
    for (let e = graph.starts[v], end = graph.starts[v + 1]; e < end; e++) {
      for (let j = stepOf[graph.neighbours[e]]; j < step && visitedBy[j] !== step; j = parents[j]) {
        visitedBy[j] = step;
        heights[j] += weight;
        if (parents[j] < 0) parents[j] = step;
      }
    }
  }
  return tree;
}

/** An equivalent order, in which subtrees are consecutive and the tallest child comes just before its parent. */
function postorder(given: Tree): Tree {
  const size = given.size;
  const sizes = filled(size, 0);
  const tallest = filled(size, -1);
  for (let j = 0; j < size; j++) {
    const parent = given.parents[j];
    sizes.advance(j);
    if (parent < 0) continue;
    sizes[parent] += sizes[j];
    if (tallest[parent] < 0 || given.heights[j] >= given.heights[tallest[parent]]) tallest[parent] = j;
  }
  const tree = emptyTree(size, integers(size));
  const numbers = integers(size);
  const nextFree = integers(size);
  for (let j = size - 1, nextRoot = j; j >= 0; j--) {
    const parent = given.parents[j];
    const step = parent < 0 ? nextRoot : tallest[parent] === j ? numbers[parent] - 1 : nextFree[parent];
    if (parent < 0) nextRoot -= sizes[j];
    else if (tallest[parent] !== j) nextFree[parent] -= sizes[j];
    numbers[j] = step;
    nextFree[j] = step - 1 - (tallest[j] < 0 ? 0 : sizes[tallest[j]]);
    tree.order[step] = given.order[j];
    tree.heights[step] = given.heights[j];
    if (parent >= 0) tree.parents[step] = numbers[parent];
  }
  return tree;
}

/** Narrow supernodes run the kernels badly, so they may take in more explicit zeros. */
function allowedZeroShare(width: f64): f64 {
  if (width <= 12) return 0.5;
  if (width <= 32) return 0.2;
  return width <= 96 ? 0.06 : 0.01;
}

/**
 * Joins runs of steps whose columns have nearly the same structure (Ashcraft and Grimes, 1989). Writes the first step of
 * each such supernode, then the end of the last, and counts them.
 */
function amalgamate(tree: Tree, columnOf: Integers, firstSteps: Integers): i32 {
  const parents = tree.parents;
  const heights = tree.heights;
  let count = 0;
  let width: f64 = 0;
  let zeros: f64 = 0;
  for (let step = 0; step < tree.size;) {
    // The run of steps that join without any zero.
    let last = step;
    while (parents[last] === last + 1 && heights[last] === heights[last + 1] + columnOf[last + 2] - columnOf[last + 1])
      last++;
    const runWidth = f64(columnOf[last + 1] - columnOf[step]);
    const follows = step > 0 && parents[step - 1] === step;
    const joinedWidth = width + runWidth;
    const joinedZeros = follows ? zeros + width * (runWidth + f64(heights[last] - heights[step - 1])) : Infinity;
    const joins = joinedZeros <= allowedZeroShare(joinedWidth) * joinedWidth * (joinedWidth / 2 + f64(heights[last]));
    if (!joins) firstSteps[count++] = step;
    width = joins ? joinedWidth : runWidth;
    zeros = joins ? joinedZeros : 0;
    step = last + 1;
  }
  firstSteps[count] = tree.size;
  return count;
}

/** Lists the later steps in each supernode's structure, ascending, in `below`. Gives where each list starts. */
function structures(graph: Graph, tree: Tree, count: i32, firstSteps: Integers, below: Integers): Integers {
  const stepOf = inversePermutation(tree.order, tree.size);
  const seenBy = filled(tree.size, -1);
  const starts = filled(count + 1, 0);
  // In postorder, a supernode's children are the latest ones that still lack a parent.
  const orphans = integers(count);
  for (let s = 0, orphanCount = 0, next = 0; s < count; s++) {
    const end = firstSteps[s + 1];
    for (; orphanCount > 0 && below[starts[orphans[orphanCount - 1]]] < end; orphanCount--) {
      const child = orphans[orphanCount - 1];
      for (let i = starts[child]; i < starts[child + 1]; i++) next = addOnce(below[i], end, seenBy, below, next);
    }
    for (let step = firstSteps[s]; step < end; step++) {
      const v = tree.order[step];
      for (let e = graph.starts[v]; e < graph.starts[v + 1]; e++)
        next = addOnce(stepOf[graph.neighbours[e]], end, seenBy, below, next);
    }
    sortIntegers(below.from(starts[s]), next - starts[s]);
    starts[s + 1] = next;
    if (next > starts[s]) orphans[orphanCount++] = s;
  }
  return starts;
}

// @inline
function addOnce(step: i32, end: i32, seenBy: Integers, list: Integers, length: i32): i32 {
  if (step < end || seenBy[step] === end) return length;
  seenBy[step] = end;
  list[length] = step;
  return length + 1;
}

/** Of equal panels, in a multiple of four columns. */
function panelWidth(width: i32, widest: i32): i32 {
  const count = (width + widest - 1) / widest;
  return ((width + count - 1) / count + 3) & ~3;
}

function cutIntoPanels(graph: Graph, tree: Tree, columnOf: Integers, widest: i32): Panels {
  const firstSteps = integers(tree.size + 1);
  const count = amalgamate(tree, columnOf, firstSteps);
  const panels = record<Panels>();
  const firstColumns = (panels.firstColumns = filled(columnOf[tree.size] + 1, 0));
  const rowStarts = (panels.rowStarts = filled(columnOf[tree.size] + 1, 0));
  let panel = 0;
  for (let s = 0; s < count; s++) {
    const end = columnOf[firstSteps[s + 1]];
    for (const width = panelWidth(end - firstColumns[panel], widest); firstColumns[panel] < end; panel++) {
      firstColumns[panel + 1] = min(end, firstColumns[panel] + width);
      rowStarts[panel + 1] = rowStarts[panel] + end - firstColumns[panel] + tree.heights[firstSteps[s + 1] - 1];
    }
  }
  panels.count = panel;
  const rows = (panels.rows = integers(rowStarts[panel]));
  const below = integers(rowStarts[panel]);
  const starts = structures(graph, tree, count, firstSteps, below);
  for (let s = 0, p = 0, next = 0; s < count; s++) {
    for (const end = columnOf[firstSteps[s + 1]]; firstColumns[p] < end; p++) {
      for (let row = firstColumns[p]; row < end; row++) rows[next++] = row;
      for (let i = starts[s]; i < starts[s + 1]; i++)
        for (let row = columnOf[below[i]], last = columnOf[below[i] + 1]; row < last; row++) rows[next++] = row;
    }
  }
  return panels;
}

/** The factor's panels, at most `widest` columns each, for an order of the blocks or an equivalent one. */
export function layOutPanels(equations: Equations, blocks: Groups, blockOrder: Integers, widest: i32): Panels {
  const groups = uncoupledGroups(equations, blocks);
  const tree = postorder(eliminationTree(groups.graph, orderWithin(groups, blocks, blockOrder)));
  const equationAt = integers(equations.size);
  const columnOf = filled(tree.size + 1, 0);
  for (let step = 0, column = 0; step < tree.size; step++) {
    const v = tree.order[step];
    for (let member = groups.starts[v]; member < groups.starts[v + 1]; member++)
      equationAt[column++] = groups.members[member];
    columnOf[step + 1] = column;
  }
  const panels = cutIntoPanels(groups.graph, tree, columnOf, widest);
  panels.equationAt = equationAt;
  return panels;
}
