/**
 * The upper triangle of a matrix on all the DOFs of a mesh, before any constraint, as 3 x 3 blocks. Rows and columns are
 * triples of DOFs: 2·node for translations, and 2·node + 1 for rotations. A row's first block is its diagonal.
 */
export interface BlockPattern {
  rowStarts: Int32Array;
  columns: Int32Array;
}

export interface BlockMatrix {
  pattern: BlockPattern;
  /** Nine values for each block, row-major. */
  blocks: Float64Array;
  /** 1 for a row whose `blocks` are in use. Those of the others are never touched, and so take no memory. */
  blockRows: Uint8Array;
  /** For each block, a multiple of the identity to add: most of a mass matrix is no more than that. */
  scalars: Float64Array;
}

/** Lists of integers, one after another. */
export interface Lists {
  starts: Int32Array;
  items: Int32Array;
}

export function packLists(count: number, listOf: (index: number) => number[]): Lists {
  const starts = new Int32Array(count + 1);
  let items = new Int32Array(4 * count);
  for (let index = 0; index < count; index++) {
    const list = listOf(index);
    starts[index + 1] = starts[index] + list.length;
    if (starts[index + 1] > items.length) {
      const larger = new Int32Array(2 * starts[index + 1]);
      larger.set(items);
      items = larger;
    }
    items.set(list, starts[index]);
  }
  return { starts, items: items.subarray(0, starts[count]) };
}

/** For each integer below `count`, the lists that hold it, and at which place among all the items. */
export function invertLists({ starts, items }: Lists, count: number): Lists & { places: Int32Array } {
  const inverse = {
    starts: new Int32Array(count + 1),
    items: new Int32Array(items.length),
    places: new Int32Array(items.length),
  };
  for (let k = 0; k < items.length; k++) inverse.starts[items[k] + 1]++;
  for (let item = 0; item < count; item++) inverse.starts[item + 1] += inverse.starts[item];
  const next = inverse.starts.slice();
  const placeList = (list: number): void => {
    for (let k = starts[list]; k < starts[list + 1]; k++) {
      const place = next[items[k]]++;
      inverse.items[place] = list;
      inverse.places[place] = k;
    }
  };
  for (let list = 0; list + 1 < starts.length; list++) placeList(list);
  return inverse;
}

/** The pattern of elements that each couple a list of triples. */
export function blockPattern(elements: Lists, tripleCount: number): BlockPattern {
  const users = invertLists(elements, tripleCount);
  const seenInRow = new Int32Array(tripleCount).fill(-1);
  const { starts, items } = packLists(tripleCount, (row) => {
    const columns: number[] = [];
    for (let use = users.starts[row]; use < users.starts[row + 1]; use++) {
      const element = users.items[use];
      for (let k = elements.starts[element]; k < elements.starts[element + 1]; k++) {
        const column = elements.items[k];
        if (column < row || seenInRow[column] === row) continue;
        seenInRow[column] = row;
        columns.push(column);
      }
    }
    return columns;
  });
  for (let row = 0; row < tripleCount; row++)
    if (starts[row + 1] > starts[row]) items.subarray(starts[row], starts[row + 1]).sort();
  return { rowStarts: starts, columns: items.slice() };
}

export function emptyMatrix(
  pattern: BlockPattern,
  scalars: Float64Array = new Float64Array(pattern.columns.length),
): BlockMatrix {
  return {
    pattern,
    blocks: new Float64Array(9 * pattern.columns.length),
    blockRows: new Uint8Array(pattern.rowStarts.length - 1),
    scalars,
  };
}

/** The index of a block that the pattern has. */
export function findBlock({ rowStarts, columns }: BlockPattern, row: number, column: number): number {
  let low = rowStarts[row];
  let high = rowStarts[row + 1] - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Adds the symmetric matrix of the element with the given index. */
export function addElementMatrix(
  { pattern, blocks, blockRows }: BlockMatrix,
  elements: Lists,
  element: number,
  matrix: ArrayLike<number>,
): void {
  const first = elements.starts[element];
  const count = elements.starts[element + 1] - first;
  const size = 3 * count;
  for (let a = 0; a < count; a++) {
    const row = elements.items[first + a];
    blockRows[row] = 1;
    for (let b = 0; b < count; b++) {
      const column = elements.items[first + b];
      if (column < row) continue;
      const block = 9 * findBlock(pattern, row, column);
      for (let to = block, from = 3 * (a * size + b); to < block + 9; to += 3, from += size) {
        blocks[to] += matrix[from];
        blocks[to + 1] += matrix[from + 1];
        blocks[to + 2] += matrix[from + 2];
      }
    }
  }
}

/** Adds a node-by-node matrix to the scalars of the translations. */
export function addNodeMatrix(
  pattern: BlockPattern,
  scalars: Float64Array,
  nodes: number[],
  matrix: Float64Array,
): void {
  const count = nodes.length;
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < count; b++) {
      const value = matrix[a * count + b];
      if (nodes[b] >= nodes[a] && value !== 0) scalars[findBlock(pattern, 2 * nodes[a], 2 * nodes[b])] += value;
    }
  }
}

export function blockEntry({ blocks, scalars }: BlockMatrix, block: number, i: number, j: number): number {
  const value = blocks[9 * block + 3 * i + j];
  return i === j ? value + scalars[block] : value;
}

/** The diagonal entry of the DOF 6·node + k. */
export function diagonalEntry(matrix: BlockMatrix, dof: number): number {
  const { rowStarts } = matrix.pattern;
  const row = Math.floor(dof / 3);
  if (rowStarts[row] === rowStarts[row + 1]) return 0;
  return matrix.blockRows[row] ? blockEntry(matrix, rowStarts[row], dof % 3, dof % 3) : matrix.scalars[rowStarts[row]];
}
