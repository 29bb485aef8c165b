import { z } from 'zod';
import { choice, count, described, filePath, flag, identity, kindsSharing, positive, real, source } from './fields';

export const MAX_EXPRESSION_LENGTH = 10_000;

export const diagramPosition = described(z.tuple([z.number(), z.number()]), {
  title: 'Position in the block diagram',
}).optional();

function argumentList(most: number, description: string): z.ZodOptional<z.ZodArray<z.ZodString>> {
  return described(z.array(source('Argument')).max(most), { title: 'Arguments', description }).optional();
}

const common = {
  ...identity,
  arguments: argumentList(1, 'The x of the law: a sensor, a function or a control block. Absent: time.'),
  position: diagramPosition,
};

const kind = kindsSharing(common);

const offset = real('Offset', 'none').default(0);
const amplitude = real('Amplitude', 'none').default(1);
const slope = real('Slope', 'none').default(1);
const start = real('Start', 'none', 'In the unit of the argument.').default(0);
const sineFields = {
  amplitude,
  frequency: real('Frequency', 'frequency', 'Cycles per unit of the argument.').default(1),
  phase: real('Phase', 'angle').default(0),
};
const sineRange = {
  start: real('Start', 'none', 'Before it, the value there is held.').optional(),
  end: real('End', 'none', 'After it, the value there is held.').optional(),
};
const extrapolation = choice(
  'Extrapolation',
  ['flat', 'linear', 'none'],
  'Outside the points: hold the end value, continue the end slope, or stop the run.',
).default('flat');

function points(least: number, description: string): z.ZodArray<z.ZodTuple<[z.ZodNumber, z.ZodNumber], null>> {
  return described(z.array(z.tuple([z.number(), z.number()])).min(least), { title: 'Points', description });
}

export function column(title: string): z.ZodUnion<readonly [z.ZodString, z.ZodNumber]> {
  const key = z.union([z.string().min(1), count(title, 1, 100_000)]);
  return described(key, { title, description: 'Its heading, or its number from 1.' });
}

export const functionSchema = described(
  z.discriminatedUnion('kind', [
    kind('constant', 'Constant', 'value', { value: real('Value', 'none').default(0) }),
    kind('linear', 'Linear', 'offset + slope·x', { offset, slope }),
    kind('ramp', 'Ramp', 'offset + slope·max(x − start, 0)', { offset, slope, start }),
    kind('limitedRamp', 'Limited ramp', 'offset + slope·(clamp(x, start, end) − start)', {
      offset,
      slope,
      start,
      end: real('End', 'none', 'In the unit of the argument.').default(1),
    }),
    kind('step', 'Step', 'offset, plus amplitude where x > start', { offset, amplitude, start }),
    kind('pulse', 'Pulse', 'offset, plus amplitude where start < x ≤ start + width', {
      offset,
      amplitude,
      start,
      width: positive('Width', 'none', 'In the unit of the argument.').default(1),
    }),
    kind('squareWave', 'Square wave', 'offset + amplitude for half a period from start, then offset − amplitude', {
      offset,
      amplitude,
      start,
      period: positive('Period', 'none', 'In the unit of the argument.').default(1),
    }),
    kind('sine', 'Sine', 'offset + amplitude·sin(2π·frequency·x + phase)', { offset, ...sineFields, ...sineRange }),
    kind('sines', 'Sum of sines', 'offset + Σ amplitude·sin(2π·frequency·x + phase)', {
      offset,
      terms: described(z.array(z.strictObject(sineFields)).min(1), { title: 'Terms' }),
      ...sineRange,
    }),
    kind('polyline', 'Polyline', 'Straight lines between points', {
      points: points(1, '[x, y], by rising x. Two points at one x make a jump.'),
      extrapolation,
    }),
    kind('spline', 'Spline', 'A cubic spline through points', {
      points: points(2, '[x, y], by rising x.'),
      ends: choice(
        'Ends',
        ['notAKnot', 'natural', 'flat'],
        'One cubic over the two end intervals; no curvature; or no slope.',
      ).default('notAKnot'),
      extrapolation,
    }),
    kind('slopePolyline', 'Piecewise-linear slope', 'offset + the integral of a polyline from its first point', {
      offset,
      points: points(1, '[x, slope], by rising x.'),
      extrapolation,
    }),
    kind('smoothTrajectory', 'Smooth trajectory', 'From rest to rest: sin² acceleration, cruise, sin² braking', {
      start,
      duration: positive('Duration', 'none', 'At least 4·speed/acceleration.').default(1),
      maxAcceleration: positive('Peak acceleration', 'none').default(8),
      maxSpeed: positive('Cruising speed', 'none').default(1),
    }),
    kind('table', 'Table file', 'offset + scale·(straight lines between the rows of a file)', {
      path: filePath('File'),
      column: column('Column').default(2),
      argumentColumn: column('Argument column').default(1),
      scale: real('Scale', 'none').default(1),
      offset: real('Offset', 'none', 'Added after scaling.').default(0),
      zeroAdjust: flag('Start at zero', "Subtracts the first row's value before scaling.").optional(),
      extrapolation,
    }),
    described(
      z.strictObject({
        kind: z.literal('expression'),
        ...common,
        arguments: argumentList(4, 'x, y, z and t, in that order. Absent: x is time. Unless given, t is time.'),
        expression: described(z.string().min(1).max(MAX_EXPRESSION_LENGTH), {
          title: 'Expression',
          description: 'Such as "x > 0 ? stiffness*x^2 : 0".',
        }),
      }),
      { title: 'Expression', description: 'A formula of x, y, z, t and the parameters' },
    ),
  ]),
  { title: 'Function' },
);

export type FunctionDefinition = z.infer<typeof functionSchema>;
export type FunctionOf<K extends FunctionDefinition['kind']> = Extract<FunctionDefinition, { kind: K }>;
export type Extrapolation = z.infer<typeof extrapolation>;
