import { InputError } from '../../solver/base/errors';
import { siFactor, type FixedDimension, type Units } from '../../solver/model/dimensions';
import type { Quantity } from '../../solver/model/fields';
import type { Curve } from '../../solver/model/graphs';
import type { Project } from '../../solver/model/project';
import { unitLabel } from '../../solver/model/units';
import { applyTools, isSpectrum, toolInputs } from '../../solver/post/curves';
import type { History } from '../results/histories';
import type { ChartSeries } from './chart/series';
import { dimensionName, dimensionOf, withUnit } from '../../solver/model/quantity-labels';

/** A run, as far as a graph needs it. */
export interface CurveSource {
  project: Project;
  history(quantity: Quantity): History;
}

export interface CurveData extends Pick<ChartSeries, 'x' | 'y' | 'times'> {
  /** In a frequency sweep, in degrees. */
  phases?: Float64Array;
  failure?: string;
}

/** A scale other than ±1 changes the unit in a way that only the user knows. */
export function curveDimension(project: Project, { y, scale = 1 }: Curve): FixedDimension {
  return Math.abs(scale) === 1 ? dimensionOf(project, y) : 'none';
}

export function axisLabel(dimension: FixedDimension, units: Units): string {
  return withUnit(dimensionName(dimension), unitLabel(dimension, units));
}

function mapped(values: Float64Array, scale: number, offset: number): Float64Array {
  return scale === 1 && offset === 0 ? values : values.map((value) => scale * value + offset);
}

/** The points of a curve as far as they have arrived, in `units` whatever the units of the run. */
export function curveData(curve: Curve, { project, history }: CurveSource, units: Units): CurveData {
  const [instants, y, x] = [history({ quantity: 'time' }), history(curve.y), curve.x && history(curve.x)];
  const read = [instants, y, ...(x ? [x] : []), ...toolInputs(curve).map(history)];
  const count = Math.min(...read.map(({ values }) => values.length));
  const converted = ({ values }: History, quantity: Quantity): Float64Array => {
    const dimension = dimensionOf(project, quantity);
    return mapped(values.subarray(0, count), siFactor(dimension, project.units) / siFactor(dimension, units), 0);
  };
  const times = instants.values.subarray(0, count);
  const along = x && curve.x ? { x: converted(x, curve.x), times } : { x: times };
  const common = { ...along, failure: read.find(({ failure }) => failure)?.failure };
  const { scale = 1, offset = 0, fromZero } = curve;
  const values = converted(y, curve.y);
  if (y.phases) {
    if (curve.tools?.length)
      return { x: [], y: [], failure: 'Curve tools do not apply to a frequency sweep. Remove them to see this curve.' };
    const turn = scale < 0 ? Math.PI : 0;
    const degrees = (phase: number): number =>
      (180 / Math.PI) * Math.atan2(Math.sin(phase + turn), Math.cos(phase + turn));
    return { ...common, y: mapped(values, Math.abs(scale), 0), phases: y.phases.subarray(0, count).map(degrees) };
  }
  const first = fromZero ? (values.find(Number.isFinite) ?? 0) : 0;
  const plain = { x: times, y: mapped(mapped(values, 1, -first), scale, offset) };
  try {
    const result = applyTools(curve, plain, (quantity) => converted(history(quantity), quantity));
    return { ...common, ...(isSpectrum(curve) ? result : { y: result.y }) };
  } catch (error) {
    if (error instanceof InputError) return { x: [], y: [], failure: error.message };
    throw error;
  }
}
