import { describe, expect, it } from 'vitest';
import { block, curve, engine, ground, imported, joint, triad } from './models';

const lawOf = (kind, parameters, options = {}, fields = {}) =>
  imported([engine(1, kind, parameters, fields)], options).project.functions[0];
const loaded = (fields = {}) =>
  triad(1, [0, 0, 0], { BASE_ID: 7, X_TRANS_LOAD: 1 }) + block('DOF_LOAD', 1, { ENGINE: 1, ...fields });

describe('functions', () => {
  it.each([
    ['SINUSOIDAL', { PERIOD_DELAY: 0.25, MAX_TIME: 3 }, { kind: 'sine', phase: -Math.PI / 2, end: 3 }],
    ['DELAYED_COMPL_SINUS', { MIN_TIME: 1 }, { kind: 'sines', start: 1, terms: [{ frequency: 1 }, { frequency: 2 }] }],
    ['DIRAC_PULS', { DELAY_OF_PULSE: 2, WIDTH_OF_PULSE: 0.5 }, { kind: 'pulse', start: 1.75, width: 0.5 }],
    ['SQUARE_PULS', { PHASE_ANGLE: 0.2 }, { kind: 'squareWave', start: -0.2 }],
    ['LIM_RAMP', { SLOPE_OF_RAMP: 2, DELAY_OF_RAMP: 1 }, { kind: 'limitedRamp', slope: 2, start: 1, end: 5 }],
    ['SPLINE', { VALUES: '0 0 1 1 2 4 3 9', EXTRAPOLATION_TYPE: 'None' }, { kind: 'spline', extrapolation: 'none' }],
    [
      'LIN_VEL_VAR',
      { VALUES: '0 1 2 3' },
      {
        kind: 'slopePolyline',
        points: [
          [0, 0],
          [1, 1],
          [2, 1],
          [3, 0],
        ],
      },
    ],
  ])('%s', (kind, parameters, expected) => {
    expect(lawOf(kind, parameters)).toMatchObject(expected);
  });

  it.each(['(x>1)*(x-1)', 'x>-1 && x<2e-3', 'max(x>1, 2x-1)', 'sin(x)>=0.5', 'x^2*2^x + x%2'])(
    'keep the expression %s',
    (expression) => {
      expect(lawOf('MATH_EXPRESSION', { EXPRESSION: `"${expression}"` })).toMatchObject({ expression });
    },
  );

  it.each(['x-1>0', '2x>1', '-x<1', '3*(x>=1 && x<2)', '2*x%3', '2^x^2'])(
    'refuse %s, which Fedem reads in its own way',
    (expression) => {
      expect(() => imported([loaded(), engine(1, 'MATH_EXPRESSION', { EXPRESSION: `"${expression}"` })])).toThrow(
        /Add brackets/,
      );
    },
  );

  it('find a table by a Windows path or a file reference, and count channels after the time', () => {
    const files = { 'work/data/road.asc': '0 1 2\n1 3 4\n' };
    expect(lawOf('DEVICE_FUNCTION', { DEVICE_NAME: '"Data\\ROAD.asc"', CHANNEL: '"2"' }, { files })).toMatchObject({
      path: 'data/road.asc',
      column: 3,
    });
    const referred = [
      engine(1, 'DEVICE_FUNCTION', { FILE_REFERENCE: 1 }),
      block('FILE_REFERENCE', 1, { FILE_NAME: '"data/road.asc"' }),
    ];
    expect(imported(referred, { files }).project.functions[0]).toMatchObject({ path: 'data/road.asc', column: 2 });
    expect(() => imported([loaded(), ...referred])).toThrow(/needs the file "data\/road.asc"/);
  });

  it('take external values a row a step', () => {
    const options = (INITIAL_EQL_ITERATIONS) => ({
      analysis: {
        USE_EXTERNAL_FUNCTION_FILE: true,
        EXTERNAL_FUNCTION_FILE: '"in.csv"',
        TIME_INCR: 0.5,
        INITIAL_EQL_ITERATIONS,
      },
      files: { 'work/in.csv': 'time,a,b\n0,1,2\n0.5,3,4\n' },
    });
    expect(lawOf('EXTERNAL_FUNCTION', { CHANNEL_INDEX: 1 }, options(true), { TAG: '"b"' })).toMatchObject({
      kind: 'table',
      column: 'b',
    });
    expect(lawOf('EXTERNAL_FUNCTION', { CHANNEL_INDEX: 1, SCALE_FACTOR: 2 }, options(false))).toMatchObject({
      points: [
        [0.5, 2],
        [1, 6],
      ],
    });
    expect(() => imported([loaded(), engine(1, 'EXTERNAL_FUNCTION', {})])).toThrow(/another program/);
  });
});

