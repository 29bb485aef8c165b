import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eulerAngles, eulerAxes } from '../../../solver/formats/fedem-model/frames';
import { at, block, engine, imported, triad } from './models';

const near = (values) => values.map((value) => expect.closeTo(value, 7));

describe('units', () => {
  it.each([
    [9.81, 'm', 'kg'],
    [9810, 'mm', 't'],
    [386.1, 'in', 'slinch'],
    [32.2, 'ft', 'slug'],
    [0, 'm', 'kg'],
  ])('are inferred from a gravity of %d, with a note', (gravity, length, mass) => {
    const { project, notes } = imported([], { mechanism: { GRAVITY: `0 ${-gravity} 0` } });
    expect(project.units).toEqual({ length, mass });
    expect(notes[0].message).toMatch(/declares no units/);
  });

  it('are taken as declared', () => {
    const declared = (time) => ({
      mechanism: {
        MODEL_DATABASE_UNITS: `<"u","a","SI",<"LENGTH",0.001,"mm","m">,<"MASS",1,"kg","kg">,<"TIME",${time},"s","s">>`,
      },
    });
    expect(imported([], declared(1))).toMatchObject({ project: { units: { length: 'mm', mass: 'kg' } }, notes: [] });
    expect(() => imported([], declared(0.001))).toThrow(/has seconds/);
  });
});

describe('triads', () => {
  it('are placed in the axes of their part', () => {
    const part = block('PART', 1, { USE_GENERIC_DATA: true, COORDINATE_SYSTEM: at(1, 2, 3, 90) });
    const [placed] = imported([part, triad(1, [2, 0, 0], { OWNER_LINK: '1 FcPART' })]).project.triads;
    expect(placed).toMatchObject({ position: [1, 4, 3], orientation: { x: [0, 1, 0] } });
  });

  it.each([
    ['#InitRotVel', ' 0 0 5'],
    ['#Projection', ' 1'],
    ['#Displace', 'd'],
  ])("warn that they do not take their part's %s", (command, rest) => {
    const part = block('PART', 1, { USE_GENERIC_DATA: true, DESCR: `"Wheel ${command}${rest}"` });
    const { notes } = imported([part, triad(1, [2, 0, 0], { OWNER_LINK: '1 FcPART' })]);
    expect(notes.find(({ severity }) => severity === 'warning').message).toMatch(`"Wheel" has ${command}`);
  });

  it('keep supports, masses and velocities', () => {
    const blocks = [
      triad(1, [0, 0, 0], {
        DOF_STATUS: 'FIXED FREE_DYNAMICS PRESCRIBED FREE FREE FREE',
        Z_TRANS_MOTION: 1,
        LOCAL_DIRECTIONS: 'LOCAL_INITIAL',
      }),
      block('DOF_MOTION', 1, { MOTION_TYPE: 'VELOCITY', INIT_MOTION: 3 }),
      triad(2, [1, 0, 0], { ADD_MASS: '2 2 2 4 5 6 0 0 0', INIT_VELOCITY: '0 0 0 0 0 7' }),
      triad(3, [2, 0, 0], { NDOFS: 3 }),
    ];
    const [held, heavy, solid] = imported(blocks, { mechanism: { GLOBAL_INITIAL_VELOCITY: '9 0 0' } }).project.triads;
    expect(held.dofAxes).toBe('local');
    expect(held.dofs).toEqual({
      tx: { support: 'fixed' },
      ty: { support: 'equilibrium' },
      tz: { motion: { of: 'velocity', value: 3 } },
    });
    expect(heavy).toMatchObject({ mass: 2, inertia: { xx: 4, yy: 5, zz: 6 }, angularVelocity: [0, 0, 7] });
    expect([heavy.velocity, solid.velocity]).toEqual([undefined, [9, 0, 0]]);
    expect(Object.keys(solid.dofs)).toEqual(['rx', 'ry', 'rz']);
  });

  it.each([
    ['R7.2.2', '""', 1],
    ['R7.3', '""', 0],
    ['R8.0 (build 2)', '"#LocalAxis"', 1],
  ])('of %s with %s have %d load that turns', (version, DESCR, count) => {
    const blocks = [triad(1, [0, 0, 0, 90], { X_TRANS_LOAD: 1 }), block('DOF_LOAD', 1, { VALUE: 5, DESCR })];
    const { loads, triads } = imported(blocks, { version }).project;
    expect(loads).toMatchObject(Array(count).fill({ direction: [0, 1, 0], turnsWith: 'triad-1', magnitude: 5 }));
    expect(triads[0].dofs?.tx.load).toBe(count ? undefined : 5);
  });

  it('refuse supports that would turn', () => {
    const turning = (DOF_STATUS) =>
      imported([triad(1, [0, 0, 0], { LOCAL_DIRECTIONS: 'LOCAL_WITHROTATED', DOF_STATUS })]);
    expect(turning('FIXED FIXED FREE FIXED FIXED FREE').project.triads[0].dofAxes).toBe('local');
    expect(() => turning('FIXED FREE FREE FIXED FIXED FREE')).toThrow(/turn with it/);
  });

  it('have Euler angles that give their axes back', () => {
    const angle = fc.oneof(fc.double({ min: -3, max: 3, noNaN: true }), fc.constantFrom(Math.PI / 2, -Math.PI / 2));
    const roundTrip = (angles) => {
      const axes = eulerAxes(angles);
      eulerAxes(eulerAngles(axes))
        .flat()
        .forEach((entry, index) => expect(entry).toBeCloseTo(axes.flat()[index], 6));
    };
    fc.assert(fc.property(fc.tuple(angle, angle, angle), roundTrip), { seed: 3 });
  });
});

