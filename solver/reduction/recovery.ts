/**
 * Stress is linear in the terms of a part's deformation: its reduced coordinates, followed by the products of the
 * listed pairs of them. A linear part has no such pairs.
 */
export interface Terms {
  coordinateCount: number;
  /** Two coordinates for each product. */
  products: Int32Array;
}

export function termCount({ coordinateCount, products }: Terms): number {
  return coordinateCount + products.length / 2;
}

export function termValues(
  { coordinateCount, products }: Terms,
  coordinates: ArrayLike<number>,
  out: Float64Array = new Float64Array(coordinateCount + products.length / 2),
): Float64Array {
  for (let k = 0; k < coordinateCount; k++) out[k] = coordinates[k];
  for (let k = 0; k < products.length; k += 2)
    out[coordinateCount + k / 2] = coordinates[products[k]] * coordinates[products[k + 1]];
  return out;
}

/** Some results as a linear map of the terms: one row each, row-major. */
export interface TermMap {
  terms: Terms;
  rows: Float32Array | Float64Array;
}

/** `values` are those of the terms. */
export function applyRows(rows: TermMap['rows'], values: Float64Array, out: Float64Array): Float64Array {
  const size = values.length;
  for (let row = 0, at = 0; row < out.length; row++) {
    let sum = 0;
    for (let k = 0; k < size; k++) sum += rows[at++] * values[k];
    out[row] = sum;
  }
  return out;
}
