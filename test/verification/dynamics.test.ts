import { describe, expect, test } from 'vitest';
import { reducedBar } from '../mechanism/parts';
import {
  beamLine,
  drive,
  energyDrift,
  G,
  largest,
  miss,
  NO_DAMPING,
  rungeKutta,
  sectionOf,
  simulate,
  sled,
  speed,
  STEEL,
} from '../mechanism/support';
import { expectFigure, expectHistory } from './figures';

const INTEGRATORS = [
  { kind: 'newmark' },
  { kind: 'hht', alpha: 0.3 },
  { kind: 'generalizedAlpha', spectralRadius: 0.5 },
];
const inertia = { xx: 1, yy: 2, zz: 2.8 };

describe.each(INTEGRATORS)('$kind', (integrator) => {
  test('free fall is exact to round-off', () => {
    const triads = [{ id: 'ball', position: [0, 0, 2], mass: 3, inertia, velocity: [1, 0, 4] }];
    const run = simulate({ gravity: [0, 0, -G], triads, analysis: { endTime: 2, timeStep: 0.1, integrator } });
    expectHistory(
      `Free fall, ${integrator.kind}: height`,
      'Closed form',
      run,
      run.of('ball', 'position.z'),
      (t) => 2 + 4 * t - (G * t * t) / 2,
      1e-13,
    );
    expect(miss(run, run.of('ball', 'acceleration.z'), () => -G)).toBeLessThan(1e-11);
    expect(energyDrift(run)).toBeLessThan(1e-14);
  });

  test('a pendulum converges at second order, in angle and in joint force', () => {
    const [angle, rate] = rungeKutta(([θ, ω]) => [ω, -G * Math.cos(θ)], [0, 0], 1, 4000);
    const errors = [0.01, 0.005, 0.0025].map((timeStep) => {
      const run = simulate({
        gravity: [0, -G, 0],
        triads: [{ id: 'bob', position: [1, 0, 0], mass: 1 }],
        joints: [{ id: 'pin', kind: 'revolute', follower: 'bob', position: [0, 0, 0] }],
        analysis: { timeStep, integrator },
      });
      return [
        run.last('pin', 'rz.position') - angle,
        run.last('pin', 'force.magnitude') - (rate ** 2 - G * Math.sin(angle)),
      ];
    });
    for (const k of [0, 1])
      for (const step of [0, 1]) expect(Math.log2(errors[step][k] / errors[step + 1][k])).toBeCloseTo(2, 1);
  });

  test('a heavy top converges at second order', () => {
    const tip = (timeStep) =>
      simulate({
        gravity: [0, 0, -G],
        triads: [
          {
            id: 'top',
            position: [0.3, 0, 0.4],
            mass: 2,
            inertia: { xx: 0.1, yy: 0.2, zz: 0.25 },
            angularVelocity: [3, 1, 4],
          },
        ],
        joints: [{ id: 'tip', kind: 'ball', follower: 'top', position: [0, 0, 0] }],
        analysis: { endTime: 0.5, timeStep, integrator },
      }).last('top', 'position.z');
    const [a, b, c] = [0.01, 0.005, 0.0025].map(tip);
    expectFigure(
      `Heavy top, ${integrator.kind}: order of convergence`,
      'Theory of the integrator',
      Math.log2((a - b) / (b - c)),
      2,
      { absolute: 0.05 },
    );
  });
});

test('generalised-α leaves the chosen share of unresolved vibration after each step', () => {
  const dof = { spring: { stiffness: 1e14, initialDeflection: 1 } };
  const run = simulate({
    ...sled(1, dof),
    analysis: { endTime: 3, timeStep: 0.01, integrator: { kind: 'generalizedAlpha', spectralRadius: 0.95 } },
  });
  const acceleration = run.of('slide', 'tz.velocity');
  // The triple root multiplies the decay by a polynomial of at most second degree.
  expect(Math.abs(acceleration[300] / acceleration[299])).toBeGreaterThan(0.95);
  expect(Math.abs(acceleration[300] / acceleration[299])).toBeLessThan(0.95 * (300 / 299) ** 2.2);
});

