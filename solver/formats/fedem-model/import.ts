import { InputError, type Problem } from '../../base/errors';
import { norm } from '../../base/vector';
import { checkProject } from '../../model/check';
import type { Collection } from '../../model/fields';
import {
  FORMAT_VERSION,
  PARSED_ONCE,
  indexObjects,
  projectSchema,
  type Project,
  type ProjectInput,
} from '../../model/project';
import { quantityFault } from '../../model/quantities-list';
import { baseName, type FileSource } from '../files';
import { withDoubts } from '../text';
import { checkAllowed } from './allowed';
import { gravityScale, isQuasiStatic, timeSettings } from './analysis';
import { convertBeam } from './beams';
import { Context } from './context';
import { CONTROL_KINDS, convertControlBlock } from './control';
import { convertGraphs } from './curves';
import { Database } from './database';
import { engineSource } from './engines';
import { checkEnvironment } from './environment';
import { convertDamper, convertLoad, convertSpring } from './forces';
import { withFrequencyResponse } from './frequency';
import { convertPointJoint, convertTransmission, POINT_JOINT_KINDS } from './joints';
import { solverOptions } from './options';
import { convertParts } from './parts';
import { convertRosette } from './rosettes';
import { convertTrackJoint, TRACK_JOINT_KINDS } from './track-joints';
import { convertTriads } from './triads';
import { modelUnits } from './units';
import type { Block } from './block';

/** A Fedem model as a project, with paths relative to the model's folder. One InputError lists all that is refused. */
export function importFedem(path: string, files: FileSource): { project: Project; notes: Problem[] } {
  return withDoubts((doubts) => {
    const context = new Context(new Database(path, files, doubts));
    return { project: convertModel(context), notes: [...doubts, ...context.notes] };
  });
}

function convertModel(context: Context): Project {
  checkEnvironment(context);
  checkAllowed(context, (kind) => kind.startsWith('FUNC_') || CONTROL_KINDS.includes(kind));
  findObserved(context);
  const header = convertPhysics(context);
  const physics = parsed(context, header, context.objects);
  const objects = indexObjects(physics);
  context.quantityFault = (quantity) => {
    const owner = quantity.object === undefined ? undefined : objects.get(quantity.object);
    return quantity.object && !owner ? 'no such object' : quantityFault(physics, quantity, owner);
  };
  convertGraphs(context);
  convertOutputs(context);
  const { functions = [], sensors = [], graphs = [] } = context.objects;
  const added = parsed(context, header, { functions, sensors, graphs });
  const project = { ...physics, functions: added.functions, sensors: added.sensors, graphs: added.graphs };
  return checked(context, project);
}

function findObserved({ model, observed }: Context): void {
  for (const reader of model.all('SENSOR', 'CURVE_SET')) {
    for (const field of ['MEASURED', 'X_AXIS_RESULT_OBJECT', 'Y_AXIS_RESULT_OBJECT']) {
      const [reference] = reader.references(field);
      const target = reference && model.find(reference, []);
      if (target) observed.add(target);
    }
  }
}

/** Returns the project without its lists of objects, which the context holds. */
function convertPhysics(context: Context): ProjectInput {
  const { mechanism, analysis, path } = context.model;
  const gravity = mechanism.tuple<Project['gravity']>('GRAVITY', [0, 0, -9.81]);
  const units = modelUnits(context, norm(gravity));
  const options = solverOptions(context, norm(gravity) > 0, !isQuasiStatic(analysis));
  const settings = context.attempt(() => timeSettings(context, options));
  const each = (kinds: string[], convert: (context: Context, block: Block) => void): void =>
    context.each(kinds, (block) => convert(context, block));
  convertTriads(context);
  convertParts(context, units);
  for (const rosette of context.model.all('STRAIN_ROSETTE'))
    context.dispensable(rosette, () => convertRosette(context, rosette));
  each(['BEAM'], convertBeam);
  each(POINT_JOINT_KINDS, convertPointJoint);
  each(TRACK_JOINT_KINDS, convertTrackJoint);
  each(['GEAR', 'RACK_PINION'], convertTransmission);
  each(['AXIAL_SPRING'], convertSpring);
  each(['AXIAL_DAMPER'], convertDamper);
  each(['LOAD'], convertLoad);
  each(CONTROL_KINDS, convertControlBlock);
  return {
    format: 'limber',
    version: FORMAT_VERSION,
    name: baseName(path).replace(/\.fmm$/i, ''),
    description: mechanism.description || undefined,
    units,
    gravity,
    gravityScale: gravityScale(context),
    positionTolerance: mechanism.number('POSITION_TOLERANCE', 1e-4) || undefined,
    analysis: settings && context.attempt(() => withFrequencyResponse(context, options, settings)),
  };
}

/** Like Fedem, Limber evaluates a function only if something uses it or it is marked as an output. */
function convertOutputs(context: Context): void {
  const unused = context.model.all('ENGINE').filter((engine) => {
    if (!engine.flag('OUTPUT_SENSOR')) return true;
    context.dispensable(engine, () => engineSource(context, engine));
    return false;
  });
  for (const engine of unused) {
    if (!context.origins.has(engine.id)) context.tell('note', engine, 'is left out: nothing in the project uses it.');
  }
}

/** Faults that the project's schema finds are reported at the object in the model that caused them. */
function parsed(context: Context, header: ProjectInput, objects: Context['objects']): Project {
  const { origins, model } = context;
  if (context.errors.length > 0) throw new InputError(context.errors);
  // JSON drops the absent fields, as a saved project does.
  const { data, error } = projectSchema.safeParse(JSON.parse(JSON.stringify({ ...header, ...objects })), PARSED_ONCE);
  if (data) return data;
  for (const { path, message } of error.issues) {
    const origin = origins.get(objects[path[0] as Collection]?.[Number(path[1])]?.id ?? '');
    const field = path.slice(origin ? 2 : 0).join('.');
    const settings = path[0] === 'analysis' ? model.analysis : model.mechanism;
    context.tell('error', origin ?? settings, `has an impossible ${field}. ${message}.`);
  }
  throw new InputError(context.errors);
}

function checked({ origins, model }: Context, project: Project): Project {
  const errors = checkProject(project).filter(({ severity }) => severity === 'error');
  if (errors.length === 0) return project;
  throw new InputError(
    errors.map((error) => ({ ...error, ...(origins.get(error.object ?? '') ?? model.analysis).location() })),
  );
}
