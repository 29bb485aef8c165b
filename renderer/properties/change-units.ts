import { resolveDimension, siFactor, type Dimension, type Units } from '../../solver/model/dimensions';
import type { Project } from '../../solver/model/project';
import { valueAt, walkProject } from '../../solver/model/references';
import { locateInDraft } from '../project/objects';
import { setAt } from '../project/paths';

/** Functions, blocks, expressions and convergence tolerances hold numbers whose dimension only their author knows. */
export function canConvertUnits({
  functions,
  blocks,
  sensors,
  parameters,
  studies,
  graphs,
  analysis,
}: Project): boolean {
  const isReworked = graphs.some(
    ({ curves, overlays }) => overlays?.length || curves.some(({ offset, scale, tools }) => offset || scale || tools),
  );
  return (
    !isReworked &&
    !analysis.newton.criteria &&
    [functions, blocks, sensors, parameters, studies].every((list) => list.length === 0)
  );
}

function converted(value: unknown, factor: number): unknown {
  const times = (number: number): number => Number((number * factor).toPrecision(14));
  if (typeof value === 'number') return times(value);
  if (Array.isArray(value)) return value.map(times);
  const { source, scale = 1, offset } = value as { source: string; scale?: number; offset?: number };
  return { source, scale: times(scale), ...(offset !== undefined && { offset: times(offset) }) };
}

/** Makes the draft the same physical model as `project`, in other units. */
export function convertUnits(draft: Project, project: Project, units: Units): void {
  walkProject(project, ({ value, path, meta }, owner) => {
    const root = owner ? locateInDraft(draft, owner.object.id)?.object : draft;
    const isRotation = path[0] === 'dofs' ? String(path[1]).startsWith('r') : valueAt(root, ['kind']) === 'gear';
    // What a motion prescribes differs only in its power of time, which no system of units changes.
    const declared: Dimension | undefined = path.slice(-2).join() === 'motion,value' ? 'dofPosition' : meta.dimension;
    if (meta.widget === 'file')
      setAt(root, [...path.slice(0, -1), 'units'], valueAt(root, [...path.slice(0, -1), 'units']) ?? project.units);
    if (!declared) return;
    const dimension = resolveDimension(declared, isRotation);
    const factor = siFactor(dimension, project.units) / siFactor(dimension, units);
    if (factor !== 1) setAt(root, path, converted(value, factor));
  });
  draft.units = units;
}