describe('a part that tumbles about its intermediate axis for 100 turns', () => {
  const analysis = { endTime: 100, timeStep: 0.005, outputInterval: 0.1 };
  const spin = [0.05, 2 * Math.PI, 0.05];
  const ends = [
    { id: 'a', position: [0, 0, 0], angularVelocity: spin },
    { id: 'b', position: [1, 0, 0] },
  ];
  const check = (run, part) => {
    for (const quantity of ['kineticEnergy', 'angularMomentum.magnitude']) {
      const values = run.of('', quantity);
      expect(miss(run, values, () => values[0]) / values[0]).toBeLessThan(1e-3);
    }
    const momentum = run.of('', 'angularMomentum.magnitude')[0];
    for (const axis of 'xyz') {
      const values = run.of('', `angularMomentum.${axis}`);
      expect(miss(run, values, () => values[0]) / momentum).toBeLessThan(1e-3);
    }
    expect(Math.min(...run.of(part, 'angularVelocity.y', { axes: part }))).toBeLessThan(-6);
  };

  test('keeps energy and angular momentum, if rigid', () => {
    const part = { id: 'p', kind: 'generic', triads: ['a', 'b'], mass: 5, centreOfMass: [0.4, 0.1, 0], inertia };
    check(simulate({ triads: ends, parts: [part], analysis }), 'p');
  });

  test('keeps them if it is an FE part', () => {
    const { part, superelements } = reducedBar({ length: 1, width: 0.6, height: 0.2, modes: 2, points: 1 });
    check(
      simulate(
        { materials: [STEEL], triads: [ends[0]], parts: [part], analysis: { ...analysis, timeStep: 0.0025 } },
        superelements,
      ),
      'bar',
    );
  });
});

test('a rubber block that tumbles and wobbles keeps its momentum and energy', () => {
  const { part, superelements } = reducedBar({ length: 1, width: 0.3, height: 0.1, youngsModulus: 2e6, density: 1000 });
  const triads = [
    { id: 'a', position: [0, 0, 0], angularVelocity: [2, 3, 1] },
    { id: 'b', position: [1, 0, 0], angularVelocity: [2, 1, 1] },
  ];
  const run = simulate(
    {
      materials: [STEEL],
      triads,
      parts: [part],
      analysis: { endTime: 1, timeStep: 2e-4, outputInterval: 0.01, integrator: NO_DAMPING },
    },
    superelements,
  );
  expect(largest(run.of('', 'strainEnergy')) / run.last('', 'kineticEnergy')).toBeGreaterThan(0.01);
  expect(energyDrift(run)).toBeLessThan(1e-5);
  const momentum = run.of('', 'angularMomentum.magnitude');
  expect(miss(run, momentum, () => momentum[0]) / momentum[0]).toBeLessThan(1e-5);
});

test('a flexible rotor is still accurate after 1000 turns', () => {
  const [ω, mass, EA] = [2 * Math.PI, 2, 1e5];
  const line = beamLine(1, 1, sectionOf({ EA, EI: 1e4, mass: 1e-6 }), (k) => (k ? { mass } : {}), {
    damping: { stiffnessFactor: 0.01 },
  });
  const joints = [{ id: 'hub', kind: 'revolute', follower: 't0', dofs: { rz: speed(ω) } }];
  const run = simulate({ ...line, joints, analysis: { endTime: 1000, timeStep: 1 / 40, outputInterval: 100 } });
  const stretch = 1 / (EA / (mass * ω * ω) - 1);
  expect(run.last('hub', 'rz.position') / (2000 * Math.PI)).toBeCloseTo(1, 11);
  expect(Math.abs(run.last('t1', 'position.y'))).toBeLessThan(1e-5);
  expectFigure('Flexible rotor after 1000 turns: stretch', 'Closed form', run.last('t1', 'position.x') - 1, stretch, {
    relative: 0.0062,
  });
  expect(run.last('t1', 'position.x')).toBeCloseTo(run.of('t1', 'position.x')[1], 10);
  // Structural damping must not brake the rigid rotation.
  expect(run.last('', 'energyLoss')).toBeCloseTo(run.of('', 'energyLoss')[1], 9);
});

test.each([
  ['on springs of 1e14', { flexibility: { translation: 1e14, rotation: 1e14 } }, 0],
  ['100 km from the origin', { flexibility: { translation: 1e9, rotation: 1e9 } }, 1e5],
])('a part %s swings as a rigid one does', (_, flexibility, x) => {
  const swing = (more) =>
    simulate({
      gravity: [0, -G, 0],
      triads: [
        { id: 'a', position: [x, 0, 0] },
        { id: 'b', position: [x + 1, 0, 0] },
      ],
      parts: [
        { id: 'p', kind: 'generic', triads: ['a', 'b'], mass: 1, centreOfMass: [x + 0.5, 0, 0], inertia, ...more },
      ],
      joints: [{ id: 'pin', kind: 'revolute', follower: 'a' }],
      analysis: { endTime: 2 },
    }).last('pin', 'rz.position');
  expect(swing(flexibility)).toBeCloseTo(swing({}), 3);
});

