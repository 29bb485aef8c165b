import { describe, expect, test } from 'vitest';
import { equivalentLoad } from '../../solver/mechanism/forces/friction';
import { drive, energyDrift, G, largest, miss, simulate, sled, speed } from '../mechanism/support';
import { expectFigure, expectHistory } from './figures';

const polyline = (id, points, extrapolation = 'linear') => ({ id, kind: 'polyline', points, extrapolation });
const expression = (id, text) => ({ id, kind: 'expression', expression: text });
const fixed = { support: 'fixed' };
const inertia = { xx: 0.1, yy: 0.1, zz: 0.1 };

/** Pulls a spring along a path, without inertia. */
function pull(dof, path, functions = [], timeStep = 0.002) {
  const analysis = { kind: 'quasiStatic', endTime: path.at(-1)[0], timeStep };
  return simulate({
    ...sled(1, { ...dof, ...drive('path') }),
    functions: [polyline('path', path), ...functions],
    analysis,
  });
}

describe('springs', () => {
  const out = [
    [0, 0],
    [1, 1],
  ];

  test('add a constant, the integral of a stiffness function and a force function, times a scale', () => {
    const spring = { stiffness: 2, stiffnessFunction: 'k', forceFunction: 'f', scale: { source: 'time', offset: 1 } };
    const run = pull({ spring }, out, [
      polyline('k', [
        [0, 0],
        [1, 6],
      ]),
      expression('f', 'x^3'),
    ]);
    expect(miss(run, run.of('slide', 'tz.springForce'), (x) => (1 + x) * (2 * x + 3 * x * x + x ** 3))).toBeLessThan(
      1e-12,
    );
    expect(run.last('', 'strainEnergy')).toBeCloseTo(2 * (1 + 1 + 0.25), 9);
    expect(energyDrift(run)).toBeLessThan(1e-4);
  });

  test('drive a mass through their stress-free length', () => {
    const dof = { spring: { stiffness: 100, freeLengthChange: { source: 'time' } } };
    const run = simulate({ ...sled(1, dof), analysis: { timeStep: 0.001 } });
    expect(miss(run, run.of('sled', 'position.z'), (t) => t - Math.sin(10 * t) / 10)).toBeLessThan(2e-5);
    expect(energyDrift(run)).toBeLessThan(1e-4);
  });

  test('yield, and lose the area of their loop', () => {
    const spring = { stiffness: 100, yield: { minForce: -10, maxForce: 20 } };
    const run = pull({ spring }, [
      [0, 0],
      [1, 1],
      [2, 0],
      [3, 1],
    ]);
    const loss = run.of('', 'energyLoss');
    expect(Math.min(...run.of('slide', 'tz.springForce'))).toBeCloseTo(-10, 10);
    expect(Math.max(...run.of('slide', 'tz.springForce'))).toBeCloseTo(20, 10);
    expectFigure('Yielding spring: loss in a cycle', 'Closed form', loss.at(-1) - loss[500], 30 * (1 - 0.3), {
      absolute: 5e-10,
    });
    expect(energyDrift(run)).toBeLessThan(1e-4);
  });

  test('yield under a falling mass, which stops where its energy is spent', () => {
    const dof = { initialVelocity: 2, spring: { stiffness: 400, yield: { maxForce: 10 } } };
    const run = simulate({ ...sled(1, dof), analysis: { endTime: 0.5, timeStep: 5e-4 } });
    expect(largest(run.of('sled', 'position.z'))).toBeCloseTo(0.2 + 0.0125, 4);
    expect(energyDrift(run)).toBeLessThan(1e-3);
  });

  test('fail, and let go of the mass at the speed it has', () => {
    const dof = { initialVelocity: 2, spring: { stiffness: 100, failure: { maxForce: 12 } } };
    const run = simulate({ ...sled(1, dof), analysis: { endTime: 0.2, timeStep: 1e-4 } });
    expectFigure('Spring that fails: speed of the mass', 'Closed form', run.last('sled', 'velocity.z'), 1.6, {
      absolute: 0.0015,
    });
    expect(run.problems).toEqual([expect.stringMatching(/^A spring of joint 'slide' failed at 0.064/)]);
    expect(run.last('', 'energyLoss')).toBeCloseTo(0.72, 2);
    expect(energyDrift(run)).toBeLessThan(1e-3);
  });

  const mount = (dofs, more) => ({
    triads: [{ id: 'mass', position: [0, 0, 0], mass: 1, inertia }],
    joints: [
      {
        id: 'mount',
        kind: 'free',
        follower: 'mass',
        dofs: { tz: fixed, rx: fixed, ry: fixed, rz: fixed, ...dofs },
        ...more,
      },
    ],
  });

  test.each([true, false])('take the rest of the joint with them, or not (%s)', (wholeJoint) => {
    const tx = { ...speed(1), spring: { stiffness: 1, failure: { maxDeflection: 0.5, wholeJoint } } };
    const run = simulate(mount({ tx, ty: { ...speed(1), spring: { stiffness: 3 } } }));
    expect(run.last('mount', 'ty.springForce')).toBeCloseTo(wholeJoint ? 0 : 3, 9);
    expect(energyDrift(run)).toBeLessThan(0.01);
  });

  test('that are interconnected have the same play in every direction', () => {
    const spring = { stiffness: 1000, backlash: 0.2 };
    const functions = [expression('x', '0.3*cos(x)'), expression('y', '0.3*sin(x)')];
    const model = mount(
      { tx: { spring, ...drive('x') }, ty: { spring, ...drive('y') } },
      { coupledTranslations: 'xy' },
    );
    const run = simulate({ ...model, functions, analysis: { kind: 'quasiStatic', endTime: 7 } });
    expect(miss(run, run.of('mount', 'tx.springForce'), (t) => 200 * Math.cos(t))).toBeLessThan(1e-9);
    expect(energyDrift(run)).toBeLessThan(0.01);
  });

  test('that are global act along and about the global axes', () => {
    const spring = (stiffness) => ({ spring: { stiffness } });
    const run = simulate({
      triads: [
        {
          id: 'mass',
          position: [5, 0, 0],
          orientation: { z: [1, 1, 0] },
          mass: 1,
          inertia,
          velocity: [0, 1, 0],
          angularVelocity: [0, 0, 2],
        },
      ],
      springs: [{ id: 'bush', kind: 'global', end: 'mass', dofs: { ty: spring(16), rz: spring(2.5) } }],
      analysis: { timeStep: 0.001 },
    });
    expect(miss(run, run.of('mass', 'position.y'), (t) => Math.sin(4 * t) / 4)).toBeLessThan(1e-5);
    expect(miss(run, run.of('bush', 'rz.position'), (t) => 0.4 * Math.sin(5 * t))).toBeLessThan(1e-5);
    expect(energyDrift(run)).toBeLessThan(1e-5);
  });
});

