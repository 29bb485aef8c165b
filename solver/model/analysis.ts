import { z } from 'zod';
import { choice, count, described, flag, nonNegative, positive, real, source } from './fields';

function within(title: string, least: number, most: number, description?: string): z.ZodNumber {
  return described(z.number().min(least).max(most), { title, description, dimension: 'none' });
}

const integratorSchema = described(
  z.discriminatedUnion('kind', [
    described(
      z.strictObject({ kind: z.literal('hht'), alpha: within('Alpha', 0, 1 / 3, '0 damps nothing.').default(0.1) }),
      { title: 'HHT-α' },
    ),
    described(
      z.strictObject({
        kind: z.literal('generalizedAlpha'),
        spectralRadius: within('Spectral radius', 0, 1, 'What one step leaves of unresolved vibration.').default(0.8),
      }),
      { title: 'Generalised-α' },
    ),
    described(
      z.strictObject({
        kind: z.literal('newmark'),
        beta: within('Beta', 0.01, 1).default(0.25),
        gamma: within('Gamma', 0.5, 1).default(0.5),
      }),
      { title: 'Newmark' },
    ),
  ]),
  { title: 'Integrator' },
);
export type IntegratorSettings = z.infer<typeof integratorSchema>;

/** Fedem Theory Guide, (7.36)-(7.42). */
const criterionSchema = z.strictObject({
  of: choice('Vector', ['displacement', 'velocity', 'acceleration', 'residual', 'energy'], 'Its last correction.'),
  norm: choice(
    'Norm',
    ['scaled', 'translation', 'rotation', 'mode'],
    'The scaled RMS, or the largest entry of one type. Of energy: the average, or the largest.',
  ),
  tolerance: positive('Tolerance', 'none'),
  rule: choice('Rule', ['all', 'any'], 'Every "all" must hold, and one "any".').optional(),
});
export type Criterion = z.infer<typeof criterionSchema>;

const newtonSchema = described(
  z.strictObject({
    method: choice('Method', ['modified', 'full'], '"modified" keeps a factorisation while it converges well.').default(
      'modified',
    ),
    maxIterations: count('Most iterations', 1, 1000).default(30),
    criteria: described(z.array(criterionSchema).min(1), {
      title: 'Convergence criteria',
      description: 'Absent: a test that is the same in all units.',
    }).optional(),
    cutBacks: count('Cut-backs', 0, 20, 'How often a step that fails may be halved.').default(10),
  }),
  { title: 'Newton iteration' },
);
export type NewtonSettings = z.infer<typeof newtonSchema>;

const modesSchema = described(
  z.strictObject({
    count: count('Modes', 1, 500),
    interval: positive('Interval', 'time', 'They are also solved at the end. Absent: at the start only.').optional(),
    damped: flag('Damped').optional(),
    stressStiffening: flag('Stress stiffening').default(true),
    equilibriumSupports: flag('With the equilibrium supports').optional(),
  }),
  { title: 'Eigenmodes', description: 'Of the whole mechanism, about its state during the run.' },
);
export type ModeSettings = z.infer<typeof modesSchema>;

const frequencySchema = described(
  z.strictObject({
    modes: count('Modes', 1, 500, 'Absent: the direct method.').optional(),
    modalDamping: described(z.array(nonNegative('Ratio', 'none')).min(1), {
      title: 'Modal damping',
      description: "A ratio for each mode, the last for all the rest. It replaces the model's damping.",
    }).optional(),
    stressStiffening: flag('Stress stiffening').default(true),
    from: positive('Sweep from', 'frequency').default(1),
    to: positive('Sweep to', 'frequency').default(100),
    points: count('Sweep points', 2, 1_000_000).default(200),
    spacing: choice('Sweep spacing', ['linear', 'logarithmic']).default('linear'),
    windowSize: count('Window size', 4, 2 ** 24, 'Samples in each Hanning window. Absent: one transform.').optional(),
  }),
  { title: 'Frequency response' },
);
export type FrequencySettings = z.infer<typeof frequencySchema>;

export const analysisSchema = described(
  z.strictObject({
    kind: choice(
      'Analysis',
      ['dynamic', 'static', 'quasiStatic', 'frequencySweep', 'signalResponse'],
      '"static" raises a load factor from 0 to 1; "quasiStatic" follows time without inertia; ' +
        '"signalResponse" is the linear response to time signals, by FFT.',
    ).default('dynamic'),
    startTime: real('Start time', 'time').default(0),
    endTime: real('End time', 'time').default(1),
    timeStep: positive('Time step', 'time', 'With error control: the longest step.').default(0.01),
    timeStepFrom: source('Time step from', 'Gives the length of each step instead.').optional(),
    errorControl: described(
      z.strictObject({
        tolerance: positive('Tolerance', 'none', 'Local error, relative to the range of motion.').default(1e-4),
        minStep: positive('Shortest step', 'time').optional(),
      }),
      { title: 'Error control', description: 'Steps adapt, and land on discontinuities.' },
    ).optional(),
    outputInterval: positive('Output interval', 'time', 'Absent: every step is stored.').optional(),
    outputStart: real('Output from', 'time', 'Absent: the start time.').optional(),
    loadSteps: count('Load steps', 1, 100_000, 'Of a static run.').default(10),
    initialEquilibrium: flag('Start from equilibrium').default(false),
    quasiStaticUntil: real('Quasi-static until', 'time', 'A dynamic run has no inertia before this time.').optional(),
    initialVelocities: choice(
      'Initial velocities',
      ['consistent', 'given'],
      '"consistent" moves the rest of the mechanism with the given velocities and prescribed motions, without ' +
        'straining it. "given" starts all else at rest.',
    ).default('consistent'),
    integrator: integratorSchema.prefault({ kind: 'hht' }),
    newton: newtonSchema.prefault({}),
    modes: modesSchema.optional(),
    frequency: frequencySchema.optional(),
  }),
  { title: 'Solver settings' },
);
export type Analysis = z.infer<typeof analysisSchema>;
