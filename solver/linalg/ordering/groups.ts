import type { BlockStarts, SymmetricMatrix } from '../sparse';

/** Equations that are eliminated together. Groups ascend with their blocks, and no two of one block are coupled. */
export interface Groups {
  count: number;
  /** -1 for a held equation. */
  groupOf: Int32Array;
}

function group(
  blockStarts: BlockStarts,
  size: number,
  held: readonly number[],
  join: (a: number, b: number) => boolean,
): Groups {
  const groupOf = new Int32Array(size);
  for (const equation of held) groupOf[equation] = -1;
  let count = 0;
  for (let block = 0; block + 1 < blockStarts.length; block++) {
    for (let equation = blockStarts[block]; equation < blockStarts[block + 1]; equation++) {
      if (groupOf[equation] < 0) continue;
      let first = blockStarts[block];
      while (first < equation && (groupOf[first] < 0 || !join(first, equation))) first++;
      groupOf[equation] = first < equation ? groupOf[first] : count++;
    }
  }
  return { count, groupOf };
}

/** One group for each block that has a free equation. */
export function blockGroups(blockStarts: BlockStarts, size: number, held: readonly number[]): Groups {
  return group(blockStarts, size, held, () => true);
}

function addCouplings({ rowStarts, columns }: SymmetricMatrix, row: number, bits: Int32Array, masks: Int32Array): void {
  const bit = bits[row];
  let mask = 0;
  for (let e = rowStarts[row], end = rowStarts[row + 1]; e < end; e++) {
    mask |= bits[columns[e]];
    masks[columns[e]] |= bit;
  }
  masks[row] |= mask;
}

/** For each equation, a bit for every place within a block that it is coupled to, its own included. */
function couplingMasks(matrices: SymmetricMatrix[], blockStarts: BlockStarts): Int32Array {
  const bits = new Int32Array(matrices[0].size);
  for (let block = 0; block + 1 < blockStarts.length; block++) {
    for (let equation = blockStarts[block]; equation < blockStarts[block + 1]; equation++)
      bits[equation] = 1 << (equation - blockStarts[block]);
  }
  const masks = bits.slice();
  for (const matrix of matrices) for (let row = 0; row < matrix.size; row++) addCouplings(matrix, row, bits, masks);
  return masks;
}

/**
 * Splits blocks into groups that have nothing to do with each other, as stretching and bending in a flat plate. The
 * factor then stores no zeros between them.
 */
export function uncoupledGroups(
  matrices: SymmetricMatrix[],
  blockStarts: BlockStarts,
  held: readonly number[],
): Groups {
  const masks = couplingMasks(matrices, blockStarts);
  for (let block = 0; block + 1 < blockStarts.length; block++) {
    const first = blockStarts[block];
    for (let a = first + 1; a < blockStarts[block + 1]; a++) {
      // The masks before this one are equal or disjoint, and stay so.
      for (let b = first; b < a; b++) if (masks[a] & masks[b]) masks[a] |= masks[b];
      for (let b = first; b < a; b++) if (masks[a] & masks[b]) masks[b] = masks[a];
    }
  }
  return group(blockStarts, masks.length, held, (a, b) => masks[a] === masks[b]);
}

/** The equations of each group, group after group in the given order. */
export function listEquations({ count, groupOf }: Groups, order?: Int32Array): Int32Array {
  const next = new Int32Array(count);
  for (let equation = 0; equation < groupOf.length; equation++) if (groupOf[equation] >= 0) next[groupOf[equation]]++;
  let total = 0;
  for (let step = 0; step < count; step++) {
    const at = order ? order[step] : step;
    total += next[at];
    next[at] = total - next[at];
  }
  const equations = new Int32Array(total);
  for (let equation = 0; equation < groupOf.length; equation++)
    if (groupOf[equation] >= 0) equations[next[groupOf[equation]]++] = equation;
  return equations;
}