describe('sensors', () => {
  const objects = [
    ground(2, [0, 0, 0]),
    loaded(),
    block('AXIAL_SPRING', 1, { TRIAD_CONNECTIONS: '2 1', STIFFNESS: 1 }),
  ];
  const measured = (kind, MEASURED, ENTITY, DOF, version = undefined) =>
    imported([...objects, block(kind, 1, { MEASURED }), block('ENGINE', 1, { SENSOR: `1 Fc${kind}`, ENTITY, DOF })], {
      version,
    }).project.sensors[0].measures;

  it('measure triads, pairs of triads and springs', () => {
    expect(measured('SENSOR', '1 FcTRIAD', 1, 5)).toEqual({
      object: 'triad-1',
      quantity: 'angularVelocity.z',
      axes: 'triad-1',
    });
    expect(measured('RELATIVE_SENSOR', '2 FcTRIAD 1 FcTRIAD', 6, 6)).toEqual({
      object: 'triad-1',
      quantity: 'distanceRate',
      relativeTo: 'triad-2',
    });
    expect(measured('RELATIVE_SENSOR', '2 FcTRIAD 1 FcTRIAD', 5, 8).quantity).toBe('position.y');
    expect(() => measured('SENSOR', '1 FcTRIAD', 21, 0)).toThrow(/wind speed of Triad 1/);
  });

  it('are numbered one lower before R8.1.6', () => {
    expect(measured('SENSOR', '1 FcAXIAL_SPRING', 17, -1).quantity).toBe('deflection');
    expect(measured('SENSOR', '1 FcAXIAL_SPRING', 17, -1, 'R8.0 (build 2)').quantity).toBe('force');
  });
});

describe('control blocks', () => {
  const line = (id, start, end) => block('CONTROL_LINE', id, { OWNER_START: start, OWNER_END: end });
  const system = [
    engine(1, 'STEP', {}),
    block('CONTROL_INPUT', 1, { ENGINE: 1 }),
    block('CONTROL_COMPARATOR', 2),
    block('CONTROL_INTEGRATOR', 3, { INITIAL_VALUE: 4 }),
    line(1, '2 FccCOMPARATOR', '3 FccINTEGRATOR 1'),
    line(2, '3 FccINTEGRATOR', '2 FccCOMPARATOR 2'),
  ];

  it('are wired port by port', () => {
    expect(imported([...system, line(3, '1 FccINPUT', '2 FccCOMPARATOR 1')]).project.blocks).toMatchObject([
      { inputs: ['function-1', 'control-integrator-3'] },
      { gain: 1, initialOutput: 4, inputs: ['control-comparator-2'] },
    ]);
    expect(() => imported(system)).toThrow(/no line to its input 1/);
  });
});

describe('the analysis', () => {
  it.each([
    [{ NEWMARK_DAMPING: 'NONE' }, { integrator: { kind: 'newmark' }, initialVelocities: 'given' }],
    [{ USE_NEWMARK_DAMPING: true, NEWMARK_DAMPING_FACTOR: 0.2 }, { integrator: { kind: 'hht', alpha: 0.2 } }],
    [
      { NEWMARK_DAMPING: 'GENERALIZED_ALPHA', NEWMARK_ALPHA_FACTORS: '0.375 0.125' },
      { integrator: { spectralRadius: 0.6 } },
    ],
    [{ QUASISTATIC_ENABLE: true }, { kind: 'quasiStatic' }],
    [
      { QUASISTATIC_ENABLE: true, QUASISTATIC_MODE: true, QUASISTATIC_UPTOTIME: 0.3 },
      { kind: 'dynamic', quasiStaticUntil: 0.3 },
    ],
    [{ SOLVE_EIGENVALUES: true, NUM_EIGENMODES: 4 }, { modes: { count: 4, interval: 0.1, stressStiffening: false } }],
    [
      { DYNAMICS_SOLVER_ENABLE: false, INITIAL_EQL_ITERATIONS: true },
      { endTime: 0, initialEquilibrium: true },
    ],
  ])('with %j', (analysis, expected) => {
    expect(imported([], { analysis }).project.analysis).toMatchObject(expected);
  });

  it('ramps inputs and gravity up before the start time', () => {
    const analysis = { USE_DYNAMIC_RAMP: true, RAMP_STEPS: 10, RAMP_GRAVITY: true, RAMP_DELAY: 1 };
    const { project } = imported([loaded(), engine(1, 'RAMP', {}), engine(2, 'RAMP', {}, { DESCR: '"#noramp"' })], {
      analysis,
    });
    expect(project).toMatchObject({ gravityScale: { source: 'ramp-up' }, analysis: { startTime: -3, outputStart: 0 } });
    const laws = Object.fromEntries(project.functions.map((law) => [law.id, law]));
    expect(laws['function-1']).toMatchObject({ expression: 'x*y', arguments: ['ramp-up', 'function-1-unramped'] });
    expect(laws['function-1-unramped'].arguments).toEqual(['ramp-up-time']);
    expect(laws['function-2'].kind).toBe('ramp');
  });

  it('is a response to signals, or else a sweep', () => {
    const analysis = {
      SOLVE_FREQUENCYDOMAIN: true,
      SOLVER_ADD_OPTIONS: '"-sample_freq 500 -nrModes 3 -windowSize 0 -sweep_input 7 2 -sweep_range 1 9"',
    };
    const run = (FREQUENCY_DOMAIN) =>
      imported([loaded({ FREQUENCY_DOMAIN }), engine(1, 'SINUSOIDAL', {})], { analysis }).project;
    expect(run(true)).toMatchObject({
      analysis: { kind: 'signalResponse', timeStep: 0.002, frequency: { modes: 3 } },
      triads: [{ dofs: { tx: { excites: true } } }],
    });
    expect(run(false)).toMatchObject({
      analysis: { kind: 'frequencySweep', frequency: { from: 1, to: 9 } },
      triads: [{ dofs: { ty: { load: 1, excites: true } } }],
    });
  });
});