describe('beams', () => {
  const generic = {
    TYPE: 'GENERIC',
    GENERIC_EA: 1,
    GENERIC_EI: '2 3',
    GENERIC_GAS: '4 0',
    GENERIC_GIT: 5,
    GENERIC_MASS: 6,
    GENERIC_IP: 7,
  };
  const beam = (end, section = generic, fields = {}) =>
    imported([
      triad(1, [0, 0, 0]),
      triad(2, end),
      block('BEAM', 1, { TRIADS: '1 2', PROPERTY: 1, ...fields }),
      block('BEAM_PROPERTY', 1, section),
      block('MATERIAL_PROPERTY', 1, { MASS_DENSITY: 10, YOUNGS_MODULUS: 100, SHEAR_MODULUS: 40 }),
    ]).project;

  it('bend along y with the first stiffness, and have no rotary inertia', () => {
    const [{ id, name, kind, ...section }] = beam([1, 0, 0]).sections;
    expect([id, name, kind]).toEqual(['section-1', 'Section 1', 'general']);
    expect(section).toEqual({
      axialStiffness: 1,
      bendingStiffnessZ: 2,
      bendingStiffnessY: 3,
      shearStiffnessY: 4,
      torsionStiffness: 5,
      massPerLength: 6,
      polarInertia: 7,
    });
  });

  it('of a solid rod have half its area in shear', () => {
    const [section] = beam([1, 0, 0], { TYPE: 'PIPE', MATERIAL: 1, TUBE_DO: 2, TUBE_DI: 0 } as never).sections;
    const { axialStiffness, bendingStiffnessY, torsionStiffness, shearStiffnessZ, massPerLength, polarInertia } =
      section as never;
    expect([axialStiffness, bendingStiffnessY, torsionStiffness, shearStiffnessZ, massPerLength, polarInertia]).toEqual(
      near([100, 25, 20, 20, 10, 5].map((value) => value * Math.PI)),
    );
  });

  it.each([
    [[0, 2, 0], '0 0 0', [0, 0, 1]],
    [[0, 0, 2], '0 0 0', [-1, 0, 0]],
    [[2, 0, 0], '1 1 0', [0, 1, 0]],
    [[2, 0, 0], '1 0 0', [0, 0, 1]],
  ])('to %j with the z axis %s have z along %j', (end, LOCAL_ZAXIS, z) => {
    expect(beam(end, generic, { LOCAL_ZAXIS }).beams[0].zDirection).toEqual(near(z));
  });
});

