import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Simulation } from '../../solver/analysis/stepping/simulation';
import { tangentFactors } from '../../solver/analysis/stepping/system-solver';
import { Random } from '../../solver/linalg/random';
import { reducedBar } from './parts';
import { beamLine, inputsOf, largest, projectOf, sectionOf, STEEL } from './support';

function started(content, superelements) {
  const simulation = new Simulation(projectOf({ materials: [STEEL], ...content }), inputsOf(superelements));
  simulation.system.signals.start(0);
  simulation.evaluate();
  simulation.system.commit();
  return simulation;
}

function disturb(simulation, size, rates = 0) {
  const random = new Random();
  const { coordinates } = simulation.system;
  coordinates.info.forEach(({ weight, support }, i) => {
    if (support === 'fixed') return;
    coordinates.increment[i] = (size * (2 * random.next() - 1)) / weight;
    coordinates.velocity[i] = (rates * (2 * random.next() - 1)) / weight;
    coordinates.acceleration[i] = (rates * (2 * random.next() - 1)) / weight;
  });
  simulation.evaluate();
  simulation.system.commit();
}

/** The largest error of the assembled tangent beside central differences, and its largest entry, free of units. */
function compare(simulation, of, factors) {
  const { system } = simulation;
  const { coordinates, pattern } = system;
  const values = new Float64Array(pattern.valueCount);
  simulation.evaluate();
  system.assemble(values, tangentFactors(factors));
  const free = coordinates.info.flatMap(({ support }, i) => (support === 'fixed' ? [] : [i]));
  let [error, size] = [0, 0];
  for (const j of free) {
    const [kept, nudge] = [coordinates[of][j], 1e-6 / coordinates.weights[j]];
    const [ahead, behind] = [nudge, -nudge].map((change) => {
      coordinates[of][j] = kept + change;
      simulation.evaluate();
      return coordinates.residual.slice();
    });
    coordinates[of][j] = kept;
    const column = new Float64Array(pattern.size);
    pattern.addProduct(
      column,
      values,
      column.map((_, i) => +(i === j)),
    );
    for (const i of free) {
      const scale = coordinates.weights[i] * coordinates.weights[j];
      error = Math.max(error, Math.abs((ahead[i] - behind[i]) / (2 * nudge) - column[i]) / scale);
      size = Math.max(size, Math.abs(column[i]) / scale);
    }
  }
  return { error, size };
}

const STIFFNESS = { stiffness: 1, geometric: 1 };
const body = (id, position, more = {}) => ({
  id,
  position,
  mass: 2,
  inertia: { xx: 1, yy: 2, zz: 2.5, xy: 0.2 },
  ...more,
});
const skew = { z: [0.3, -0.5, 0.8], x: [1, 0.4, 0] };
const sprung = (names) =>
  Object.fromEntries(names.map((name, k) => [name, { spring: { stiffness: 10 + 3 * k, initialDeflection: 0.2 } }]));
const pushed = {
  gravity: [1, -9, 3],
  loads: [{ id: 'torque', kind: 'torque', triad: 'b', direction: [1, 2, -1], magnitude: 7 }],
};
const pair = [body('a', [0, 0, 0]), body('b', [1, 0.2, -0.3], { orientation: skew })];
const between = (kind, more) => ({
  ...pushed,
  triads: pair,
  joints: [{ id: 'j', kind, base: 'a', follower: 'b', position: [0.4, 0.1, 0], orientation: skew, ...more }],
});
const arc = [0, 1, 2].map((k) =>
  body(`c${k}`, [2 * Math.cos(0.7 * k), 2 * Math.sin(0.7 * k), 0], {
    orientation: { z: [0, 0, 1], x: [Math.cos(0.7 * k), Math.sin(0.7 * k), 0.2 * k] },
  }),
);
const onTrack = (kind, more) => ({
  ...pushed,
  triads: [...arc, body('b', [2.1, 0.7, 0.05])],
  joints: [{ id: 'j', kind, track: ['c0', 'c1', 'c2'], follower: 'b', ...more }],
});
const ALL = ['tx', 'ty', 'tz', 'rx', 'ry', 'rz'];

