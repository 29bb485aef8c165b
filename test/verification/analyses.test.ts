import { describe, expect, test } from 'vitest';
import { inspectMechanism } from '../../solver/analysis/inspect';
import { reducedBar } from '../mechanism/parts';
import {
  beamLine,
  drive,
  energyDrift,
  G,
  inputsOf,
  largest,
  miss,
  projectOf,
  sectionOf,
  simulate,
  sled,
  STEEL,
} from '../mechanism/support';
import { expectFigure, expectHistory } from './figures';

const inertia = { xx: 0.1, yy: 0.1, zz: 0.1 };
const expression = (id, text) => ({ id, kind: 'expression', expression: text });
const cantilever = (count, section, beam) =>
  beamLine(count, 1, sectionOf(section), (k) => ({ grounded: k === 0 }), beam);
const hertz = (ω) => ω / (2 * Math.PI);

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

describe('eigenmodes', () => {
  const modesOf = (content, modes, analysis = {}, superelements = {}) =>
    simulate({ ...content, analysis: { endTime: 0, modes, ...analysis } }, superelements).modes;

  test('a round cantilever has each frequency twice', () => {
    const [{ frequencies }] = modesOf(cantilever(12, { EI: 100, EA: 1e9 }), { count: 4 });
    [1.8751041, 1.8751041, 4.6940911, 4.6940911].forEach((root, k) =>
      expect(frequencies[k] / hertz(10 * root ** 2)).toBeCloseTo(1, 4),
    );
  });

  test('a free beam has six rigid modes first', () => {
    const [{ frequencies }] = modesOf(beamLine(12, 1, sectionOf({ EI: 100, EA: 1e9 })), { count: 7 });
    expect(largest(frequencies.slice(0, 6)) / frequencies[6]).toBeLessThan(1e-4);
    expectFigure(
      'Free beam: first frequency, Hz',
      'Euler-Bernoulli theory',
      frequencies[6],
      hertz(10 * 4.7300407 ** 2),
      { relative: 5e-5 },
    );
  });

  test('gravity alone gives an FE pendulum its frequency, and an inverted one a negative frequency', () => {
    const { part, superelements } = reducedBar({ length: 1, width: 0.02, height: 0.02, points: 1 });
    const content = {
      materials: [STEEL],
      triads: [{ id: 'a', position: [0, 0, 0] }],
      parts: [part],
      joints: [{ id: 'pin', kind: 'revolute', follower: 'a' }],
    };
    for (const sign of [1, -1]) {
      const [{ frequencies }] = modesOf({ ...content, gravity: [sign * G, 0, 0] }, { count: 1 }, {}, superelements);
      expect(frequencies[0] / hertz(Math.sqrt(G / 2 / (1 / 3 + 0.02 ** 2 / 12)))).toBeCloseTo(sign, 3);
    }
  });

  test('a closed rigid loop has one mode, with the joint force that goes with it', () => {
    const pin = (id, base, follower, position) => ({ id, kind: 'revolute', base, follower, position });
    const swing = {
      gravity: [0, -G, 0],
      triads: [
        { id: 'left', position: [0, -1, 0] },
        { id: 'right', position: [2, -1, 0] },
        { id: 'plank', position: [1, -1, 0], mass: 5 },
      ],
      joints: [
        pin('a', undefined, 'left', [0, 0, 0]),
        pin('b', undefined, 'right', [2, 0, 0]),
        pin('c', 'left', 'plank', [0, -1, 0]),
        pin('d', 'right', 'plank', [2, -1, 0]),
      ],
    };
    const [{ frequencies }] = modesOf(swing, { count: 3 }, { initialEquilibrium: true });
    expect(frequencies).toHaveLength(1);
    expectFigure('Swing, a closed rigid loop: frequency, Hz', 'Closed form', frequencies[0], hertz(Math.sqrt(G)), {
      relative: 5e-5,
    });
  });

  test('a rotating beam stiffens as Wright and others tabulate', () => {
    // Wright, Smith, Thresher and Wang, "Vibration Modes of Centrifugally Stiffened Beams", 1982: 7.3604 at a speed of 6.
    const line = beamLine(20, 1, sectionOf({ EA: 1e6, EI: 100, EIy: 1 }), undefined, {
      damping: { stiffnessFactor: 0.005 },
    });
    const content = {
      ...line,
      functions: [expression('speed', 'x < 1 ? 3 * (1 - cos(pi * x)) : 6')],
      joints: [
        {
          id: 'hub',
          kind: 'revolute',
          follower: 't0',
          dofs: { rz: { motion: { of: 'velocity', value: { source: 'speed' } } } },
        },
      ],
    };
    const spun = (stressStiffening) =>
      modesOf(content, { count: 1, interval: 2, stressStiffening }, { endTime: 2, timeStep: 0.005 }).map(
        ({ frequencies }) => 2 * Math.PI * frequencies[0],
      );
    const [rest, spinning] = spun(true);
    expect(rest).toBeCloseTo(3.516, 3);
    expectFigure('Rotating cantilever: flapwise frequency, rad/s', 'Wright and others, 1982', spinning, 7.3604, {
      relative: 0.0015,
    });
    expect(spun(false)[1]).toBeCloseTo(3.516, 2);
    expect(energyDrift(simulate({ ...content, analysis: { endTime: 2, timeStep: 0.005 } }))).toBeLessThan(0.01);
  });

  test('a dashpot at the tip of a beam gives the roots of its characteristic equation', () => {
    const content = {
      ...cantilever(12, { EI: 1, EIy: 1e4 }),
      springs: [{ id: 'dashpot', kind: 'global', end: 't12', dofs: { ty: { damper: { coefficient: 0.8 } } } }],
    };
    const [{ frequencies, dampingRatios }] = modesOf(content, { count: 2, damped: true });
    const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
    const cos = ([a, b]) => [Math.cos(a) * Math.cosh(b), -Math.sin(a) * Math.sinh(b)];
    const sin = ([a, b]) => [Math.sin(a) * Math.cosh(b), Math.cos(a) * Math.sinh(b)];
    frequencies.forEach((frequency, k) => {
      // With β² = −i s: β (1 + cos β cosh β) + i c (sin β cosh β − cos β sinh β) = 0.
      const size = (2 * Math.PI * frequency) / Math.sqrt(1 - dampingRatios[k] ** 2);
      const angle = Math.asin(dampingRatios[k]) / 2;
      const β = [Math.sqrt(size) * Math.cos(angle), Math.sqrt(size) * Math.sin(angle)];
      const [cosh, sinh] = [cos(times([0, 1], β)), times([0, -1], sin(times([0, 1], β)))];
      const [p, q, r] = [times(cos(β), cosh), times(sin(β), cosh), times(cos(β), sinh)];
      const [left, right] = [times(β, [1 + p[0], p[1]]), times([0, 0.8], [q[0] - r[0], q[1] - r[1]])];
      expect(Math.hypot(left[0] + right[0], left[1] + right[1]) / Math.hypot(...right)).toBeLessThan(1e-3);
    });
    expect(dampingRatios[0]).toBeGreaterThan(0.4);
  });
});