describe('parts', () => {
  const part = (fields, options = {}, more = []) =>
    imported(
      [block('PART', 1, fields), triad(1, [0, 0, 0], { OWNER_LINK: '1 FcPART', FE_NODE_NO: 17 }), ...more],
      options,
    ).project;
  const names = { BASE_FTL_FILE: '"Arm.ftl"', ORIGINAL_FE_FILE: '"C:\\meshes\\Arm.nas"' };

  it("turn a generic inertia into the part's axes", () => {
    const [generic] = part({
      USE_GENERIC_DATA: true,
      COORDINATE_SYSTEM: at(1, 0, 0, 90),
      MASS: 3,
      MASS_SCALE: 2,
      MASS_INERTIA: '1 3 4 0 0 0',
      CENTER_OF_GRAVITY: '\nCART_X_Y_Z 1 5 0\nEUL_Z_Y_X 0 0 45',
      CENTER_OF_GRAVITY_ROT_REF: '1 FcPART',
    }).parts;
    // The light axis lies along (1, 1, 0), so the mass does too, and −∫xy dm is negative.
    expect(generic).toMatchObject({
      mass: 6,
      centreOfMass: [5, 0, 0],
      inertia: { xx: expect.closeTo(4), xy: expect.closeTo(-2), zz: 8 },
    });
    expect(generic).not.toHaveProperty('flexibility');
  });

  it.each([
    [{}, {}, 'work/model_RDB/link_DB/arm.ftl', 'model_RDB/link_DB/arm.ftl'],
    [{}, { MODEL_LINK_REPOSITORY: '"..\\shared parts"' }, 'shared parts/Arm.ftl', '../shared parts/Arm.ftl'],
    [{ PART_REPOSITORY: '"own"' }, {}, 'work/own/Arm.ftl', 'own/Arm.ftl'],
    [{}, {}, 'work/Arm.ftl', 'Arm.ftl'],
    [{}, {}, 'work/Arm.nas', 'Arm.nas'],
  ])('find their mesh with %j %j at %s', (fields, mechanism, stored, path) => {
    expect(part({ ...names, ...fields }, { mechanism, files: { [stored]: '' } }).parts[0]).toMatchObject({
      mesh: { path },
      attachments: [{ triad: 'triad-1', node: 17 }],
      reduction: { modes: 12, massMatrix: 'lumped' },
    });
  });

  it("convert the units of the original mesh, but not of Fedem's copy", () => {
    const fields = {
      ...names,
      ORIGINAL_FE_FILE_CONVERSION: '<"c","a","b",<"LENGTH",0.001,"mm","m">,<"MASS",1000,"Mg","kg">>',
    };
    const meshOf = (file) => (part(fields, { files: { [file]: '' } }).parts[0] as never)['mesh'];
    expect(meshOf('work/Arm.nas')).toHaveProperty('units', { length: 'mm', mass: 't' });
    expect(meshOf('work/model_RDB/link_DB/Arm.ftl')).not.toHaveProperty('units');
    expect(() => part(fields)).toThrow(/no mesh file at "model_RDB\/link_DB\/Arm.ftl"/);
  });

  it('keep load cases and damping by mode', () => {
    const fields = {
      ...names,
      NUM_GEN_MODES: 3,
      MASS_PROP_DAMP: 1,
      DESCR: '"#Alpha2 0.1 0.2"',
      LOAD_CASES: '4 5 6',
      LOAD_FACTORS: '2 0 0',
      LOAD_ENGINES: '0 0 1',
    };
    expect(part(fields, { files: { 'work/Arm.ftl': '' } }, [engine(1, 'RAMP', {})]).parts[0]).toMatchObject({
      damping: { modes: [0.1, 0.2, 0.2].map((stiffnessFactor) => ({ massFactor: 1, stiffnessFactor })) },
      loadCases: [
        { id: 4, scale: 2 },
        { id: 6, scale: { source: 'function-1' } },
      ],
    });
  });

  it('when suppressed leave their triads grounded', () => {
    expect(part({ SUPPRESS_IN_SOLVER: true })).toMatchObject({ parts: [], triads: [{ grounded: true }] });
  });
});