const JOINTS = {
  revolute: between('revolute', { axialFreedom: true, dofs: sprung(['tz', 'rz']) }),
  universal: between('universal'),
  'constant velocity': between('constantVelocity'),
  'ball, rotation vector': between('ball', { dofs: sprung(ALL.slice(3)) }),
  'free, Euler angles': between('free', { angles: 'YXZ', dofs: sprung(ALL) }),
  'free, one rotation fixed': between('free', {
    dofs: { ...sprung(['tx', 'rz']), ry: { support: 'fixed', initial: 0.3 } },
  }),
  'free, run backward': {
    ...between('free', { dofs: sprung(ALL) }),
    triads: [pair[0], { ...pair[1], dofs: { tx: { support: 'fixed' } } }],
  },
  'interconnected springs': between('free', { coupledTranslations: 'xyz', dofs: sprung(ALL.slice(0, 3)) }),
};
const FORCES = {
  'axial spring': {
    triads: pair,
    springs: [{ id: 's', kind: 'axial', start: 'a', end: 'b', stiffness: 50, freeLength: 0.5 }],
  },
  'global spring': { triads: pair, springs: [{ id: 's', kind: 'global', start: 'a', end: 'b', dofs: sprung(ALL) }] },
  'follower force': {
    triads: pair,
    loads: [{ id: 'f', kind: 'force', triad: 'b', direction: [1, 2, 3], turnsWith: 'b', magnitude: 5 }],
  },
  'torque along a line': {
    triads: pair,
    loads: [
      {
        id: 'f',
        kind: 'torque',
        triad: 'b',
        line: { from: { point: [0, 1, 0], on: 'a' }, to: { point: [2, 0, 1], on: 'b' } },
        magnitude: 5,
      },
    ],
  },
};
const TRACKS = {
  prismatic: onTrack('prismatic'),
  cam: onTrack('cam', { dofs: sprung(['tx', 'tz']) }),
  'spring-based cam': onTrack('cam', { contact: {}, dofs: sprung(ALL) }),
  'radial cam': onTrack('cam', { contact: { radial: true }, dofs: sprung(['tx']) }),
};

describe('stiffness by finite differences', () => {
  test.each(Object.entries({ ...JOINTS, ...FORCES }))('%s', (_, content) => {
    const simulation = started(content);
    disturb(simulation, 0.4);
    const { error, size } = compare(simulation, 'increment', STIFFNESS);
    expect(error / size).toBeLessThan(1e-6);
  });

  // A track's rotation is blended to first order in the bending between its triads.
  test.each(Object.entries(TRACKS))('%s', (_, content) => {
    const errors = [1e-3, 1e-4].map((bend) => {
      const simulation = started(content);
      disturb(simulation, bend);
      const { error, size } = compare(simulation, 'increment', STIFFNESS);
      return error / size;
    });
    expect(errors[0]).toBeLessThan(3e-3);
    expect(errors[1]).toBeLessThan(3e-4);
  });

  test("a cam's sliding friction, which its contact spring presses", () => {
    const dofs = { ...sprung(['tx']), tz: { friction: { coefficient: 0.8 } } };
    const simulation = started(onTrack('cam', { contact: {}, dofs }));
    const { system } = simulation;
    disturb(simulation, 1e-4, 1e-3);
    simulation.evaluate = () => {
      Object.assign(system.step, { kind: 'jump', size: 0.01 });
      system.coordinates.applyIncrements();
      system.updateMotion();
      system.updateResidual();
    };
    const { error, size } = compare(simulation, 'increment', STIFFNESS);
    expect(error / size).toBeLessThan(3e-4);
  });
});

const bar = reducedBar({ length: 1, width: 0.3, height: 0.2, youngsModulus: 1e6, density: 50 });
const ends = [
  { id: 'a', position: [0, 0, 0] },
  { id: 'b', position: [1, 0, 0] },
];
const spider = {
  id: 'p',
  kind: 'generic',
  triads: ['a', 'b'],
  mass: 3,
  centreOfMass: [0.2, 0.5, 0],
  inertia: { xx: 1, yy: 2, zz: 2.5 },
};
const BODIES = {
  beam: [beamLine(1, 1, sectionOf({ EA: 3e3, EI: 100, EIy: 250 }))],
  'FE part, triangle frame': [{ triads: ends, parts: [bar.part] }, bar.superelements],
  'FE part, mass-weighted frame': [
    { triads: ends, parts: [{ ...bar.part, frame: 'massWeighted' }] },
    bar.superelements,
  ],
  'generic part on springs': [
    { triads: ends, parts: [{ ...spider, flexibility: { translation: 1e3, rotation: 300 } }] },
  ],
};

