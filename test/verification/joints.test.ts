import { describe, expect, test } from 'vitest';
import { inspectMechanism } from '../../solver/analysis/inspect';
import { energyDrift, G, inputsOf, miss, projectOf, simulate, speed } from '../mechanism/support';
import { expectFigure, expectHistory } from './figures';
import { at, inertia, joint, link } from './joint-models';

describe('two shafts at an angle', () => {
  const bend = 0.5;
  const output = [Math.cos(bend), Math.sin(bend), 0];
  const shafts = (kind, initial) =>
    simulate({
      triads: [at('in', [0, 0, 0], { mass: 1, inertia }), at('out', [0, 0, 0], { mass: 1, inertia })],
      joints: [
        joint('motor', 'revolute', undefined, 'in', { orientation: { z: [1, 0, 0] }, dofs: { rz: speed(2) } }),
        joint('bearing', 'revolute', undefined, 'out', { orientation: { z: output }, dofs: { rz: { load: -1 } } }),
        joint('coupling', kind, 'in', 'out', { dofs: { rz: { initial } } }),
      ],
      analysis: { endTime: 3.2, timeStep: 0.004 },
    });

  test("ripple through a universal joint as Hooke's formula says", () => {
    const run = shafts('universal', bend);

    const ripple = (t) => (2 * Math.cos(bend)) / (1 - (Math.sin(bend) * Math.sin(2 * t)) ** 2);
    expectHistory(
      'Universal joint: output speed',
      "Hooke's formula",
      run,
      run.of('bearing', 'rz.velocity'),
      ripple,
      1e-4,
    );
    expect(energyDrift(run)).toBeLessThan(0.01);
  });

  test('turn as one through a constant-velocity joint', () => {
    const run = shafts('constantVelocity', bend / 2);
    expectHistory(
      'Constant-velocity joint: output angle',
      'Closed form',
      run,
      run.of('bearing', 'rz.position'),
      (t) => 2 * t,
      1e-7,
    );
    expect(run.last('motor', 'rz.reaction')).toBeCloseTo(1, 4);
    expect(energyDrift(run)).toBeLessThan(0.01);
  });
});

