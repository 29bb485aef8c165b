import { groupSize, strainingMotion, type NodeGroup } from '../fe/nonlinear/node-group';

/**
 * Stress is linear in the terms of a part's deformation: its reduced coordinates, followed by the products of the
 * listed pairs of them. A linear part has no such pairs.
 */
export interface Terms {
  coordinateCount: number;
  /** Two coordinates for each product. */
  products: Int32Array;
  /** A full nonlinear part has only these terms: the motion that strains each group in turn. */
  groups?: NodeGroup[];
}

export function termsOfGroups(groups: NodeGroup[]): Terms {
  return { coordinateCount: 0, products: new Int32Array(0), groups };
}

export function termCount({ coordinateCount, products, groups = [] }: Terms): number {
  return groups.reduce((sum, group) => sum + groupSize(group), coordinateCount + products.length / 2);
}

export function termValues(
  terms: Terms,
  coordinates: ArrayLike<number>,
  out: Float64Array = new Float64Array(termCount(terms)),
): Float64Array {
  const { coordinateCount, products, groups } = terms;
  let at = 0;
  for (; at < coordinateCount; at++) out[at] = coordinates[at];
  for (let k = 0; k < products.length; k += 2) out[at++] = coordinates[products[k]] * coordinates[products[k + 1]];
  for (let k = 0; groups && k < groups.length; at += groupSize(groups[k++]))
    out.set(strainingMotion(groups[k], coordinates), at);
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