describe.each(Object.entries(BODIES))('%s', (_, [content, superelements]) => {
  const errorAt = (deformation, of, factors, more = {}, rates = 0) => {
    const simulation = started({ ...content, ...more }, superelements);
    disturb(simulation, deformation, rates);
    const { error, size } = compare(simulation, of, factors);
    return error / size;
  };

  test('has a stiffness that is exact to first order in the deformation', () => {
    const [coarse, fine] = [0.02, 0.002].map((deformation) => errorAt(deformation, 'increment', STIFFNESS));
    expect(coarse).toBeLessThan(3e-3);
    expect(fine).toBeLessThan(coarse / 50);
  });

  test('has the exact stiffness of its weight, and the exact mass, when undeformed', () => {
    expect(errorAt(0, 'increment', STIFFNESS, { gravity: [300, -900, 200] })).toBeLessThan(1e-7);
    expect(errorAt(0, 'acceleration', { mass: 1 })).toBeLessThan(1e-7);
  });

  test('has the exact gyroscopic matrix in rigid motion', () => {
    const simulation = started(
      {
        ...content,
        triads: content.triads.map((triad, k) =>
          k ? triad : { ...triad, velocity: [1, 0, 2], angularVelocity: [2, -3, 4] },
        ),
      },
      superelements,
    );
    simulation.start();
    const { error, size } = compare(simulation, 'velocity', { gyroscopic: 1 });
    expect(error / size).toBeLessThan(1e-4);
  });

  test('stores no energy in any rigid motion', () => {
    const component = fc.double({ min: -1.7, max: 1.7, noNaN: true });
    const vector = fc.tuple(component, component, component);
    fc.assert(
      fc.property(vector, vector, (shift, turn) => {
        const simulation = started(content, superelements);
        const { system } = simulation;
        const angle = Math.hypot(...turn) || 1;
        const rotate = (v) => {
          const n = turn.map((x) => x / angle);
          const along = n[0] * v[0] + n[1] * v[1] + n[2] * v[2];
          const across = [n[1] * v[2] - n[2] * v[1], n[2] * v[0] - n[0] * v[2], n[0] * v[1] - n[1] * v[0]];
          const [c, s] = [Math.cos(Math.hypot(...turn)), Math.sin(Math.hypot(...turn))];
          return v.map((x, k) => x * c + across[k] * s + n[k] * along * (1 - c));
        };
        for (const { columns, position } of system.frames.filter(({ jacobian }) => !jacobian)) {
          const moved = rotate([...position]);
          for (let k = 0; k < 3; k++) {
            system.coordinates.increment[columns[k]] = moved[k] - position[k] + shift[k];
            system.coordinates.increment[columns[3 + k]] = turn[k];
          }
        }
        simulation.evaluate();
        expect(largest([...system.coordinates.residual])).toBeLessThan(1e-8);
      }),
      { seed: 1, numRuns: 15 },
    );
  });
});

// Moving the coordinates along a smooth path, each frame's velocity and acceleration must be the rates of its motion.
test.each(Object.entries({ ...JOINTS, prismatic: TRACKS.prismatic, cam: TRACKS.cam }))(
  '%s has consistent rates',
  (name, content) => {
    const simulation = started(content);
    const { coordinates, frames } = simulation.system;
    disturb(simulation, name in TRACKS ? 1e-7 : 0.4, 1);
    const [velocity, acceleration] = [coordinates.velocity.slice(), coordinates.acceleration.slice()];
    const at = (t) => {
      velocity.forEach((v, i) => {
        coordinates.increment[i] = v * t + (acceleration[i] * t * t) / 2;
        coordinates.velocity[i] = v + acceleration[i] * t;
      });
      simulation.evaluate();
      return frames.map((frame) => ({
        x: [...frame.position],
        v: [...frame.velocity],
        a: [...frame.acceleration],
        w: [...frame.angularVelocity],
        α: [...frame.angularAcceleration],
      }));
    };
    const [before, now, after] = [at(-1e-5), at(0), at(1e-5)];
    const rate = (key, of) =>
      now.flatMap((frame, f) => frame[of].map((value, k) => value - (after[f][key][k] - before[f][key][k]) / 2e-5));
    expect(largest(rate('x', 'v'))).toBeLessThan(1e-5);
    expect(largest(rate('v', 'a'))).toBeLessThan(1e-4);
    expect(largest(rate('w', 'α'))).toBeLessThan(1e-4);
  },
);
