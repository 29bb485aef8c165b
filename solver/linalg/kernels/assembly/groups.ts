// Equations that are ordered and eliminated together, and the graph of how they are coupled.

import { Graph, graphOf } from './order-graph';
import { Sparse } from './sparse';
import { accumulate, filled, Integers, integers, record } from './stack';

/** Symmetric matrices on the same equations, as `analyseStructure` takes them. */
@unmanaged
export class Equations {
  size: i32;
  matrixCount: i32;
  matrices: Integers;
  blockCount: i32;
  blockStarts: Integers;
  heldCount: i32;
  held: Integers;

  matrix(index: i32): Sparse {
    return changetype<Sparse>(this.matrices[index]);
  }
}

/** Groups ascend with their blocks, and no two of one block are coupled. */
@unmanaged
export class Groups {
  /** A vertex for each group. */
  graph: Graph;
  count: i32;
  /** -1 for a held equation. */
  groupOf: Integers;
  /** Group g has the `members` from `starts[g]` to `starts[g + 1]`. */
  starts: Integers;
  members: Integers;
}

/** The free equations of a block that have the same mask are one group. */
function group(equations: Equations, masks: Integers): Groups {
  const groupOf = filled(equations.size, 0);
  for (let i = 0; i < equations.heldCount; i++) groupOf[equations.held[i]] = -1;
  const starts = filled(equations.size + 1, 0);
  let count = 0;
  for (let block = 0; block < equations.blockCount; block++) {
    for (let equation = equations.blockStarts[block]; equation < equations.blockStarts[block + 1]; equation++) {
      if (groupOf[equation] < 0) continue;
      let first = equations.blockStarts[block];
      while (first < equation && (groupOf[first] < 0 || masks[first] !== masks[equation])) first++;
      groupOf[equation] = first < equation ? groupOf[first] : count++;
      starts.advance(groupOf[equation] + 1);
    }
  }
  const next = accumulate(starts, count);
  const groups = record<Groups>();
  groups.count = count;
  groups.groupOf = groupOf;
  groups.starts = starts;
  groups.members = integers(starts[count]);
  for (let equation = 0; equation < equations.size; equation++)
    if (groupOf[equation] >= 0) groups.members[next.advance(groupOf[equation])] = equation;
  return groups;
}

/** Lists the later neighbours of a vertex, and counts them. `seenFrom` holds the last vertex that saw each. */
function listLater(equations: Equations, groups: Groups, v: i32, seenFrom: Integers, list: Integers): i32 {
  const groupOf = groups.groupOf;
  let count = 0;
  seenFrom[v] = v;
  for (let member = groups.starts[v]; member < groups.starts[v + 1]; member++) {
    const row = groups.members[member];
    for (let m = 0; m < equations.matrixCount; m++) {
      const matrix = equations.matrix(m);
      const columns = matrix.columns;
      for (let e = matrix.starts[row], end = matrix.starts[row + 1]; e < end; e++) {
        const u = groupOf[columns[e]];
        if (u < 0 || seenFrom[u] === v) continue;
        seenFrom[u] = v;
        list[count++] = u;
      }
    }
  }
  return count;
}

/** Gives the groups the graph of the matrices' joint pattern. */
function withGraph(equations: Equations, groups: Groups): Groups {
  const size = groups.count;
  let entries = 0;
  for (let m = 0; m < equations.matrixCount; m++) entries += equations.matrix(m).starts[equations.size];
  const later = integers(entries);
  const laterStarts = filled(size + 1, 0);
  const seenFrom = filled(size, -1);
  const starts = filled(size + 1, 0);
  const weights = integers(size);
  for (let v = 0; v < size; v++) {
    const list = later.from(laterStarts[v]);
    const count = listLater(equations, groups, v, seenFrom, list);
    laterStarts[v + 1] = laterStarts[v] + count;
    starts[v + 1] += count;
    for (let e = 0; e < count; e++) starts.advance(list[e] + 1);
    weights[v] = groups.starts[v + 1] - groups.starts[v];
  }
  const next = accumulate(starts, size);
  const neighbours = integers(starts[size]);
  for (let v = 0; v < size; v++) {
    for (let e = laterStarts[v]; e < laterStarts[v + 1]; e++) {
      neighbours[next.advance(v)] = later[e];
      neighbours[next.advance(later[e])] = v;
    }
  }
  groups.graph = graphOf(size, starts, neighbours, weights);
  return groups;
}

/** One group for each block that has a free equation. */
export function blockGroups(equations: Equations): Groups {
  return withGraph(equations, group(equations, filled(equations.size, 0)));
}

/** For each equation, a bit for every place within a block that it is coupled to, its own included. */
function couplingMasks(equations: Equations): Integers {
  const bits = integers(equations.size);
  const masks = integers(equations.size);
  for (let block = 0; block < equations.blockCount; block++) {
    const first = equations.blockStarts[block];
    for (let equation = first; equation < equations.blockStarts[block + 1]; equation++) {
      bits[equation] = 1 << (equation - first);
      masks[equation] = bits[equation];
    }
  }
  for (let m = 0; m < equations.matrixCount; m++) {
    const matrix = equations.matrix(m);
    const columns = matrix.columns;
    for (let row = 0; row < equations.size; row++) {
      const bit = bits[row];
      let mask = 0;
      for (let e = matrix.starts[row], end = matrix.starts[row + 1]; e < end; e++) {
        const column = columns[e];
        mask |= bits[column];
        masks[column] |= bit;
      }
      masks[row] |= mask;
    }
  }
  return masks;
}

/**
 * Splits the `blocks` into groups that have nothing to do with each other, as stretching and bending in a flat plate. The
 * factor then stores no zeros between them.
 */
export function uncoupledGroups(equations: Equations, blocks: Groups): Groups {
  const masks = couplingMasks(equations);
  for (let block = 0; block < equations.blockCount; block++) {
    const first = equations.blockStarts[block];
    for (let a = first + 1; a < equations.blockStarts[block + 1]; a++) {
      // The masks before this one are equal or disjoint, and stay so.
      for (let b = first; b < a; b++) if (masks[a] & masks[b]) masks[a] |= masks[b];
      for (let b = first; b < a; b++) if (masks[a] & masks[b]) masks[b] = masks[a];
    }
  }
  const groups = group(equations, masks);
  return groups.count === blocks.count ? blocks : withGraph(equations, groups);
}

/** The groups in the order in which their equations first come, when the blocks are in the given order. */
export function orderWithin(groups: Groups, blocks: Groups, blockOrder: Integers): Integers {
  const order = integers(groups.count);
  let count = 0;
  for (let step = 0; step < blocks.count; step++) {
    for (let member = blocks.starts[blockOrder[step]]; member < blocks.starts[blockOrder[step] + 1]; member++) {
      const own = groups.groupOf[blocks.members[member]];
      if (groups.members[groups.starts[own]] === blocks.members[member]) order[count++] = own;
    }
  }
  return order;
}
