// A few long vectors outside a workspace.

import { findRange } from './pivoted';
import { matrixProduct, tabulate } from './small-matrix';

/** Row-major, with `count` values a row. */
export interface Columns {
  rows: number;
  count: number;
  values: Float64Array;
}

export function oneColumn(values: Float64Array): Columns {
  return { rows: values.length, count: 1, values };
}

/** Aᵀ B. */
export function innerProducts(a: Columns, b: Columns): Float64Array {
  const products = new Float64Array(a.count * b.count);
  for (let row = 0; row < a.rows; row++) {
    for (let i = 0; i < a.count; i++) {
      const factor = a.values[row * a.count + i];
      if (factor !== 0)
        for (let j = 0; j < b.count; j++) products[i * b.count + j] += factor * b.values[row * b.count + j];
    }
  }
  return products;
}

/** A · weights, the weights being row-major with `width` columns. */
export function combined({ rows, count, values }: Columns, weights: Float64Array, width: number): Columns {
  return { rows, count: width, values: matrixProduct(values, weights, rows, count, width) };
}

/**
 * A basis of their span that is orthonormal in the inner product with `images`, such as the mass matrix times them. A
 * column with no more than the share `least` of its square left is dropped.
 */
export function orthonormalColumns(columns: Columns, least: number, images = columns): Columns {
  const { count } = columns;
  const gram = innerProducts(columns, images);
  const { chosen, orthonormal } = findRange(gram, count, {
    scales: tabulate(count, 1, (k) => gram[k * count + k]),
    least,
  });
  return combined(columns, orthonormal, chosen.length);
}

/** What is left of the columns once orthogonal to an orthonormal basis. */
export function withoutSpan(columns: Columns, basis: Columns): Columns {
  const { values } = combined(basis, innerProducts(basis, columns), columns.count);
  return { ...columns, values: columns.values.map((value, at) => value - values[at]) };
}
