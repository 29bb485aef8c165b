import { InputError, type Problem } from '../base/errors';
import type { Table } from '../formats/table';
import { parameterValues } from '../model/apply-parameters';
import { portCount, type Block } from '../model/blocks';
import { ARGUMENT_NAMES } from '../model/expression';
import { TIME, type Quantity } from '../model/fields';
import type { FunctionDefinition } from '../model/functions';
import type { Sensor } from '../model/graphs';
import { displayName, nameOf, type Project } from '../model/project';
import { createBlock } from './blocks';
import type { Element } from './element';
import { Formula } from './formula';
import { compileFunction } from './functions';
import { components } from './ordering';
import { lines } from './piecewise';
import { CurveSource, FormulaSource, SensorSource } from './sources';

export interface SignalContext {
  /** The content of each table function's file, by the function's id. */
  tables: ReadonlyMap<string, Table>;
  measure(quantity: Quantity): () => number;
}

export type Source =
  | { noun: 'sensor'; object: Sensor }
  | { noun: 'function'; object: FunctionDefinition }
  | { noun: 'block'; object: Block };

/** The most that a signal depends on. */
type Dependence = 'time' | 'sensors' | 'blocks';

/** Sensors, functions and blocks, wired and ordered. Source i writes slot i + 1; slot 0 is time. */
export interface Circuit {
  sources: Source[];
  elements: Element[];
  slots: Map<string, number>;
  /** By slot. */
  dependence: Dependence[];
  /** In the order of evaluation. */
  groups: { elements: Element[]; isLoop: boolean }[];
  parameters: Map<string, number>;
}

/** The share of the run that counts as a short time in error estimates. */
const HORIZON = 0.01;

class Wirer {
  constructor(
    private readonly project: Project,
    private readonly context: SignalContext,
    private readonly slots: Map<string, number>,
    private readonly parameters: Map<string, number>,
  ) {}

  element(source: Source, slot: number): Element {
    const slotOf = (id: string): number => this.input(source, id);
    if (source.noun === 'sensor') return this.sensor(source.object, slot);
    if (source.noun === 'function')
      return this.function(source.object, slot, (source.object.arguments ?? []).map(slotOf));
    const { startTime, endTime } = this.project.analysis;
    const inputs = connectedPorts(source.object).map(slotOf);
    return createBlock(source.object, { slot, inputs }, HORIZON * (Math.abs(endTime - startTime) || 1));
  }

  private input({ noun, object }: Source, id: string): number {
    const slot = this.slots.get(id);
    if (slot !== undefined) return slot;
    const message = `The ${nameOf(noun, object)} reads '${id}', which is no sensor, function or block. Wire it again.`;
    throw new InputError(message, { object: object.id });
  }

  /** A sensor on a signal is wired to it, so that it does not lag an iteration behind. */
  private sensor({ measures }: Sensor, slot: number): Element {
    const { object, quantity } = measures;
    const isTime = !object && quantity === TIME;
    const read = isTime ? 0 : object && quantity === 'value' ? this.slots.get(object) : undefined;
    if (read === undefined) return new SensorSource(slot, this.context.measure(measures));
    return new CurveSource({ slot, inputs: [read] }, lines([], [[0, 1]]), true);
  }

  private function(definition: FunctionDefinition, slot: number, given: number[]): Element {
    const { parameters } = this;
    if (definition.kind === 'expression') {
      const inputs = ARGUMENT_NAMES.map((_, index) => given[index] ?? 0);
      return new FormulaSource({ slot, inputs }, new Formula(definition, parameters));
    }
    const curve = compileFunction(definition, { parameters, table: this.context.tables.get(definition.id) });
    const inputs = [definition.kind === 'constant' ? 0 : (given[0] ?? 0)];
    return new CurveSource({ slot, inputs }, curve, definition.kind === 'linear');
  }
}

function connectedPorts(block: Block): string[] {
  const count = portCount(block);
  const name = nameOf('block', block);
  if (block.inputs.slice(count).some((id) => id !== null))
    throw new InputError(`The ${name} has more inputs than its ${count} port(s). Remove the rest.`, {
      object: block.id,
    });
  return Array.from({ length: count }, (_, port) => {
    const id = block.inputs[port];
    if (id) return id;
    const label = count > 1 ? `Input ${port + 1}` : 'The input';
    throw new InputError(`${label} of ${name} is not connected. Wire a source to it.`, { object: block.id });
  });
}

export function listNames(sources: Source[]): string {
  const names = sources.slice(0, 10).map(({ object }) => `'${displayName(object)}'`);
  return names.join(', ') + (sources.length > names.length ? ', …' : '');
}

function cyclesWithoutBlocks(sources: Source[], elements: Element[]): Problem[] {
  const inputs = [[], ...elements.map((element, index) => (sources[index].noun === 'block' ? [] : element.inputs))];
  return components(inputs)
    .filter((slots) => slots.length > 1 || inputs[slots[0]].includes(slots[0]))
    .map((slots) => slots.map((slot) => sources[slot - 1]))
    .map((cycle) => ({
      severity: 'error',
      message: `The ${nameOf(cycle[0].noun, cycle[0].object)} is its own argument, through ${listNames(cycle)}. Change an argument.`,
      object: cycle[0].object.id,
    }));
}

function order(sources: Source[], elements: Element[]): Pick<Circuit, 'groups' | 'dependence'> {
  const dependence: Dependence[] = ['time'];
  const groups = components([[], ...elements.map(({ inputs }) => inputs)])
    .slice(1)
    .map((slots) => {
      const members = slots.map((slot) => elements[slot - 1]);
      const upstream = members.flatMap(({ inputs }) => inputs.map((slot) => dependence[slot]));
      const hasBlock = upstream.includes('blocks') || slots.some((slot) => sources[slot - 1].noun === 'block');
      const hasSensor = upstream.includes('sensors') || members[0] instanceof SensorSource;
      for (const slot of slots) dependence[slot] = hasBlock ? 'blocks' : hasSensor ? 'sensors' : 'time';
      return { elements: members, isLoop: slots.length > 1 || members[0].inputs.includes(slots[0]) };
    });
  return { groups, dependence };
}

/** Gives one InputError that lists every faulty source. */
export function compileCircuit(project: Project, context: SignalContext): Circuit {
  const sources: Source[] = [
    ...project.sensors.map((object) => ({ noun: 'sensor', object }) as const),
    ...project.functions.map((object) => ({ noun: 'function', object }) as const),
    ...project.blocks.map((object) => ({ noun: 'block', object }) as const),
  ];
  const slots = new Map([[TIME, 0], ...sources.map(({ object }, index) => [object.id, index + 1] as const)]);
  const parameters = parameterValues(project.parameters);
  const wirer = new Wirer(project, context, slots, parameters);
  const problems: Problem[] = [];
  const elements = sources.map((source, index) => {
    try {
      return wirer.element(source, index + 1);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems.map((problem) => ({ ...problem, object: source.object.id })));
      return new SensorSource(index + 1, () => NaN);
    }
  });
  problems.push(...cyclesWithoutBlocks(sources, elements));
  if (problems.length > 0) throw new InputError(problems);
  return { sources, elements, slots, parameters, ...order(sources, elements) };
}
