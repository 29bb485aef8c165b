import { describe, expect, it } from 'vitest';
import { at, block, engine, ground, imported, joint, triad } from './models';

const ends = [ground(1, [1, 0, 0, 90]), triad(2, [1, 2, 0, 120])];
const project = (kind, fields = {}, more = []) => imported([...ends, joint(kind, 1, 1, 2, fields), ...more]).project;
const converted = (kind, fields = {}, more = []) =>
  project(kind, fields, more).joints[0] as never as Record<string, never>;
const spring = block('JOINT_SPRING', 1, { STIFFNESS: 50 });
const THIRTY_DEGREES = expect.closeTo(Math.PI / 6, 7);

describe('joints between two triads', () => {
  it('are placed on the base, and start from the offset and turns of the follower', () => {
    const fields = { COORDINATE_SYSTEM: at(0.5, 0, 0), Z_ROT_SPRING: 1, VAR_QUADRANTS: '1 0 0' };
    expect(converted('FREE_JOINT', fields, [spring])).toMatchObject({
      position: [1, 0.5, 0],
      orientation: { x: [0, 1, 0] },
      angles: 'ZYX',
      dofs: {
        tx: { initial: 1.5 },
        rx: { initial: 2 * Math.PI },
        rz: { initial: THIRTY_DEGREES, spring: { stiffness: 50 } },
      },
    });
  });

  it('count a prescribed displacement from the value as modelled', () => {
    const more = [block('JOINT_MOTION', 1, { VALUE: 2.5, ENGINE: 1 }), engine(1, 'RAMP', {})];
    const { dofs } = converted(
      'FREE_JOINT',
      { X_TRANS_STATUS: 'PRESCRIBED', X_TRANS_MOTION: '1 FcJOINT_MOTION' },
      more,
    );
    expect(dofs).toMatchObject({
      tx: { motion: { of: 'displacement', value: { source: 'function-1', offset: 0.5 } } },
    });
  });

  it('use a spring only where the status asks for it', () => {
    const dofOf = (Z_ROT_STATUS) => converted('REV_JOINT', { Z_ROT_STATUS, Z_ROT_SPRING: 1 }, [spring]).dofs['rz'];
    expect(dofOf('FREE')).not.toHaveProperty('spring');
    expect(dofOf('SPRING_CONSTR_DYN')).toMatchObject({ support: 'equilibrium', spring: { stiffness: 50 } });
  });

  it.each([
    [{}, undefined],
    [{ X_ROT_STATUS: 'FIXED', ROT_SEQUENCE: 'YXZ' }, 'YXZ'],
    [{ X_ROT_STATUS: 'FIXED', ROT_FORMULATION: 'ORTHOGONAL_AXIS' }, 'XYZ'],
    [{ X_ROT_STATUS: 'FIXED', ROT_FORMULATION: 'ROT_AXIS' }, 'vector'],
  ])('with %j have the angles %s', (fields, angles) => {
    expect(converted('BALL_JOINT', fields).angles).toBe(angles);
  });

  it.each([
    ['BALL_JOINT', '#UniversalJoint', { kind: 'universal', dofs: { rz: { initial: THIRTY_DEGREES } } }],
    ['BALL_JOINT', '#CVJoint #RZ 0.4', { kind: 'constantVelocity', dofs: { rz: { initial: 0.2 } } }],
    ['FREE_JOINT', '#Axial', { kind: 'axial', dofs: { tx: { initial: 2 } } }],
    ['RIGID_JOINT', 'Weld', { kind: 'rigid' }],
    ['RIGID_JOINT', '#FreeRX', { kind: 'free', dofs: { tx: { support: 'fixed' }, ry: { support: 'fixed' } } }],
  ])('%s with %s', (kind, description, expected) => {
    expect(converted(kind, { DESCR: `"${description}"` })).toMatchObject(expected);
  });

  it('become a global spring on command', () => {
    expect(project('FREE_JOINT', { DESCR: '"#GlobalSpring"', Y_TRANS_SPRING: 1 }, [spring])).toMatchObject({
      joints: [],
      springs: [{ kind: 'global', end: 'triad-2', dofs: { ty: { spring: { stiffness: 50 } } } }],
    });
  });

  it('keep bearing friction', () => {
    const fields = {
      COULOMB_COEFF: 0.1,
      STRIBECK_MAGN: 0.5,
      STRIBECK_SPEED: 2,
      CONTACT_RADIUS: 0.03,
      BENDING_CAPACITY_DISTANCE: 0.2,
      BEARING_CONSTANT: 1.5,
    };
    const { dofs } = converted('REV_JOINT', { FRICTION_OBJECT: '1 FcBEARING_FRICTION' }, [
      block('BEARING_FRICTION', 1, fields),
    ]);
    expect(dofs['rz']['friction']).toEqual({
      coefficient: 0.1,
      stribeck: { magnitude: 0.5, speed: 2 },
      radius: 0.03,
      bearingSpacing: 0.2,
      loadFactor: 1.5,
    });
  });
});

