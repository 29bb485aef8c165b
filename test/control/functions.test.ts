import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkSignals } from '../../solver/control/check';
import { readTable } from '../../solver/formats/table';
import { projectOf, respond, signalsOf } from './harness';

const F = { source: 'f' };
const one = (definition, options?) => signalsOf({ functions: [{ id: 'f', ...definition }] }, options);
const formula = (expression) => ({ kind: 'expression', expression });
const pairs = (...flat) => flat.filter((_, i) => i % 2 === 0).map((x, i) => [x, flat[2 * i + 1]]);
const cubic = (x) => x ** 3 - 2 * x + 1;
const POINTS = pairs(-1, 2, 0.5, -1, 2, 2);

const CASES = [
  [{ kind: 'constant', value: 3 }, pairs(9, 3)],
  [{ kind: 'linear', slope: 2, offset: 1 }, pairs(-2, -3)],
  [{ kind: 'ramp', slope: 2, start: 1, offset: 1 }, pairs(0, 1, 3, 5)],
  [{ kind: 'limitedRamp', slope: 2, start: -1, end: 2 }, pairs(-2, 0, 0, 2, 5, 6)],
  [{ kind: 'step', start: 1, amplitude: 2, offset: 1 }, pairs(1, 1, 1.001, 3)],
  [{ kind: 'pulse', start: 1, width: 0.5 }, pairs(1, 0, 1.5, 1, 1.6, 0)],
  [{ kind: 'squareWave', period: 2, start: 0.5, offset: 1 }, pairs(0, 0, 1, 2, 2, 0, -1, 2)],
  [{ kind: 'sine', amplitude: 2, frequency: 0.25, phase: Math.PI / 2, end: 2 }, pairs(0, 2, 1, 0, 7, -2)],
  [{ kind: 'sines', terms: [{ frequency: 0.25 }, { frequency: 0.75, amplitude: 3 }], start: 1 }, pairs(0, -2, 3, 2)],
  [{ kind: 'polyline', points: POINTS }, pairs(-5, 2, 0, 0, 1, 0, 9, 2)],
  [{ kind: 'polyline', points: POINTS, extrapolation: 'linear' }, pairs(-2, 4, 3, 4)],
  [{ kind: 'spline', points: [-2, -1.5, 0.3, 1, 3].map((x) => [x, cubic(x)]) }, pairs(-1.8, cubic(-1.8), 2, cubic(2))],
  [{ kind: 'spline', points: pairs(0, 0, 1, 1, 3, 9) }, pairs(2, 4)],
  [{ kind: 'spline', points: pairs(0, 0, 1, 1, 2, 0), ends: 'natural' }, pairs(0.5, 0.6875)],
  [{ kind: 'spline', points: pairs(0, 0, 1, 1), ends: 'flat' }, pairs(0.25, 0.15625)],
  [{ kind: 'slopePolyline', points: pairs(1, 0, 2, 1, 3, 1, 4, 0), offset: 1 }, pairs(0, 1, 2, 1.5, 9, 3)],
  [{ kind: 'smoothTrajectory', duration: 3, maxSpeed: 2, maxAcceleration: 4 }, pairs(-1, 0, 1, 1, 1.5, 2, 9, 4)],
  [formula('x > 0.4 ? 3x^2 : sin(x)*exp(x/2)/(2 + cos(x))'), pairs(2, 12, 0, 0)],
  [formula('atan2(x, 2) + 2^x + tanh(x) + sqrt(9 + x) + ln(4 + x) + asin(x/4) + tan(x/3)'), pairs(0, 4 + Math.log(4))],
  [formula('acos(x/4)*atan(x) + sinh(x) - cosh(x) + log(10 + x) + abs(x)*max(x, 1)'), pairs(0, 0)],
];

describe.each(CASES)('%j', (definition, values) => {
  const signals = one(definition);
  const law = signals.law('f');

  test('has the values of its law', () => {
    for (const [x, y] of values) expect(signals.sample(F, x)).toBeCloseTo(y, 12);
  });

  test('has rates and integrals that agree with differences', () => {
    const rate = (f, x) => (f(x + 1e-5) - f(x - 1e-5)) / 2e-5;
    for (const x of [-2.3, -0.7, 0.13, 0.77, 1.21, 2.63]) {
      const [, first, second] = signals.derivatives(F, x);
      expect(first).toBeCloseTo(rate(law.value, x), 5);
      expect(law.slope(x)).toBeCloseTo(first, 12);
      expect(second).toBeCloseTo(rate(law.slope, x), 5);
      expect(law.value(x)).toBeCloseTo(rate(law.integral, x), 6);
      expect(law.integral(x)).toBeCloseTo(rate(law.doubleIntegral, x), 6);
    }
    expect(Math.abs(law.integral(0)) + Math.abs(law.doubleIntegral(0))).toBeLessThan(1e-15);
  });
});

