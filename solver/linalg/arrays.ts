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
