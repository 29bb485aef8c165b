import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkSignals } from '../../solver/control/check';
import { advance, driven, projectOf, respond, settle, signalsOf, worstError } from './harness';

const { exp, sin, cos, sqrt, min, max, PI } = Math;
const STEP = { kind: 'step' };
const RAMP = { kind: 'ramp' };
const formula = (expression) => ({ kind: 'expression', expression });
const clamp = (u, lower, upper) => min(max(u, lower), upper);
const ringing = (t) => 1 - exp(-t) * (cos(sqrt(3) * t) + sin(sqrt(3) * t) / sqrt(3));

describe('blocks without dynamics are exact', () => {
  const u = (t) => 2 * sin(2 * PI * t);
  test.each([
    [{ kind: 'comparator', gain: 3, inputs: ['u', 'time'] }, (t) => 3 * (u(t) - t)],
    [{ kind: 'adder', gain: 3, inputs: ['u', 'time'] }, (t) => 3 * (u(t) + t)],
    [{ kind: 'amplifier', gain: -3 }, (t) => -3 * u(t)],
    [{ kind: 'multiplier', inputs: ['u', 'time'] }, (t) => u(t) * t],
    [{ kind: 'power', exponent: 3 }, (t) => u(t) ** 3],
    [{ kind: 'limiter', lower: -0.5, upper: 1.5 }, (t) => clamp(u(t), -0.5, 1.5)],
    [{ kind: 'deadZone', left: -0.5, right: 1, gain: 2 }, (t) => 2 * (u(t) - clamp(u(t), -0.5, 1))],
    [{ kind: 'switch', threshold: 1, lower: 4, upper: 7 }, (t) => (u(t) < 1 ? 4 : 7)],
    [{ kind: 'sampleHold', period: 0.07 }, (t) => u(0.07 * Math.floor(t / 0.07 + 1e-9))],
    [{ kind: 'sampleHold', period: 0.2, offset: 0.05 }, (t) => u(max(0, 0.05 + 0.2 * Math.floor(5 * t - 0.249999)))],
    [{ kind: 'delay', delay: 0.13 }, (t) => u(max(t - 0.13, 0))],
    [
      { kind: 'backlash', left: -0.5, right: 0.25, gain: 2 },
      (t) => 2 * (t <= 0.25 ? max(0, u(t) - 0.25) : t <= 0.75 ? min(1.75, u(t) + 0.5) : max(-1.5, u(t) - 0.25)),
    ],
  ])('%j', (block, exact) => {
    const tolerance = block.kind === 'delay' ? 1e-11 : 1e-12;
    expect(worstError(driven(block, { kind: 'sine', amplitude: 2 }), exact, 1, 100)).toBeLessThan(tolerance);
  });
});

