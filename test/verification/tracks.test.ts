import { describe, expect, test } from 'vitest';
import { beamLine, energyDrift, G, largest, miss, rungeKutta, sectionOf, simulate, speed } from '../mechanism/support';
import { expectFigure, expectHistory } from './figures';
import { at, inertia, joint, link } from './joint-models';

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

  test('a roller on a turning eccentric spins up to rolling, with no cut-backs', () => {
    const slider = {
      id: 'guide',
      kind: 'slider',
      follower: 'pin',
      orientation: { z: [1, 0, 0] },
      dofs: { tz: { load: -100 } },
    };
    const run = simulate({
      triads: [
        ...ring(6, 1),
        at('shaft', [0.1, 0, 0]),
        at('pin', [1.2, 0, 0], { mass: 1 }),
        at('roller', [1.2, 0, 0], { inertia }),
      ],
      parts: [link('disc', ['shaft', ...track], [0, 0, 0])],
      joints: [
        joint('motor', 'revolute', undefined, 'shaft', { dofs: { rz: speed(3) } }),
        slider,
        joint('bearing', 'revolute', 'pin', 'roller'),
        {
          id: 'cam',
          kind: 'cam',
          track,
          closed: true,
          follower: 'roller',
          contact: {},
          dofs: { tx: stiff, tz: { friction: { coefficient: 0.5 } } },
        },
      ],
      analysis: { endTime: 2, timeStep: 0.002, initialEquilibrium: true },
    });
    // Rolling on a disc that turns at 3, while the line of centres swings at φ̇.
    const swing = (t) => (0.3 * Math.cos(3 * t)) / Math.sqrt(1.44 - (0.1 * Math.sin(3 * t)) ** 2);
    expect(run.time).toHaveLength(1001);
    expect(run.last('bearing', 'rz.velocity')).toBeCloseTo(-15 + 6 * swing(2), 2);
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
