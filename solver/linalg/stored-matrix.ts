import { RECORDS } from './kernels/binaries.generated';
import type { SparseRows, SymmetricMatrix } from './sparse';
import { Tall } from './tall';
import type { Workspace } from './workspace';

/** The address of a copy, as the kernels' `Sparse`. */
export function storeRows(workspace: Workspace, { rowStarts, columns, values }: Partial<SparseRows>): number {
  return workspace.record(RECORDS.Sparse, { starts: rowStarts, columns, values });
}

/** A sparse matrix in a workspace, by rows, with its columns in no order. */
export class StoredMatrix {
  private constructor(
    /** Of the kernels' `Sparse`. */
    readonly address: number,
    private readonly entriesPerRow: number,
  ) {}

  static of(workspace: Workspace, rows: SparseRows): StoredMatrix {
    return new StoredMatrix(storeRows(workspace, rows), rows.values.length / rows.rowStarts.length);
  }

  /** A symmetric matrix, renumbered and without its zeros. */
  static renumbered(
    workspace: Workspace,
    matrix: SymmetricMatrix,
    positionOf: Int32Array,
    triangles: 'upper' | 'both',
  ): StoredMatrix {
    const { size, rowStarts } = matrix;
    const both = triangles === 'both';
    const room = rowStarts[size] * (both ? 2 : 1);
    const starts = workspace.allocate(4 * (size + 1));
    const [columns, values] = [4, 8].map((bytes) => workspace.reserve(bytes * room));
    const address = workspace.record(RECORDS.Sparse, { starts, columns, values });
    workspace.scoped(() =>
      workspace.kernels.renumber(storeRows(workspace, matrix), size, workspace.store(positionOf), +both, address),
    );
    return new StoredMatrix(address, workspace.integers(starts, size + 1)[size] / Math.max(1, size));
  }

  /** Sets the first `rows` rows of the product. A symmetric matrix needs both triangles. */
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

/** New vectors: A x. */
export function sparseProduct(a: SparseRows, x: Tall): Tall {
  const product = Tall.blank(x.workspace, a.rowStarts.length - 1, x.width);
  x.workspace.scoped(() => StoredMatrix.of(x.workspace, a).multiply(x, product, product.rows));
  return product;
}
