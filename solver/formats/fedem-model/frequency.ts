import { DOF_NAMES } from '../../model/dofs';
import type { Settings } from './analysis';
import type { Block } from './block';
import type { Context } from './context';
import { lawOf } from './functions';
import type { SolverOptions } from './options';

/** Fedem's sweep steps by 0.1 rad/s. */
const SWEEP_STEP = 0.1 / (2 * Math.PI);

/** #ModalDamping marks a function of the angular frequency. Limber's ratios go by mode, so it must be constant. */
function modalDamping(context: Context): number[] | undefined {
  const engine = context.model.all('ENGINE').find((block) => block.hasCommand('ModalDamping'));
  if (!engine) return undefined;
  const law = lawOf(context, context.model.required(engine, 'MATH_FUNC'));
  const ratios =
    law.kind === 'constant' ? [law.value ?? 0] : law.kind === 'polyline' ? law.points.map(([, y]) => y) : [];
  if (new Set(ratios).size !== 1)
    engine.fail('gives #ModalDamping that varies with frequency. Make it constant.', 'DESCR');
  return [ratios[0]];
}

/** The loads and motions that drive the frequency response. Fedem reads the file of one as a spectrum. */
function inputsOf(context: Context): Block[] {
  const { model } = context;
  const marked = model.all('DOF_LOAD', 'DOF_MOTION', 'JOINT_MOTION').filter((drive) => drive.flag('FREQUENCY_DOMAIN'));
  return marked.filter((drive) => {
    const engine = model.optional(drive, 'ENGINE', 'ENGINE');
    if (engine && model.optional(engine, 'MATH_FUNC')?.kind === 'FUNC_DEVICE_FUNCTION') {
      drive.fail(
        'takes a spectrum from a file, which Limber does not support. Give it as a function of time.',
        'ENGINE',
      );
    }
    return engine;
  });
}

/** A unit load on one DOF of a triad. */
function sweepSettings(context: Context, options: SolverOptions, [baseId, dof]: number[]): Settings['frequency'] {
  const { analysis } = context.model;
  const id = context.model.withBaseId(baseId, 'TRIAD')?.id;
  const triad = context.objects.triads?.find((other) => other.id === id);
  const name = DOF_NAMES[dof - 1];
  if (!triad || !name) return analysis.fail('has a -sweep_input that names no DOF of a triad.', 'SOLVER_ADD_OPTIONS');
  triad.dofs = { ...triad.dofs, [name]: { load: 1, excites: true } };
  const [low = 0, high = 0] = options.get('sweep_range') ?? [];
  const [from, to] = low < high ? [Math.max(low, SWEEP_STEP), high] : [SWEEP_STEP, 50];
  return { from, to, points: Math.round((to - from) / SWEEP_STEP) + 1 };
}

/** Fedem may run a sweep besides the response to signals. A project has one analysis, and the signals come first. */
export function withFrequencyResponse(context: Context, options: SolverOptions, settings: Settings): Settings {
  const { analysis } = context.model;
  if (!analysis.flag('SOLVE_FREQUENCYDOMAIN')) return settings;
  const sweep = options.get('sweep_input');
  const stressStiffening = analysis.flag('USE_DYN_STRESS_STIFFENING');
  if (inputsOf(context).length === 0) {
    if (!sweep) return settings;
    return {
      ...settings,
      kind: 'frequencySweep',
      frequency: { ...sweepSettings(context, options, sweep), stressStiffening },
    };
  }
  if (sweep)
    context.tell('note', analysis, 'has -sweep_input, which is left out: Limber runs the response to the signals.');
  const segment = analysis.number('EIGENVALUE_SOLUTION_TIME_INTERVAL', 0.1);
  if (segment < (settings.endTime ?? 0) - (settings.startTime ?? 0)) {
    const message = `makes Fedem linearise anew every ${segment} s. Limber linearises once, at the start.`;
    context.tell('warning', analysis, message, 'EIGENVALUE_SOLUTION_TIME_INTERVAL');
  }
  const option = (name: string): number | undefined => options.get(name)?.[0] || undefined;
  const modes = option('nrmodes');
  return {
    ...settings,
    kind: 'signalResponse',
    timeStep: 1 / (option('sample_freq') ?? 100),
    frequency: {
      modes,
      modalDamping: modes ? modalDamping(context) : undefined,
      windowSize: option('windowsize'),
      stressStiffening,
    },
  };
}
