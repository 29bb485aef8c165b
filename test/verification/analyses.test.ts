import { describe, expect, test } from 'vitest';
import { inspectMechanism } from '../../solver/analysis/inspect';
import { reducedBar } from '../mechanism/parts';
import {
  beamLine,
  drive,
  energyDrift,
  G,
  inputsOf,
  miss,
  projectOf,
  sectionOf,
  simulate,
  sled,
  STEEL,
} from '../mechanism/support';
import { expectFigure } from './figures';
import { cantilever, expression } from './analysis-models';

const inertia = { xx: 0.1, yy: 0.1, zz: 0.1 };

describe('statics', () => {
  test.each(['triangle', 'massWeighted'])('a cantilever follows the elastica, in the %s frame', (frame) => {
    const loads = [{ id: 'tip', kind: 'force', triad: 't24', direction: [0, 1, 0], magnitude: 1000 }];
    const run = simulate({
      ...cantilever(24, { EA: 1e9, EI: 100 }, { frame }),
      loads,
      analysis: { kind: 'static', loadSteps: 50 },
    });
    const table = { 5: [0.05643, 0.30172], 10: [0.16064, 0.49346], 25: [0.38763, 0.71379], 50: [0.555, 0.81061] };
    for (const [step, [shortening, deflection]] of Object.entries(table)) {
      expect(-run.of('t24', 'displacement.x')[step] / shortening).toBeCloseTo(1, 2.5);
      expectFigure(
        `Elastica at PL²/EI = ${step / 5}, ${frame} frame: deflection`,
        'Elliptic-integral solution',
        run.of('t24', 'displacement.y')[step],
        deflection,
        { relative: 0.0015 },
      );
    }
    expect(run.last('t0', 'rz.reaction')).toBeCloseTo(-1000 * run.last('t24', 'position.x'), 5);
    expect(energyDrift(run)).toBeLessThan(0.01);
  });

  test('an end moment rolls it into a circle', () => {
    const loads = [{ id: 'tip', kind: 'torque', triad: 't16', direction: [0, 0, 1], magnitude: 200 * Math.PI }];
    const run = simulate({ ...cantilever(16, { EI: 100 }), loads, analysis: { kind: 'static' } });
    expect(run.last('t16', 'position.magnitude')).toBeLessThan(1e-7);
    expectFigure(
      'Cantilever rolled into a circle: moment',
      'Closed form',
      run.last('b3', 'endMoment.z'),
      200 * Math.PI,
      { absolute: 5e-6 },
    );
  });

  test.each(['triangle', 'massWeighted'])(
    'an FE part sags under its weight as a beam does, in the %s frame',
    (frame) => {
      const { part, superelements, mass } = reducedBar({ length: 1, width: 0.03, height: 0.02 });
      const triads = [
        { id: 'a', position: [0, 0, 0], grounded: true },
        { id: 'b', position: [1, 0, 0] },
      ];
      const run = simulate(
        {
          materials: [STEEL],
          gravity: [0, 0, -G],
          triads,
          parts: [{ ...part, frame }],
          analysis: { kind: 'static', loadSteps: 1 },
        },
        superelements,
      );
      expect(run.last('a', 'tz.reaction') / (mass * G)).toBeCloseTo(1, 8);
      expect(run.last('b', 'position.z') / ((-mass * G) / (8 * 2e11 * 2e-8))).toBeCloseTo(1, 0.8);
    },
  );

  const level = (rz) => ({
    gravity: [0, -G, 0],
    ...beamLine(3, 1, sectionOf({ EI: 1e4 })),
    joints: [{ id: 'pin', kind: 'revolute', follower: 't0', dofs: { rz } }],
    analysis: { initialEquilibrium: true, endTime: 0.1, timeStep: 0.002 },
  });

  test('a level pendulum sinks until it hangs, and stays there', () => {
    const run = simulate(level({}));
    expect(miss(run, run.of('pin', 'rz.position'), () => -Math.PI / 2)).toBeLessThan(1e-7);
    expect(run.problems).toEqual([]);
  });

  test('a support for the equilibrium alone lets go afterwards', () => {
    const run = simulate(level({ support: 'equilibrium' }));
    expect(run.of('t3', 'position.y')[0]).toBeCloseTo(-G / 8e4, 9);
    expect(run.last('pin', 'rz.position') / (-0.75 * G * 0.01)).toBeCloseTo(1, 1.5);
    expect(energyDrift(run)).toBeLessThan(0.01);
  });

  test('a run may be quasi-static at first', () => {
    const dof = { spring: { stiffness: 100 }, load: { source: 'time', scale: 100 } };
    const run = simulate({ ...sled(1, dof), analysis: { quasiStaticUntil: 0.5, timeStep: 0.001 } });
    expect(
      miss(run, run.of('sled', 'position.z'), (t) => t - (t > 0.5 ? Math.sin(10 * (t - 0.5)) / 10 : 0)),
    ).toBeLessThan(1e-5);
  });

  test('a column past its buckling load is reported as unstable', () => {
    const pressed = (share) => {
      const loads = [
        { id: 'tip', kind: 'force', triad: 't10', direction: [-1, 0, 0], magnitude: (share * 100 * Math.PI ** 2) / 4 },
      ];
      return simulate({ ...cantilever(10, { EI: 100, EIy: 1e3 }), loads, analysis: { kind: 'static', loadSteps: 2 } })
        .problems;
    };
    expect(pressed(0.99)).toEqual([]);
    expect(pressed(1.01)).toEqual([expect.stringMatching(/unstable/)]);
  });
});

