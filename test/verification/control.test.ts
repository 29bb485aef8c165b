import { expect, test } from 'vitest';
import { projectOf } from '../control/harness';
import { example, histories, sled } from './control-models';
import { expectFigure } from './figures';

const clamp = (value, limit) => Math.min(Math.max(value, -limit), limit);

/** The sled under a force, by the classical Runge-Kutta method. `sample` is called every 0.07 s. */
function reference(force, sample = () => 0, end = 2) {
  const h = 1e-5;
  let [x, v, held] = [0, 0, 0];
  const acceleration = (x, v) => (force(x, v, held) - 8 * x) / 2;
  for (let k = 0; k < Math.round(end / h); k++) {
    if (k % 7000 === 0) held = sample(x);
    const a1 = acceleration(x, v);
    const a2 = acceleration(x + (h / 2) * v, v + (h / 2) * a1);
    const a3 = acceleration(x + (h / 2) * (v + (h / 2) * a1), v + (h / 2) * a2);
    const a4 = acceleration(x + h * (v + (h / 2) * a2), v + h * a3);
    [x, v] = [x + h * v + ((h * h) / 6) * (a1 + a2 + a3), v + (h / 6) * (a1 + 2 * a2 + 2 * a3 + a4)];
  }
  return [x, v];
}

function errors(blocks, exact, integrator) {
  return [0.01, 0.005, 0.0025].map((timeStep) => {
    const read = histories(
      projectOf({
        ...sled({ load: { source: 'force' }, spring: { stiffness: 8 } }),
        analysis: { endTime: 2, timeStep, integrator },
        functions: [{ id: 'goal', kind: 'step' }],
        blocks: [{ id: 'error', kind: 'comparator', gain: 30, inputs: ['goal', 'position'] }, ...blocks],
      }),
    );
    return Math.hypot(read('position').at(-1) - exact[0], (read('velocity').at(-1) - exact[1]) / 4);
  });
}

test.each(['newmark', 'hht', 'generalizedAlpha'])(
  'a loop with sample-and-hold and a limiter converges at second order with %s',
  (kind) => {
    const blocks = [
      { id: 'held', kind: 'sampleHold', period: 0.07, inputs: ['error'] },
      { id: 'drag', kind: 'amplifier', gain: 4, inputs: ['velocity'] },
      { id: 'demand', kind: 'comparator', inputs: ['held', 'drag'] },
      { id: 'force', kind: 'limiter', lower: -12, upper: 12, inputs: ['demand'] },
    ];
    const exact = reference(
      (_, v, held) => clamp(held - 4 * v, 12),
      (x) => 30 * (1 - x),
    );
    const [coarse, , fine] = errors(blocks, exact, { kind });
    expect(fine).toBeLessThan(1e-4);
    expect(Math.log2(coarse / fine) / 2).toBeCloseTo(2, 0.6);
  },
);

test('an ideal derivative of position acts as a damper, to second order', () => {
  const blocks = [
    { id: 'rate', kind: 'pd', gain: 2, derivativeTime: 1.5, inputs: ['position'] },
    { id: 'force', kind: 'comparator', inputs: ['error', 'rate'] },
  ];
  const exact = reference((x, v) => 30 * (1 - x) - 2 * x - 3 * v);
  const [coarse, , fine] = errors(blocks, exact, { kind: 'hht' });
  expect(Math.log2(coarse / fine) / 2).toBeCloseTo(2, 0.6);
});

test('the inverted pendulum is caught and carried, and falls without its controller', () => {
  const project = example('inverted-pendulum');
  const read = histories(project);
  expect(Math.max(...read('tilt').map(Math.abs))).toBeLessThan(0.16);
  expect(Math.max(...read('motor').map(Math.abs))).toBe(6);
  expect(read('tilt').at(-1)).toBeCloseTo(0, 2);
  expect(read('travel').at(-1)).toBeCloseTo(0.5, 2);
  Object.assign(project.blocks.at(-1), { lower: 0, upper: 0 });
  project.analysis.endTime = 1;
  expect(Math.max(...histories(project)('tilt'))).toBeGreaterThan(1.5);
});

test('the flexible servo arm settles on its goal', () => {
  expect(histories(example('servo-arm'))('angle').at(-1)).toBeCloseTo(0.8, 2);
});

test('a relay on a mechanism switches at the located instant', () => {
  const blocks = [{ id: 'relay', kind: 'switch', threshold: 0.25, lower: 2, upper: -2, inputs: ['position'] }];
  const analysis = { endTime: 1.5, timeStep: 0.01 };
  const read = histories(projectOf({ ...sled({ load: { source: 'relay' } }), blocks, analysis }));
  expectFigure('Mass driven by a relay: speed', 'Closed form', read('velocity').at(-1), 2 * Math.SQRT1_2 - 1.5, {
    absolute: 5e-5,
  });
});

test('a block can prescribe a motion from a sensor on it', () => {
  const content = {
    ...sled({ motion: { of: 'velocity', value: { source: 'error' } } }),
    functions: [{ id: 'goal', kind: 'constant', value: 1 }],
    blocks: [{ id: 'error', kind: 'comparator', gain: 2, inputs: ['goal', 'position'] }],
  };
  expectFigure(
    'Velocity servo: position',
    'Closed form',
    histories(projectOf(content))('position').at(-1),
    1 - Math.exp(-2),
    { absolute: 5e-5 },
  );
});

test('feedback of acceleration acts as added mass from the first instant', () => {
  const functions = [{ id: 'force', kind: 'linear', offset: 6, slope: -1, arguments: ['acceleration'] }];
  const read = histories(projectOf({ ...sled({ load: { source: 'force' } }), functions }));
  expectFigure('Feedback of acceleration: first acceleration', 'Closed form', read('acceleration')[0], 2, {
    absolute: 5e-5,
  });
  expect(read('position').at(-1)).toBeCloseTo(1, 4);
});
