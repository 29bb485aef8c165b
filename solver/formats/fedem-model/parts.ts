import type { Vector3 } from '../../base/geometry';
import type { FePart, GenericPart, Inertia } from '../../model/bodies';
import type { MeshSource } from '../../model/mesh-source';
import type { Units } from '../../model/dimensions';
import { baseName, joinPath } from '../files';
import { quoted } from '../numbers';
import type { Block } from './block';
import { colourOf } from './colours';
import type { Context } from './context';
import { isGround, type Database } from './database';
import { dampingOf, elasticSettings } from './elastic';
import { delayed, engineSource } from './engines';
import * as frames from './frames';
import { isSuppressed, partsOf } from './triads';
import { unitsBefore } from './units';
import { dot } from '../../base/vector';

type Own<Part> = Omit<Part, 'id' | 'name'>;

const MAX_MODES = 1000;

/** Where Fedem's own copy of the mesh may be, in the order in which Fedem looks. */
function savedMeshPaths(model: Database, part: Block): string[] {
  const name = part.string('BASE_FTL_FILE');
  const internal = `${baseName(model.path).replace(/\.[^.]*$/, '')}_RDB/link_DB`;
  const folders = [part.string('PART_REPOSITORY'), model.mechanism.string('MODEL_LINK_REPOSITORY'), internal];
  return name === '' ? [] : folders.filter(Boolean).map((folder) => joinPath(folder, name));
}

/** Fedem's copy is in the model's units already; the file it was made from may not be. */
function findMesh(context: Context, part: Block, units: Units): { mesh: MeshSource; isCopy: boolean } | undefined {
  const { model } = context;
  for (const path of savedMeshPaths(model, part)) {
    const file = model.findFile(path);
    if (file) return { mesh: { kind: 'file', path: context.projectPath(file.path) }, isCopy: true };
  }
  const name = part.string('ORIGINAL_FE_FILE');
  const copyName = part.string('BASE_FTL_FILE');
  // A model sent without its result folder often has the copy beside it.
  const loose = copyName === '' || copyName === baseName(name) ? undefined : model.findFile(copyName);
  if (loose) return { mesh: { kind: 'file', path: context.projectPath(loose.path) }, isCopy: true };
  const file = name === '' ? undefined : (model.findFile(name) ?? model.findFile(baseName(name)));
  if (!file) return undefined;
  const fileUnits = unitsBefore(part, 'ORIGINAL_FE_FILE_CONVERSION', units);
  return { mesh: { kind: 'file', path: context.projectPath(file.path), units: fileUnits }, isCopy: false };
}

function requireMesh(context: Context, part: Block, triads: Block[], units: Units): MeshSource {
  const found = findMesh(context, part, units);
  if (!found) {
    const tried = [...savedMeshPaths(context.model, part), part.string('ORIGINAL_FE_FILE')].filter(Boolean);
    const places = tried.map((path) => JSON.stringify(path.slice(-200))).join(' or ');
    part.fail(`has no mesh file${places ? ` at ${places}` : ''}. Copy the mesh there.`, 'BASE_FTL_FILE');
  }
  if (found.isCopy) return found.mesh;
  const spider = triads.find((triad) => triad.choice('CONNECTOR_TYPE', ['NONE', 'RIGID', 'AVERAGE_MOTION']) !== 'NONE');
  spider?.fail(
    `has a connector that is only in Fedem's copy of the mesh, ${quoted(part.string('BASE_FTL_FILE'))}. Copy it too.`,
  );
  context.tell(
    'note',
    part,
    "uses its original FE file, since Fedem's copy of the mesh is not there.",
    'ORIGINAL_FE_FILE',
  );
  return found.mesh;
}

function loadCasesOf(context: Context, part: Block): FePart['loadCases'] {
  const [factors, delays] = [part.numbers('LOAD_FACTORS'), part.numbers('LOAD_DELAYS')];
  const engines = part.references('LOAD_ENGINES');
  const cases = part.numbers('LOAD_CASES').map((id, index) => {
    const reference = engines.at(index);
    if (!reference) return { id, scale: factors[index] ?? 0 };
    const engine = context.model.resolve(part, 'LOAD_ENGINES', reference, ['ENGINE']);
    const delay = delays[index] ?? 0;
    const source = delay ? delayed(context, engine, delay, `${part.id}-case-${id}`) : engineSource(context, engine);
    return { id, scale: { source } };
  });
  const active = cases.filter(({ scale }) => scale !== 0);
  return active.length > 0 ? active : undefined;
}

function fePart(context: Context, part: Block, triads: Block[], units: Units): Own<FePart> {
  if (part.flag('IMPORTED_REDUCED_MATRICES')) {
    part.fail('was reduced by another program, and Limber needs the mesh.', 'IMPORTED_REDUCED_MATRICES');
  }
  const modes = Math.max(part.number('NUM_GEN_MODES', 12), 0);
  if (modes > MAX_MODES) part.fail(`has more than the limit of ${MAX_MODES} component modes.`, 'NUM_GEN_MODES');
  return {
    kind: 'fe',
    mesh: requireMesh(context, part, triads, units),
    attachments: triads.map((triad) => {
      const node = triad.number('FE_NODE_NO', -1);
      return { triad: triad.id, node: node > 0 ? node : undefined };
    }),
    reduction: { modes, massMatrix: part.flag('USE_CONSISTENT_MASS_MATRIX') ? 'consistent' : 'lumped' },
    ...elasticSettings(context.model, part, modes),
    loadCases: loadCasesOf(context, part),
  };
}

