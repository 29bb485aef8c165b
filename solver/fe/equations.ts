import { RowList } from '../linalg/sparse-rows';
import { sparseProduct } from '../linalg/stored-matrix';
import { Tall } from '../linalg/tall';
import { Workspace } from '../linalg/workspace';
import type { Assembly } from './assembly';
import { describeDof } from './names';

/** Names an equation, as in "Rz of node 12". */
export function describeEquation({ mesh, equationDofs }: Assembly, equation: number): string {
  return describeDof(mesh, equationDofs[equation]);
}

/** Vectors in a workspace, with a row for each equation. */
export interface EquationVectors {
  vectors: Tall;
  /** Absent: the rows are in the order of the equations. */
  rowOf?: Int32Array;
}

/** Lends `work` a copy of `width` row-major vectors on the equations. */
export function withVectors<T>(values: Float64Array, width: number, work: (vectors: EquationVectors) => T): T {
  return Workspace.borrow((workspace) => work({ vectors: Tall.from(workspace, values, width) }));
}

/** Rows that each combine some DOFs of the vectors, whether those are independent or not. */
export class DofRows {
  private readonly rows = new RowList();

  constructor(
    private readonly assembly: Assembly,
    private readonly source: EquationVectors,
  ) {}

  get count(): number {
    return this.rows.count;
  }

  /** Adds a multiple of the DOF 6·node + k to the open row. */
  add(dof: number, factor = 1): this {
    const { rowStarts, columns, values } = this.assembly.expansion;
    const { rowOf } = this.source;
    for (let k = rowStarts[dof]; k < rowStarts[dof + 1]; k++)
      this.rows.add(rowOf ? rowOf[columns[k]] : columns[k], factor * values[k]);
    return this;
  }

  endRow(): void {
    this.rows.endRow();
  }

  /** New vectors in the workspace. */
  evaluate(): Tall {
    return sparseProduct(this.rows.toRows(), this.source.vectors);
  }
}

/** The six DOFs of every node, from `width` vectors on the equations. Both are row-major. */
export function expand(assembly: Assembly, vectors: Float64Array, width = 1): Float64Array {
  const { rowStarts, columns, values } = assembly.expansion;
  const result = new Float64Array((rowStarts.length - 1) * width);
  for (let dof = 0; dof + 1 < rowStarts.length; dof++) {
    for (let k = rowStarts[dof]; k < rowStarts[dof + 1]; k++)
      for (let j = 0; j < width; j++) result[dof * width + j] += values[k] * vectors[columns[k] * width + j];
  }
  return result;
}
