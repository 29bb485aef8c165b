import { Reals } from './arrays';
import { accumulate, Integers } from './stack';

/** A sparse matrix by rows. */
@unmanaged
export class Sparse {
  starts: Integers;
  columns: Integers;
  values: Reals;
}

/** Counts the entries of each row of `to`, or, given where the `next` of each goes, writes them. */
function distribute(
  from: Sparse,
  size: i32,
  positionOf: Integers,
  both: bool,
  to: Sparse,
  next: Integers,
  write: bool,
): void {
  const columns = from.columns;
  const values = from.values;
  for (let row = 0; row < size; row++) {
    const i = positionOf[row];
    for (let e = from.starts[row], end = from.starts[row + 1]; e < end; e++) {
      const value = values[e];
      if (value === 0) continue;
      const j = positionOf[columns[e]];
      const low = min(i, j);
      const high = max(i, j);
      const upper = next.advance(low);
      if (write) {
        to.columns[upper] = high;
        to.values[upper] = value;
      }
      if (!both || low === high) continue;
      const lower = next.advance(high);
      if (write) {
        to.columns[lower] = low;
        to.values[lower] = value;
      }
    }
  }
}

/** Renumbers the upper triangle of a symmetric matrix into one or both, without zeros. `to` has zero starts. */
export function renumber(from: Sparse, size: i32, positionOf: Integers, both: bool, to: Sparse): void {
  distribute(from, size, positionOf, both, to, to.starts.from(1), false);
  distribute(from, size, positionOf, both, to, accumulate(to.starts, size), true);
}
