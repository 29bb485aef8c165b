import { describe, expect, test } from 'vitest';
import { inspectMechanism } from '../../solver/analysis/inspect';
import {
  beamLine,
  energyDrift,
  G,
  inputsOf,
  largest,
  miss,
  projectOf,
  rungeKutta,
  sectionOf,
  simulate,
  speed,
} from '../mechanism/support';
import { expectFigure, expectHistory } from './figures';

const inertia = { xx: 0.1, yy: 0.1, zz: 0.1 };
const at = (id, position, more = {}) => ({ id, position, ...more });
const link = (id, triads, centreOfMass, mass = 1) => ({ id, kind: 'generic', triads, mass, centreOfMass, inertia });
const joint = (id, kind, base, follower, more = {}) => ({ id, kind, base, follower, ...more });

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

describe('transmissions', () => {
  const wheel = (id, zz) => at(id, [0, 0, 0], { mass: 1, inertia: { ...inertia, zz } });
  const pair = (more) => ({
    triads: [wheel('pinion', 0.1), wheel('gear', 0.9)],
    joints: [
      joint('in', 'revolute', undefined, 'pinion', { dofs: { rz: { load: 2 } } }),
      joint('out', 'revolute', undefined, 'gear'),
    ],
    transmissions: [{ id: 'mesh', kind: 'gear', input: 'in', output: 'out', ratio: -1 / 3, ...more }],
  });

  test('a gear reflects the inertia of its output', () => {
    const run = simulate(pair());
    expectFigure('Gear pair under a torque: input angle', 'Closed form', run.last('in', 'rz.position'), 5, {
      absolute: 5e-10,
    });
    expect(run.last('out', 'rz.position')).toBeCloseTo(-5 / 3, 9);
    expect(run.last('mesh', 'force')).toBeCloseTo(-3, 9);
    expect(energyDrift(run)).toBeLessThan(1e-9);
  });

  test('its output waits for the backlash to close', () => {
    const run = simulate({
      ...pair({ spring: { stiffness: 1e4, backlash: 0.2 } }),
      analysis: { endTime: 0.3, timeStep: 1e-4 },
    });
    const output = run.of('out', 'rz.position');
    expectFigure(
      'Gear pair with backlash: time of first contact',
      'Closed form',
      run.time[output.findIndex((angle) => angle < 0)],
      Math.sqrt(0.03),
      { absolute: 0.0005 },
    );
    expect(energyDrift(run)).toBeLessThan(0.01);
  });

  test('a rack drives its pinion as it falls', () => {
    const run = simulate({
      gravity: [0, 0, -G],
      triads: [wheel('pinion', 0.1), at('rack', [1, 0, 0], { mass: 5 })],
      joints: [joint('axle', 'revolute', undefined, 'pinion'), joint('guide', 'slider', undefined, 'rack')],
      transmissions: [{ id: 'teeth', kind: 'rackAndPinion', input: 'axle', output: 'guide', ratio: 0.2 }],
    });
    expectFigure(
      'Rack that drives its pinion: fall',
      'Closed form',
      run.last('rack', 'position.z'),
      (-G * 5) / (5 + 2.5) / 2,
      { absolute: 5e-10 },
    );
    expect(energyDrift(run)).toBeLessThan(1e-9);
  });

  test.each(['revolute', 'cylindric'])('a nut spins down a screw on a %s joint', (kind) => {
    const rail = [at('top', [0, 0, -9], { grounded: true }), at('foot', [0, 0, 1], { grounded: true })];
    const guide = kind === 'revolute' ? { axialFreedom: true } : { track: ['top', 'foot'] };
    const run = simulate({
      gravity: [0, 0, -G],
      triads: [...rail, wheel('nut', 0.1)],
      joints: [{ id: 'thread', kind, follower: 'nut', ...guide }],
      transmissions: [{ id: 'screw', kind: 'screw', joint: 'thread', ratio: 0.1 }],
    });
    expectFigure(`Nut on a screw, ${kind} joint: fall`, 'Closed form', run.last('nut', 'position.z'), -G / 11 / 2, {
      absolute: 5e-10,
    });
    expect(run.last('thread', 'rz.position')).toBeCloseTo((-10 * G) / 11 / 2, 8);
    expect(energyDrift(run)).toBeLessThan(1e-9);
  });

  test('two motors on one gear train are refused', () => {
    const model = pair();
    for (const motor of model.joints) motor.dofs = { rz: speed(1) };
    expect(() => simulate(model)).toThrow(/Rz of joint 'out' is geared to Rz of joint 'in'/);
  });
});