describe('dynamic blocks converge to their closed forms at second order', () => {
  const pi = { gain: 2, integralTime: 0.5 };
  const lead = { derivativeTime: 0.3, filterTime: 0.1 };
  test.each([
    [{ kind: 'integrator', gain: 2, initialOutput: 1 }, formula('cos(x)'), (t) => 1 + 2 * sin(t)],
    [{ kind: 'limitedDerivative', filterTime: 0.5 }, RAMP, (t) => 1 - exp(-2 * t)],
    [{ kind: 'delay', delay: 1 / 3 }, formula('cos(x)'), (t) => cos(max(t - 1 / 3, 0))],
    [{ kind: 'pi', ...pi }, formula('cos(x)'), (t) => 2 * cos(t) + 4 * sin(t)],
    [{ kind: 'limitedPi', ...pi, integralLimit: 2 }, STEP, (t) => 8 - 6 * exp(-t / 2)],
    [{ kind: 'pd', gain: 2, derivativeTime: 0.3 }, formula('sin(x)'), (t) => 2 * sin(t) + 0.6 * cos(t)],
    [{ kind: 'limitedPd', gain: 2, ...lead }, STEP, (t) => 2 + 4 * exp(-10 * t)],
    [{ kind: 'pid', ...pi, derivativeTime: 0.3 }, formula('sin(x)'), (t) => 2 * sin(t) + 4 - 3.4 * cos(t)],
    [{ kind: 'piLimitedD', ...pi, ...lead }, STEP, (t) => 2.8 + 4 * t + 3.2 * exp(-10 * t)],
    [
      { kind: 'limitedPid', ...pi, ...lead, integralLimit: 2 },
      STEP,
      (t) => 8 * (1 - ((0.75 * 0.85) / 0.95) * exp(-t / 2) + (8 / 19) * exp(-10 * t)),
    ],
    [{ kind: 'realPole', gain: 3, timeConstant: 0.5 }, STEP, (t) => 3 * (1 - exp(-2 * t))],
    [{ kind: 'complexPole', gain: 8, angularFrequency: 2, dampingRatio: 0.5 }, STEP, (t) => 2 * ringing(t)],
    [{ kind: 'firstOrder', gain: 2, t1: 0.5, t2: 2 }, STEP, (t) => 2 + 6 * exp(-2 * t)],
    [{ kind: 'secondOrder', gain: 2, t1: 1.5, t2: 0.5, t3: 1, t4: 2 }, STEP, (t) => 2 - 8 * exp(-t) + 14 * exp(-2 * t)],
    [{ kind: 'transferFunction', numerator: [1], denominator: [1, 2, 0] }, STEP, (t) => t / 2 - (1 - exp(-2 * t)) / 4],
    // prettier-ignore
    [{ kind: 'stateSpace', a: [[0, 1], [-4, -2]], b: [[0], [4]], c: [1, 0], d: [3] }, STEP, (t) => 3 + ringing(t)],
    [{ kind: 'stateSpace', b: [[]], d: [], inputs: [], initialState: [2] }, STEP, (t) => 2 * exp(-t)],
  ])('%j', (block, input, exact) => {
    const [coarse, fine] = [200, 400].map((steps) => worstError(driven(block, input), exact, 2, steps, 0.05));
    expect(fine).toBeLessThan(1e-3);
    expect(Math.log2(coarse / fine)).toBeCloseTo(2, 0.8);
  });
});

test('any stable transfer function starts and stays at its static gain', () => {
  const time = fc.double({ min: 1e-4, max: 10, noNaN: true });
  const property = fc.property(fc.array(time, { minLength: 1, maxLength: 6 }), time, (lags, lead) => {
    const denominator = lags.reduce((p, lag) => [...p, 0].map((c, k) => lag * c + (p[k - 1] ?? 0)), [1]);
    const block = { kind: 'transferFunction', numerator: [3 * lead, 3], denominator };
    expect(worstError(driven(block, { kind: 'constant', value: 2 }), () => 6, 1, 10)).toBeLessThan(1e-8);
  });
  fc.assert(property, { seed: 1 });
});

test('a pole far faster than the step is damped out', () => {
  expect(worstError(driven({ kind: 'realPole', timeConstant: 1e-7 }, STEP), () => 1, 1, 10, 0.1)).toBeLessThan(1e-10);
});

test('an ideal derivative gives a jump its whole impulse', () => {
  const content = driven({ kind: 'pd', gain: 2, derivativeTime: 0.3 }, { kind: 'step', start: 0.255 });
  const blocks = [...content.blocks, { id: 'sum', kind: 'integrator', inputs: ['y'] }];
  expect(respond({ ...content, blocks }, 1, 100, 'sum').at(-1)).toBeCloseTo(2 * 0.745 + 0.6, 10);
});

test('a delay keeps a jump sharp, also when it is shorter than the step or its history is long', () => {
  for (const delay of [0.0003, 0.4321]) {
    const content = driven({ kind: 'delay', delay }, { kind: 'pulse', start: 2.1, width: 0.4 });
    const blocks = [...content.blocks, { id: 'sum', kind: 'integrator', inputs: ['y'] }];
    const sums = respond({ ...content, blocks }, 3, 3000, 'sum');
    sums.forEach((sum, k) => expect(sum).toBeCloseTo(clamp(k / 1000 - 2.1 - delay, 0, 0.4), 9));
  }
});

