// The matrices of block-matrix.ts.

import { Reals } from '../../../linalg/kernels/assembly/arrays';
import { Sparse } from '../../../linalg/kernels/assembly/sparse';
import { accumulate, filled, Integers, integers, reals, record, zeros } from '../../../linalg/kernels/assembly/stack';

@unmanaged
export class Blocks {
  rowCount: i32;
  starts: Integers;
  columns: Integers;
  /** Nine for each block, row-major. */
  values: Reals;
  /** 1 for a row whose `values` are in use. Those of the others are never touched, and so take no memory. */
  inUse: Integers;
  /** For each block, a multiple of the identity to add: most of a mass matrix is no more than that. */
  scalars: Reals;

  /** Of a block that the pattern has. Without branches, which would be mispredicted half of the time. */
  @inline
  find(row: i32, column: i32): i32 {
    const columns = this.columns;
    let low = this.starts[row];
    for (let count = this.starts[row + 1] - low; count > 1;) {
      const half = count >> 1;
      low = select(low + half, low, columns[low + half] <= column);
      count -= half;
    }
    return low;
  }

  @inline
  entry(row: i32, block: i32, i: i32, j: i32): f64 {
    return (this.inUse[row] ? this.values[9 * block + 3 * i + j] : 0) + (i === j ? this.scalars[block] : 0);
  }
}

/** Counts the blocks of each row of `pattern`, or, given where the `next` of each goes, lists them in ascending order. */
function visitBlocks(elements: Sparse, users: Sparse, count: i32, pattern: Sparse, next: Integers, write: bool): void {
  const seenIn = filled(count, -1);
  const triples = elements.columns;
  for (let column = 0; column < count; column++) {
    for (let use = users.starts[column]; use < users.starts[column + 1]; use++) {
      const element = users.columns[use];
      for (let k = elements.starts[element], end = elements.starts[element + 1]; k < end; k++) {
        const row = triples[k];
        if (i32(row > column) | i32(seenIn[row] === column)) continue;
        seenIn[row] = column;
        const at = next.advance(row);
        if (write) pattern.columns[at] = column;
      }
    }
  }
}

/** The pattern of elements that each couple a list of triples. No `Sparse` here has values. */
export function findPattern(elements: Sparse, elementCount: i32, tripleCount: i32): Sparse {
  const users = record<Sparse>();
  users.starts = filled(tripleCount + 1, 0);
  users.columns = integers(elements.starts[elementCount]);
  for (let k = 0; k < elements.starts[elementCount]; k++) users.starts.advance(elements.columns[k] + 1);
  const next = accumulate(users.starts, tripleCount);
  for (let element = 0; element < elementCount; element++) {
    for (let k = elements.starts[element]; k < elements.starts[element + 1]; k++)
      users.columns[next.advance(elements.columns[k])] = element;
  }
  const pattern = record<Sparse>();
  pattern.starts = filled(tripleCount + 1, 0);
  visitBlocks(elements, users, tripleCount, pattern, pattern.starts.from(1), false);
  const places = accumulate(pattern.starts, tripleCount);
  pattern.columns = integers(pattern.starts[tripleCount]);
  visitBlocks(elements, users, tripleCount, pattern, places, true);
  return pattern;
}

export function emptyBlocks(pattern: Sparse, rowCount: i32): Blocks {
  const matrix = record<Blocks>();
  matrix.rowCount = rowCount;
  matrix.starts = pattern.starts;
  matrix.columns = pattern.columns;
  matrix.inUse = filled(rowCount, 0);
  matrix.scalars = zeros(pattern.starts[rowCount]);
  matrix.values = reals(9 * pattern.starts[rowCount]);
  return matrix;
}

function useRow(matrix: Blocks, row: i32): void {
  const start = matrix.starts[row];
  memory.fill(changetype<usize>(matrix.values.from(9 * start)), 0, 72 * usize(matrix.starts[row + 1] - start));
  matrix.inUse[row] = 1;
}

/** Adds a symmetric matrix on some triples. Its rows are `width` long. */
export function addElement(matrix: Blocks, triples: Integers, count: i32, element: Reals, width: i32): void {
  for (let a = 0; a < count; a++) {
    const row = triples[a];
    if (!matrix.inUse[row]) useRow(matrix, row);
    for (let b = 0; b < count; b++) {
      if (triples[b] < row) continue;
      const block = matrix.values.from(9 * matrix.find(row, triples[b]));
      const from = element.from(3 * (a * width + b));
      block.add(from);
      block.from(3).add(from.from(width));
      block.from(6).add(from.from(2 * width));
    }
  }
}

/** Adds a symmetric matrix with one value for each pair of triples. */
export function addScalars(matrix: Blocks, triples: Integers, count: i32, element: Reals): void {
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < count; b++) {
      const value = element[a * count + b];
      if (value === 0 || triples[b] < triples[a]) continue;
      const block = matrix.find(triples[a], triples[b]);
      matrix.scalars[block] += value;
    }
  }
}

/** Sets 1 for each DOF that has a diagonal entry. */
export function markTouched(matrix: Blocks, touched: Integers): void {
  for (let row = 0; row < matrix.rowCount; row++) {
    if (matrix.starts[row] === matrix.starts[row + 1]) continue;
    for (let i = 0; i < 3; i++) if (matrix.entry(row, matrix.starts[row], i, i) !== 0) touched[3 * row + i] = 1;
  }
}
