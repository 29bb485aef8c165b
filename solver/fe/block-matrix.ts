import { RECORDS as LINALG_RECORDS } from '../linalg/kernels/binaries.generated';
import type { SymmetricMatrix } from '../linalg/sparse';
import { storeRows } from '../linalg/stored-matrix';
import type { Workspace } from '../linalg/workspace';
import { type FeKernels, feKernels, RECORDS } from './kernels/runtime';
import type { Numbering } from './numbering';
import type { PackedElements } from './packed-elements';

/** Rows and columns are triples of DOFs, as in triples.ts. A row's columns ascend from its diagonal. */
export interface BlockPattern {
  rowStarts: Int32Array;
  columns: Int32Array;
}

/**
 * The upper triangle of a matrix on all the DOFs of a mesh, before any constraint, as 3 x 3 blocks. It lasts until the
 * enclosing scope of its workspace ends.
 */
export class BlockMatrix {
  /** Of the kernels' `Blocks`. */
  readonly address: number;
  private readonly kernels: FeKernels;

  private constructor(
    private readonly workspace: Workspace,
    private readonly pattern: number,
    private readonly rowCount: number,
  ) {
    this.kernels = feKernels(workspace);
    this.address = this.kernels.emptyBlocks(pattern, rowCount);
  }

  /** Zero, with a block wherever one of the elements has one. */
  static for({ workspace, address, elements, coordinates }: PackedElements): BlockMatrix {
    const rowCount = (2 * coordinates.length) / 3;
    return new BlockMatrix(workspace, feKernels(workspace).findPattern(address, elements.length, rowCount), rowCount);
  }

  /** Zero, with the same pattern. */
  another(): BlockMatrix {
    return new BlockMatrix(this.workspace, this.pattern, this.rowCount);
  }

  /** Adds a symmetric matrix on some triples. */
  add(triples: number[], matrix: ArrayLike<number>): void {
    this.addBy('addElement', triples, matrix);
  }

  /** Adds a node-by-node matrix, which is the same along x, y and z. */
  addToTranslations(nodes: number[], matrix: Float64Array): void {
    this.addBy(
      'addScalars',
      nodes.map((node) => 2 * node),
      matrix,
    );
  }

  /** Sets 1 for each DOF that has a diagonal entry, in an array of the workspace. */
  markTouched(touched: Int32Array): void {
    this.kernels.markTouched(this.address, touched.byteOffset);
  }

  /** A copy of the pattern, and of what was added to the translations alike: one value for each block. */
  nodeByNode(): { pattern: BlockPattern; scalars: Float64Array } {
    const { workspace, rowCount } = this;
    const { starts, columns, scalars } = workspace.readRecord(RECORDS.Blocks, this.address);
    const rowStarts = workspace.integers(starts, rowCount + 1).slice();
    return {
      pattern: { rowStarts, columns: workspace.integers(columns, rowStarts[rowCount]).slice() },
      scalars: workspace.reals(scalars, rowStarts[rowCount]).slice(),
    };
  }

  /** The matrix on the equations: Tᵀ K T, with T the expansion. */
  eliminated({ size, equationDofs, dofEquations, expansion }: Numbering): SymmetricMatrix {
    const { workspace } = this;
    return workspace.scoped(() => {
      const fields = { size, equationDofs, dofEquations, expansion: storeRows(workspace, expansion) };
      const address = this.kernels.eliminate(this.address, workspace.record(RECORDS.Numbering, fields));
      const { starts, columns, values } = workspace.readRecord(LINALG_RECORDS.Sparse, address);
      const rowStarts = workspace.integers(starts, size + 1).slice();
      return {
        size,
        rowStarts,
        columns: workspace.integers(columns, rowStarts[size]).slice(),
        values: workspace.reals(values, rowStarts[size]).slice(),
      };
    });
  }

  private addBy(kernel: 'addElement' | 'addScalars', triples: number[], matrix: ArrayLike<number>): void {
    const { workspace } = this;
    workspace.scoped(() => {
      const [list, values] = [workspace.reserve(4 * triples.length), workspace.reserve(8 * matrix.length)];
      workspace.integers(list, triples.length).set(triples);
      workspace.reals(values, matrix.length).set(matrix);
      this.kernels[kernel](this.address, list, triples.length, values, 3 * triples.length);
    });
  }
}
