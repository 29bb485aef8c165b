import { describe, expect, test } from 'vitest';
import { reducedBar } from '../mechanism/parts';
import { beamLine, energyDrift, G, largest, miss, sectionOf, simulate, sled, STEEL } from '../mechanism/support';
import { expectFigure, expectHistory } from './figures';
import { cantilever, expression } from './analysis-models';

const hertz = (ω) => ω / (2 * Math.PI);

describe('eigenmodes', () => {
  const modesOf = (content, modes, analysis = {}, superelements = {}) =>
    simulate({ ...content, analysis: { endTime: 0, modes, ...analysis } }, superelements).modes;

  test('a round cantilever has each frequency twice', () => {
    const [{ frequencies }] = modesOf(cantilever(12, { EI: 100, EA: 1e9 }), { count: 4 });
    [1.8751041, 1.8751041, 4.6940911, 4.6940911].forEach((root, k) =>
      expect(frequencies[k] / hertz(10 * root ** 2)).toBeCloseTo(1, 4),
    );
  });

  test('warn once that spin is left out, if it is over a tenth of a frequency', () => {
    const warningsAt = (rate) =>
      simulate({
        triads: [{ id: 'disc', position: [0, 0, 0], mass: 1, inertia: { xx: 1, yy: 1, zz: 2 } }],
        joints: [
          {
            id: 'bearing',
            kind: 'revolute',
            follower: 'disc',
            axialFreedom: true,
            dofs: { tz: { spring: { stiffness: 100 } }, rz: { initialVelocity: rate } },
          },
        ],
        analysis: { endTime: 0.02, timeStep: 0.01, modes: { count: 2, interval: 0.01 } },
      }).problems;
    expect(warningsAt(0.9)).toEqual([]);
    expect(warningsAt(1.1)).toEqual([expect.stringContaining('no gyroscopic terms')]);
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

  describe('gives the force of a sharply nonlinear law by its tangent', () => {
    const law = (formula) => ({ functions: [{ id: 'law', kind: 'expression', expression: formula }] });
    const shaken = (model, field, exact) => {
      const analysis = { ...sweep(), initialEquilibrium: true };
      const run = simulate({ ...model, analysis });
      const ratios = run.of('slide', field).map((force, k) => force / exact(2 * Math.PI * run.time[k]));
      expect(miss(run, ratios, () => 1)).toBeLessThan(1e-6);
    };
    const input = { load: 3, excites: true };
    const travel = (ω, k, c) => 3 / Math.hypot(k - 2 * ω * ω, c * ω);

    test('of a damper', () => {
      const dof = { ...input, spring: { stiffness: 800 }, damper: { forceFunction: 'law' } };
      const model = { ...sled(2, dof), ...law('8e-4 * tanh(x / 1e-4)') };
      shaken(model, 'tz.damperForce', (ω) => 8 * ω * travel(ω, 800, 8));
    });

    test('of a spring', () => {
      const model = { ...sled(2, { ...input, spring: { forceFunction: 'law' } }), ...law('800*x + 1e13*x^3') };
      shaken(model, 'tz.springForce', (ω) => 800 * travel(ω, 800, 0));
    });

    test('of interconnected springs', () => {
      const spring = { forceFunction: 'law' };
      const held = Object.fromEntries(['tx', 'rx', 'ry', 'rz'].map((dof) => [dof, { support: 'fixed' }]));
      const dofs = { ...held, ty: { spring }, tz: { ...input, spring } };
      const joints = [{ id: 'slide', kind: 'free', follower: 'sled', coupledTranslations: 'yz', dofs }];
      const model = { ...sled(2, {}), joints, ...law('800*x + 1e13*x^3') };
      shaken(model, 'tz.springForce', (ω) => 800 * travel(ω, 800, 0));
    });

    test('of a stiff stop that the weight presses by a micrometre', () => {
      const stops = { lower: 0, stiffness: 2e7, damping: 1e4 };
      const model = { ...sled(2, { ...input, stops }), gravity: [0, 0, -10] };
      shaken(model, 'tz.stopForce', (ω) => Math.hypot(2e7, 1e4 * ω) * travel(ω, 2e7, 1e4));
    });
  });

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

  const lever = (dof) => ({
    triads: [{ id: 'weight', position: [1, 0, 0], mass: 2 }],
    joints: [{ id: 'pin', kind: 'revolute', follower: 'weight', position: [0, 0, 0], dofs: { rz: dof } }],
  });

  test('to a signal has the right forces as the motion passes through rest', () => {
    const run = simulate({
      ...lever({ spring: { stiffness: 800 }, load: { source: 'f' }, excites: true }),
      functions: [expression('f', '3*sin(4*pi*x)')],
      analysis: { kind: 'signalResponse', endTime: 1, timeStep: 1 / 64 },
    });
    const amplitude = (-2 * (4 * Math.PI) ** 2 * 3) / stiffnessAt(2)[0];
    expect(miss(run, run.of('pin', 'force.y'), (t) => amplitude * Math.sin(4 * Math.PI * t))).toBeLessThan(1e-7);
  });

  test('to a force has the right reaction at resonance, where the motion has no real part', () => {
    const stiffness = 2 * (4 * Math.PI) ** 2;
    const run = simulate({
      ...lever({ spring: { stiffness: stiffness * (1 + 1e-14) }, damper: { coefficient: 8 }, load: 3, excites: true }),
      analysis: sweep({ from: 2, to: 3, points: 2 }),
    });
    expect(run.of('pin', 'force.y')[0]).toBeCloseTo((stiffness * 3) / stiffnessAt(2)[1], 6);
  });

  test('to a prescribed acceleration warns that its mean is left out', () => {
    const problemsOf = (text) =>
      simulate({
        ...sled(2, { motion: { of: 'acceleration', value: { source: 'f' } }, excites: true }),
        functions: [expression('f', text)],
        analysis: { kind: 'signalResponse' },
      }).problems;
    expect(problemsOf('sin(4*pi*x)')).toEqual([]);
    expect(problemsOf('2 + sin(4*pi*x)')).toEqual([expect.stringMatching(/has a mean of 2, which is left out/)]);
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