test('a rigid rotor coasts through 1000 turns', () => {
  const triads = [{ id: 'disc', position: [0, 0, 0], mass: 1, inertia, angularVelocity: [0, 0, 2 * Math.PI] }];
  const run = simulate({ triads, analysis: { endTime: 1000, timeStep: 0.05, outputInterval: 1000 } });
  expect(Math.abs(run.last('disc', 'angle.z'))).toBeLessThan(1e-8);
});

test('metres and millimetres agree', () => {
  const inUnits = (L, M, units) => {
    const { part, superelements } = reducedBar({
      length: L,
      width: 0.05 * L,
      height: 0.02 * L,
      youngsModulus: (2e11 * M) / L,
      density: (7800 * M) / L ** 3,
    });
    const section = { kind: 'rod', id: 'rod', material: 'steel', diameter: 0.02 * L };
    const friction = { coefficient: 0.1, radius: 0.02 * L };
    const run = simulate(
      {
        units,
        gravity: [0, -G * L, -2 * L],
        materials: [{ ...STEEL, youngsModulus: (2e11 * M) / L, density: (7800 * M) / L ** 3 }],
        sections: [section],
        triads: [
          [0, 0, 0],
          [L, 0, 0],
          [L, 0, 0],
          [L, 0, L],
          [0, L, 0],
        ].map((position, k) => ({ id: 'abcde'[k], position, grounded: k === 4 })),
        parts: [part],
        beams: [{ id: 'beam', start: 'c', end: 'd', section: 'rod' }],
        joints: [
          { id: 'pin', kind: 'revolute', follower: 'a', dofs: { rz: { friction } } },
          { id: 'ball', kind: 'ball', base: 'b', follower: 'c' },
        ],
        springs: [{ id: 'spring', kind: 'axial', start: 'e', end: 'd', stiffness: 50 * M }],
        analysis: { endTime: 0.4, timeStep: 0.002 },
      },
      superelements,
    );
    return [
      run.last('d', 'position.y') / L,
      run.last('pin', 'force.x') / (M * L),
      run.last('', 'energyLoss') / (M * L * L),
    ];
  };
  const metres = inUnits(1, 1, { length: 'm', mass: 'kg' });
  inUnits(1000, 1e-3, { length: 'mm', mass: 't' }).forEach((value, k) => expect(value / metres[k]).toBeCloseTo(1, 5));
});

test('the spinning beam of Simo and Vu-Quoc lags and stretches as listed', () => {
  const section = {
    ...sectionOf({ EA: 2.8e7, EI: 1.4e4, mass: 1.2 }),
    rotaryInertiaZ: 6e-4,
    rotaryInertiaY: 6e-4,
    polarInertia: 1.2e-3,
  };
  const expression = 'x < 15 ? 6 / 15 * (x^2 / 2 + (15 / (2*pi))^2 * (cos(2*pi*x / 15) - 1)) : 6 * (x - 7.5)';
  const run = simulate({
    ...beamLine(16, 10, section),
    functions: [{ id: 'angle', kind: 'expression', expression }],
    joints: [{ id: 'hub', kind: 'revolute', follower: 't0', dofs: { rz: drive('angle') } }],
    analysis: { endTime: 20, timeStep: 0.01 },
  });
  const inHub = (axis) => run.of('t16', `displacement.${axis}`, { relativeTo: 't0', axes: 't0' });
  expectFigure(
    'Beam spun up: largest lag of the tip',
    "Simo and Vu-Quoc's case, solved apart",
    Math.min(...inHub('y')),
    -0.574,
    {
      relative: 0.0099,
    },
  );
  expectFigure('Beam spun up: steady stretch', 'Closed form', inHub('x').at(-1), 5.143e-4, { relative: 0.019 });
  expect(energyDrift(run)).toBeLessThan(0.01);
});

