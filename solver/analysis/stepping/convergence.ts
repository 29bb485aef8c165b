import { length } from '../../linalg/vector3';
import type { Criterion } from '../../model/analysis';
import type { Coordinates } from '../../mechanism/core/coordinates';
import type { TangentFactors } from '../../mechanism/core/element';
import type { System } from '../../mechanism/system';

/** The largest entry, free of units. */
export function scaledMaximum(vector: Float64Array, weights: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < vector.length; i++) {
    const size = Math.abs(vector[i]) * weights[i];
    if (size <= largest) continue;
    largest = size;
    if (Number.isNaN(size)) break;
  }
  return largest;
}

export function indexOfScaledMaximum(vector: Float64Array, weights: Float64Array): number {
  return vector.reduce(
    (best, value, i) => (Math.abs(value) * weights[i] > Math.abs(vector[best]) * weights[best] ? i : best),
    0,
  );
}

/** The error left in a step, as a share of what the step changes. */
export const RELATIVE_TOLERANCE = 1e-7;

/**
 * Limber's own test. Corrections that shrink by `rate` leave an error of rate / (1 − rate) times the last one. The rate
 * is taken as at least 1%, since a stiff body's corrections alternate between its soft and its stiff directions.
 */
export function hasConverged(
  correction: number,
  rate: number,
  tolerance: number,
  roundOff: number,
  iteration: number,
): boolean {
  const wanted = tolerance + roundOff;
  if (correction <= wanted) return true;
  if (iteration > 1 && rate < 0.5 && (correction * Math.max(rate, 0.01)) / (1 - rate) <= wanted) return true;
  const isRoundOff = correction <= 1e4 * roundOff || (iteration >= 6 && correction <= 1e3 * wanted);
  return iteration > 1 && rate >= 0.5 && isRoundOff;
}

/** Whether the residual is that share of the largest load on a support or a joint, or of the weight. */
export function isBalanced({ coordinates, links, size, weightMoment }: System, held: Uint8Array): boolean {
  const { residual, weights } = coordinates;
  let load = weightMoment;
  let left = 0;
  for (const { end } of links) load = Math.max(load, size * length(end.force), length(end.moment));
  for (let i = 0; i < residual.length; i++) {
    const value = Math.abs(residual[i]) / weights[i];
    if (held[i]) load = Math.max(load, value);
    else if (value > left) left = value;
  }
  return left <= RELATIVE_TOLERANCE * load;
}

/** Fedem Theory Guide, (7.36)-(7.42), over the coordinates that are not held. */
function normOf(
  { of, norm }: Criterion,
  coordinates: Coordinates,
  held: Uint8Array,
  correction: Float64Array,
  factors: TangentFactors,
): number {
  const { residual, weights, info } = coordinates;
  const multiple = of === 'velocity' ? factors.damping : of === 'acceleration' ? factors.mass : 1;
  let sum = 0,
    total = 0,
    largest = 0;
  for (let i = 0; i < held.length; i++) {
    if (held[i]) continue;
    const value = Math.abs(
      of === 'residual' ? residual[i] : correction[i] * (of === 'energy' ? residual[i] : multiple),
    );
    const weight = of === 'residual' ? 1 / weights[i] : weights[i];
    sum += of === 'energy' ? value : (weight * value) ** 2;
    total += of === 'energy' ? 1 : weight ** 2;
    if (of === 'energy' || info[i].type === norm) largest = Math.max(largest, value);
  }
  if (norm !== 'scaled' || total === 0) return largest;
  return of === 'energy' ? sum / total : Math.sqrt(sum / total);
}

export function meetsCriteria(
  criteria: readonly Criterion[],
  coordinates: Coordinates,
  held: Uint8Array,
  correction: Float64Array,
  factors: TangentFactors,
): boolean {
  let anyMet: boolean | undefined;
  for (const criterion of criteria) {
    const isMet = normOf(criterion, coordinates, held, correction, factors) <= criterion.tolerance;
    if (criterion.rule === 'any') anyMet ||= isMet;
    else if (!isMet) return false;
  }
  return anyMet ?? true;
}