describe('dampers and end stops', () => {
  test('an axial spring and damper give the damped oscillation', () => {
    const ends = { start: 'wall', end: 'sled' };
    const model = sled(2, {});
    const run = simulate({
      ...model,
      triads: [...model.triads, { id: 'wall', position: [0, 0, -1], grounded: true }],
      springs: [
        { id: 'spring', kind: 'axial', ...ends, stiffness: 50, initialDeflection: 0.1, stiffnessDamping: 0.04 },
      ],
      dampers: [{ id: 'damper', ...ends, coefficient: 10 }],
      analysis: { timeStep: 0.001 },
    });
    const exact = (t) => 0.1 * Math.exp(-3 * t) * (Math.cos(4 * t) + 0.75 * Math.sin(4 * t));
    expectHistory('Damped oscillator: deflection', 'Closed form', run, run.of('spring', 'deflection'), exact, 1e-6);
    expect(energyDrift(run)).toBeLessThan(1e-4);
  });

  test.each([
    [{ forceFunction: 'law' }, 'x*abs(x)'],
    [{ coefficientFunction: 'law' }, '2*abs(x)'],
  ])('quadratic drag, as %o, gives tanh', (damper, law) => {
    const run = simulate({
      ...sled(1, { load: 4, damper }),
      functions: [expression('law', law)],
      analysis: { timeStep: 0.002 },
    });
    expect(miss(run, run.of('sled', 'velocity.z'), (t) => 2 * Math.tanh(2 * t))).toBeLessThan(2e-5);
    expect(energyDrift(run)).toBeLessThan(1e-4);
  });

  test('a damper that follows its spring does not resist the drive', () => {
    const dof = (followsSpring) => ({
      spring: { stiffness: 400, freeLengthChange: { source: 'time' } },
      damper: { coefficient: 40, followsSpring },
    });
    const lag = (followsSpring) =>
      simulate({ ...sled(1, dof(followsSpring)), analysis: { endTime: 2 } }).last('slide', 'tz.springDeflection');
    expect(lag(false)).toBeCloseTo(-0.1, 8);
    expect(lag(true)).toBeCloseTo(0, 8);
  });

  test('end stops turn a mass back, and never pull', () => {
    const stops = (damping) => ({ initialVelocity: 1, stops: { lower: -0.1, upper: 0.2, stiffness: 1e4, damping } });
    const [elastic, damped] = [0, 50].map((damping) =>
      simulate({ ...sled(1, stops(damping)), analysis: { endTime: 0.4, timeStep: 1e-4 } }),
    );
    expectFigure(
      'Rebound from an end stop: position',
      'Closed form',
      elastic.last('sled', 'position.z'),
      Math.PI / 100,
      { absolute: 5e-5 },
    );
    expect(Math.min(...damped.of('slide', 'tz.stopForce'))).toBe(0);
    expect(damped.last('sled', 'velocity.z')).toBeGreaterThan(-0.7);
    for (const run of [elastic, damped]) expect(energyDrift(run)).toBeLessThan(0.01);
  });
});