describe('prescribed motion', () => {
  const functions = [{ id: 'wave', kind: 'expression', expression: 'sin(3*x)' }];
  const exact = {
    displacement: (t) => Math.sin(3 * t),
    velocity: (t) => (1 - Math.cos(3 * t)) / 3,
    acceleration: (t) => t / 3 - Math.sin(3 * t) / 9,
  };
  const force = {
    displacement: (t) => -18 * Math.sin(3 * t),
    velocity: (t) => 6 * Math.cos(3 * t),
    acceleration: (t) => 2 * Math.sin(3 * t),
  };
  test.each(Object.keys(exact))('of %s moves a mass, with the reaction m·a', (of) => {
    const run = simulate({
      ...sled(2, { motion: { of, value: { source: 'wave' } } }),
      functions,
      analysis: { timeStep: 0.001 },
    });
    expect(miss(run, run.of('sled', 'position.z'), exact[of])).toBeLessThan(2e-6);
    // The start does not know the jerk, so the first few forces err at first order.
    const errors = run.of('slide', 'tz.reaction').map((value, k) => value - force[of](run.time[k]));
    expect(largest(errors)).toBeLessThan(0.05);
    expect(largest(errors.slice(60))).toBeLessThan(1e-4);
    expect(energyDrift(run)).toBeLessThan(1e-3);
  });

  test('that starts abruptly leaves a sprung mass behind', () => {
    const run = simulate({
      triads: [
        { id: 'base', position: [0, 0, 0] },
        { id: 'mass', position: [0, 0, 1], mass: 1 },
      ],
      joints: [
        { id: 'shaker', kind: 'slider', follower: 'base', dofs: { tz: speed(2) } },
        { id: 'mount', kind: 'slider', base: 'base', follower: 'mass', dofs: { tz: { spring: { stiffness: 25 } } } },
      ],
      analysis: { timeStep: 0.001, initialVelocities: 'given' },
    });
    expectHistory(
      'Sprung mass on a base that starts abruptly: deflection',
      'Closed form',
      run,
      run.of('mount', 'tz.position'),
      (t) => -0.4 * Math.sin(5 * t),
      1e-4,
    );
  });
});

test('Rayleigh damping gives two modes the ratios asked for', () => {
  const line = (beam) => beamLine(8, 1, sectionOf({ EI: 100, EIy: 1e6 }), (k) => ({ grounded: k === 0 }), beam);
  const frequencies = [1.8751041, 4.6940911].map((root) => (root ** 2 * 10) / (2 * Math.PI));
  const ratios = frequencies.map((frequency, k) => ({ frequency, ratio: [0.02, 0.05][k] }));
  const [modes] = simulate({
    ...line({ damping: { ratios } }),
    analysis: { endTime: 0, modes: { count: 2, damped: true } },
  }).modes;
  modes.dampingRatios.forEach((ratio, k) => expect(ratio).toBeCloseTo(ratios[k].ratio, 4));

  const released = line({ damping: { ratios } });
  const run = simulate({ ...released, gravity: [0, -G, 0], analysis: { endTime: 1, timeStep: 5e-4 } });
  const sag = -G / 800;
  const swing = (from) =>
    largest(
      run
        .of('t8', 'position.y')
        .filter((_, k) => run.time[k] >= from && run.time[k] < from + 0.5 / frequencies[0])
        .map((y) => y - sag),
    );
  const period = 1 / frequencies[0];
  expectFigure(
    'Cantilever with Rayleigh damping: ratio from its decay',
    'The ratio asked for',
    Math.log(swing(1.75 * period) / swing(4.75 * period)) / (6 * Math.PI),
    0.02,
    { absolute: 0.0005 },
  );
  expect(energyDrift(run)).toBeLessThan(0.01);
});

test('each component mode can have its own damping', () => {
  const { part, superelements } = reducedBar({ length: 1, width: 0.05, height: 0.02, modes: 3, points: 1 });
  const damping = { stiffnessFactor: 1e-5, modes: [{ massFactor: 4, stiffnessFactor: 0 }, { stiffnessFactor: 2e-4 }] };
  const content = {
    materials: [STEEL],
    triads: [{ id: 'a', position: [0, 0, 0], grounded: true }],
    parts: [{ ...part, damping }],
  };
  const [{ frequencies, dampingRatios }] = simulate(
    { ...content, analysis: { endTime: 0, modes: { count: 3, damped: true } } },
    superelements,
  ).modes;
  const ω = frequencies.map((frequency, k) => (2 * Math.PI * frequency) / Math.sqrt(1 - dampingRatios[k] ** 2));
  [2 / ω[0], 1e-4 * ω[1], 5e-6 * ω[2]].forEach((ratio, k) => expect(dampingRatios[k] / ratio).toBeCloseTo(1, 6));
});
