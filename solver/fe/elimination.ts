import type { SymmetricMatrix } from '../linalg/sparse';
import { blockEntry, type BlockMatrix, invertLists } from './block-matrix';
import type { Terms } from './relations';

/** A sparse matrix by rows. */
export interface SparseRows {
  rowStarts: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** The equations of a mesh: its independent DOFs, in the order of the nodes. */
export interface Numbering {
  size: number;
  /** The DOF of each equation, as 6·node + k. */
  equationDofs: Int32Array;
  /** The equation of each DOF; -1 where it is dependent, held or left out. */
  dofEquations: Int32Array;
  /** Row 6·node + k gives that DOF from the equations. */
  expansion: SparseRows;
}

/** Numbers the independent DOFs that are `touched`, or that move a dependent one that is. */
export function numberEquations(touched: Uint8Array, dependents: Map<number, Terms>): Numbering {
  const used = touched.slice();
  for (const [dof, { dofs }] of dependents) {
    if (touched[dof]) for (const other of dofs) used[other] = 1;
    used[dof] = 0;
  }
  const dofEquations = new Int32Array(used.length).fill(-1);
  const equationDofs = new Int32Array(used.reduce((sum, flag) => sum + flag, 0));
  let size = 0;
  for (let dof = 0; dof < used.length; dof++) if (used[dof]) equationDofs[(dofEquations[dof] = size++)] = dof;
  const expansion = collectRows(used.length, size, (dof, row) => {
    if (used[dof]) row.add(dofEquations[dof], 1);
    else {
      const terms = dependents.get(dof);
      terms?.dofs.forEach((other, k) => used[other] && row.add(dofEquations[other], terms.coefficients[k]));
    }
  });
  return { size, equationDofs, dofEquations, expansion };
}

/** Sums the entries of one sparse row at a time. */
class RowSum {
  private readonly sums: Float64Array;
  private readonly present: Uint8Array;
  private readonly columns: Int32Array;
  private count = 0;

  constructor(width: number) {
    this.sums = new Float64Array(width);
    this.present = new Uint8Array(width);
    this.columns = new Int32Array(width);
  }

  add(column: number, value: number): void {
    if (!this.present[column]) {
      this.present[column] = 1;
      this.columns[this.count++] = column;
    }
    this.sums[column] += value;
  }

  /** Adds a multiple of a row, from column `first` on. */
  addRow({ rowStarts, columns, values }: SparseRows, row: number, factor: number, first = 0): void {
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++)
      if (columns[k] >= first) this.add(columns[k], factor * values[k]);
  }

  /** Empties the sum into `target` at `start`, if there is one, and returns the number of nonzero entries. */
  flush(target?: SparseRows, start = 0): number {
    if (target && this.count > 1) this.columns.subarray(0, this.count).sort();
    let written = 0;
    for (let k = 0; k < this.count; k++) {
      const column = this.columns[k];
      if (this.sums[column] !== 0) {
        if (target) {
          target.columns[start + written] = column;
          target.values[start + written] = this.sums[column];
        }
        written++;
      }
      this.sums[column] = this.present[column] = 0;
    }
    this.count = 0;
    return written;
  }
}

/** Builds rows in two passes, one to count and one to write, so that no array is larger than it must be. */
export function collectRows(count: number, width: number, fill: (row: number, sum: RowSum) => void): SparseRows {
  const sum = new RowSum(width);
  const rowStarts = new Int32Array(count + 1);
  for (let row = 0; row < count; row++) {
    fill(row, sum);
    rowStarts[row + 1] = rowStarts[row] + sum.flush();
  }
  const rows = emptyRows(rowStarts, rowStarts[count]);
  for (let row = 0; row < count; row++) {
    fill(row, sum);
    sum.flush(rows, rowStarts[row]);
  }
  return rows;
}

function emptyRows(rowStarts: Int32Array, capacity: number): SparseRows {
  return { rowStarts, columns: new Int32Array(capacity), values: new Float64Array(capacity) };
}

export function transposeRows({ rowStarts, columns, values }: SparseRows, width: number): SparseRows {
  const { starts, items, places } = invertLists({ starts: rowStarts, items: columns }, width);
  const transposed = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) transposed[k] = values[places[k]];
  return { rowStarts: starts, columns: items, values: transposed };
}

/**
 * With T the expansion, Tᵀ K T is K on the independent DOFs plus Tdᵀ W + Wᵀ Td, where Td is the dependent rows of T.
 * This is W: the dependent rows of K times T, their dependent columns counted half.
 */
