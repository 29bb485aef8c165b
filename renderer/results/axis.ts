import type { FixedDimension } from '../../solver/model/dimensions';
import type { Project } from '../../solver/model/project';

/** What the rows of a run are spread over. */
export function resultAxis({ analysis }: Project): { label: string; unit: string; dimension: FixedDimension } {
  if (analysis.kind === 'frequencySweep') return { label: 'Frequency', unit: 'Hz', dimension: 'frequency' };
  return analysis.kind === 'static'
    ? { label: 'Load factor', unit: '', dimension: 'none' }
    : { label: 'Time', unit: 's', dimension: 'time' };
}

/** Where the rows of a run will start and end. */
export function plannedSpan({ analysis }: Project): [number, number] | undefined {
  if (analysis.kind === 'frequencySweep') return analysis.frequency && [analysis.frequency.from, analysis.frequency.to];
  return analysis.kind === 'static' ? [0, 1] : [analysis.outputStart ?? analysis.startTime, analysis.endTime];
}

/** Names the eigenmodes found at a row of a run. */
export function modesTitle(project: Project, at: number): string {
  const { label, unit } = resultAxis(project);
  const value = Number(at.toPrecision(6));
  return `Eigenmodes at ${unit ? `${value} ${unit}` : `${label.toLowerCase()} ${value}`}`;
}