describe('anti-windup', () => {
  const reversal = { kind: 'step', offset: 1, amplitude: -2, start: 2 };
  test('an integrator leaves its limit as soon as its input turns', () => {
    const run = (antiWindup) => driven({ kind: 'integrator', limits: { upper: 0.55, antiWindup } }, reversal);
    expect(worstError(run(true), (t) => min(t, 0.55, 2.55 - t), 3, 30)).toBeLessThan(1e-12);
    expect(worstError(run(false), (t) => min(t, 0.55, 4 - t), 4, 40)).toBeLessThan(1e-12);
  });

  test('back-calculation holds the integral of a PI at the limit', () => {
    const integral = 1.5 - exp(-1.5);
    const exact = (t) => (t < 1.999 ? min(1 + t, 1.5) : integral - 1 - (t - 2));
    const content = driven({ kind: 'pi', limits: { lower: -5, upper: 1.5 } }, reversal);
    const [coarse, fine] = [150, 300].map((steps) => worstError(content, exact, 3, steps));
    expect(fine).toBeLessThan(1e-5);
    expect(coarse / fine).toBeCloseTo(4, 0);
  });
});

describe('loops', () => {
  const loop = (input, ...blocks) => ({
    functions: [{ id: 'u', ...input }],
    blocks: [{ id: 'e', kind: 'comparator', inputs: ['u', 'y'] }, ...blocks],
  });

  test('an algebraic loop is solved, whatever its gain', () => {
    for (const gain of [0.5, 9, -3, 1e6]) {
      const content = loop(RAMP, { id: 'y', kind: 'amplifier', gain, inputs: ['e'] });
      expect(worstError(content, (t) => (t * gain) / (1 + gain), 1, 10)).toBeLessThan(1e-10);
    }
  });

  test('a nonlinear one too', () => {
    const content = loop(formula('3x + 27x^3'), { id: 'y', kind: 'power', exponent: 3, inputs: ['e'] });
    expect(worstError(content, (t) => 27 * t ** 3, 1, 10)).toBeLessThan(1e-9);
  });

  test('a stiff dynamic loop is stable, and a soft one of second order', () => {
    const lag = (gain) => loop(STEP, { id: 'y', kind: 'integrator', gain, inputs: ['e'] });
    expect(worstError(lag(1e6), () => 1, 1, 10, 0.1)).toBeLessThan(1e-9);
    const [coarse, fine] = [50, 100].map((steps) => worstError(lag(2), (t) => 1 - exp(-2 * t), 1, steps));
    expect(coarse / fine).toBeCloseTo(4, 0);
  });

  test('a PI loop around a lag starts at its steady state', () => {
    const blocks = [
      { id: 'c', kind: 'pi', inputs: ['e'] },
      { id: 'y', kind: 'realPole', gain: 4, inputs: ['c'] },
    ];
    expect(worstError(loop({ kind: 'constant', value: 3 }, ...blocks), () => 3, 1, 10)).toBeLessThan(1e-10);
  });

  test('a sampled accumulator has no steady state, and counts from zero', () => {
    const blocks = [
      { id: 'sum', kind: 'adder', inputs: ['u', 'last'] },
      { id: 'y', kind: 'sampleHold', inputs: ['sum'] },
      { id: 'last', kind: 'delay', inputs: ['y'] },
    ];
    const counts = respond({ functions: [{ id: 'u', kind: 'constant', value: 1 }], blocks }, 1, 10);
    counts.forEach((count, k) => expect(count).toBeCloseTo(k + 1, 9));
  });

  test('a relay is located to second order', () => {
    const content = driven({ id: 'relay', kind: 'switch', threshold: 0.5, lower: 0 }, formula('x^2'));
    const blocks = [...content.blocks, { id: 'y', kind: 'integrator', inputs: ['relay'] }];
    for (const steps of [10, 40, 160])
      expect(worstError({ ...content, blocks }, (t) => max(t - sqrt(0.5), 0), 1, steps)).toBeLessThan(0.2 / steps ** 2);
  });

  test('a sliding relay does not chatter the steps away', () => {
    const relay = { id: 'relay', kind: 'switch', inputs: ['e'] };
    const plant = { id: 'y', kind: 'integrator', initialOutput: 0, inputs: ['relay'] };
    const signals = signalsOf(loop({ kind: 'constant', value: 0.333 }, relay, plant));
    signals.start(0);
    settle(signals, 0);
    const { values, taken } = advance(signals, 'y', 0, 100, 0.01);
    expect(Math.abs(values[100] - 0.333)).toBeLessThan(0.021);
    expect(taken).toBeLessThan(200);
  });

  test('a restored state continues as the original does', () => {
    const content = loop(
      { kind: 'sine' },
      { id: 'a', kind: 'pid', inputs: ['e'], limits: {} },
      { id: 'b', kind: 'sampleHold', period: 0.033, inputs: ['a'] },
      { id: 'c', kind: 'delay', delay: 0.05, inputs: ['b'] },
      { id: 'd', kind: 'backlash', inputs: ['c'] },
      { id: 'y', kind: 'realPole', inputs: ['d'] },
    );
    const [original, restored] = [signalsOf(content), signalsOf(content)];
    original.start(0);
    settle(original, 0);
    advance(original, 'y', 0, 50, 0.01);
    restored.restore(original.save());
    const expected = advance(original, 'y', 0.5, 50, 0.01).values;
    advance(restored, 'y', 0.5, 50, 0.01).values.forEach((value, k) => expect(value).toBeCloseTo(expected[k], 11));
  });
});

