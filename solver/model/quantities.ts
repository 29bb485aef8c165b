import { InputError } from '../base/errors';
import { compose, fromMatrix, rotationVector, toMatrix } from '../linalg/rotation';
import { dot, length, transform, transformBack } from '../linalg/vector3';
import { capitalised } from '../base/words';
import type { Quantity } from './fields';
import { gaugeQuantities } from './gauges';
import { orientationMatrix, type Placed } from './pose';
import type { Project } from './project';
import { quantityFault } from './quantities-list';
import { locate } from './references';
import { SYSTEM } from './result-layout';

export { describeQuantity, listQuantities } from './quantities-list';

type Row = ArrayLike<number>;
export type QuantityReader = (row: Row) => number;
/** The column of a stored field, or -1. */
export type ColumnFinder = (object: string, field: string) => number;
/** Gives its own array, which the next call overwrites. */
type ArrayReader = (row: Row) => Float64Array;

interface Request extends Quantity {
  object: string;
  project: Project;
  column: ColumnFinder;
}

/** Computes a stored or derived quantity from a row of results. The reader allocates nothing. */
export function quantityReader(project: Project, quantity: Quantity, find: ColumnFinder): QuantityReader {
  const { object = SYSTEM } = quantity;
  const fail = (fault: string): never => {
    throw new InputError(capitalised(fault), object === SYSTEM ? {} : { object });
  };
  const owner = object === SYSTEM ? undefined : (locate(project, object) ?? fail(`there is no object "${object}".`));
  const fault = quantityFault(project, quantity, owner);
  if (fault) fail(fault);
  const column: ColumnFinder = (id, field) => {
    const index = find(id, field);
    return index >= 0 ? index : fail(`the run stores no "${field}" for ${id === SYSTEM ? 'the system' : `"${id}"`}.`);
  };
  const ofGauge = owner?.collection === 'gauges' ? gaugeQuantities(owner.object) : [];
  const derived = ofGauge.find(({ name }) => name === quantity.quantity);
  if (derived) {
    const [xx, yy, xy] = derived.fields.map((field) => column(object, field));
    return (row) => derived.value(row[xx], row[yy], row[xy]);
  }
  return scalarReader({ ...quantity, object, project, column });
}

function scalarReader(request: Request): QuantityReader {
  const { object, quantity, relativeTo, axes, column } = request;
  if (relativeTo && quantity.startsWith('distance')) return distanceReader(request);
  const [name, part] = quantity.split('.');
  const axis = ['x', 'y', 'z'].indexOf(part);
  if (name === 'angle') {
    const orientation = orientationReader(column, object, relativeTo ?? axes);
    const matrix = new Float64Array(9);
    return (row) => eulerAngle(toMatrix(matrix, orientation(row)), axis);
  }
  if (part !== 'magnitude' && !relativeTo && !axes && name !== 'displacement' && name !== 'rotation') {
    const index = column(object, quantity);
    return (row) => row[index];
  }
  const vector = name === 'displacement' ? displacementReader(request) : vectorReader(request, name);
  if (axis >= 0) return (row) => vector(row)[axis];
  return (row) => length(vector(row));
}

/** The angle about x, y or z (0, 1, 2) in R = Rz·Ry·Rx. At ±90° about y, the one about x is taken as 0. */
function eulerAngle(r: Float64Array, axis: number): number {
  const cosine = Math.sqrt(r[0] * r[0] + r[3] * r[3]);
  if (axis === 1) return Math.atan2(-r[6], cosine);
  if (cosine < 1e-9) return axis === 0 ? 0 : Math.atan2(-r[1], r[4]);
  return axis === 0 ? Math.atan2(r[7], r[8]) : Math.atan2(r[3], r[0]);
}

function loadQuaternion(out: Float64Array, row: Row, columns: number[]): Float64Array {
  let squared = 0;
  for (let i = 0; i < 4; i++) squared += (out[i] = row[columns[i]]) ** 2;
  const size = Math.sqrt(squared);
  for (let i = 0; i < 4; i++) out[i] /= size;
  return out;
}

function columnsOf(column: ColumnFinder, object: string, name: string, parts = 'xyz'): number[] {
  return [...parts].map((part) => column(object, `${name}.${part}`));
}

/** The quaternion of `object`, as seen from the axes of `frame`. */
function orientationReader(column: ColumnFinder, object: string, frame?: string): ArrayReader {
  const columns = columnsOf(column, object, 'quaternion', 'wxyz');
  const own = new Float64Array(4);
  if (!frame) return (row) => loadQuaternion(own, row, columns);
  const frameOrientation = orientationReader(column, frame);
  return (row) => compose(own, frameOrientation(row), loadQuaternion(own, row, columns), -1);
}

