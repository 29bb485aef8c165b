import { InputError } from '../base/errors';
import { findColumn, unbrokenValues, type Table } from '../formats/table';
import type { FunctionDefinition, FunctionOf } from '../model/functions';
import { nameOf } from '../model/project';
import { Formula } from './formula';
import { lines, polyline, type Curve, type Piecewise } from './piecewise';
import { spline } from './spline';
import { sines, smoothTrajectory, squareWave } from './waveforms';

export interface FunctionContext {
  parameters: ReadonlyMap<string, number>;
  /** The content of a table function's file. */
  table?: Table;
}

function refuse(definition: FunctionDefinition, fault: string, location: { file?: string; line?: number } = {}): never {
  throw new InputError(`In ${nameOf('function', definition)}, ${fault}`, { object: definition.id, ...location });
}

function checkRange(definition: FunctionDefinition & { start?: number; end?: number }): void {
  const { start = -Infinity, end = Infinity } = definition;
  if (end < start) refuse(definition, `the end (${end}) comes before the start (${start}). Swap them.`);
}

function checkOrder(definition: FunctionOf<'polyline' | 'slopePolyline' | 'spline'>): void {
  const { points, kind } = definition;
  const bad = points.findIndex(([x], i) => i > 0 && (kind === 'spline' ? x <= points[i - 1][0] : x < points[i - 1][0]));
  if (bad > 0) refuse(definition, `x does not rise from point ${bad} to point ${bad + 1}. Order the points by x.`);
}

function throughPoints(definition: FunctionOf<'polyline' | 'slopePolyline'>): Piecewise {
  checkOrder(definition);
  const [x, y] = [0, 1].map((axis) => definition.points.map((point) => point[axis]));
  return polyline(x, y, definition.extrapolation);
}

function throughTable(definition: FunctionOf<'table'>, table: Table | undefined): Piecewise {
  if (!table) refuse(definition, `the file ${definition.path} has not been read.`);
  const { argumentColumn, column, scale, offset, zeroAdjust, extrapolation } = definition;
  const [x, y] = [argumentColumn, column].map((key) => unbrokenValues(table, findColumn(table, key)));
  const at = (row: number): { file: string; line: number } => ({ file: table.source, line: table.lines[row] });
  if (x.length < y.length) refuse(definition, 'a value has no argument. Fill the cell.', at(x.length));
  const knots = x.subarray(0, y.length);
  const bad = knots.findIndex((value, row) => row > 0 && value < knots[row - 1]);
  if (bad > 0) refuse(definition, `the argument falls from ${x[bad - 1]} to ${x[bad]}. Sort the rows.`, at(bad));
  const zero = zeroAdjust ? y[0] : 0;
  const values = y.map((value) => offset + scale * (value - zero));
  return polyline(knots, values, extrapolation);
}

// prettier-ignore
function straight(definition: FunctionOf<'ramp' | 'limitedRamp' | 'step' | 'pulse'>): Piecewise {
  const { offset, start } = definition;
  switch (definition.kind) {
    case 'ramp':
      return lines([start], [[offset, 0], [offset, definition.slope]]);
    case 'limitedRamp': {
      const { slope, end } = definition;
      return lines([start, end], [[offset, 0], [offset, slope], [offset + slope * (end - start), 0]]);
    }
    case 'step':
      return lines([start], [[offset, 0], [offset + definition.amplitude, 0]]);
    case 'pulse':
      return lines([start, start + definition.width], [[offset, 0], [offset + definition.amplitude, 0], [offset, 0]]);
  }
}

/** A function as a curve of one variable. Impossible parameters give an InputError. */
export function compileFunction(definition: FunctionDefinition, context: FunctionContext): Curve {
  checkRange(definition);
  switch (definition.kind) {
    case 'constant':
      return lines([], [[definition.value, 0]]);
    case 'linear':
      return lines([], [[definition.offset, definition.slope]]);
    case 'squareWave':
      return squareWave(definition);
    case 'sine':
      return sines({ ...definition, terms: [definition] });
    case 'sines':
      return sines(definition);
    case 'polyline':
      return throughPoints(definition);
    case 'slopePolyline':
      return throughPoints(definition).integral(definition.points[0][0], definition.offset);
    case 'spline':
      checkOrder(definition);
      return spline(definition);
    case 'smoothTrajectory': {
      const least = (4 * definition.maxSpeed) / definition.maxAcceleration;
      if (definition.duration < least * (1 - 1e-12))
        refuse(definition, `there is no time to reach the cruising speed. Make the duration at least ${least}.`);
      return smoothTrajectory(definition);
    }
    case 'table':
      return throughTable(definition, context.table);
    case 'expression':
      return new Formula(definition, context.parameters).asCurve();
    default:
      return straight(definition);
  }
}
