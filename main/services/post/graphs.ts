import { InputError } from '../../../solver/base/errors';
import type { Quantity } from '../../../solver/model/fields';
import type { Curve } from '../../../solver/model/graphs';
import { dimensionName, dimensionOf, quantityName, withUnit } from '../../../solver/model/quantity-labels';
import { unitLabel } from '../../../solver/model/units';
import { scaledPhase, curveSeries, isSpectrum, unitAfterTools } from '../../../solver/post/curves';
import type { Chart, ChartLine } from '../report/charts';
import type { FinishedRun } from './finished-run';

export interface PlottedCurve extends ChartLine {
  xLabel: string;
  yLabel: string;
  unit: string;
  /** The run's own axis, or the frequencies of a spectrum. */
  along: Float64Array;
  /** In a frequency sweep, in radians. */
  phases?: Float64Array;
}

export const AXIS_LABELS = { time: 'Time (s)', loadFactor: 'Load factor', frequency: 'Frequency (Hz)' };

/** A constant does not vibrate, so of a curve's settings only its scale counts. */
function sweptCurve(run: FinishedRun, { name, y, scale = 1, tools }: Curve): Pick<PlottedCurve, 'x' | 'y' | 'phases'> {
  // The graphs may be newer than the run, whose own check would have refused this.
  if (tools?.length)
    throw new InputError(`Curve '${name}' has tools, but the run is a frequency sweep. Remove them, or run in time.`);
  const phases = run.reader.quantities([y], 0, run.times.length).phases?.[0];
  return {
    x: run.times,
    y: run.read(y).map((amplitude) => Math.abs(scale) * amplitude),
    phases: phases?.map((phase) => scaledPhase(phase, scale)),
  };
}

export function plottedCurve(run: FinishedRun, curve: Curve): PlottedCurve {
  const { project, layout } = run;
  const unitOf = (quantity: Quantity): string => unitLabel(dimensionOf(project, quantity), project.units);
  const isSweep = layout.axis === 'frequency';
  const series = isSweep
    ? sweptCurve(run, curve)
    : curveSeries(curve, (quantity) => run.read(quantity), run.valueBeforeRestart(curve.y));
  // Any other scale changes the unit in a way that only the user knows.
  const isScaled = Math.abs(curve.scale ?? 1) !== 1;
  const unit = isScaled ? '' : unitAfterTools(unitOf(curve.y), curve);
  const isPlain = !isScaled && unit === unitOf(curve.y);
  const common = {
    ...series,
    along: series.x,
    name: curve.name,
    colour: curve.colour,
    unit,
    yLabel: withUnit(dimensionName(isPlain ? dimensionOf(project, curve.y) : 'none'), unit),
  };
  if (!curve.x) return { ...common, xLabel: AXIS_LABELS[isSpectrum(curve) ? 'frequency' : layout.axis] };
  return { ...common, x: run.read(curve.x), xLabel: withUnit(quantityName(project, curve.x), unitOf(curve.x)) };
}

/** A chart for each pair of axes. */
export function chartsOf(curves: PlottedCurve[]): Chart[] {
  const charts: Chart[] = [];
  for (const curve of curves) {
    const { xLabel, yLabel } = curve;
    const chart = charts.find((other) => other.xLabel === xLabel && other.yLabel === yLabel);
    if (chart) chart.lines.push(curve);
    else charts.push({ xLabel, yLabel, lines: [curve] });
  }
  return charts;
}
