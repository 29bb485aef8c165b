import { useApi } from '../../../main/api/client';
import { InputError } from '../../../solver/base/errors';
import { compileFunction, type FunctionContext } from '../../../solver/control/functions';
import { createLaw, type Law } from '../../../solver/control/law';
import { findColumn, unbrokenValues } from '../../../solver/formats/table';
import type { Laws } from '../../../solver/mechanism/forces/characteristic';
import { resolveDimension, type Dimension } from '../../../solver/model/dimensions';
import type { FunctionDefinition } from '../../../solver/model/functions';
import type { DamperLaw, Friction, SpringLaw, Stops } from '../../../solver/model/laws';
import type { Project } from '../../../solver/model/project';
import { unitLabel } from '../../../solver/model/units';
import { knownParameters } from '../../project/bindings';
import { useProject } from '../../project/project-store';
import { typical } from '../defaults';
import * as curves from './law-curves';

export type Subject =
  | { type: 'function'; value: FunctionDefinition }
  | { type: 'spring'; value: SpringLaw }
  | { type: 'damper'; value: DamperLaw }
  | { type: 'stops'; value: Stops }
  | { type: 'friction'; value: Friction };

export interface Preview {
  x: number[];
  y: number[];
  xLabel: string;
  yLabel: string;
}

async function contextOf(project: Project, definition: FunctionDefinition): Promise<FunctionContext> {
  const table =
    definition.kind === 'table'
      ? await useApi().call('readTable', { document: useProject().document, path: definition.path })
      : undefined;
  return { parameters: knownParameters(project), table };
}

async function lawsOf(project: Project, definitions: FunctionDefinition[]): Promise<Laws> {
  const laws = new Map<string, Law>();
  for (const definition of definitions)
    laws.set(definition.id, createLaw(definition, await contextOf(project, definition)));
  return {
    law(id) {
      const law = laws.get(id);
      if (!law) throw new InputError(`There is no function "${id}". Choose another.`);
      return law;
    },
  };
}

/** The function as a curve, and the range of its table if it has one. */
async function compiled(
  project: Project,
  definition: FunctionDefinition,
): Promise<{ law: curves.Law; abscissae?: number[] }> {
  const isTable = definition.kind === 'table';
  const context = await contextOf(project, definition);
  const [curve, { table }] = [compileFunction(definition, context), context];
  const column = table && isTable ? unbrokenValues(table, findColumn(table, definition.argumentColumn)) : undefined;
  const abscissae = column
    ? Array.from(column)
    : 'points' in definition
      ? definition.points.map(([x]) => x)
      : undefined;
  return { law: (x) => curve.value(x), abscissae };
}

async function functionPreview(project: Project, definition: FunctionDefinition): Promise<Preview | undefined> {
  if ((definition.arguments?.length ?? 0) > 1) return undefined;
  const { law, abscissae } = await compiled(project, definition);
  const { startTime, endTime } = project.analysis;
  const isOfTime = (definition.arguments?.[0] ?? 'time') === 'time';
  const usual: curves.Range = isOfTime && endTime > startTime ? [startTime, endTime] : [-1, 1];
  const isTabled = definition.kind === 'table' && abscissae && abscissae.length > 1;
  const range: curves.Range = isTabled
    ? [abscissae[0], abscissae[abscissae.length - 1]]
    : curves.rangeOf(definition, usual);
  return { ...curves.sampled(law, range, abscissae), xLabel: 'Argument', yLabel: 'Value' };
}

/** The curve of a function, or of the force law of a DOF. Undefined where there is nothing to draw. */
export async function previewOf(project: Project, subject: Subject, isRotation: boolean): Promise<Preview | undefined> {
  if (subject.type === 'function') return functionPreview(project, subject.value);
  const used = project.functions.filter(({ id }) =>
    Object.entries(subject.value).some(([key, value]) => key.endsWith('Function') && value === id),
  );
  const laws = await lawsOf(project, used);

  const label = (name: string, dimension: Dimension): string =>
    `${name} (${unitLabel(resolveDimension(dimension, isRotation), project.units)})`;
  const around = (reach: number): curves.Range => {
    const half = reach || (isRotation ? 1 : typical(0.1, 'length', project.units));
    return curves.rangeOf(used.at(0), [-half, half]);
  };
  const yLabel = label(isRotation ? 'Moment' : 'Force', 'dofForce');
  switch (subject.type) {
    case 'spring': {
      const points = curves.sampled(curves.springCurve(subject.value, laws), around(curves.springReach(subject.value)));
      return { ...points, xLabel: label('Deflection', 'dofPosition'), yLabel };
    }
    case 'damper':
      return {
        ...curves.sampled(curves.damperCurve(subject.value, laws), around(0)),
        xLabel: label('Velocity', 'dofVelocity'),
        yLabel,
      };
    case 'stops': {
      const { lower = 0, upper = 0 } = subject.value;
      const points = curves.sampled(
        curves.stopsCurve(subject.value),
        around(1.3 * Math.max(Math.abs(lower), Math.abs(upper))),
      );
      return { ...points, xLabel: label('Position', 'dofPosition'), yLabel };
    }
    case 'friction': {
      const points = curves.sampled(
        curves.frictionCurve(subject.value),
        around(4 * (subject.value.stribeck?.speed ?? 0)),
      );
      return { ...points, xLabel: label('Velocity', 'dofVelocity'), yLabel: 'Friction coefficient' };
    }
  }
}
