import type { Block } from './block';
import type { Context, Draft, WithoutId } from './context';
import { portOrigin } from './control-lines';
import { sourceId } from './engines';
import { readParameters, type Read } from './functions';

/** From Fedem's grid, whose y is up, to the pixels of the block diagram. */
const DIAGRAM_SCALE = 110;

const gain = (read: Read): number => read('KP', 1);
const edges = (read: Read): { left: number; right: number } => ({
  left: read('LEFT', -0.5),
  right: read('RIGHT', 0.5),
});
const levels = (read: Read): { lower: number; upper: number } => ({
  lower: read('LOWER', -0.5),
  upper: read('UPPER', 0.5),
});
const integral = (read: Read): { gain: number; integralTime: number } => ({
  gain: gain(read),
  integralTime: read('TI', 1000),
});
const filtered = (read: Read): { derivativeTime: number; filterTime: number } => ({
  derivativeTime: read('TD', 1e-4),
  filterTime: read('TFD', 1e-4),
});

const LAWS: Record<string, (read: Read) => WithoutId<Draft<'blocks'>>> = {
  CONTROL_COMPARATOR: () => ({ kind: 'comparator' }),
  CONTROL_ADDER: () => ({ kind: 'adder' }),
  CONTROL_MULTIPLIER: () => ({ kind: 'multiplier' }),
  CONTROL_AMPLIFIER: (read) => ({ kind: 'amplifier', gain: read('RATE', 1) }),
  CONTROL_INTEGRATOR: (read) => ({ kind: 'integrator', initialOutput: read('INITIAL_VALUE') }),
  CONTROL_LIM_DERIVATOR: (read) => ({ kind: 'limitedDerivative', filterTime: read('TFD', 1) }),
  CONTROL_POWER: (read) => ({ kind: 'power', exponent: read('EXPONENT', 1) }),
  CONTROL_TIME_DELAY: (read) => ({ kind: 'delay', delay: read('DELAY', 1) }),
  CONTROL_SAMPLE_HOLD: (read) => ({ kind: 'sampleHold', period: read('PERIOD', 1) }),
  CONTROL_LOGICAL_SWITCH: (read) => ({ kind: 'switch', threshold: read('Y_ON', 1), ...levels(read) }),
  CONTROL_LIMITATION: (read) => ({ kind: 'limiter', ...levels(read) }),
  CONTROL_DEAD_ZONE: (read) => ({ kind: 'deadZone', ...edges(read) }),
  CONTROL_HYSTERESIS: (read) => ({ kind: 'backlash', ...edges(read), gain: read('ALPHA', 1) }),
  CONTROL_PI: (read) => ({ kind: 'pi', ...integral(read) }),
  // Fedem saves this block's Ti under the name TD.
  CONTROL_PLIMI: (read) => ({
    kind: 'limitedPi',
    gain: gain(read),
    integralTime: read('TI', read('TD', 1000)),
    integralLimit: read('TFI', 1000),
  }),
  CONTROL_PD: (read) => ({ kind: 'pd', gain: gain(read), derivativeTime: read('TD') }),
  CONTROL_PLIMD: (read) => ({ kind: 'limitedPd', gain: gain(read), ...filtered(read) }),
  CONTROL_PID: (read) => ({ kind: 'pid', ...integral(read), derivativeTime: read('TD') }),
  CONTROL_PILIMD: (read) => ({ kind: 'piLimitedD', ...integral(read), ...filtered(read) }),
  CONTROL_PLIMILIMD: (read) => ({
    kind: 'limitedPid',
    ...integral(read),
    integralLimit: read('TFI', 1000),
    ...filtered(read),
  }),
  CONTROL_REAL_POLE: (read) => ({ kind: 'realPole', gain: gain(read), timeConstant: read('T1', 1) }),
  CONTROL_COMPCONJPOLE: (read) => ({
    kind: 'complexPole',
    gain: gain(read),
    angularFrequency: read('RES_FREQ', 2),
    dampingRatio: read('DAMP_FACTOR', 1),
  }),
  CONTROL_FIRST_ORDTF: (read) => ({ kind: 'firstOrder', gain: gain(read), t1: read('T1', 1), t2: read('T2', 1) }),
  CONTROL_SEC_ORDTF: (read) => ({
    kind: 'secondOrder',
    gain: gain(read),
    t1: read('T1', 1),
    t2: read('T2', 1),
    t3: read('T3', 1),
    t4: read('T4', 1),
  }),
};
export const CONTROL_KINDS = Object.keys(LAWS);

export function convertControlBlock(context: Context, block: Block): void {
  const law = readParameters(context, block, LAWS[block.kind]);
  const ports = ['comparator', 'adder', 'multiplier'].includes(law.kind) ? [1, 2] : [1];
  const [x, y] = block.numbers('POSITION');
  context.add('blocks', block, {
    ...context.identity(block),
    ...law,
    inputs: ports.map((port) => sourceId(context, portOrigin(context.model, block, port))),
    position: y === undefined ? undefined : [DIAGRAM_SCALE * x, 0 - DIAGRAM_SCALE * y],
  });
}
