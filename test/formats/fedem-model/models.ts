import { InputError } from '../../../solver/base/errors';
import { importFedem } from '../../../solver/formats/fedem-model/import';
import { memoryFiles } from '../../../solver/formats/files';

export function block(kind, id, fields = {}) {
  const lines = Object.entries({ ID: id, ...fields }).map(([name, value]) => `${name} = ${value};\n`);
  return `${kind}\n{\n${lines.join('')}}\n\n`;
}

/** A COORDINATE_SYSTEM at a point, turned about z. */
export function at(x, y, z, degrees = 0) {
  const [c, s] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  const rows = [
    [c, -s, 0, x],
    [s, c, 0, y],
    [0, 0, 1, z],
  ];
  return rows.map((row) => `\n${row.map((value) => value.toFixed(8)).join(' ')}`).join('');
}

export const triad = (id, position, fields = {}) =>
  block('TRIAD', id, { COORDINATE_SYSTEM: at(...position), ...fields });
export const ground = (id, position) => triad(id, position, { NDOFS: 0, OWNER_LINK: '-1 FcPART' });
export const joint = (kind, id, base, follower, fields = {}) =>
  block(kind, id, { MASTER_TRIAD: base, SLAVE_TRIAD: follower, ...fields });

/** An engine of time with its function. */
export function engine(id, kind, parameters, fields = {}) {
  const own = { MATH_FUNC: `${id} Fcf${kind}`, SENSOR: '1 FcTIME_SENSOR', OUTPUT_SENSOR: true, ...fields };
  return block('ENGINE', id, own) + block(`FUNC_${kind}`, id, parameters);
}

export function curve(id, name, object, path, operation = 'None', fields = {}) {
  const result = `<"Object",0,0,"SCALAR",${path.map((item) => `"${item}"`).join(',')}>`;
  return block('CURVE_SET', id, {
    DESCR: `"${name}"`,
    OWNER_GRAPH: 1,
    INPUT_MODE: 'TEMPORAL_RESULT',
    X_AXIS_RESULT: '<"SCALAR","Physical time">',
    Y_AXIS_RESULT: result,
    Y_AXIS_RESULT_OBJECT: object,
    Y_AXIS_RESULT_OPER: `"${operation}"`,
    ...fields,
  });
}

export const fileOf = (blocks, version = 'R8.1.6 (build 2)') =>
  `FEDEMMODELFILE {${version} ASCII}\n${blocks.join('')}END {FEDEMMODELFILE}\n`;

export function modelText(blocks, { mechanism = {}, analysis = {}, version = undefined } = {}) {
  return fileOf(
    [block('MECHANISM', 1, mechanism), block('ANALYSIS', 1, analysis), block('GRAPH', 1), ...blocks],
    version,
  );
}

export function importText(text, files = {}) {
  return importFedem('work/model.fmm', memoryFiles({ 'work/model.fmm': text, ...files }));
}

export function imported(blocks, options: Record<string, unknown> = {}) {
  return importText(modelText(blocks, options), options.files as never);
}

/** The problems of a model that must be refused. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error('The model was not refused');
}
