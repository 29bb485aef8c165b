import { TIME, type Signal } from '../../model/fields';
import type { Block } from './block';
import type { Context, RampUp } from './context';
import { portOrigin } from './control-lines';
import { lawOf, type Law } from './functions';
import { sensorQuantity } from './sensors';

type Driven = Exclude<Signal, number>;

/** Fedem's own solver stops at ten. */
const MAX_ENGINE_DEPTH = 100;
const chains = new WeakMap<Context, Set<Block>>();

function argumentCount(law: Block | undefined): number {
  if (law?.kind === 'FUNC_CONSTANT' || law?.kind === 'FUNC_EXTERNAL_FUNCTION') return 0;
  if (law?.kind !== 'FUNC_MATH_EXPRESSION') return 1;
  const count = law.number('NUM_ARG', 1);
  return [1, 2, 3, 4].includes(count) ? count : law.fail('must have 1 to 4 arguments.', 'NUM_ARG');
}

function argumentSource(context: Context, engine: Block, index: number): string {
  const { model } = context;
  const reference = engine.references('SENSOR').at(index);
  if (!reference) engine.fail(`has no sensor for argument ${index + 1}. Choose one in Fedem.`, 'SENSOR');
  if (reference.kind === 'TIME_SENSOR') return TIME;
  const sensor = model.resolve(engine, 'SENSOR', reference, ['SENSOR', 'RELATIVE_SENSOR']);
  if (sensor.raw('MEASURED').includes('FcTIME')) return TIME;
  const measured = model.required(sensor, 'MEASURED');
  if (measured.kind === 'ENGINE') return engineSource(context, measured);
  if (measured.kind === 'CONTROL_OUTPUT') return sourceId(context, portOrigin(model, measured, 1));
  const { id, name, group } = context.identity(engine);
  const measures = sensorQuantity(context, sensor, engine, index);
  return context.add('sensors', engine, {
    id: `${id}-sensor-${index + 1}`,
    name: `${name} (${'xyzt'[index]})`,
    group,
    measures,
  });
}

/** The ramp-up scales functions of time, external functions, and constants marked #ramp. */
function rampOf({ rampUp }: Context, engine: Block, law: Block | undefined, sources: string[]): RampUp | undefined {
  if (engine.hasCommand('noramp')) return undefined;
  const marked = law?.kind === 'FUNC_CONSTANT' && engine.hasCommand('ramp');
  return marked || law?.kind === 'FUNC_EXTERNAL_FUNCTION' || sources.includes(TIME) ? rampUp : undefined;
}

function addFunction(context: Context, engine: Block, law: Law, sources: string[], suffix = ''): string {
  const { id, name, group } = context.identity(engine);
  const identity = suffix ? { id: `${id}-${suffix}`, name: `${name} (${suffix})`.slice(-1000) } : { id, name };
  const ofTime = sources.length === 0 || (sources.length === 1 && sources[0] === TIME);
  return context.add('functions', engine, { ...identity, group, ...law, arguments: ofTime ? undefined : sources });
}

function convertEngine(context: Context, engine: Block): string {
  const owner = context.model.optional(engine, 'ENGINE_TO_USE_FUNCTION_FROM', 'ENGINE') ?? engine;
  const block = context.model.optional(engine, 'MATH_FUNC') ?? context.model.optional(owner, 'MATH_FUNC');
  const law: Law = block ? lawOf(context, block, engine.string('TAG')) : { kind: 'linear' };
  const sources = Array.from({ length: argumentCount(block) }, (_, index) => argumentSource(context, engine, index));
  const ramp = rampOf(context, engine, block, sources);
  if (!ramp) return addFunction(context, engine, law, sources);
  const held = sources.map((source) => (source === TIME ? ramp.time : source));
  const whole = addFunction(context, engine, law, held, 'unramped');
  return addFunction(context, engine, { kind: 'expression', expression: 'x*y' }, [ramp.factor, whole]);
}

/** An engine is a function together with the sensors that give its arguments. */
export function engineSource(context: Context, engine: Block): string {
  const chain = chains.get(context) ?? new Set<Block>();
  if (chain.has(engine)) engine.fail('depends on its own value. Break the loop.', 'SENSOR');
  if (chain.size >= MAX_ENGINE_DEPTH)
    engine.fail(`is nested past the limit of ${MAX_ENGINE_DEPTH} functions.`, 'SENSOR');
  chains.set(context, chain.add(engine));
  try {
    return context.once(engine, () => convertEngine(context, engine));
  } finally {
    chain.delete(engine);
  }
}

/** For an engine or a control block. */
export function sourceId(context: Context, block: Block): string {
  return block.kind === 'ENGINE' ? engineSource(context, block) : block.id;
}

/** A copy of a function of time that runs `delay` behind it. */
export function delayed(context: Context, engine: Block, delay: number, suffix: string): string {
  const block = context.model.required(engine, 'MATH_FUNC');
  if (context.rampUp || argumentCount(block) > 1)
    engine.fail('cannot be delayed together with a ramp-up or more arguments.');
  const time = addFunction(context, engine, { kind: 'linear', offset: -delay }, [], `${suffix}-time`);
  return addFunction(context, engine, lawOf(context, block, engine.string('TAG')), [time], suffix);
}

export function engineSignal(context: Context, block: Block, field: string): Driven | undefined {
  const engine = context.model.optional(block, field, 'ENGINE');
  return engine && { source: engineSource(context, engine) };
}

/** The engine replaces the constant. */
export function signalOrConstant(context: Context, block: Block, engineField: string, constantField: string): Signal {
  return engineSignal(context, block, engineField) ?? block.number(constantField, 0);
}

/** For a command that is followed by the base id of an engine. */
export function commandSignal(context: Context, block: Block, command: string): Driven | undefined {
  const [baseId] = block.commandNumbers(command) ?? [];
  if (baseId === undefined) return undefined;
  const engine = context.model.withBaseId(baseId, 'ENGINE');
  return {
    source: engineSource(
      context,
      engine ?? block.fail(`has #${command} ${baseId}, but no function has that base id.`, 'DESCR'),
    ),
  };
}