test('a load that slides along a flexible beam bends it as beam theory says', () => {
  const fixed = { support: 'fixed' };
  const line = beamLine(8, 2, sectionOf({ EI: 1e4 }), (k) =>
    k % 8 ? {} : { dofs: { tx: k ? {} : fixed, ty: fixed, tz: fixed, rx: fixed } },
  );
  const run = simulate({
    ...line,
    triads: [...line.triads, at('trolley', [0, 0, 0])],
    joints: [
      {
        id: 'rail',
        kind: 'prismatic',
        track: line.triads.map(({ id }) => id),
        follower: 'trolley',
        dofs: { tz: speed(2), rx: fixed, ry: fixed },
      },
    ],
    loads: [{ id: 'weight', kind: 'force', triad: 'trolley', direction: [0, -1, 0], magnitude: 10 }],
    analysis: { kind: 'quasiStatic', timeStep: 1 / 40 },
  });
  const sag = (t) => (-10 * (2 * t) ** 2 * (2 - 2 * t) ** 2) / (3 * 1e4 * 2);
  expect(miss(run, run.of('trolley', 'position.y'), sag) / -sag(0.5)).toBeLessThan(0.003);
  expect(energyDrift(run)).toBeLessThan(0.01);
});

describe('cams', () => {
  /** Triads on a circle in the x-y plane, with their x axes inward. */
  const ring = (count, radius, more) =>
    Array.from({ length: count }, (_, k) => {
      const [c, s] = [Math.cos((2 * Math.PI * k) / count), Math.sin((2 * Math.PI * k) / count)];
      return at(`c${k}`, [radius * c, radius * s, 0], { orientation: { z: [0, 0, 1], x: [-c, -s, 0] }, ...more });
    });
  const track = ['c0', 'c1', 'c2', 'c3', 'c4', 'c5'];
  const stiff = { spring: { stiffness: 1e7 }, damper: { coefficient: 100 } };
  const bead = (cam) => ({
    gravity: [0, -G, 0],
    triads: [...ring(6, 1, { grounded: true }), at('bead', [1, 0, 0], { mass: 1, inertia, velocity: [0, 7, 0] })],
    joints: [{ id: 'cam', kind: 'cam', track, closed: true, follower: 'bead', ...cam }],
    analysis: { endTime: 1.5, timeStep: 0.001 },
  });
  const [angle, rate] = rungeKutta(([θ, ω]) => [ω, -G * Math.cos(θ)], [0, 7], 1.5, 5000);

  test.each([
    ['eliminated', { dofs: { tx: { support: 'fixed' }, ty: { support: 'fixed' } } }],
    ['spring-based', { contact: { thickness: 0.2 }, dofs: { tx: stiff, ty: stiff } }],
  ])('a bead loops round a closed %s cam as a pendulum does', (kind, cam) => {
    const run = simulate(bead(cam));
    expect(angle).toBeGreaterThan(2 * Math.PI);
    expect(run.last('cam', 'tz.position')).toBeCloseTo(angle, 2.7);
    expectFigure(
      `Bead that loops a cam, ${kind}: normal force`,
      'Runge-Kutta solution',
      run.last('cam', 'force.x'),
      rate ** 2 - G * Math.sin(angle),
      { relative: 0.00099 },
    );
    expect(energyDrift(run)).toBeLessThan(1e-3);
  });

  const straight = (contact, dofs, follower, gravity) => ({
    gravity,
    triads: [
      ...[0, 1, 2].map((k) =>
        at(`c${k}`, [k - 1, 0, 0], { grounded: true, orientation: { z: [1, 0, 0], x: [0, 0, 1] } }),
      ),
      follower,
    ],
    functions: [
      {
        id: 'contact',
        kind: 'polyline',
        points: [
          [-1, -1e6],
          [0, 0],
          [1, 0],
        ],
      },
    ],
    joints: [{ id: 'cam', kind: 'cam', track: track.slice(0, 3), follower: 'ball', contact, dofs }],
  });
  const touching = (radius) => ({ spring: { forceFunction: 'contact', freeLength: radius } });

  test('a ball that is thrown at an open cam bounces, and then falls off its end', () => {
    const model = straight(
      { thickness: 0.4 },
      { tx: touching(0.1) },
      at('ball', [-1.2, 0, 0.6], { mass: 1, inertia, velocity: [2, 0, 0] }),
      [0, 0, -G],
    );
    const run = simulate({ ...model, analysis: { endTime: 1.8, timeStep: 2e-4 } });
    const heights = run.of('ball', 'position.z');
    expect(Math.max(...heights.filter((_, k) => run.time[k] > 0.4))).toBeCloseTo(0.6, 2);
    expect(heights.at(-1)).toBeLessThan(-0.5);
    expect(energyDrift(run)).toBeLessThan(0.01);
  });

  test('a wheel rolls down a cam with friction at two thirds of the sliding rate', () => {
    const wheel = at('ball', [-0.9, 0, 0.1], { mass: 1, inertia: { xx: 0.005, yy: 0.005, zz: 0.005 } });
    const model = straight({}, { tx: touching(0.1), tz: { friction: { coefficient: 0.5 } } }, wheel, [2, 0, -G]);
    const run = simulate({ ...model, analysis: { initialEquilibrium: false, timeStep: 0.002 } });
    expectFigure('Wheel that rolls down a cam: speed', 'Closed form', run.last('ball', 'velocity.x'), 4 / 3, {
      relative: 0.0015,
    });
    expect(run.last('ball', 'angularVelocity.y') / (40 / 3)).toBeCloseTo(1, 2.5);
    expect(energyDrift(run)).toBeLessThan(0.01);
  });

  test('radial contact keeps a ball in a pipe, where it swings as a pendulum', () => {
    const wall = { spring: { stiffness: 1e7, backlash: 0.4, freeLength: 0 } };
    const model = straight({ radial: true }, { tx: wall }, at('ball', [0.3, 0.2, 0], { mass: 1, inertia }), [0, 0, -G]);
    const run = simulate({ ...model, analysis: { endTime: 0.4, timeStep: 5e-4 } });
    const [swing] = rungeKutta(([θ, ω]) => [ω, (-G / 0.2) * Math.cos(θ)], [0, 0], 0.4, 2000);
    expect(run.last('ball', 'position.y')).toBeCloseTo(0.2 * Math.cos(swing), 3);
    expect(largest(run.of('cam', 'tx.position'))).toBeCloseTo(0.2, 4);
    expect(energyDrift(run)).toBeLessThan(0.01);
  });

  test('a roller goes round a sharp corner at its own radius', () => {
    const roof = [
      [-2, 0, -2],
      [-1, 0, -1],
      [0, 0, 0],
      [1, 0, -1],
      [2, 0, -2],
    ];
    const fixed = { support: 'fixed' };
    const run = simulate({
      triads: [
        ...roof.map((position, k) =>
          at(`c${k}`, position, { grounded: true, orientation: { z: [1, 0, 0], x: [0, 0, 1] } }),
        ),
        at('ball', [-1, 0, 0.5 * Math.SQRT2 - 1], {
          dofs: { tx: speed(2), ty: fixed, tz: { load: -1 }, rx: fixed, ry: fixed, rz: fixed },
        }),
      ],
      joints: [
        {
          id: 'cam',
          kind: 'cam',
          track: track.slice(0, 5),
          follower: 'ball',
          contact: {},
          dofs: { tx: { spring: { stiffness: 1e8 } } },
        },
      ],
      analysis: { kind: 'quasiStatic', timeStep: 0.02 },
    });
    const height = (x) => (Math.abs(x) < 0.5 / Math.SQRT2 ? Math.sqrt(0.25 - x * x) : 0.5 * Math.SQRT2 - Math.abs(x));
    expectHistory(
      'Roller round a sharp corner: height',
      'Closed form',
      run,
      run.of('ball', 'position.z'),
      (t) => height(2 * t - 1),
      1e-6,
    );
  });
});
