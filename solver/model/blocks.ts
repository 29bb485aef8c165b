import { z } from 'zod';
import { described, flag, identity, kindsSharing, nonNegative, positive, real, source } from './fields';
import { diagramPosition } from './functions';

const MAX_ORDER = 200;

const common = {
  ...identity,
  inputs: described(z.array(source('Input').nullable()).max(MAX_ORDER), {
    title: 'Inputs',
    description: 'The source wired to each port; null where there is none.',
  }).default(() => []),
  position: diagramPosition,
};

/** The law is the help text: u is the input, y the output and s the Laplace variable. */
const kind = kindsSharing(common);

function numbers(title: string, description: string): z.ZodArray<z.ZodNumber> {
  return described(z.array(z.number()).max(MAX_ORDER + 1), { title, description });
}

function matrix(title: string, description: string): z.ZodArray<z.ZodArray<z.ZodNumber>> {
  return described(z.array(z.array(z.number()).max(MAX_ORDER)).max(MAX_ORDER), { title, description });
}

const gain = real('Gain K', 'none').default(1);
const integralTime = positive('Integral time Ti', 'time').default(1);
const derivativeTime = nonNegative('Derivative time Td', 'time').default(0.1);
const integralLimit = positive('Integral limit Tfi', 'time', 'The static gain is K·Tfi/Ti.').default(10);
const filterTime = positive('Derivative filter Tfd', 'time').default(0.01);
const lower = real('Lower value L', 'none').default(-1);
const upper = real('Upper value U', 'none').default(1);
const left = real('Left edge L', 'none').default(-0.1);
const right = real('Right edge R', 'none').default(0.1);
const FREE_START = 'Absent: the steady state of a loop of blocks around it, or else 0.';

const limitFields = {
  lower,
  upper,
  antiWindup: flag('Anti-windup', 'Keeps the integral from running on while the output is at a limit.').default(true),
};
const limits = described(
  z.strictObject({
    ...limitFields,
    trackingTime: positive('Tracking time', 'time', 'How fast anti-windup acts. Absent: Ti.').optional(),
  }),
  { title: 'Output limits' },
).optional();
const integral = {
  gain,
  integralTime,
  initialIntegral: real('Initial integral', 'none', `Its share of the output. ${FREE_START}`).optional(),
  limits,
};

/** Fedem Theory Guide, 8.4, in its order; then two general blocks. */
export const blockSchema = described(
  z.discriminatedUnion('kind', [
    kind('comparator', 'Comparator', 'K·(u₁ − u₂)', { gain }),
    kind('adder', 'Adder', 'K·(u₁ + u₂)', { gain }),
    kind('amplifier', 'Amplifier', 'K·u', { gain }),
    kind('integrator', 'Integrator', 'K/s', {
      gain,
      initialOutput: real('Initial output', 'none', FREE_START).optional(),
      limits: described(z.strictObject(limitFields), { title: 'Output limits' }).optional(),
    }),
    kind('limitedDerivative', 'Limited derivative', 's/(1 + Tfd·s)', { filterTime }),
    kind('multiplier', 'Multiplier', 'u₁·u₂', {}),
    kind('power', 'Power', 'u^p', { exponent: real('Exponent p', 'none').default(2) }),
    kind('delay', 'Delay', 'u(t − T)', { delay: nonNegative('Delay T', 'time').default(0.1) }),
    kind('sampleHold', 'Sample and hold', 'u(latest of t₀ + k·T)', {
      period: positive('Period T', 'time').default(0.1),
      offset: real('A sample instant t₀', 'time').default(0),
    }),
    kind('switch', 'Switch', 'L if u < threshold, else U', {
      threshold: real('Threshold', 'none').default(0),
      lower,
      upper,
    }),
    kind('limiter', 'Limiter', 'clamp(u, L, U)', { lower, upper }),
    kind('deadZone', 'Dead zone', 'K·(u − clamp(u, L, R))', { left, right, gain }),
    kind('backlash', 'Backlash', 'K·clamp(y/K, u − R, u − L)', {
      left,
      right,
      gain,
      initialOutput: real('Initial output', 'none').default(0),
    }),
    kind('pi', 'PI', 'K·(1 + 1/(Ti·s))', integral),
    kind('limitedPi', 'P + limited I', 'K·(Tfi/Ti)·(1 + Ti·s)/(1 + Tfi·s)', { gain, integralTime, integralLimit }),
    kind('pd', 'PD', 'K·(1 + Td·s)', { gain, derivativeTime }),
    kind('limitedPd', 'P + limited D', 'K·(1 + Td·s)/(1 + Tfd·s)', { gain, derivativeTime, filterTime }),
    kind('pid', 'PID', 'K·(1 + 1/(Ti·s) + Td·s)', { ...integral, derivativeTime }),
    kind('piLimitedD', 'PI + limited D', 'K·(1 + 1/(Ti·s))·(1 + Td·s)/(1 + Tfd·s)', {
      ...integral,
      derivativeTime,
      filterTime,
    }),
    kind('limitedPid', 'P + limited I and D', 'K·(Tfi/Ti)·(1 + Ti·s)·(1 + Td·s)/((1 + Tfi·s)·(1 + Tfd·s))', {
      gain,
      integralTime,
      integralLimit,
      derivativeTime,
      filterTime,
    }),
    kind('realPole', 'Real pole', 'K/(1 + T·s)', { gain, timeConstant: real('Time constant T', 'time').default(1) }),
    kind('complexPole', 'Complex pole', 'K/(s² + 2ξ·ω₀·s + ω₀²)', {
      gain,
      angularFrequency: nonNegative('Natural frequency ω₀', 'angularVelocity').default(1),
      dampingRatio: real('Damping ratio ξ', 'none').default(0.7),
    }),
    kind('firstOrder', 'First order', 'K·(1 + T₂·s)/(1 + T₁·s)', {
      gain,
      t1: real('T₁', 'time').default(1),
      t2: real('T₂', 'time').default(0),
    }),
    kind('secondOrder', 'Second order', 'K·(1 + T₃·s + T₄·s²)/(1 + T₁·s + T₂·s²)', {
      gain,
      t1: real('T₁', 'time').default(1),
      t2: real('T₂', 'none', 'In s².').default(1),
      t3: real('T₃', 'time').default(0),
      t4: real('T₄', 'none', 'In s².').default(0),
    }),
    kind('transferFunction', 'Transfer function', 'numerator(s)/denominator(s)', {
      numerator: numbers('Numerator', 'Coefficients, highest power of s first.').default(() => [1]),
      denominator: numbers('Denominator', 'Coefficients, highest power of s first.').default(() => [1, 1]),
    }),
    kind('stateSpace', 'State space', 'ẋ = A·x + B·u, y = C·x + D·u', {
      a: matrix('A', 'A row and a column for each state.').default(() => [[-1]]),
      b: matrix('B', 'A row for each state, a column for each input.').default(() => [[1]]),
      c: numbers('C', 'An entry for each state.').default(() => [1]),
      d: numbers('D', 'An entry for each input.').default(() => [0]),
      initialState: numbers('Initial state', 'Absent: the steady state.').optional(),
    }),
  ]),
  { title: 'Control block' },
);

export type Block = z.infer<typeof blockSchema>;
export type BlockOf<K extends Block['kind']> = Extract<Block, { kind: K }>;

export function portCount(block: Block): number {
  if (block.kind === 'stateSpace') return block.d.length;
  return block.kind === 'comparator' || block.kind === 'adder' || block.kind === 'multiplier' ? 2 : 1;
}