function differenceReader({ column, object, relativeTo }: Request, name: string): ArrayReader {
  const own = columnsOf(column, object, name);
  const other = relativeTo ? columnsOf(column, relativeTo, name) : undefined;
  const out = new Float64Array(3);
  return (row) => {
    for (let i = 0; i < 3; i++) out[i] = other ? row[own[i]] - row[other[i]] : row[own[i]];
    return out;
  };
}

/** The turn since the model's pose, less the turn of `relativeTo`, in global axes. */
function rotationReader({ project, column, object, relativeTo }: Request): ArrayReader {
  const modelled = modelledState(project);
  const start = orientationReader(modelled.column, object, relativeTo)(modelled.row);
  const now = orientationReader(column, object, relativeTo);
  const frame = relativeTo ? orientationReader(column, relativeTo) : undefined;
  const [turn, matrix, out] = [new Float64Array(4), new Float64Array(9), new Float64Array(3)];
  return (row) => {
    rotationVector(out, compose(turn, now(row), start, 1, -1));
    return frame ? transform(out, toMatrix(matrix, frame(row)), out) : out;
  };
}

function vectorReader(request: Request, name: string): ArrayReader {
  const global = name === 'rotation' ? rotationReader(request) : differenceReader(request, name);
  if (!request.axes) return global;
  const frame = orientationReader(request.column, request.axes);
  const [matrix, out] = [new Float64Array(9), new Float64Array(3)];
  return (row) => transformBack(out, toMatrix(matrix, frame(row)), global(row));
}

function displacementReader(request: Request): ArrayReader {
  const modelled = modelledState(request.project);
  const start = vectorReader({ ...request, column: modelled.column }, 'position')(modelled.row);
  const position = vectorReader(request, 'position');
  return (row) => {
    const out = position(row);
    for (let i = 0; i < 3; i++) out[i] -= start[i];
    return out;
  };
}

/** From L² = d·d: L̇ = d·v/L, and L̈ = (v·v + d·a − L̇²)/L. At L = 0 the points can only part, at their speed. */
function distanceReader(request: Request): QuantityReader {
  const position = differenceReader(request, 'position');
  const velocity = request.quantity === 'distance' ? undefined : differenceReader(request, 'velocity');
  const acceleration =
    request.quantity === 'distanceAcceleration' ? differenceReader(request, 'acceleration') : undefined;
  return (row) => {
    const d = position(row);
    const distance = length(d);
    if (!velocity) return distance;
    const v = velocity(row);
    const speedSquared = dot(v, v);
    const rate = distance > 0 ? dot(d, v) / distance : Math.sqrt(speedSquared);
    if (!acceleration) return rate;
    const a = acceleration(row);
    if (distance > 0) return (speedSquared + dot(d, a) - rate * rate) / distance;
    return rate > 0 ? dot(v, a) / rate : length(a);
  };
}

function modelledValue(project: Project, object: string, field: string): number {
  const { position = [0, 0, 0], orientation } = (locate(project, object)?.object ?? {}) as Placed;
  const [name, part] = field.split('.');
  if (name === 'position') return position['xyz'.indexOf(part)];
  return name === 'quaternion' ? fromMatrix(orientationMatrix(orientation))['wxyz'.indexOf(part)] : 0;
}

/** A row of the model at rest, which gains a column for each field that is asked for. */
function modelledState(project: Project): { row: number[]; column: ColumnFinder } {
  const row: number[] = [];
  return { row, column: (object, field) => row.push(modelledValue(project, object, field)) - 1 };
}

export type HarmonicReader = (amplitudes: Row, phases: Row) => { amplitude: number; phase: number };

/**
 * For a frequency sweep, whose rows hold amplitudes: a derived quantity is linearised about the row `about`, and its
 * terms are added as complex numbers. Phases are in radians.
 */
export function harmonicReader(project: Project, quantity: Quantity, find: ColumnFinder, about: Row): HarmonicReader {
  const rest: number[] = [];
  const terms: { index: number; step: number }[] = [];
  const read = quantityReader(project, quantity, (object, field) => {
    const index = find(object, field);
    if (index < 0) return index;
    const value = about[index];
    terms.push({ index, step: 1e-6 * Math.max(1, Math.abs(value)) });
    return rest.push(value) - 1;
  });
  if (terms.length === 1) {
    const [{ index }] = terms;
    return (amplitudes, phases) => ({ amplitude: amplitudes[index], phase: phases[index] });
  }
  const slopes = terms.map(({ step }, term) => {
    const shifted = (by: number): number => read(rest.map((value, i) => (i === term ? value + by : value)));
    return (shifted(step) - shifted(-step)) / (2 * step);
  });
  return (amplitudes, phases) => {
    let [real, imaginary] = [0, 0];
    terms.forEach(({ index }, term) => {
      if (slopes[term] === 0) return;
      real += slopes[term] * amplitudes[index] * Math.cos(phases[index]);
      imaginary += slopes[term] * amplitudes[index] * Math.sin(phases[index]);
    });
    return { amplitude: Math.hypot(real, imaginary), phase: Math.atan2(imaginary, real) };
  };
}
