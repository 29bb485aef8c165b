import { dotAt } from '../../linalg/arrays';

/** A constant matrix that is multiplied often. It skips its zeros if it has enough of them, as a beam's matrices do. */
export class Operator {
  private readonly rowStarts?: Int32Array;
  private readonly columns = new Int32Array(0);
  private readonly values: Float64Array;

  /** `dense` is row-major. */
  constructor(
    readonly dense: Float64Array,
    private readonly width: number,
  ) {
    this.values = dense;
    const filled: number[] = [];
    dense.forEach((value, at) => value !== 0 && filled.push(at));
    if (filled.length > dense.length / 2) return;
    this.values = Float64Array.from(filled, (at) => dense[at]);
    this.columns = Int32Array.from(filled, (at) => at % width);
    const starts = (this.rowStarts = new Int32Array(dense.length / width + 1));
    for (const at of filled) starts[Math.floor(at / width) + 1]++;
    for (let row = 1; row < starts.length; row++) starts[row] += starts[row - 1];
  }

  /** out = matrix · x. */
  multiply(out: Float64Array, x: Float64Array): Float64Array {
    const { rowStarts, columns, values, width } = this;
    if (rowStarts) {
      for (let row = 0, at = 0; row < out.length; row++) {
        let sum = 0;
        for (const end = rowStarts[row + 1]; at < end; at++) sum += values[at] * x[columns[at]];
        out[row] = sum;
      }
      return out;
    }
    // Three rows at a time share the loads of x, and their sums do not wait for each other.
    let row = 0;
    for (; row + 3 <= out.length; row += 3) {
      let first = 0,
        second = 0,
        third = 0;
      for (let j = 0, at = row * width; j < width; j++, at++) {
        const value = x[j];
        first += values[at] * value;
        second += values[at + width] * value;
        third += values[at + 2 * width] * value;
      }
      out[row] = first;
      out[row + 1] = second;
      out[row + 2] = third;
    }
    for (; row < out.length; row++) out[row] = dotAt(values, row * width, x);
    return out;
  }
}