test('any polyline passes through its points, and its integral is the sum of trapezia', () => {
  const list = fc.uniqueArray(fc.tuple(fc.integer({ min: -50, max: 50 }), fc.integer({ min: -9, max: 9 })), {
    minLength: 2,
    selector: ([x]) => x,
  });
  const property = fc.property(list, (unsorted) => {
    const points = unsorted.toSorted((a, b) => a[0] - b[0]);
    const law = one({ kind: 'polyline', points }).law('f');
    for (const [x, y] of points) expect(law.value(x)).toBeCloseTo(y, 10);
    const area = points.slice(1).reduce((sum, [x, y], i) => sum + ((x - points[i][0]) * (y + points[i][1])) / 2, 0);
    expect(law.integral(points.at(-1)[0]) - law.integral(points[0][0])).toBeCloseTo(area, 9);
  });
  fc.assert(property, { seed: 1 });
});

test('a stiff law keeps its digits at a tiny deflection', () => {
  const law = one({ kind: 'polyline', points: pairs(-10, 1e9, 10, 1e9) }).law('f');
  expect(law.doubleIntegral(1e-9) / 0.5e-9).toBeCloseTo(1, 13);
});

test('rates at a corner are those just after it, through a chain of functions', () => {
  const functions = [
    { id: 'inner', kind: 'ramp', slope: -3 },
    { id: 'f', ...formula('abs(x) + x^2 + (t > 0)'), arguments: ['inner'] },
  ];
  expect(signalsOf({ functions }).derivatives({ source: 'f', scale: 2 }, 0)).toEqual([2, 6, 36]);
});

test.each([
  [{ kind: 'step', start: 0.3 }, 0.7],
  [{ kind: 'pulse', start: 0.123, width: 0.477 }, 0.477],
  [{ kind: 'squareWave', period: 0.6 }, 0.2],
  [{ kind: 'polyline', points: pairs(0, 0, 0.35, 0, 0.35, 2, 1, 2) }, 1.3],
  [formula('2*t - 1 >= 0.2'), 0.4],
])('steps land on the jumps of %j, so its integral is exact', (definition, area) => {
  const content = { functions: [{ id: 'f', ...definition }], blocks: [{ id: 'y', kind: 'integrator', inputs: ['f'] }] };
  expect(respond(content, 1, 10).at(-1)).toBeCloseTo(area, 12);
});

test('a corner is no jump', () => {
  const signals = one({ kind: 'ramp', slope: 1e9 });
  signals.signal(F);
  signals.start(0);
  signals.commit();
  expect(signals.jumped).toBe(false);
});

test('a function that is only a law makes no kinks, and may lack a value in time', () => {
  const signals = one({ kind: 'polyline', points: POINTS, extrapolation: 'none' });
  const law = signals.law('f');
  signals.start(5);
  expect(signals.nextKink(0)).toBe(Infinity);
  expect(() => law.value(3)).toThrow(/function 'f' has no finite value at x = 3. Add points/);
  signals.signal(F);
  expect(() => signals.start(5)).toThrow(/at time 5/);
  expect(() => one(formula('x*t')).law('f')).toThrow(/x only/);
});

test('a table is shifted, scaled and checked', () => {
  const table = (text, settings) =>
    one(
      { kind: 'table', path: 'a.csv', ...settings },
      { tables: new Map([['f', readTable(new TextEncoder().encode(text), 'a.csv')]]) },
    );
  const settings = { column: 'b', zeroAdjust: true, scale: 2, offset: 1 };
  expect(table('t,a,b\n0,0,5\n2,0,9\n', settings).sample(F, 1)).toBe(5);
  expect(() => table('t,a\n0,0\n2,0\n1,0\n', {})).toThrow(/a.csv:4: .*falls from 2 to 1/);
});

test.each([
  [{ kind: 'ramp', arguments: ['f'] }, /its own argument/],
  [{ kind: 'limitedRamp', start: 2 }, /before the start/],
  [{ kind: 'polyline', points: pairs(1, 0, 0, 0) }, /does not rise/],
  [{ kind: 'smoothTrajectory', duration: 0.1 }, /at least 0.5/],
  [formula('x + y'), /'y' is neither/],
  [formula('0 < x <= 1 ? 5 : 0'), /do not chain/],
])('%j is reported on its function', (definition, message) => {
  const problems = checkSignals(projectOf({ functions: [{ id: 'f', ...definition }] }));
  expect(problems).toEqual([{ severity: 'error', object: 'f', message: expect.stringMatching(message) }]);
});
