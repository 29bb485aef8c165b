import { InputError } from '../base/errors';
import { jet, type Jet } from '../model/expression-operators';
import type { Signal } from '../model/fields';
import type { Project } from '../model/project';
import { compileCircuit, type SignalContext } from './compile';
import type { Element } from './element';
import { createLaw, noValue, type Law } from './law';
import { Network } from './network';
import { FunctionSource } from './sources';

export type { Law, SignalContext };

/** A value that follows the run. */
export interface LiveValue {
  readonly value: number;
}

class Cell implements LiveValue {
  constructor(
    private readonly values: Float64Array,
    private readonly slot: number,
    private readonly scale: number,
    private readonly offset: number,
  ) {}

  get value(): number {
    return this.offset + this.scale * this.values[this.slot];
  }
}

/**
 * The sensors, functions and control blocks of a run.
 *
 * Call `start`, then `commit`. For each step call `update` in every iteration, ask `switchTime` when it has converged,
 * and `commit`. If `jumped` is then set, `update` at the same time gives the values after the jump; a further `commit`
 * there takes in sensors that jumped with them. `nextEvent` gives instants that steps must land on, and `nextKink` the
 * jumps and corners of functions of time. `error` estimates the relative error of the trial step.
 */
export class Signals extends Network {
  private readonly laws = new Map<string, Law>();
  private readonly upstreams = new Map<number, Element[]>();
  private readonly sampled = new Float64Array(this.values.length);

  constructor(
    project: Project,
    private readonly context: SignalContext,
  ) {
    super(compileCircuit(project, context));
  }

  private slotOf(id: string): number {
    const slot = this.circuit.slots.get(id);
    if (slot === undefined) throw new InputError(`There is no sensor, function or control block '${id}'.`);
    return slot;
  }

  signal(signal: Signal | undefined, fallback = 0): LiveValue {
    if (typeof signal !== 'object') return new Cell(this.values, 0, 0, signal ?? fallback);
    const slot = this.slotOf(signal.source);
    this.use(slot);
    return new Cell(this.values, slot, signal.scale ?? 1, signal.offset ?? 0);
  }

  /** Where the value of a source is kept, for recording. */
  cell(id: string): { array: Float64Array; index: number } {
    return { array: this.values, index: this.slotOf(id) };
  }

  /** Whether the signal depends on a sensor or a block, and not on time alone. */
  dependsOnState(signal: Signal | undefined): boolean {
    return typeof signal === 'object' && this.circuit.dependence[this.slotOf(signal.source)] !== 'time';
  }

  /** The elements that a slot depends on, with its own, in the order of evaluation. */
  private upstream(slot: number): Element[] {
    let elements = this.upstreams.get(slot);
    if (!elements) {
      const slots = new Set([slot]);
      for (const next of slots) for (const input of this.circuit.elements[next - 1]?.inputs ?? []) slots.add(input);
      elements = this.circuit.groups.flatMap((group) => group.elements).filter((element) => slots.has(element.slot));
      this.upstreams.set(slot, elements);
    }
    return elements;
  }

  private checkFinite(slot: number, value: number, time: number): void {
    const source = this.circuit.sources[slot - 1];
    if (!Number.isFinite(value) && source.noun === 'function') throw noValue(source.object, `at time ${time}`);
  }

  /** The value at any time of a signal of time alone; of another signal, its current value. */
  sample(signal: Signal | undefined, time: number): number {
    if (typeof signal !== 'object' || this.dependsOnState(signal)) return this.signal(signal).value;
    const { sampled } = this;
    const slot = this.slotOf(signal.source);
    sampled[0] = time;
    for (const element of this.upstream(slot)) {
      sampled[element.slot] = element.forced ?? element.output(sampled);
      this.checkFinite(element.slot, sampled[element.slot], time);
    }
    return (signal.offset ?? 0) + (signal.scale ?? 1) * sampled[slot];
  }

  /** The limits from later times of a signal of time alone. Another signal gives its current value, and no rates. */
  derivatives(signal: Signal | undefined, time: number): [value: number, first: number, second: number] {
    if (typeof signal !== 'object' || this.dependsOnState(signal)) return [this.signal(signal).value, 0, 0];
    const slot = this.slotOf(signal.source);
    const jets: Jet[] = [jet(time, 1)];
    for (const element of this.upstream(slot)) {
      const isFree = element.forced === undefined && element instanceof FunctionSource;
      const out = isFree ? element.expand(element.inputs.map((input) => jets[input])) : jet(element.forced);
      this.checkFinite(element.slot, out.value, time);
      jets[element.slot] = out;
    }
    const { value, first, second } = jets[slot];
    const { scale = 1, offset = 0 } = signal;
    // A rate that is infinite, as of t^1.5 at 0, is no initial condition.
    const finite = (rate: number): number => (Number.isFinite(rate) ? scale * rate : 0);
    return [offset + scale * value, finite(first), finite(second)];
  }

  /** A function as the law of a spring or damper. */
  law(functionId: string): Law {
    const source = this.circuit.sources[this.slotOf(functionId) - 1];
    if (source?.noun !== 'function') throw new InputError(`'${functionId}' is not a function, so it cannot be a law.`);
    const context = { parameters: this.circuit.parameters, table: this.context.tables.get(functionId) };
    const law = this.laws.get(functionId) ?? createLaw(source.object, context);
    this.laws.set(functionId, law);
    return law;
  }

  /** Replaces the value of a source from the next `update` on. Undefined gives it back its own. */
  override(id: string, value: number | undefined): void {
    const slot = this.slotOf(id);
    if (slot === 0) throw new InputError('Time cannot be replaced. Choose a function, a sensor or a block.');
    if (value !== undefined && !Number.isFinite(value))
      throw new InputError(`'${id}' needs a finite number, not ${value}.`, { object: id });
    this.force(slot, value);
  }
}

export function createSignals(project: Project, context: SignalContext): Signals {
  return new Signals(project, context);
}
