// Tᵀ K T, where the expansion T gives every DOF from the equations. Most rows are merely copied: those of equations that
// no dependent DOF follows or neighbours. The others are a row of Tᵀ K, then that times T.

import { Reals } from '../../../linalg/kernels/assembly/arrays';
import { Sparse } from '../../../linalg/kernels/assembly/sparse';
import {
  accumulate,
  filled,
  Integers,
  integers,
  reals,
  record,
  sortIntegers,
} from '../../../linalg/kernels/assembly/stack';
import { Blocks } from './blocks';

/** As in numbering.ts. */
@unmanaged
class Numbering {
  size: i32;
  equationDofs: Integers;
  dofEquations: Integers;
  expansion: Sparse;
}

/** The sum of some sparse rows. */
@unmanaged
class RowSum {
  count: i32;
  columns: Integers;
  present: Integers;
  sums: Reals;

  static ofWidth(width: i32): RowSum {
    const sum = record<RowSum>();
    sum.count = 0;
    sum.columns = integers(width);
    sum.present = filled(width, 0);
    sum.sums = reals(width);
    return sum;
  }

  add(column: i32, value: f64): void {
    if (this.present[column]) {
      this.sums[column] += value;
      return;
    }
    this.present[column] = 1;
    this.columns[this.count++] = column;
    this.sums[column] = value;
  }

  /** Gives the number of `columns` that it had. Their sums last until the next `add`. */
  close(): i32 {
    const count = this.count;
    for (let k = 0; k < count; k++) this.present[this.columns[k]] = 0;
    this.count = 0;
    return count;
  }
}

@unmanaged
class Elimination {
  matrix: Blocks;
  numbering: Numbering;
  /** The dependent DOFs that follow each equation. */
  followers: Sparse;
  /** For each triple, the earlier ones that it is joined to, where one of the two has a DOF that follows. */
  earlier: Sparse;
  /** 1 for a triple that has such a DOF, or is joined to one that has. */
  isNear: Integers;
  onDofs: RowSum;
  onEquations: RowSum;
}

/** Marks in `isTied` the triples that have a follower. */
function listFollowers(numbering: Numbering, dofCount: i32, isTied: Integers): Sparse {
  const expansion = numbering.expansion;
  const followers = record<Sparse>();
  followers.starts = filled(numbering.size + 1, 0);
  followers.columns = integers(expansion.starts[dofCount]);
  followers.values = reals(expansion.starts[dofCount]);
  for (let pass = 0, next = followers.starts.from(1); pass < 2; pass++) {
    if (pass) next = accumulate(followers.starts, numbering.size);
    for (let dof = 0; dof < dofCount; dof++) {
      if (numbering.dofEquations[dof] >= 0) continue;
      for (let k = expansion.starts[dof]; k < expansion.starts[dof + 1]; k++) {
        const at = next.advance(expansion.columns[k]);
        isTied[dof / 3] = 1;
        if (!pass) continue;
        followers.columns[at] = dof;
        followers.values[at] = expansion.values[k];
      }
    }
  }
  return followers;
}

function listEarlier(matrix: Blocks, isTied: Integers, isNear: Integers): Sparse {
  const earlier = record<Sparse>();
  earlier.starts = filled(matrix.rowCount + 1, 0);
  earlier.columns = integers(matrix.starts[matrix.rowCount]);
  for (let pass = 0, next = earlier.starts.from(1); pass < 2; pass++) {
    if (pass) next = accumulate(earlier.starts, matrix.rowCount);
    for (let row = 0; row < matrix.rowCount; row++) {
      if (pass && !isNear[row]) continue;
      for (let block = matrix.starts[row], end = matrix.starts[row + 1]; block < end; block++) {
        const column = matrix.columns[block];
        if (!(isTied[row] | isTied[column])) continue;
        isNear[row] = 1;
        isNear[column] = 1;
        if (column === row) continue;
        const at = next.advance(column);
        if (pass) earlier.columns[at] = row;
      }
    }
  }
  return earlier;
}

