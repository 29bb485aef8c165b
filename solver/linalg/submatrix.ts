import type { PencilMatrices } from './pencil';
import type { BlockStarts, SymmetricMatrix } from './sparse';

/**
 * The rows and columns of the ascending `equations`. An entry between two equations that are both marked in `without`,
 * by their place in the list, is left out.
 */
export function submatrix(matrix: SymmetricMatrix, equations: Int32Array, without?: Uint8Array): SymmetricMatrix {
  const placeOf = placesOf(equations, matrix.size);
  const most = equations.reduce((sum, row) => sum + matrix.rowStarts[row + 1] - matrix.rowStarts[row], 0);
  const rowStarts = new Int32Array(equations.length + 1);
  const columns = new Int32Array(most);
  const values = new Float64Array(most);
  let count = 0;
  for (let i = 0; i < equations.length; i++) {
    for (let e = matrix.rowStarts[equations[i]], end = matrix.rowStarts[equations[i] + 1]; e < end; e++) {
      const j = placeOf[matrix.columns[e]];
      if (j < 0 || (without !== undefined && without[i] && without[j])) continue;
      columns[count] = j;
      values[count++] = matrix.values[e];
    }
    rowStarts[i + 1] = count;
  }
  return { size: equations.length, rowStarts, columns: columns.slice(0, count), values: values.slice(0, count) };
}

/** The place of each of `size` equations in the list, or -1. */
export function placesOf(equations: ArrayLike<number>, size: number): Int32Array {
  const places = new Int32Array(size).fill(-1);
  for (let i = 0; i < equations.length; i++) places[equations[i]] = i;
  return places;
}

/** The blocks that the ascending `equations` leave. */
export function subBlocks(blockStarts: BlockStarts, equations: Int32Array): number[] {
  const starts: number[] = [];
  for (let i = 0, block = 0; i < equations.length; i++) {
    if (i > 0 && equations[i] < blockStarts[block + 1]) continue;
    while (equations[i] >= blockStarts[block + 1]) block++;
    starts.push(i);
  }
  return [...starts, equations.length];
}

export function subPencil(matrices: PencilMatrices, equations: Int32Array, without?: Uint8Array): PencilMatrices {
  return {
    stiffness: submatrix(matrices.stiffness, equations, without),
    mass: submatrix(matrices.mass, equations, without),
    blockStarts: Int32Array.from(subBlocks(matrices.blockStarts, equations)),
  };
}

/** As a full row-major matrix. */
export function toDense({ size, rowStarts, columns, values }: SymmetricMatrix): Float64Array {
  const dense = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let e = rowStarts[i]; e < rowStarts[i + 1]; e++)
      dense[i * size + columns[e]] = dense[columns[e] * size + i] = values[e];
  return dense;
}

/** The numbers below `count` that pass the test. */
export function indicesWhere(count: number, test: (index: number) => boolean): Int32Array {
  return new Int32Array(count).map((_, index) => index).filter(test);
}