describe('friction', () => {
  const slope = (angle, friction, more = {}) => ({
    ...sled(2, { friction, ...more }),
    gravity: [-G * Math.cos(angle), 0, G * Math.sin(angle)],
  });

  test('a block below its friction angle does not creep', () => {
    const run = simulate({
      ...slope(0.99 * Math.atan(0.3), { coefficient: 0.3 }),
      analysis: { endTime: 100, timeStep: 0.05 },
    });
    const position = run.of('sled', 'position.z');
    expect(largest(position)).toBeLessThan(1e-9);
    expect(Math.abs(position.at(-1) - position[100])).toBeLessThan(1e-15);
    expect(run.last('slide', 'tz.frictionForce')).toBeCloseTo(2 * G * Math.sin(0.99 * Math.atan(0.3)), 6);
  });

  test('above it, it slides at the closed-form rate', () => {
    const run = simulate(slope(0.4, { coefficient: 0.3, prestress: 0.5 }));
    expectHistory(
      'Block that slides down a slope: travel',
      'Closed form',
      run,
      run.of('sled', 'position.z'),
      (t) => ((G * (Math.sin(0.4) - 0.3 * Math.cos(0.4)) - 0.25) * t * t) / 2,
      1e-8,
    );
    expect(energyDrift(run)).toBeLessThan(1e-8);
  });

  test('viscous friction gives a terminal speed', () => {
    const run = simulate({ ...slope(0.4, { coefficient: 0.3, viscous: 20 }), analysis: { endTime: 3 } });
    expect(run.last('sled', 'velocity.z')).toBeCloseTo((G * (Math.sin(0.4) - 0.3 * Math.cos(0.4))) / 10, 8);
  });

  test('an oscillator loses 2F/k each half cycle, and then stays put', () => {
    const run = simulate({
      ...slope(0, { coefficient: 1 / G }, { spring: { stiffness: 200, initialDeflection: 0.075 } }),
      analysis: { endTime: 2, timeStep: 0.001 },
    });
    const deflection = run.of('slide', 'tz.springDeflection');
    expectFigure('Oscillator with dry friction: first swing', 'Closed form', Math.min(...deflection), -0.055, {
      absolute: 5e-5,
    });
    expect(deflection.at(-1)).toBeCloseTo(-0.005, 4);
    expect(largest(run.of('sled', 'acceleration.z').slice(1400))).toBeLessThan(1e-6);
    expect(energyDrift(run)).toBeLessThan(1e-3);
  });

  test('a block on a belt sticks and slips with the closed-form period', () => {
    const [belt, ω, kinetic, breakaway] = [0.1, 10, 0.2 * G, 0.4 * G];
    const run = simulate({
      gravity: [-G, 0, 0],
      triads: [
        { id: 'belt', position: [0, 0, 0] },
        { id: 'block', position: [0, 0, 0], mass: 1 },
      ],
      joints: [
        { id: 'drive', kind: 'slider', follower: 'belt', dofs: { tz: speed(belt) } },
        {
          id: 'contact',
          kind: 'slider',
          base: 'belt',
          follower: 'block',
          dofs: { tz: { initialVelocity: 0, friction: { coefficient: 0.2, stribeck: { magnitude: 1, speed: 1e-6 } } } },
        },
      ],
      springs: [{ id: 'spring', kind: 'global', end: 'block', dofs: { tz: { spring: { stiffness: ω * ω } } } }],
      analysis: { endTime: 3, timeStep: 5e-4 },
    });
    const drop = (breakaway - kinetic) / ω ** 2;
    const period = (2 * drop) / belt + (2 * (Math.PI - Math.atan((ω * drop) / belt))) / ω;
    const slip = run.of('contact', 'tz.velocity').map((velocity) => velocity < -1e-3);
    const onsets = run.time.filter((_, k) => slip[k] && !slip[k - 1]);
    expectFigure('Stick-slip on a belt: period', 'Closed form', onsets[2] - onsets[1], period, { relative: 0.0099 });
    expect(largest(run.of('block', 'position.z')) / (kinetic / ω ** 2 + Math.hypot(drop, belt / ω))).toBeCloseTo(
      1,
      1.7,
    );
    expect(energyDrift(run)).toBeLessThan(0.01);
  });

  test('the Stribeck curve falls with speed, and stays low until rest', () => {
    const friction = { coefficient: 0.2, prestress: 1, stribeck: { magnitude: 0.5, speed: 0.4 } };
    const model = slope(0, friction, { motion: { of: 'velocity', value: { source: 'speed' } } });
    const run = simulate({
      ...model,
      functions: [
        polyline('speed', [
          [0, 0],
          [1, 1],
          [2, 0],
        ]),
      ],
      analysis: { endTime: 1.9 },
    });
    const exact = (t) =>
      t === 0
        ? run.of('slide', 'tz.frictionForce')[0]
        : 1 + 0.4 * G * (1 + 0.5 * Math.exp(-((Math.min(t, 1) / 0.4) ** 2)));
    expect(miss(run, run.of('slide', 'tz.frictionForce'), exact)).toBeLessThan(1e-8);
  });

  test('a bearing brakes an overhung wheel by its two reactions and its thrust', () => {
    const friction = { coefficient: 0.1, radius: 0.05, bearingSpacing: 0.2, loadFactor: 1.5 };
    const run = simulate({
      gravity: [3, 4, -2],
      triads: [{ id: 'wheel', position: [0, 0, 0.3], mass: 1, inertia }],
      joints: [
        {
          id: 'axle',
          kind: 'revolute',
          follower: 'wheel',
          position: [0, 0, 0],
          dofs: { rz: { initialVelocity: 5, friction } },
        },
      ],
    });
    // By levers, a load of 5 at 0.3 puts 10 on the near bearing and 5 on the far one.
    expectFigure(
      'Overhung wheel braked by its bearings: speed',
      'Closed form',
      run.last('axle', 'rz.velocity'),
      5 - (0.1 * 0.05 * (15 + 1.5 * 2)) / 0.1,
      { absolute: 5e-8 },
    );
    expect(energyDrift(run)).toBeLessThan(1e-6);
  });

  test('equivalent loads take the forces across the DOF, and the load on a key', () => {
    const load = Float64Array.of(3, 4, 12, 0, 0, -2);
    expect(equivalentLoad('rz', { coefficient: 1 }, load)).toBeCloseTo(5, 12);
    expect(equivalentLoad('rx', { coefficient: 1 }, load)).toBeCloseTo(Math.hypot(4, 12), 12);
    expect(equivalentLoad('ty', { coefficient: 1 }, load)).toBeCloseTo(Math.hypot(3, 12), 12);
    expect(equivalentLoad('tz', { coefficient: 1, radius: 0.5, loadFactor: 2 }, load)).toBeCloseTo(
      Math.hypot(4, 7) + 8,
      12,
    );
  });
});