test('a trial step is repeatable, follows the sensors and yields to an override', () => {
  let reading = 0;
  const signals = signalsOf(
    {
      sensors: [{ id: 's', measures: { quantity: 'kineticEnergy' } }],
      blocks: [{ id: 'y', kind: 'integrator', inputs: ['s'] }],
    },
    { measure: () => () => reading },
  );
  const output = signals.signal({ source: 'y', scale: 10, offset: 1 });
  signals.start(0);
  for (reading of [5, 100, 2]) signals.update(0.1);
  expect(output.value).toBeCloseTo(2, 12);
  signals.override('s', 4);
  signals.update(0.1);
  expect(output.value).toBeCloseTo(3, 12);
  expect(signals.dependsOnState({ source: 'y' })).toBe(true);
});

test('the error estimate is the distance from backward Euler', () => {
  const signals = signalsOf(driven({ kind: 'stateSpace', a: [[-2]], initialState: [1] }, { kind: 'constant' }));
  signals.start(0);
  signals.update(0.1);
  const lobatto = 1 / (1 + 0.2 + 0.02);
  expect(signals.error()).toBeCloseTo((1 / 1.2 - lobatto) / lobatto, 12);
});

test('a value that is not finite names its block', () => {
  const content = driven({ kind: 'power', exponent: 0.5, name: 'Root' }, formula('0.5 - x'));
  expect(() => respond(content, 1, 10)).toThrow(/block 'Root' has no finite value at time 0.6/);
});

test.each([
  [{ kind: 'adder', inputs: ['u', null] }, /Input 2 of block 'y' is not connected/],
  [{ kind: 'amplifier', inputs: ['gone'] }, /reads 'gone'/],
  [{ kind: 'amplifier', inputs: ['u', 'u'] }, /more inputs/],
  [{ kind: 'adder', inputs: ['u', 'y'] }, /algebraic loop/],
  [{ kind: 'sampleHold', period: 1e-12 }, /100 million/],
  [{ kind: 'limiter', lower: 2 }, /lower limit/],
  [{ kind: 'backlash', left: 2 }, /left edge/],
  [{ kind: 'transferFunction', denominator: [0] }, /denominator is zero/],
  [{ kind: 'transferFunction', numerator: [1, 0, 0], denominator: [1] }, /degree/],
  [{ kind: 'stateSpace', c: [1, 2] }, /C and the initial state/],
  [{ kind: 'power', exponent: -1 }, /no finite value/],
])('%j is reported on its block before the run', (block, message) => {
  const problems = checkSignals(projectOf(driven(block, STEP)));
  expect(problems).toEqual([{ severity: 'error', object: 'y', message: expect.stringMatching(message) }]);
});

test('a nonlinear loop with no solution is reported, but no fault that depends on a sensor', () => {
  const functions = [{ id: 'u', ...formula('x^2 + 1'), arguments: ['y'] }];
  const blocks = [{ id: 'y', kind: 'amplifier', inputs: ['u'] }];
  expect(checkSignals(projectOf({ functions, blocks }))[0].message).toMatch(/has no solution/);
  const sensors = [{ id: 's', measures: { quantity: 'kineticEnergy' } }];
  const inverse = [{ id: 'y', kind: 'power', exponent: -1, inputs: ['s'] }];
  expect(checkSignals(projectOf({ sensors, blocks: inverse }))).toEqual([]);
});