describe('a four-bar linkage', () => {
  // Crank 1, coupler 3, rocker 2.5 and frame 3; the pin between coupler and rocker is where two circles meet.
  const pin = (θ) => {
    const [x, y] = [Math.cos(θ), Math.sin(θ)];
    const [dx, dy] = [3 - x, -y];
    const d = Math.hypot(dx, dy);
    const along = (9 - 6.25 + d * d) / (2 * d);
    const across = Math.sqrt(9 - along * along);
    return [x + (along * dx - across * dy) / d, y + (along * dy + across * dx) / d, 0];
  };
  const fourBar = (rz, flipped = false) => ({
    gravity: [0, -G, 0],
    triads: [
      at('o', [0, 0, 0]),
      at('a1', [1, 0, 0]),
      at('a2', [1, 0, 0]),
      at('b1', pin(0)),
      at('b2', pin(0)),
      at('c', [3, 0, 0]),
    ],
    parts: [
      link('crank', ['o', 'a1'], [0.5, 0, 0]),
      link('coupler', ['a2', 'b1'], [1.8, 1.2, 0]),
      link('rocker', ['b2', 'c'], [2.8, 1.2, 0]),
    ],
    joints: [
      joint('drive', 'revolute', undefined, 'o', { dofs: { rz } }),
      flipped ? joint('A', 'revolute', 'a2', 'a1') : joint('A', 'revolute', 'a1', 'a2'),
      flipped ? joint('B', 'revolute', 'b2', 'b1') : joint('B', 'revolute', 'b1', 'b2'),
      joint('C', 'revolute', undefined, 'c'),
    ],
    analysis: { endTime: 2.2, timeStep: 0.004 },
  });

  test('follows its closed form, and its redundant conditions are named', () => {
    const run = simulate(fourBar(speed(3)));
    for (const [k, axis] of ['x', 'y'].entries())
      expectHistory(
        `Four-bar linkage: ${axis} of the rocker pin`,
        'Closed form',
        run,
        run.of('b1', `position.${axis}`),
        (t) => pin(3 * t)[k],
        1e-8,
      );
    expect(run.problems).toEqual([
      expect.stringMatching(/joint '[AB]' is over-constrained: its Tz, Rx, Ry are redundant/),
    ]);
    expect(energyDrift(run)).toBeLessThan(1e-3);
  });

  test('moves alike, with opposite joint loads, whichever side is called the base', () => {
    const analysis = {
      endTime: 2.2,
      timeStep: 0.004,
      newton: { criteria: [{ of: 'displacement', norm: 'scaled', tolerance: 1e-12 }] },
    };
    const [run, flipped] = [false, true].map((isFlipped) => simulate({ ...fourBar({}, isFlipped), analysis }));
    expect(miss(run, run.of('drive', 'rz.position'), (_, k) => flipped.of('drive', 'rz.position')[k])).toBeLessThan(
      1e-6,
    );
    for (const id of ['A', 'B']) {
      expect(run.last(id, 'rz.position')).toBeCloseTo(-flipped.last(id, 'rz.position'), 6);
      expect(run.last(id, 'force.magnitude') / flipped.last(id, 'force.magnitude')).toBeCloseTo(1, 4);
    }
    expect(energyDrift(run)).toBeLessThan(1e-3);
  });

  test("gives joint forces that satisfy Newton's law for the coupler", () => {
    const run = simulate(fourBar(speed(3)));
    const [a2, b1] = ['a2', 'b1'].map((id) => run.of(id, 'force.y'));
    expect(miss(run, run.of('coupler', 'acceleration.y'), (_, k) => a2[k] + b1[k] - G)).toBeLessThan(1e-4);
    expect(run.last('B', 'force.magnitude')).toBeCloseTo(run.last('b1', 'force.magnitude'), 4);
  });

  test('has one free DOF, and none when driven', () => {
    const free = (rz) => inspectMechanism(projectOf(fourBar(rz)), inputsOf());
    expect([free({}).freeDofs, free({}).motions.shapes.length, free(speed(1)).freeDofs]).toEqual([1, 1, 0]);
  });

  test('that is driven past its reach fails by name', () => {
    const model = fourBar({});
    model.joints[3].dofs = { rz: speed(1) };
    expect(() => simulate(model)).toThrow(/The loop through joint '[AB]' cannot stay closed at time/);
  });
});

test('a spatial slider-crank follows its closed form', () => {
  // The crank turns about x, and the slider runs along a line that is off that axis.
  const slide = (θ) => Math.sqrt(9 - Math.cos(θ) ** 2 - (Math.sin(θ) - 0.5) ** 2);
  const end = [slide(0), 0, 0.5];
  const run = simulate({
    gravity: [0, 0, -G],
    triads: [at('crank', [0, 1, 0], { mass: 1 }), at('a', [0, 1, 0]), at('b', end), at('slider', end, { mass: 2 })],
    parts: [link('rod', ['a', 'b'], [end[0] / 2, 0.5, 0.25])],
    joints: [
      joint('drive', 'revolute', undefined, 'crank', {
        position: [0, 0, 0],
        orientation: { z: [1, 0, 0] },
        dofs: { rz: speed(4) },
      }),
      joint('ball', 'ball', 'crank', 'a'),
      joint('cross', 'universal', 'slider', 'b'),
      joint('guide', 'slider', undefined, 'slider', { orientation: { z: [1, 0, 0] } }),
    ],
    analysis: { endTime: 1.6, timeStep: 0.004 },
  });
  expectHistory(
    'Spatial slider-crank: travel',
    'Closed form',
    run,
    run.of('slider', 'position.x'),
    (t) => slide(4 * t),
    1e-8,
  );
  expect(run.problems).toEqual([]);
  expect(energyDrift(run)).toBeLessThan(1e-3);
});

