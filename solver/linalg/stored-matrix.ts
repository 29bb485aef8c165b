import { accumulate } from './ordering/graph';
import type { SymmetricMatrix } from './sparse';
import type { Tall } from './tall';
import type { Workspace } from './workspace';

/** A symmetric matrix in a workspace, by rows, renumbered, without its zeros and with its columns in no order. */
export class StoredMatrix {
  /** Where the kernels find the addresses of the three arrays. */
  readonly address: number;
  private readonly entriesPerRow: number;

  constructor(workspace: Workspace, matrix: SymmetricMatrix, positionOf: Int32Array, triangles: 'upper' | 'both') {
    const both = triangles === 'both';
    const starts = countRows(matrix, positionOf, both);
    const count = starts[matrix.size];
    const columns = workspace.allocate(4 * count);
    const values = workspace.allocate(8 * count);
    fillRows(
      matrix,
      positionOf,
      both,
      starts.slice(),
      workspace.integers(columns, count),
      workspace.reals(values, count),
    );
    this.address = workspace.store(Uint32Array.of(workspace.store(starts), columns, values));
    this.entriesPerRow = count / Math.max(1, matrix.size);
  }

  /** Sets the first `rows` rows of the product. It needs both triangles. */
  multiply(x: Tall, product: Tall, rows: number): void {
    if (x.width === 0) return;
    const [tasks, share] = product.share(4 * this.entriesPerRow * x.width);
    x.workspace.run('sparseTask', tasks, 0, [
      rows,
      share,
      this.address,
      x.address,
      x.rowBytes,
      product.address,
      product.rowBytes,
      x.paddedWidth,
    ]);
  }
}

function countRows(
  { size, rowStarts, columns, values }: SymmetricMatrix,
  positionOf: Int32Array,
  both: boolean,
): Int32Array {
  const starts = new Int32Array(size + 1);
  for (let row = 0; row < size; row++) {
    const i = positionOf[row];
    for (let e = rowStarts[row], end = rowStarts[row + 1]; e < end; e++) {
      if (values[e] === 0) continue;
      const j = positionOf[columns[e]];
      if (both || i <= j) starts[i + 1]++;
      if (both ? i !== j : j < i) starts[j + 1]++;
    }
  }
  accumulate(starts);
  return starts;
}

function fillRows(
  matrix: SymmetricMatrix,
  positionOf: Int32Array,
  both: boolean,
  next: Int32Array,
  toColumns: Int32Array,
  toValues: Float64Array,
): void {
  const { size, rowStarts, columns, values } = matrix;
  for (let row = 0; row < size; row++) {
    const i = positionOf[row];
    for (let e = rowStarts[row], end = rowStarts[row + 1]; e < end; e++) {
      if (values[e] === 0) continue;
      const j = positionOf[columns[e]];
      if (both || i <= j) {
        toColumns[next[i]] = j;
        toValues[next[i]++] = values[e];
      }
      if (both ? i !== j : j < i) {
        toColumns[next[j]] = i;
        toValues[next[j]++] = values[e];
      }
    }
  }
}