function dependentCoupling(
  matrix: BlockMatrix,
  { size, dofEquations, expansion }: Numbering,
  dofs: number[],
): SparseRows {
  const { rowStarts, columns } = matrix.pattern;
  const neighbours = new Map<number, { block: number; other: number; upper: boolean }[]>(
    dofs.map((dof) => [Math.floor(dof / 3), []]),
  );
  const wanted = new Uint8Array(rowStarts.length);
  for (const triple of neighbours.keys()) wanted[triple] = 1;
  const listBlocks = (row: number): void => {
    for (let block = rowStarts[row]; block < rowStarts[row + 1]; block++) {
      const column = columns[block];
      if (wanted[row]) neighbours.get(row)?.push({ block, other: column, upper: true });
      if (wanted[column] && column !== row) neighbours.get(column)?.push({ block, other: row, upper: false });
    }
  };
  for (let row = 0; row + 1 < rowStarts.length; row++) listBlocks(row);
  return collectRows(dofs.length, size, (row, sum) => {
    const i = dofs[row] % 3;
    for (const { block, other, upper } of neighbours.get(Math.floor(dofs[row] / 3)) ?? []) {
      for (let j = 0; j < 3; j++) {
        const value = upper ? blockEntry(matrix, block, i, j) : blockEntry(matrix, block, j, i);
        if (value !== 0) sum.addRow(expansion, 3 * other + j, dofEquations[3 * other + j] < 0 ? value / 2 : value);
      }
    }
  });
}

/** Writes the nonzero entries of a DOF's row that lie on equations, from the diagonal on, and returns their number. */
function copyRow(
  { pattern, blocks, blockRows, scalars }: BlockMatrix,
  dofEquations: Int32Array,
  dof: number,
  target: SparseRows,
  start: number,
): number {
  const { rowStarts, columns } = pattern;
  const { columns: targetColumns, values } = target;
  const i = dof % 3;
  const row = (dof - i) / 3;
  const diagonal = dofEquations[dof];
  // A row of scalars alone has only the entries with j = i.
  const hasBlocks = blockRows[row] === 1;
  const firstJ = hasBlocks ? 0 : i;
  const endJ = hasBlocks ? 3 : i + 1;
  let next = start;
  for (let block = rowStarts[row], end = rowStarts[row + 1]; block < end; block++) {
    const first = 3 * columns[block];
    const scalar = scalars[block];
    for (let j = firstJ, k = 9 * block + 3 * i; j < endJ; j++, k++) {
      const value = (hasBlocks ? blocks[k] : 0) + (j === i ? scalar : 0);
      const equation = dofEquations[first + j];
      if (value === 0 || equation < diagonal) continue;
      targetColumns[next] = equation;
      values[next++] = value;
    }
  }
  return next - start;
}

/** The upper triangle of Tdᵀ W + Wᵀ Td: what the dependent DOFs add to the equations. */
function dependentPart(matrix: BlockMatrix, numbering: Numbering): SparseRows {
  const { size, dofEquations, expansion } = numbering;
  const dofs: number[] = [];
  for (let dof = 0; dof < dofEquations.length; dof++) {
    if (dofEquations[dof] < 0 && expansion.rowStarts[dof] < expansion.rowStarts[dof + 1]) dofs.push(dof);
  }
  const motion = collectRows(dofs.length, size, (row, sum) => sum.addRow(expansion, dofs[row], 1));
  const coupling = dependentCoupling(matrix, numbering, dofs);
  const [byMotion, byCoupling] = [transposeRows(motion, size), transposeRows(coupling, size)];
  const addProduct = (sum: RowSum, row: number, left: SparseRows, right: SparseRows): void => {
    for (let k = left.rowStarts[row]; k < left.rowStarts[row + 1]; k++)
      sum.addRow(right, left.columns[k], left.values[k], row);
  };
  return collectRows(size, size, (row, sum) => {
    addProduct(sum, row, byMotion, coupling);
    addProduct(sum, row, byCoupling, motion);
  });
}

/**
 * The matrix on the equations: Tᵀ K T, with T the expansion. Its arrays are views of ones that have room for every
 * entry of the blocks. That saves a pass to count, and pages that are never written take no memory.
 */
export function eliminate(matrix: BlockMatrix, numbering: Numbering): SymmetricMatrix {
  const { size, equationDofs, dofEquations } = numbering;
  const added = dependentPart(matrix, numbering);
  const rowStarts = new Int32Array(size + 1);
  const rows = emptyRows(rowStarts, matrix.blocks.length + added.values.length);
  const sum = new RowSum(size);
  for (let row = 0; row < size; row++) {
    const start = rowStarts[row];
    rowStarts[row + 1] = start + copyRow(matrix, dofEquations, equationDofs[row], rows, start);
    if (added.rowStarts[row] === added.rowStarts[row + 1]) continue;
    sum.addRow(rows, row, 1);
    sum.addRow(added, row, 1);
    rowStarts[row + 1] = start + sum.flush(rows, start);
  }
  const count = rowStarts[size];
  return { size, rowStarts, columns: rows.columns.subarray(0, count), values: rows.values.subarray(0, count) };
}