describe("a damper's velocity", () => {
  it.each([
    [false, 1],
    [true, 0],
  ])('with IS_DEF_DAMPER = %s on a driven spring gives %d graph', (IS_DEF_DAMPER, count) => {
    const { graphs } = imported([
      ground(1, [0, 0, 0]),
      triad(2, [0, 0, 0]),
      joint('REV_JOINT', 1, 1, 2, { Z_ROT_SPRING: 1, Z_ROT_DAMPER: 1 }),
      block('JOINT_SPRING', 1, { STIFFNESS: 1, ENGINE: 1 }),
      block('JOINT_DAMPER', 1, { DAMPING_COEFF: 1, IS_DEF_DAMPER }),
      engine(1, 'RAMP', {}),
      curve(1, 'rate', '1 FcREV_JOINT', ['Rz damper variables', 'Angular velocity']),
    ]).project;
    expect(graphs).toMatchObject(Array(count).fill({ curves: [{ y: { quantity: 'rz.velocity' } }] }));
  });
});

describe('curves', () => {
  const objects = [
    ground(1, [0, 0, 0]),
    triad(2, [0, 0, 0]),
    joint('REV_JOINT', 1, 1, 2, {
      HAS_Z_TRANS_DOF: true,
      Z_TRANS_STATUS: 'FIXED',
      Z_ROT_STATUS: 'FREE',
      Z_ROT_LOAD: 1,
    }),
    block('DOF_LOAD', 1, { VALUE: 2 }),
  ];
  const plotted = (object, path, operation = 'None', fields = {}) =>
    imported([...objects, curve(1, 'ref #1, x', object, path, operation, fields)], {
      analysis: { SOLVE_EIGENVALUES: true, NUM_EIGENMODES: 1 },
    });

  it.each([
    ['2 FcTRIAD', ['Position matrix'], 'Position Y', { quantity: 'position.y' }],
    ['2 FcTRIAD', ['Position matrix'], 'Euler Angle ZYX Z', { quantity: 'angle.z' }],
    [
      '2 FcTRIAD',
      ['Local coordinates', 'Angular velocity'],
      'Length',
      { quantity: 'angularVelocity.magnitude', axes: 'triad-2' },
    ],
    ['1 FcREV_JOINT', ['Rz joint variables', 'Moment value'], 'None', { quantity: 'rz.load' }],
    ['1 FcREV_JOINT', ['Tz joint variables', 'Force value'], 'None', { quantity: 'tz.reaction' }],
    ['1 FcMECHANISM', ['System energy', 'Energy check-sum'], 'None', { quantity: 'energyCheckSum' }],
    ['1 FcMECHANISM', ['Eigenvalues', 'Mode  1', 'Eigenfrequency'], 'None', { quantity: 'mode.1.frequency' }],
  ])('of %s %j %s', (object, path, operation, y) => {
    expect(plotted(object, path, operation).project.graphs[0].curves).toMatchObject([{ name: 'ref #1, x', y }]);
  });

  it.each([
    [['Rz spring variables', 'Moment value'], {}, /does not give/],
    [['Rz joint variables', 'Angle'], { DATA_ANALYSIS: 'DFT' }, /DFT/],
    [['Rz joint variables', 'Angle'], { INPUT_MODE: 'EXTERNAL_CURVE' }, /EXTERNAL_CURVE/],
  ])('of %j with %j are left out with a note', (path, fields, reason) => {
    const { project, notes } = plotted('1 FcREV_JOINT', path, 'None', fields);
    expect(project.graphs).toEqual([]);
    expect(notes.at(-1).message).toMatch(reason);
  });
});