test('a long chain of rigid links keeps its energy and stays joined', () => {
  const count = 45;
  const each = (make) => Array.from({ length: count }, (_, k) => make(k));
  const run = simulate({
    gravity: [0, -G, 0],
    triads: each((k) => at(`t${k}`, [0.1 * (k + 1), 0, 0], { mass: 1, inertia })),
    joints: each((k) =>
      joint(`j${k}`, 'revolute', k ? `t${k - 1}` : undefined, `t${k}`, { position: [0.1 * k, 0, 0] }),
    ),
    analysis: { endTime: 0.4, timeStep: 0.004 },
  });
  for (const k of each((k) => k).slice(1))
    expect(run.last(`t${k}`, 'distance', { relativeTo: `t${k - 1}` })).toBeCloseTo(0.1, 7);
  expect(energyDrift(run)).toBeLessThan(1e-3);
});

test.each([
  ['ball', 'vector'],
  ['ball', 'ZYX'],
  ['free', 'ZYX'],
  ['free', 'XZY'],
])('a %s joint with %s angles passes through any orientation', (kind, angles) => {
  for (const axis of 'xyz') {
    const spin = [...'xyz'].map((name) => (name === axis ? Math.PI : 0));
    const run = simulate({
      triads: [at('body', [0, 0, 0], { mass: 1, inertia, angularVelocity: spin })],
      joints: [joint('j', kind, undefined, 'body', { angles })],
      analysis: { endTime: 4.5, timeStep: 0.05 },
    });
    expect(miss(run, run.of('j', `r${axis}.position`), (t) => Math.PI * t)).toBeLessThan(1e-7);
  }
});

test('a damper on a ball joint brakes a spin about any axis', () => {
  const damper = { damper: { coefficient: 0.05 } };
  const run = simulate({
    triads: [at('body', [0, 0, 0], { mass: 1, inertia, angularVelocity: [6, 8, 0] })],
    joints: [joint('j', 'ball', undefined, 'body', { dofs: { rx: damper, ry: damper, rz: damper } })],
    analysis: { endTime: 2, timeStep: 0.005 },
  });
  expect(miss(run, run.of('body', 'angularVelocity.magnitude'), (t) => 10 * Math.exp(-t / 2))).toBeLessThan(1e-4);
  expect(energyDrift(run)).toBeLessThan(1e-4);
});

test('a rigid joint measures the load, and a supported triad may be a follower', () => {
  const run = simulate({
    gravity: [0, 0, -G],
    triads: [at('wall', [0, 0, 0], { grounded: true }), at('weight', [2, 0, 0], { mass: 3 })],
    joints: [joint('cell', 'rigid', 'weight', 'wall')],
    analysis: { endTime: 0.02 },
  });
  expect(
    [run.last('cell', 'force.z'), run.last('cell', 'moment.y'), run.last('wall', 'tz.reaction')].map(
      (value) => +value.toFixed(9),
    ),
  ).toEqual([-29.43, 58.86, 29.43]);
});

test('a bead on a spinning rod, by an axial joint, flies out as cosh', () => {
  const run = simulate({
    triads: [at('hub', [0, 0, 0]), at('bead', [0.3, 0.4, 0], { mass: 2 })],
    joints: [
      joint('motor', 'revolute', undefined, 'hub', { dofs: { rz: speed(2) } }),
      joint('rod', 'axial', 'hub', 'bead'),
    ],
    analysis: { timeStep: 0.002 },
  });
  expectHistory(
    'Bead on a spinning rod: radius',
    'Closed form',
    run,
    run.of('rod', 'tx.position'),
    (t) => 0.5 * Math.cosh(2 * t),
    2e-5,
  );
  expectFigure(
    'Bead on a spinning rod: Coriolis torque',
    'Closed form',
    run.last('motor', 'rz.reaction'),
    2 * Math.sinh(4),
    { relative: 5e-5 },
  );
  expect(energyDrift(run)).toBeLessThan(1e-4);
});