/** Leaves out entries to the left that can only reach the lower triangle. */
function addRowOfDof(work: Elimination, dof: i32, factor: f64): void {
  const matrix = work.matrix;
  const row = dof / 3;
  const i = dof - 3 * row;
  for (let block = matrix.starts[row]; block < matrix.starts[row + 1]; block++)
    for (let j = 0; j < 3; j++) work.onDofs.add(3 * matrix.columns[block] + j, factor * matrix.entry(row, block, i, j));
  for (let k = work.earlier.starts[row]; k < work.earlier.starts[row + 1]; k++) {
    const other = work.earlier.columns[k];
    const block = matrix.find(other, row);
    for (let j = 0; j < 3; j++) work.onDofs.add(3 * other + j, factor * matrix.entry(other, block, j, i));
  }
}

/** Leaves an equation's row, from the diagonal on, in `onEquations`, and gives its length. */
function sumRow(work: Elimination, equation: i32): i32 {
  const followers = work.followers;
  const expansion = work.numbering.expansion;
  addRowOfDof(work, work.numbering.equationDofs[equation], 1);
  for (let k = followers.starts[equation]; k < followers.starts[equation + 1]; k++)
    addRowOfDof(work, followers.columns[k], followers.values[k]);
  for (let at = 0, count = work.onDofs.close(); at < count; at++) {
    const dof = work.onDofs.columns[at];
    const factor = work.onDofs.sums[dof];
    if (factor === 0) continue;
    for (let k = expansion.starts[dof], end = expansion.starts[dof + 1]; k < end; k++)
      if (expansion.columns[k] >= equation) work.onEquations.add(expansion.columns[k], factor * expansion.values[k]);
  }
  return work.onEquations.close();
}

/** Writes the nonzero entries of an equation's row, and gives their end. */
function writeSum(work: Elimination, equation: i32, to: Sparse, start: i32): i32 {
  const count = sumRow(work, equation);
  const sum = work.onEquations;
  sortIntegers(sum.columns, count);
  let end = start;
  for (let k = 0; k < count; k++) {
    to.columns[end] = sum.columns[k];
    to.values[end] = sum.sums[sum.columns[k]];
    end += i32(to.values[end] !== 0);
  }
  return end;
}

function writeCopy(work: Elimination, equation: i32, to: Sparse, start: i32): i32 {
  const matrix = work.matrix;
  const columns = to.columns;
  const values = to.values;
  const row = work.numbering.equationDofs[equation] / 3;
  const i = work.numbering.equationDofs[equation] - 3 * row;
  const inUse = matrix.inUse[row];
  let end = start;
  for (let block = matrix.starts[row], last = matrix.starts[row + 1]; block < last; block++) {
    const equations = work.numbering.dofEquations.from(3 * matrix.columns[block]);
    // A row of scalars alone has only the entries with j = i.
    for (let j = inUse ? 0 : i, endJ = inUse ? 3 : i + 1; j < endJ; j++) {
      const value = matrix.entry(row, block, i, j);
      columns[end] = equations[j];
      values[end] = value;
      end += i32(value !== 0) & i32(equations[j] >= equation);
    }
  }
  return end;
}

function isCopied(work: Elimination, equation: i32): bool {
  const starts = work.followers.starts;
  return !work.isNear[work.numbering.equationDofs[equation] / 3] && starts[equation] === starts[equation + 1];
}

/** The upper triangle, with its columns ascending. */
export function eliminate(matrix: Blocks, numbering: Numbering): Sparse {
  const work = record<Elimination>();
  const isTied = filled(matrix.rowCount, 0);
  work.matrix = matrix;
  work.numbering = numbering;
  work.isNear = filled(matrix.rowCount, 0);
  work.followers = listFollowers(numbering, 3 * matrix.rowCount, isTied);
  work.earlier = listEarlier(matrix, isTied, work.isNear);
  work.onDofs = RowSum.ofWidth(3 * matrix.rowCount);
  work.onEquations = RowSum.ofWidth(numbering.size);
  let room = 9 * i64(matrix.starts[matrix.rowCount]) + 1;
  for (let equation = 0; equation < numbering.size; equation++)
    if (!isCopied(work, equation)) room += sumRow(work, equation);
  const rows = record<Sparse>();
  rows.starts = filled(numbering.size + 1, 0);
  rows.values = reals(i32(min(room, i64(i32.MAX_VALUE))));
  rows.columns = integers(i32(room));
  for (let equation = 0, end = 0; equation < numbering.size; equation++) {
    end = isCopied(work, equation) ? writeCopy(work, equation, rows, end) : writeSum(work, equation, rows, end);
    rows.starts[equation + 1] = end;
  }
  return rows;
}
