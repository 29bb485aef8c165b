import type { FunctionOf } from '../../model/functions';
import { checkFields } from './allowed';
import type { Block } from './block';
import { unless, type Context, type Draft, type WithoutId } from './context';
import { expressionOf } from './expressions';
import { externalFunction, tableFunction } from './function-files';

/** A function without its identity and arguments. */
export type Law = WithoutId<Draft<'functions'>>;
/** Reads a number, with Fedem's default, and records that the field is known. */
export type Read = (field: string, fallback?: number) => number;

/** The slopes of a "linear derivative" function at each of its switching points, repeating. */
const SERVO_SLOPES = [0, 1, 1, 0, 0, -1, -1, 0];

/** Fedem delays a sine by a fraction of its period. */
function sineTerm(read: Read, suffix = '', usual = 1): FunctionOf<'sines'>['terms'][number] {
  return {
    amplitude: read(`AMPLITUDE${suffix}`, usual),
    frequency: read(`FREQUENCY${suffix}`, usual),
    phase: 0 - 2 * Math.PI * read(`PERIOD_DELAY${suffix}`),
  };
}

const offset = (read: Read): number => read('AMPLITUDE_DISPLACEMENT');
const end = (read: Read): number | undefined => unless(0, Math.max(read('MAX_TIME'), 0));
const twoSines = (read: Read): Pick<FunctionOf<'sines'>, 'kind' | 'offset' | 'terms'> => ({
  kind: 'sines',
  offset: offset(read),
  terms: [sineTerm(read, '_WAVE_1'), sineTerm(read, '_WAVE_2', 2)],
});
const ramp = (read: Read): Pick<FunctionOf<'ramp'>, 'offset' | 'slope' | 'start'> => ({
  offset: offset(read),
  slope: read('SLOPE_OF_RAMP', 1),
  start: read('DELAY_OF_RAMP'),
});

const BY_PARAMETERS: Record<string, (read: Read) => Law> = {
  FUNC_CONSTANT: (read) => ({ kind: 'constant', value: read('CONSTANT') }),
  FUNC_SCALE: (read) => ({ kind: 'linear', slope: read('SCALE', 1) }),
  FUNC_RAMP: (read) => ({ kind: 'ramp', ...ramp(read) }),
  FUNC_LIM_RAMP: (read) => ({ kind: 'limitedRamp', ...ramp(read), end: read('END_OF_RAMP', 5) }),
  FUNC_STEP: (read) => ({
    kind: 'step',
    offset: offset(read),
    amplitude: read('AMPLITUDE_OF_STEP', 1),
    start: read('DELAY_OF_STEP'),
  }),
  FUNC_DIRAC_PULS: (read) => {
    const width = read('WIDTH_OF_PULSE', 0.1);
    const start = read('DELAY_OF_PULSE', 1) - width / 2;
    return { kind: 'pulse', offset: offset(read), amplitude: read('AMPLITUDE_OF_PULSE', 1), start, width };
  },
  FUNC_SQUARE_PULS: (read) => ({
    kind: 'squareWave',
    offset: offset(read),
    amplitude: read('AMPLITUDE_OF_PULSE', 1),
    period: read('PERIOD_OF_PULSE', 1),
    start: 0 - read('PHASE_ANGLE'),
  }),
  FUNC_SINUSOIDAL: (read) => ({ kind: 'sine', offset: offset(read), ...sineTerm(read), end: end(read) }),
  FUNC_COMPL_SINUS: (read) => ({ ...twoSines(read), end: end(read) }),
  FUNC_DELAYED_COMPL_SINUS: (read) => ({ ...twoSines(read), start: read('MIN_TIME', 5) }),
  FUNC_SMOOTH_TRAJ: (read) => ({
    kind: 'smoothTrajectory',
    start: read('START_TIME'),
    duration: read('TOTAL_TIME', 5),
    maxAcceleration: read('MAX_ACC', 1),
    maxSpeed: read('MAX_SPEED', 1),
  }),
};

function byPoints(context: Context, block: Block): Law {
  checkFields(context, block, ['VALUES', 'EXTRAPOLATION_TYPE']);
  const values = block.numbers('VALUES');
  const chosen = block.choice('EXTRAPOLATION_TYPE', ['NONE', 'FLAT', 'LINEAR'], 'FLAT');
  const extrapolation = ({ NONE: 'none', FLAT: 'flat', LINEAR: 'linear' } as const)[chosen];
  if (block.kind === 'FUNC_LIN_VEL_VAR') {
    const points = values.map((x, index): [number, number] => [x, SERVO_SLOPES[index % 8]]);
    const last = points.at(-1);
    // Fedem holds the value past the last point, unless it is told to hold the slope.
    if (last?.[1] && extrapolation !== 'linear') points.push([last[0], 0]);
    return { kind: 'slopePolyline', points };
  }
  if (values.length % 2 === 1) block.fail('has an x without its y in VALUES.', 'VALUES');
  const points = Array.from({ length: values.length / 2 }, (_, i): [number, number] => [
    values[2 * i],
    values[2 * i + 1],
  ]);
  return { kind: block.kind === 'FUNC_SPLINE' ? 'spline' : 'polyline', points, extrapolation };
}

export function lawOf(context: Context, block: Block, tag = ''): Law {
  switch (block.kind) {
    case 'FUNC_LIN_VAR':
    case 'FUNC_SPLINE':
    case 'FUNC_LIN_VEL_VAR':
      return byPoints(context, block);
    case 'FUNC_MATH_EXPRESSION':
      checkFields(context, block, ['EXPRESSION', 'NUM_ARG']);
      return { kind: 'expression', expression: expressionOf(block) };
    case 'FUNC_DEVICE_FUNCTION':
      return tableFunction(context, block);
    case 'FUNC_EXTERNAL_FUNCTION':
      return externalFunction(context, block, tag);
  }
  if (!(block.kind in BY_PARAMETERS)) block.fail('is not a kind of function that Limber supports. Replace it.');
  return readParameters(context, block, BY_PARAMETERS[block.kind]);
}

/** Runs a converter, then refuses the fields that it did not read. */
export function readParameters<T>(context: Context, block: Block, convert: (read: Read) => T): T {
  const known: string[] = [];
  const result = convert((field, fallback = 0) => {
    known.push(field);
    return block.number(field, fallback);
  });
  checkFields(context, block, known);
  return result;
}

/** The curve of a spring or damper, which supplies the argument itself. */
export function characteristicFunction(context: Context, block: Block): string {
  return context.once(block, () =>
    context.add('functions', block, { ...context.identity(block), ...lawOf(context, block) }),
  );
}