describe('joints on a track', () => {
  const track = (kind, master, fields, more = []) =>
    imported([
      ...[1, 2, 3].map((id) => ground(id, [0, 0, id])),
      triad(4, [0, 0, 1.5, 30]),
      block(master, 1, { TRIADS: '1 2 3' }),
      block(kind, 1, { MASTER: `1 Fc${master}`, SLAVE_TRIAD: 4, ...fields }),
      ...more,
    ]).project;

  it.each(['PRISM_JOINT', 'CYL_JOINT'])('note that a %s does not take #Cubic', (kind) => {
    const { notes } = imported([
      ...[1, 2, 3].map((id) => ground(id, [0, 0, id])),
      triad(4, [0, 0, 1.5]),
      block('MASTER_LINE', 1, { TRIADS: '1 2 3' }),
      block(kind, 1, { MASTER: '1 FcMASTER_LINE', SLAVE_TRIAD: 4, DESCR: '"#Cubic"' }),
    ]);
    expect(notes.map(({ message }) => message).join()).toMatch(/has #Cubic, which is left out/);
  });

  describe.each([
    ['PRISM_JOINT', 'MASTER_LINE'],
    ['CAM_JOINT', 'MASTER_ARC_SEGMENT'],
  ])('note that the track of a %s bends otherwise', (kind, master) => {
    const carrier = (stiffness) => [
      block('PART', 1, { USE_GENERIC_DATA: true, MASS: 1, GEN_PART_STIFF_TYPE: stiffness }),
      ...[1, 2, 3].map((id) => triad(id, [0, 0, id], { OWNER_LINK: '1 FcPART' })),
    ];
    it.each([
      ['on the ground', [1, 2, 3].map((id) => ground(id, [0, 0, id])), 0],
      ['on a rigid part', carrier('DEFAULT_RIGID'), 0],
      ['on a flexible part', carrier('NODE_STIFFNESS'), 1],
      ['with a loose end', [ground(1, [0, 0, 1]), ground(2, [0, 0, 2]), triad(3, [0, 0, 3])], 1],
    ])('only if it can: %s', (_, blocks, count) => {
      const { notes } = imported([
        ...blocks,
        triad(4, [0, 0, 1.5]),
        block(master, 1, { TRIADS: '1 2 3' }),
        block(kind, 1, { MASTER: `1 Fc${master}`, SLAVE_TRIAD: 4 }),
      ]);
      expect(notes.filter(({ message }) => /track that can deform/.test(message))).toHaveLength(count);
    });
  });

  it('carry a screw', () => {
    expect(track('CYL_JOINT', 'MASTER_LINE', { HAS_TRANS: true, TRANS_OUTPUTRATIO: 0.01 })).toMatchObject({
      joints: [
        { kind: 'cylindric', track: ['triad-1', 'triad-2', 'triad-3'], dofs: { rz: { initial: THIRTY_DEGREES } } },
      ],
      transmissions: [{ kind: 'screw', joint: 'cylindric-joint-1', ratio: 0.01 }],
    });
  });

  it('are driven by a pinion', () => {
    const pinion = [
      triad(5, [0, 0, 1]),
      joint('REV_JOINT', 1, 1, 5),
      block('RACK_PINION', 1, { INPUT_JOINT: '1 FcREV_JOINT', OUTPUT_JOINT: '1 FcPRISM_JOINT', OUTPUT_RATIO: 0.2 }),
    ];
    expect(track('PRISM_JOINT', 'MASTER_LINE', {}, pinion).transmissions).toMatchObject([
      { kind: 'rackAndPinion', input: 'revolute-joint-1', output: 'prismatic-joint-1', ratio: 0.2 },
    ]);
  });

  it("of a cam count the slider's spring from where the follower starts", () => {
    const slider = block('JOINT_SPRING', 1, { STIFFNESS: 50, USE_INIT_DEFLECTION: false, INIT_LENGTH: 0.2 });
    const [cam] = track(
      'CAM_JOINT',
      'MASTER_ARC_SEGMENT',
      { Z_TRANS_STATUS: 'SPRING_CONSTRAINED', Z_TRANS_SPRING: 1 },
      [slider],
    ).joints;
    expect(cam.dofs).toEqual({ tz: { spring: { stiffness: 50, initialDeflection: -0.2 } } });
  });

  it('of a cam are spring-based unless told otherwise', () => {
    const cam = (fields) =>
      track('CAM_JOINT', 'MASTER_ARC_SEGMENT', { X_TRANS_STATUS: 'SPRING_CONSTRAINED', X_TRANS_SPRING: 1, ...fields }, [
        spring,
      ]).joints[0];
    expect(cam({ RADIAL_CONTACT: true, CAM_THICKNESS: 0.3 })).toMatchObject({
      contact: { radial: true, thickness: 0.6 },
      dofs: { tx: { spring: { freeLength: 0 } } },
    });
    const eliminated = cam({ DESCR: '"#MasterSlaveCam #FixY"' });
    expect(eliminated).toMatchObject({ dofs: { ty: { support: 'fixed' } } });
    expect(eliminated).not.toHaveProperty('contact');
  });
});

describe('springs, dampers and loads', () => {
  it('take yield and failure from a characteristic', () => {
    const characteristic = {
      SPRING_FUNCTION: '1 FcfSCALE',
      YIELD_FORCE_MAX_IS_ON: true,
      YIELD_FORCE_MAX: 8,
      YIELD_FORCE_MIN: -8,
      DEFLECTION_MIN_IS_ON: true,
      DEFLECTION_MIN: -0.1,
    };
    const { springs, dampers } = imported([
      ...ends,
      block('AXIAL_SPRING', 1, {
        TRIAD_CONNECTIONS: '1 2',
        STIFFNESS: 99,
        SPRING_CHAR: 1,
        USE_INIT_DEFLECTION: false,
        INIT_LENGTH: 1.9,
      }),
      block('SPRING_CHAR', 1, characteristic),
      block('FUNC_SCALE', 1, { FUNC_USE: 'SPR_TRA_FORCE', SCALE: 100 }),
      block('AXIAL_DAMPER', 1, { TRIAD_CONNECTIONS: '2 1', INIT_DAMPING: 3, IS_DEF_DAMPER: true }),
    ]).project;
    expect(springs[0]).toMatchObject({ forceFunction: 'scale-1', freeLength: 1.9, failure: { minDeflection: -0.1 } });
    expect([springs[0]['stiffness'], springs[0]['yield']]).toEqual([undefined, { maxForce: 8 }]);
    expect(dampers[0]).toMatchObject({ coefficient: 3, followsSpring: 'axial-spring-1' });
  });

  it.each([
    ['-1 FcPART', '-1 FcPART', { direction: [1, 0, 0] }],
    ['1 FcPART', '1 FcPART', { direction: [0, 1, 0], turnsWith: 'part-1' }],
    ['-1 FcPART', '1 FcPART', { line: { from: { point: [0, 0, 0] }, to: { point: [0, 1, 5], on: 'part-1' } } }],
  ])('aim a load from %s to %s', (FROM_OBJECT, TO_OBJECT, expected) => {
    const { loads } = imported([
      block('PART', 1, { USE_GENERIC_DATA: true, COORDINATE_SYSTEM: at(0, 0, 5, 90) }),
      triad(1, [0, 0, 0], { OWNER_LINK: '1 FcPART' }),
      block('LOAD', 1, { OWNER_TRIAD: 1, LOAD_TYPE: 1, INIT_LOAD: 4, FROM_OBJECT, TO_OBJECT, TO_POINT: '1 0 0' }),
    ]).project;
    expect(loads).toMatchObject([{ kind: 'torque', magnitude: 4, ...expected }]);
  });
});