describe('stepping', () => {
  const kicked = {
    ...sled(1, { spring: { stiffness: 100 }, load: { source: 'kick' } }),
    functions: [
      {
        id: 'kick',
        kind: 'polyline',
        points: [
          [0, 0],
          [0.3337, 0],
          [0.3337, 100],
          [2, 100],
        ],
      },
    ],
  };
  const exact = (t) => (t < 0.3337 ? 0 : 1 - Math.cos(10 * (t - 0.3337)));

  test('error control lands on a jump, and a tighter tolerance gives a smaller error', () => {
    const [loose, tight] = [1e-4, 1e-7].map((tolerance) =>
      simulate({ ...kicked, analysis: { timeStep: 0.1, errorControl: { tolerance } } }),
    );
    const errors = [loose, tight].map((run) => miss(run, run.of('sled', 'position.z'), exact));
    expect(loose.time).toContain(0.3337);
    expect(loose.time.filter((t) => t < 0.3).length).toBeLessThan(10);
    expect(errors[0]).toBeLessThan(0.02);
    expect(errors[1]).toBeLessThan(errors[0] / 50);
    for (const run of [loose, tight]) expect(energyDrift(run)).toBeLessThan(0.01);
  });

  const whip = (analysis) => ({
    gravity: [0, -G, 0],
    ...beamLine(4, 1, sectionOf({ EI: 2 }), undefined, { damping: { stiffnessFactor: 1e-3 } }),
    joints: [
      {
        id: 'pin',
        kind: 'revolute',
        follower: 't0',
        dofs: {
          rz: { friction: { coefficient: 0.2, radius: 0.05 }, spring: { stiffness: 1, yield: { minForce: -0.3 } } },
        },
      },
    ],
    analysis: { endTime: 0.6, timeStep: 0.005, ...analysis },
  });

  test('a restart from a stored state goes on as the whole run did', () => {
    const whole = simulate(whip());
    const { time, state } = whole.checkpoints[24];
    const rest = simulate(whip(), {}, { restartFrom: state });
    expect(rest.time).toEqual(whole.time.filter((t) => t > time));
    for (const quantity of [
      ['t4', 'position.x'],
      ['', 'energyLoss'],
      ['pin', 'rz.springForce'],
    ])
      expect(rest.last(...quantity)).toBeCloseTo(whole.last(...quantity), 6);
  });

  test('a restart refuses the state of a model with other objects', () => {
    const { state } = simulate(whip({ endTime: 0.01 })).checkpoints[0];
    const other = { ...whip(), joints: [{ id: 'pin', kind: 'revolute', follower: 't0' }] };
    expect(() => simulate(other, {}, { restartFrom: state })).toThrow(/another model/);
  });

  test("what Newton's own test leaves is far below the error of the time step", () => {
    const criteria = [{ of: 'displacement', norm: 'scaled', tolerance: 1e-12 }];
    const smooth = (analysis) => ({ ...whip(analysis), joints: [{ id: 'pin', kind: 'revolute', follower: 't0' }] });
    const [own, tight, finer] = [{}, { newton: { criteria } }, { timeStep: 0.0025 }].map((given) =>
      simulate(smooth(given)),
    );
    for (const quantity of [
      ['t4', 'position.x'],
      ['t4', 'acceleration.y'],
      ['pin', 'force.y'],
    ]) {
      const [left, ofStep] = [own, finer].map((run) => Math.abs(run.last(...quantity) - tight.last(...quantity)));
      expect(left).toBeLessThan(ofStep / 100);
    }
  });

  test.each([
    ['in space', undefined],
    ['in a plane', { tz: { support: 'fixed' }, rx: { support: 'fixed' }, ry: { support: 'fixed' } }],
  ])('a stiff beam that turns %s keeps its factorisation, and moves as by full Newton', (_, dofs) => {
    const line = beamLine(4, 1, sectionOf({ EI: 1e4, EA: 1e9 }));
    const [modified, full] = ['modified', 'full'].map((method) =>
      simulate({
        ...line,
        gravity: [0, -G, 0],
        triads: line.triads.map((triad, k) => (k ? { ...triad, dofs } : triad)),
        joints: [{ id: 'pin', kind: 'revolute', follower: 't0' }],
        analysis: { endTime: 0.6, timeStep: 0.002, newton: { method } },
      }),
    );
    expect(modified.of('', 'factorisations').reduce((sum, count) => sum + count)).toBeLessThan(100);
    expect(modified.last('t4', 'position.x')).toBeCloseTo(full.last('t4', 'position.x'), 7);
    expect(modified.last('pin', 'force.y') / full.last('pin', 'force.y')).toBeCloseTo(1, 5);
  });

  test("full Newton, modified Newton and the guide's norms agree", () => {
    const criteria = [
      { of: 'displacement', norm: 'scaled', tolerance: 1e-9 },
      { of: 'residual', norm: 'translation', tolerance: 1e-4, rule: 'any' },
      { of: 'energy', norm: 'scaled', tolerance: 1e-30, rule: 'any' },
    ];
    const [modified, full, normed] = [{}, { method: 'full' }, { criteria }].map((newton) => simulate(whip({ newton })));
    const total = (run) => run.of('', 'factorisations').reduce((a, b) => a + b);
    for (const run of [full, normed])
      expect(run.last('t4', 'position.x')).toBeCloseTo(modified.last('t4', 'position.x'), 6);
    expect(total(modified)).toBeLessThan(total(full));
  });

  test('a step that fails is cut back, or else stops the run by name', () => {
    const hard = (cutBacks) => ({
      ...whip({ timeStep: 0.3, newton: { maxIterations: 4, cutBacks } }),
      joints: [{ id: 'pin', kind: 'revolute', follower: 't0' }],
    });
    const run = simulate(hard(10));
    expect(run.time.length).toBeGreaterThan(5);
    expect(run.time).toEqual(expect.arrayContaining([0.3, 0.6]));
    expect(() => simulate(hard(0))).toThrow(
      /did not converge at time 0.3. The largest correction was to \w+ of (triad|joint)/,
    );
  });
});