describe('frequency response', () => {
  const oscillator = { spring: { stiffness: 800 }, damper: { coefficient: 8 } };
  const sweep = (more) => ({ kind: 'frequencySweep', frequency: { from: 0.5, to: 8, points: 16, ...more } });
  const stiffnessAt = (frequency) => [800 - 2 * (2 * Math.PI * frequency) ** 2, 16 * Math.PI * frequency];

  test.each([{}, { modes: 1 }, { modes: 1, modalDamping: [0.1] }])(
    'to a force has the closed-form amplitude and phase, with %o',
    (method) => {
      const run = simulate({ ...sled(2, { ...oscillator, load: 3, excites: true }), analysis: sweep(method) });
      expectHistory(
        `Frequency sweep, ${method.modalDamping ? 'modal damping' : method.modes ? 'modal' : 'direct'}: amplitude`,
        'Closed form',
        run,
        run.of('slide', 'tz.position'),
        (f) => 3 / Math.hypot(...stiffnessAt(f)),
        1e-11,
      );
      expect(
        miss(run, run.phaseOf('slide', 'tz.position'), (f) => -Math.atan2(stiffnessAt(f)[1], stiffnessAt(f)[0])),
      ).toBeLessThan(1e-8);
    },
  );

  test.each([
    ['displacement', 0],
    ['velocity', 1],
    ['acceleration', 2],
  ])('to a base %s has the closed-form transmissibility', (of, power) => {
    for (const method of [{}, { modes: 1 }]) {
      const run = simulate({
        triads: [
          { id: 'base', position: [0, 0, 0] },
          { id: 'mass', position: [0, 0, 1], mass: 2 },
        ],
        joints: [
          { id: 'shaker', kind: 'slider', follower: 'base', dofs: { tz: { motion: { of, value: 1 }, excites: true } } },
          { id: 'mount', kind: 'slider', base: 'base', follower: 'mass', dofs: { tz: oscillator } },
        ],
        analysis: sweep(method),
      });
      const exact = (f) =>
        (Math.hypot(800, stiffnessAt(f)[1]) / Math.hypot(...stiffnessAt(f))) * (2 * Math.PI * f) ** (2 - power);
      run.of('mass', 'acceleration.z').forEach((value, k) => expect(value / exact(run.time[k])).toBeCloseTo(1, 7));
    }
  });

  test('by all modes equals the direct one', () => {
    const content = {
      ...cantilever(3, { EI: 100, EA: 1e5 }, { damping: { stiffnessFactor: 1e-4 } }),
      springs: [{ id: 'dashpot', kind: 'global', end: 't2', dofs: { ty: { damper: { coefficient: 3 } } } }],
      loads: [{ id: 'shaker', kind: 'force', triad: 't3', direction: [1, 1, 1], magnitude: 1, excites: true }],
    };
    const [direct, all, few] = [{}, { modes: 18 }, { modes: 2 }].map((method) =>
      simulate({ ...content, analysis: sweep({ to: 300, ...method }) }).of('b0', 'startMoment.z'),
    );
    direct.forEach((value, k) => expect(all[k] / value).toBeCloseTo(1, 6));
    expect(largest(direct.map((value, k) => few[k] / value - 1))).toBeGreaterThan(0.1);
  });

  test('to a periodic signal, by one transform, is the steady state', () => {
    const content = {
      ...sled(2, { ...oscillator, load: { source: 'f' }, excites: true }),
      functions: [expression('f', '5 + 3*sin(4*pi*x)')],
    };
    const run = simulate({ ...content, analysis: { kind: 'signalResponse', endTime: 1.5 } });
    const [re, im] = stiffnessAt(2);
    expectHistory(
      'Response to a periodic signal, by FFT',
      'Closed form',
      run,
      run.of('sled', 'position.z'),
      (t) => 5 / 800 + (3 * Math.sin(4 * Math.PI * t - Math.atan2(im, re))) / Math.hypot(re, im),
      1e-11,
    );
  });

  test('gives sensors and functions their values, and warns of a load that is no input', () => {
    const run = simulate({
      ...sled(2, { ...oscillator, load: { source: 'f' }, excites: true }),
      functions: [expression('f', 'sin(4*pi*x)'), expression('g', 'x')],
      sensors: [{ id: 'travel', measures: { object: 'sled', quantity: 'position.z' } }],
      loads: [{ id: 'other', kind: 'force', triad: 'sled', direction: [0, 0, 1], magnitude: { source: 'g' } }],
      analysis: { kind: 'signalResponse' },
    });
    const position = run.of('sled', 'position.z');
    expect(miss(run, run.of('travel', 'value'), (_, k) => position[k]) / largest(position)).toBeLessThan(1e-9);
    expect(miss(run, run.of('f', 'value'), (t) => Math.sin(4 * Math.PI * t))).toBeLessThan(1e-12);
    expect(run.problems).toEqual([expect.stringMatching(/Those from 'g' keep their first value/)]);
  });

  test('to a burst, by Hanning windows, is that of a dynamic run', () => {
    const content = {
      ...sled(2, { ...oscillator, load: { source: 'f' }, excites: true }),
      functions: [expression('f', 'sin(9*x*x) * exp(-2*(x-3)^2)')],
    };
    const windowed = simulate({
      ...content,
      analysis: { kind: 'signalResponse', endTime: 10, timeStep: 0.005, frequency: { windowSize: 1000 } },
    });
    const dynamic = simulate({ ...content, analysis: { endTime: 10, timeStep: 0.001, outputInterval: 0.005 } }).of(
      'sled',
      'velocity.z',
    );
    expect(miss(windowed, windowed.of('sled', 'velocity.z'), (_, k) => dynamic[k]) / largest(dynamic)).toBeLessThan(
      1e-3,
    );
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
