import type { ProjectInput } from '../../model/project';
import type { Block } from './block';
import type { Context } from './context';
import { engineSignal } from './engines';
import type { SolverOptions } from './options';

export type Settings = NonNullable<ProjectInput['analysis']>;

/** Limber's generalised-α has one parameter; Fedem's has αf and αm, and is HHT-α where αm is 0. */
function integratorOf(context: Context): Settings['integrator'] {
  const { analysis } = context.model;
  const usual = analysis.flag('USE_NEWMARK_DAMPING', true) ? 'HHT_ALPHA' : 'NONE';
  const method = analysis.choice('NEWMARK_DAMPING', ['NONE', 'HHT_ALPHA', 'GENERALIZED_ALPHA'], usual);
  const [alpha, alphaM] = analysis.tuple('NEWMARK_ALPHA_FACTORS', [analysis.number('NEWMARK_DAMPING_FACTOR', 0.1), 0]);
  if (method === 'NONE') return { kind: 'newmark' };
  if (method === 'HHT_ALPHA' || alphaM === 0) return { kind: 'hht', alpha };
  // Chung and Hulbert (1993): the principal roots at high frequency.
  const spectralRadius = Math.max((1 - alpha + alphaM) / (1 + alpha - alphaM), 0);
  if (Math.abs(alphaM - (3 * alpha - 1)) > 1e-3) {
    const message = `has generalised-α factors that become the spectral radius ${spectralRadius.toPrecision(3)}.`;
    context.tell('note', analysis, message, 'NEWMARK_ALPHA_FACTORS');
  }
  return { kind: 'generalizedAlpha', spectralRadius };
}

function modesOf(analysis: Block): Settings['modes'] {
  const count = analysis.number('NUM_EIGENMODES', 0);
  if (!analysis.flag('SOLVE_EIGENVALUES') || count < 1) return undefined;
  const interval = analysis.number('EIGENVALUE_SOLUTION_TIME_INTERVAL', 0.1) || analysis.number('TIME_INCR', 0.01);
  return {
    count,
    interval: interval > 0 ? interval : undefined,
    damped: analysis.flag('CALCULATE_DAMPED_EIGENVALUES') || undefined,
    stressStiffening: analysis.flag('USE_EIG_STRESS_STIFFENING'),
    equilibriumSupports: analysis.flag('USE_BC_ON_EIGENVALUES') || undefined,
  };
}

export function isQuasiStatic(analysis: Block): boolean {
  if (!analysis.flag('QUASISTATIC_ENABLE')) return false;
  return (
    !analysis.flag('QUASISTATIC_MODE') || analysis.number('QUASISTATIC_UPTOTIME', 0) >= analysis.number('END_TIME', 1)
  );
}

/** With the dynamics solver off, Fedem stops after the initial equilibrium and the eigenmodes. */
function extentOf(context: Context): Pick<Settings, 'kind' | 'endTime' | 'quasiStaticUntil' | 'initialEquilibrium'> {
  const { analysis } = context.model;
  const initialEquilibrium = analysis.flag('INITIAL_EQL_ITERATIONS');
  if (!analysis.flag('DYNAMICS_SOLVER_ENABLE', true))
    return { endTime: analysis.number('START_TIME', 0), initialEquilibrium };
  const endTime = analysis.number('END_TIME', 1);
  if (!analysis.flag('STOP_TIME_ENABLE', true)) {
    context.tell(
      'warning',
      analysis,
      `has its stop time switched off. Limber stops at ${endTime} s.`,
      'STOP_TIME_ENABLE',
    );
  }
  if (isQuasiStatic(analysis)) return { kind: 'quasiStatic', endTime, initialEquilibrium };
  const quasiStaticUntil = analysis.flag('QUASISTATIC_ENABLE') ? analysis.number('QUASISTATIC_UPTOTIME', 0) : undefined;
  return { endTime, quasiStaticUntil, initialEquilibrium };
}

/**
 * The ramp-up runs before the start time, in steps of its own. Meanwhile each input grows smoothly from nothing to its
 * value at the end of the first real step. This has to come before any engine is converted.
 */
function withRampUp(context: Context, settings: Settings): Settings {
  const { analysis } = context.model;
  const steps = analysis.number('RAMP_STEPS', 0);
  if (!analysis.flag('USE_DYNAMIC_RAMP') || steps < 1) return settings;
  if (analysis.references('TIME_INCR_ENGINE').some(Boolean))
    analysis.fail('has both a ramp-up and varying steps. Switch one off.');
  const { startTime = 0, timeStep = 0.01 } = settings;
  const [maxSpeed, duration] = [analysis.number('RAMP_MAX_SPEED', 1), analysis.number('RAMP_LENGTH', 2)];
  const start = startTime - duration - Math.max(analysis.number('RAMP_DELAY', 0), 0);
  const maxAcceleration = (2 * maxSpeed ** 2) / (maxSpeed * duration - 1);
  const held = startTime + timeStep;
  context.rampUp = {
    factor: context.add('functions', analysis, {
      id: 'ramp-up',
      name: 'Ramp-up',
      kind: 'smoothTrajectory',
      start,
      duration,
      maxSpeed,
      maxAcceleration,
    }),
    time: context.add('functions', analysis, {
      id: 'ramp-up-time',
      name: 'Time after the ramp-up',
      kind: 'ramp',
      offset: held,
      start: held,
    }),
  };
  const rampStep = (startTime - start) / steps;
  const stepLaw = {
    kind: 'step',
    offset: rampStep,
    amplitude: timeStep - rampStep,
    start: startTime - rampStep / 2,
  } as const;
  const timeStepFrom =
    rampStep === timeStep
      ? undefined
      : context.add('functions', analysis, { id: 'ramp-up-step', name: 'Time step', ...stepLaw });
  return { ...settings, startTime: start, outputStart: settings.outputStart ?? startTime, timeStepFrom };
}

export function timeSettings(context: Context, options: SolverOptions): Settings {
  const { analysis } = context.model;
  const settings = withRampUp(context, {
    ...extentOf(context),
    startTime: analysis.number('START_TIME', 0),
    timeStep: analysis.number('TIME_INCR', 0.01),
    outputStart: options.get('savestart')?.[0],
    initialVelocities: 'given',
    integrator: integratorOf(context),
    modes: modesOf(analysis),
  });
  const { startTime = 0, outputStart = startTime } = settings;
  return {
    ...settings,
    outputStart: outputStart > startTime ? outputStart : undefined,
    timeStepFrom: settings.timeStepFrom ?? engineSignal(context, analysis, 'TIME_INCR_ENGINE')?.source,
  };
}

/** Some R7 files hold a vector in RAMP_GRAVITY, which is then on unless it is zero. */
export function gravityScale({ model: { analysis }, rampUp }: Context): ProjectInput['gravityScale'] {
  if (!rampUp) return undefined;
  const field = 'RAMP_GRAVITY';
  const ramped = analysis.words(field).length === 3 ? analysis.vector(field).some(Boolean) : analysis.flag(field);
  return ramped ? { source: rampUp.factor } : undefined;
}
