import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { histories } from '../../verification/control-models';
import { block, engine, ground, imported, importText, joint, triad } from './models';

const MASS = { ADD_MASS: '2 2 2 0.5 0.5 0.5 0 0 0' };
const HELD = 'FIXED FIXED FIXED FIXED FIXED FIXED';

function finalValues(blocks, GRAVITY = '0 0 -10', analysis = {}) {
  const history = histories(imported(blocks, { mechanism: { GRAVITY }, analysis }).project);
  return (object, field) => history(object, field).at(-1);
}

const rail = (kind, fields = {}) => [
  ground(1, [0, 0, -10]),
  ground(2, [0, 0, 10]),
  triad(3, [0, 0, 1, 30], MASS),
  block('MASTER_LINE', 1, { TRIADS: '1 2' }),
  block(kind, 1, { MASTER: '1 FcMASTER_LINE', SLAVE_TRIAD: 3, ...fields }),
];

describe('an imported model, after one second', () => {
  it('has a nut that falls with a = g/(1 + I/(m·r²))', () => {
    const final = finalValues(rail('CYL_JOINT', { HAS_TRANS: true, TRANS_OUTPUTRATIO: 0.5 }));
    expect(final('triad-3', 'position.z')).toBeCloseTo(1 - 2.5, 5);
    expect(final('cylindric-joint-1', 'rz.position')).toBeCloseTo(Math.PI / 6 - 5, 5);
  });

  it('has a rack that falls as the nut does', () => {
    const pinion = [
      ground(4, [1, 0, 0]),
      triad(5, [1, 0, 0], MASS),
      joint('REV_JOINT', 1, 4, 5),
      block('RACK_PINION', 1, { INPUT_JOINT: '1 FcREV_JOINT', OUTPUT_JOINT: '1 FcPRISM_JOINT', OUTPUT_RATIO: 0.5 }),
    ];
    expect(finalValues([...rail('PRISM_JOINT'), ...pinion])('triad-3', 'position.z')).toBeCloseTo(1 - 2.5, 5);
  });

  it('has a slider at the prescribed distance from the start of its track', () => {
    const drive = [block('JOINT_MOTION', 1, { VALUE: 11, ENGINE: 1 }), engine(1, 'SCALE', { SCALE: 2 })];
    const final = finalValues([...rail('PRISM_JOINT', { Z_TRANS_STATUS: 'PRESCRIBED', Z_TRANS_MOTION: 1 }), ...drive]);
    expect(final('triad-3', 'position.z')).toBeCloseTo(3, 6);
  });

  it('has a block that slides with a = g − μ·N/m', () => {
    const friction = block('TRANS_FRICTION', 1, { COULOMB_COEFF: 0.5 });
    const final = finalValues([...rail('PRISM_JOINT', { FRICTION_OBJECT: '1 FcTRANS_FRICTION' }), friction], '8 0 -10');
    expect(final('triad-3', 'velocity.z')).toBeCloseTo(-6, 1);
  });

  it.each(['#Axial', '#GlobalSpring', 'Bushing'])(
    'has stretched the spring of a free joint "%s" from its stress-free length by m·g/k',
    (description) => {
      const guided = description === '#GlobalSpring' ? { DOF_STATUS: HELD.replace('FIXED', 'FREE') } : {};
      const locked = Object.fromEntries(
        ['Y_TRANS', 'Z_TRANS', 'X_ROT', 'Y_ROT', 'Z_ROT'].map((dof) => [`${dof}_STATUS`, 'FIXED']),
      );
      const blocks = [
        ground(1, [0, 0, 0]),
        triad(2, [1, 0, 0], { ...MASS, ...guided }),
        joint('FREE_JOINT', 1, 1, 2, { DESCR: `"${description}"`, X_TRANS_SPRING: 1, ...locked }),
        block('JOINT_SPRING', 1, { STIFFNESS: 100, USE_INIT_DEFLECTION: false, INIT_LENGTH: 0.9 }),
      ];
      expect(finalValues(blocks, '10 0 0', { INITIAL_EQL_ITERATIONS: true })('triad-2', 'position.x')).toBeCloseTo(
        1.1,
        6,
      );
    },
  );

  it('has a cantilever bent by P·L³/(3·EI) with the first stiffness along y', () => {
    const section = {
      TYPE: 'GENERIC',
      GENERIC_EA: 1e8,
      GENERIC_EI: '1e4 4e4',
      GENERIC_GIT: 1e4,
      GENERIC_MASS: 1,
      GENERIC_IP: 1,
    };
    const blocks = [
      triad(1, [0, 0, 0], { DOF_STATUS: HELD }),
      triad(2, [1, 0, 0], { Y_TRANS_LOAD: 1, Z_TRANS_LOAD: 2 }),
      ...[1, 2].map((id) => block('DOF_LOAD', id, { VALUE: 3 })),
      block('BEAM', 1, { TRIADS: '1 2', PROPERTY: 1 }),
      block('BEAM_PROPERTY', 1, section),
    ];
    const final = finalValues(blocks, '0 0 0', { QUASISTATIC_ENABLE: true, TIME_INCR: 1 });
    expect(final('triad-2', 'position.y')).toBeCloseTo(1e-4, 9);
    expect(final('triad-2', 'position.z')).toBeCloseTo(2.5e-5, 9);
  });
});

it('the controller turns the crane as far as its set point', () => {
  const history = histories(importText(readFileSync(new URL('crane.fmm', import.meta.url))).project);
  expect(Math.max(...history('revolute-joint-1', 'rz.position'))).toBeGreaterThan(0.5);
});
