import { accumulate } from './ordering/graph';
import type { SymmetricMatrix } from './sparse';
import type { Tall } from './tall';
import type { Workspace } from './workspace';

interface Target {
  /** Where the next entry of each row goes. */
  next: Int32Array;
  toColumns: Int32Array;
  toValues: Float64Array;
}

/** A symmetric matrix in a workspace, by rows, renumbered, without its zeros and with its columns in no order. */
export class StoredMatrix {
  /** Where the kernels find the addresses of the three arrays. */
  readonly address: number;
  private readonly entriesPerRow: number;

  constructor(workspace: Workspace, matrix: SymmetricMatrix, positionOf: Int32Array, triangles: 'upper' | 'both') {
    const both = triangles === 'both';
    const starts = new Int32Array(matrix.size + 1);
    for (let row = 0; row < matrix.size; row++) countRow(matrix, row, positionOf, both, starts);
    accumulate(starts);
    const count = starts[matrix.size];
    const columns = workspace.allocate(4 * count);
    const values = workspace.allocate(8 * count);
    const target = {
      next: starts.slice(),
      toColumns: workspace.integers(columns, count),
      toValues: workspace.reals(values, count),
    };
    for (let row = 0; row < matrix.size; row++) fillRow(matrix, row, positionOf, both, target);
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

// The inner loops are functions of their own, which V8 optimises once. In place, it would do so several times over.

function countRow(
  { rowStarts, columns, values }: SymmetricMatrix,
  row: number,
  positionOf: Int32Array,
  both: boolean,
  starts: Int32Array,
): void {
  const i = positionOf[row];
  let own = 0;
  for (let e = rowStarts[row], end = rowStarts[row + 1]; e < end; e++) {
    if (values[e] === 0) continue;
    const j = positionOf[columns[e]];
    if (both || i <= j) own++;
    if (both ? i !== j : j < i) starts[j + 1]++;
  }
  starts[i + 1] += own;
}

function fillRow(
  { rowStarts, columns, values }: SymmetricMatrix,
  row: number,
  positionOf: Int32Array,
  both: boolean,
  { next, toColumns, toValues }: Target,
): void {
  const i = positionOf[row];
  let own = next[i];
  for (let e = rowStarts[row], end = rowStarts[row + 1]; e < end; e++) {
    const value = values[e];
    if (value === 0) continue;
    const j = positionOf[columns[e]];
    if (both || i <= j) {
      toColumns[own] = j;
      toValues[own++] = value;
    }
    if (both ? i !== j : j < i) {
      const at = next[j]++;
      toColumns[at] = i;
      toValues[at] = value;
    }
  }
  next[i] = own;
}
