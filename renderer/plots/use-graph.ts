import { computed, type ComputedRef } from 'vue';
import type { Curve, Graph } from '../../solver/model/graphs';
import { unitLabel } from '../../solver/model/units';
import { isSpectrum, unitAfterTools } from '../../solver/post/curves';
import { findObject } from '../project/objects';
import { useProject } from '../project/project-store';
import { plannedSpan, resultAxis } from '../results/axis';
import { useResults } from '../results/results-store';
import type { Run } from '../results/run';
import { useTheme } from '../theme/theme-store';
import type { ChartSeries, Range } from './chart/series';
import { legible, seriesColour } from './colours';
import { axisLabel, curveData, curveDimension, type CurveData } from './graph-series';
import { dimensionOf, quantityName, withUnit } from '../../solver/model/quantity-labels';
import { useOverlays } from './overlays-store';
import { removeCurve } from './plot-quantity';

/** A series with what the legend says of it. */
export interface GraphLine extends ChartSeries, CurveData {
  key: string;
  colour: string;
  axis: string;
  unit: string;
  remove?: () => void;
}

export interface GraphView {
  lines: GraphLine[];
  xLabel: string;
  /** Fixed while there are no results or they are growing, so that the axis stays still. */
  xRange?: Range;
  logX: boolean;
  isSweep: boolean;
}

/** The curves of a graph in the current run, then in the run compared with, then the measured data. */
export function useGraph(graph: () => Graph): ComputedRef<GraphView> {
  const [store, results, measured, theme] = [useProject(), useResults(), useOverlays(), useTheme()];
  const ranProject = computed(() => results.current?.stored?.project ?? store.project);

  function dataOf(curve: Curve, run: Run | undefined): CurveData {
    if (!run?.stored) return { x: [], y: [] };
    const { project } = run.stored;
    if (resultAxis(project).label !== resultAxis(ranProject.value).label) {
      return { x: [], y: [], failure: `${run.name} is another kind of analysis.` };
    }
    return curveData(
      curve,
      { project, history: (quantity) => run.history(quantity, store.project) },
      store.project.units,
    );
  }

  function axisOf(curve: Curve): Pick<GraphLine, 'axis' | 'unit'> {
    const { units } = store.project;
    const dimension = curveDimension(store.project, curve);
    const unit = Math.abs(curve.scale ?? 1) === 1 ? unitAfterTools(unitLabel(dimension, units), curve) : '';
    const isPlain = unit === unitLabel(dimension, units);
    return { axis: isPlain ? axisLabel(dimension, units) : withUnit('Value', unit), unit };
  }

  function curveLines(curve: Curve, index: number): GraphLine[] {
    const { current, compared } = results;
    const colour = curve.colour ? legible(curve.colour, theme.dark) : seriesColour(index, theme);
    const look = { colour, ...axisOf(curve) };
    const remove = (): void => removeCurve(graph().id, curve);
    const own = { ...look, ...dataOf(curve, current), key: curve.id, label: curve.name, remove };
    if (!compared) return [own];
    return [
      own,
      { ...look, ...dataOf(curve, compared), key: `${curve.id} compared`, label: compared.name, dashed: true },
    ];
  }

  function measuredLines(): GraphLine[] {
    const { id, curves, overlays = [] } = graph();
    return overlays.map((overlay, index) => {
      const curve = curves.find((each) => each.id === overlay.curve) ?? curves.at(0);
      return {
        ...measured.dataOf(overlay),
        ...(curve ? axisOf(curve) : { axis: axisLabel('none', store.project.units), unit: '' }),
        key: `measured ${index}`,
        label: overlay.name,
        colour: seriesColour(curves.length + index, theme),
        remove: () =>
          store.edit(`Remove ${overlay.name}`, (draft) => findObject(draft, 'graphs', id).overlays?.splice(index, 1)),
      };
    });
  }

  function xLabelOf({ x, tools }: Partial<Curve>): string {
    if (isSpectrum({ tools })) return withUnit('Frequency', 'Hz');
    const { project } = store;
    const { label, unit } = resultAxis(ranProject.value);
    return x
      ? withUnit(quantityName(project, x), unitLabel(dimensionOf(project, x), project.units))
      : withUnit(label, unit);
  }

  return computed(() => {
    const { curves } = graph();
    const { analysis } = ranProject.value;
    const isAgainstTime = curves.every((curve) => !curve.x && !isSpectrum(curve));
    const isSweep = analysis.kind === 'frequencySweep';
    const overlaid = measuredLines();
    const isGrowing = results.current ? results.current.summary.state === 'running' : overlaid.length === 0;
    const span = isAgainstTime && isGrowing ? plannedSpan(ranProject.value) : undefined;
    return {
      lines: [...curves.flatMap(curveLines), ...overlaid],
      xLabel: [...new Set((curves.length > 0 ? curves : [{}]).map(xLabelOf))].join('; '),
      xRange: span && span[0] < span[1] ? span : undefined,
      logX: isSweep && isAgainstTime && analysis.frequency?.spacing === 'logarithmic',
      isSweep,
    };
  });
}
