/** The product of x with as many entries of `values`, from `at`. */
export function dotAt(values: Float64Array, at: number, x: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += values[at + i] * x[i];
  return sum;
}

/** out += factor times as many entries of `values`, from `at`. */
export function addAt(out: Float64Array, values: Float64Array, at: number, factor: number): void {
  for (let i = 0; i < out.length; i++) out[i] += factor * values[at + i];
}

/** A larger array, with the values of a smaller one at its start. */
export function filledFrom<Values extends Int32Array | Float64Array>(
  larger: Values,
  values: ArrayLike<number>,
): Values {
  larger.set(values);
  return larger;
}