function referenceFrame(model: Database, part: Block, field: string): frames.Frame {
  const [reference] = part.references(field);
  if (isGround(reference)) return frames.groundFrame(model);
  return reference ? frames.globalFrame(model, model.resolve(part, field, reference)) : frames.GLOBAL;
}

/** In the part's axes. The position and the angles, in degrees, each have a reference object of their own. */
function centreFrame(model: Database, part: Block): frames.Frame {
  const field = 'CENTER_OF_GRAVITY';
  const words = part.words(field);
  if (words.length <= 2) return frames.GLOBAL;
  if (words.length !== 8 || words[0] !== 'CART_X_Y_Z' || words[4] !== 'EUL_Z_Y_X') {
    part.fail(
      'must give its centre of gravity in Cartesian coordinates and Euler angles. Change that in Fedem.',
      field,
    );
  }
  const numbers = (start: number): number[] => words.slice(start, start + 3).map((word) => part.parse(word, field));
  const axes = frames.eulerAxes(numbers(5).map((degrees) => (degrees * Math.PI) / 180) as Vector3);
  const saved = { axes, origin: numbers(1) as Vector3 };
  const own = frames.globalFrame(model, part);
  const [moved, turned] = ['POS', 'ROT'].map((name) => {
    const reference = referenceFrame(model, part, `${field}_${name}_REF`);
    const isOwn = JSON.stringify(reference) === JSON.stringify(own);
    return isOwn ? saved : frames.relativeFrame(own, frames.compose(reference, saved));
  });
  return { origin: moved.origin, axes: turned.axes };
}

/** R·I·Rᵀ, where the columns of R are the axes in which the inertia is given. */
function inertiaOf(part: Block, centre: frames.Frame, scale: number): Inertia {
  const [xx, yy, zz, xy, xz, yz] = part.tuple('MASS_INERTIA', [0, 0, 0, 0, 0, 0]).map((entry) => entry * scale);
  const tensor: frames.Frame = {
    ...centre,
    axes: [
      [xx, xy, xz],
      [xy, yy, yz],
      [xz, yz, zz],
    ],
  };
  const given = part.choice('INERTIA_REFERENCE', ['POS_CG_ROT_CS', 'POS_CG_ROT_CG'], 'POS_CG_ROT_CG');
  const rows = frames.GLOBAL.axes.map((axis) =>
    given === 'POS_CG_ROT_CG' ? frames.toLocalDirection(centre, axis) : axis,
  );
  const entry = (i: number, j: number): number => dot(rows[i], frames.toGlobalDirection(tensor, rows[j]));
  return {
    xx: entry(0, 0),
    yy: entry(1, 1),
    zz: entry(2, 2),
    xy: entry(0, 1) || undefined,
    xz: entry(0, 2) || undefined,
    yz: entry(1, 2) || undefined,
  };
}

function genericPart(context: Context, part: Block, triads: Block[], units: Units): Own<GenericPart> {
  const centre = centreFrame(context.model, part);
  const [massScale, stiffnessScale] = [part.number('MASS_SCALE', 1), part.number('STIFFNESS_SCALE', 1)];
  const usual = part.savedKind === 'LINK' ? 'NODE_STIFFNESS' : 'DEFAULT_RIGID';
  const rigid = part.choice('GEN_PART_STIFF_TYPE', ['DEFAULT_RIGID', 'NODE_STIFFNESS'], usual) === 'DEFAULT_RIGID';
  const [translation, rotation] = ['GEN_TRANS_STIFF', 'GEN_ROT_STIFF'].map(
    (field) => stiffnessScale * part.number(field, 1e9),
  );
  return {
    kind: 'generic',
    triads: triads.map(({ id }) => id),
    mass: massScale * part.number('MASS', 0),
    centreOfMass: centre.origin,
    inertia: inertiaOf(part, centre, massScale),
    flexibility: rigid ? undefined : { translation, rotation },
    damping: dampingOf(part),
    shape: findMesh(context, part, units)?.mesh,
  };
}

const LEFT_OUT_COMMANDS = {
  InitRotVel: 'Give its triads their velocities.',
  Projection: 'Its internal forces are not projected, so results may differ from those of Fedem.',
  Displace: "Its triads follow the motions in this model, not a global model's displacement file.",
};

export function convertParts(context: Context, units: Units): void {
  const { model } = context;
  const attached = new Map(model.all('PART').map((part) => [part, [] as Block[]]));
  context.each(['TRIAD'], (triad) => partsOf(model, triad).forEach((part) => attached.get(part)?.push(triad)));
  context.each(['PART'], (part) => {
    if (isSuppressed(part)) {
      context.tell('note', part, 'is suppressed, so it is left out and its triads are grounded.', 'SUPPRESS_IN_SOLVER');
      return;
    }
    for (const [command, consequence] of Object.entries(LEFT_OUT_COMMANDS)) {
      if (part.hasCommand(command))
        context.tell('warning', part, `has #${command}, which is left out. ${consequence}`, 'DESCR');
    }
    const frame = frames.globalFrame(model, part);
    const convert = part.flag('USE_GENERIC_DATA') ? genericPart : fePart;
    context.add('parts', part, {
      ...context.identity(part),
      position: frame.origin,
      orientation: frames.orientationOf(frame),
      colour: colourOf(part, 'COLOR'),
      ...convert(context, part, attached.get(part) ?? [], units),
    });
  });
}
