import { InputError } from '../base/errors';
import type { Block, BlockOf } from '../model/blocks';
import { nameOf } from '../model/project';
import { clamp, type Element, type Wiring } from './element';
import { IntegralBlock } from './integral-block';
import { LinearBlock } from './linear-block';
import { realise, stateSpace, trimmed } from './realisation';
import { Algebraic, Backlash, Switch } from './static-blocks';
import { Delay, SampleHold } from './timed-blocks';

type Rational = Extract<Block['kind'], keyof typeof RATIONAL>;
/** In rising powers of s. */
type Fraction = [numerator: number[], denominator: number[]];

/** As a share of the horizon, which is a hundredth of the run. */
const SHORTEST_PERIOD = 1e-6;

function refuse(block: Block, fault: string): never {
  throw new InputError(`In ${nameOf('block', block)}, ${fault}`, { object: block.id });
}

/** gain·(1 + a·s)·(1 + b·s). */
function lags(gain: number, a: number, b = 0): number[] {
  return [gain, gain * (a + b), gain * a * b];
}

const RATIONAL = {
  limitedDerivative: (b: BlockOf<'limitedDerivative'>): Fraction => [[0, 1], lags(1, b.filterTime)],
  limitedPi: (b: BlockOf<'limitedPi'>): Fraction => [
    lags((b.gain * b.integralLimit) / b.integralTime, b.integralTime),
    lags(1, b.integralLimit),
  ],
  pd: (b: BlockOf<'pd'>): Fraction => [lags(b.gain, b.derivativeTime), [1]],
  limitedPd: (b: BlockOf<'limitedPd'>): Fraction => [lags(b.gain, b.derivativeTime), lags(1, b.filterTime)],
  limitedPid: (b: BlockOf<'limitedPid'>): Fraction => [
    lags((b.gain * b.integralLimit) / b.integralTime, b.integralTime, b.derivativeTime),
    lags(1, b.integralLimit, b.filterTime),
  ],
  realPole: (b: BlockOf<'realPole'>): Fraction => [[b.gain], lags(1, b.timeConstant)],
  complexPole: (b: BlockOf<'complexPole'>): Fraction => [
    [b.gain],
    [b.angularFrequency ** 2, 2 * b.dampingRatio * b.angularFrequency, 1],
  ],
  firstOrder: (b: BlockOf<'firstOrder'>): Fraction => [lags(b.gain, b.t2), lags(1, b.t1)],
  secondOrder: (b: BlockOf<'secondOrder'>): Fraction => [
    [b.gain, b.gain * b.t3, b.gain * b.t4],
    [1, b.t1, b.t2],
  ],
  transferFunction: (b: BlockOf<'transferFunction'>): Fraction => [
    b.numerator.toReversed(),
    b.denominator.toReversed(),
  ],
};

function rational(block: BlockOf<Rational>, wiring: Wiring, horizon: number): Element {
  const fraction = RATIONAL[block.kind] as (block: Block) => Fraction;
  const [numerator, denominator] = fraction(block).map(trimmed);
  if (denominator.length === 0) refuse(block, 'the denominator is zero. Give it a coefficient.');
  if (numerator.length > denominator.length + 1)
    refuse(block, 'the numerator is more than one degree above the denominator. Add a pole to filter it.');
  return new LinearBlock(wiring, realise(numerator, denominator), horizon);
}

function controller(block: BlockOf<'pi' | 'pid' | 'piLimitedD'>, wiring: Wiring, horizon: number): Element {
  const { gain, integralTime, limits } = block;
  const isSeries = block.kind === 'piLimitedD';
  const lead = lags(gain, block.kind === 'pi' ? 0 : block.derivativeTime);
  return new IntegralBlock(wiring, {
    direct: new LinearBlock(wiring, realise(lead, lags(1, isSeries ? block.filterTime : 0)), horizon),
    gain: (isSeries ? 1 : gain) / integralTime,
    isSeries,
    initial: block.initialIntegral,
    limits,
    trackingTime: limits?.trackingTime ?? integralTime,
    horizon,
  });
}

function checkShapes(block: BlockOf<'stateSpace'>): void {
  const { a, b, c, d, initialState = c } = block;
  const order = a.length;
  if (a.some((row) => row.length !== order)) refuse(block, `A has ${order} row(s), and needs as many columns.`);
  if (b.length !== order || b.some((row) => row.length !== d.length))
    refuse(block, `B needs ${order} row(s), like A, and ${d.length} column(s), like D.`);
  if (c.length !== order || initialState.length !== order)
    refuse(block, `C and the initial state need an entry for each of the ${order} row(s) of A.`);
}

function checkEdges(block: Block): void {
  const range = block.kind === 'limiter' ? block : 'limits' in block ? block.limits : undefined;
  if (range && range.lower > range.upper)
    refuse(block, `the lower limit (${range.lower}) is above the upper (${range.upper}). Swap them.`);
  if ('left' in block && block.left > block.right)
    refuse(block, `the left edge (${block.left}) is above the right (${block.right}). Swap them.`);
}

/** The behaviour of a block. Impossible parameters give an InputError. For `horizon`, see LinearBlock. */
export function createBlock(block: Block, wiring: Wiring, horizon: number): Element {
  checkEdges(block);
  const linear = { isLinear: true };
  switch (block.kind) {
    case 'comparator':
      return new Algebraic(wiring, (a, b) => block.gain * (a - b), linear);
    case 'adder':
      return new Algebraic(wiring, (a, b) => block.gain * (a + b), linear);
    case 'amplifier':
      return new Algebraic(wiring, (u) => block.gain * u, linear);
    case 'multiplier':
      return new Algebraic(wiring, (a, b) => a * b);
    case 'power':
      return new Algebraic(wiring, (u) => u ** block.exponent);
    case 'limiter':
      return new Algebraic(wiring, (u) => clamp(u, block.lower, block.upper), { corners: [block.lower, block.upper] });
    case 'deadZone': {
      const { gain, left, right } = block;
      return new Algebraic(wiring, (u) => gain * (u - clamp(u, left, right)), { corners: [left, right] });
    }
    case 'switch':
      return new Switch(wiring, block);
    case 'backlash':
      return new Backlash(wiring, block);
    case 'delay':
      return block.delay > 0 ? new Delay(wiring, block.delay) : new Algebraic(wiring, (u) => u, linear);
    case 'sampleHold':
      if (block.period < SHORTEST_PERIOD * horizon)
        refuse(block, 'the run would take more samples than the limit of 100 million. Lengthen the period.');
      return new SampleHold(wiring, block);
    case 'integrator':
      return new IntegralBlock(wiring, {
        gain: block.gain,
        initial: block.initialOutput,
        limits: block.limits,
        horizon,
      });
    case 'pi':
    case 'pid':
    case 'piLimitedD':
      return controller(block, wiring, horizon);
    case 'stateSpace':
      checkShapes(block);
      return new LinearBlock(wiring, stateSpace(block), horizon);
    default:
      return rational(block, wiring, horizon);
  }
}