describe('failures name their cause', () => {
  const wheel = {
    triads: [{ id: 'w', name: 'Wheel', position: [0, 0, 0], mass: 1, inertia: { xx: 1, yy: 1, zz: 0 } }],
  };

  test('a DOF with neither stiffness nor inertia', () => {
    const message = /^Rz of triad 'Wheel' has neither stiffness nor inertia/;
    expect(() => simulate(wheel)).toThrow(message);
    expect(inspectMechanism(projectOf(wheel), inputsOf()).problems).toEqual([
      { severity: 'error', object: 'w', message: expect.stringMatching(message) },
    ]);
  });

  test('a load that nothing resists', () => {
    const falling = { gravity: [0, 0, -G], triads: [{ ...wheel.triads[0], inertia }], analysis: { kind: 'static' } };
    expect(() => simulate(falling)).toThrow(
      /no equilibrium at load factor [\d.]+: nothing resists the load on Tz of triad 'Wheel'/,
    );
  });

  test('a prescribed displacement that does not start at zero', () => {
    const run = simulate({
      ...sled(1, drive('one')),
      functions: [expression('one', '1')],
      analysis: { endTime: 0.02 },
    });
    expect(run.problems[0]).toMatch(/Tz of joint 'slide' starts at 1, so it leaps/);
  });
});
