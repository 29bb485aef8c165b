import { AnalysisError, InputError } from '../base/errors';
import { nameOf } from '../model/project';
import { listNames, type Circuit } from './compile';
import { Crossings } from './crossings';
import { differs, timeTolerance, type Element, type Stages } from './element';
import { noValue } from './law';
import { evaluate, Loop, type Pass } from './loop';
import { FunctionSource } from './sources';
import { Switch } from './static-blocks';
import { SampleHold } from './timed-blocks';

/** How far to one side of a jump a function is read. */
function nudge(time: number): number {
  return 2e-14 * Math.max(Math.abs(time), 1);
}

/** Steps the signals of a circuit in time. See `Signals` for the contract. */
export class Network {
  /** The current value of every slot. */
  readonly values: Float64Array;
  jumped = false;
  /** Values just after the committed instant. */
  private readonly committed: Float64Array;
  private readonly scratch: Float64Array;
  private readonly stages: Stages;
  /** Marks the slots that act on something. The others are only recorded: they may lack a value, and make no events. */
  private readonly used: Uint8Array;
  private readonly kinked: FunctionSource[] = [];
  private readonly ofTime: Element[];
  private readonly ofSensors: Element[];
  private readonly ofBlocks: (Element | Loop)[];
  private readonly blocks: Element[];
  private readonly switches: Switch[];
  private readonly samplers: SampleHold[];
  private readonly crossings: Crossings;
  private readonly flipped = new Set<Element>();
  private time = 0;
  private trialTime = 0;
  /** The time at which the functions of time hold their values. */
  private readAt = NaN;

  constructor(readonly circuit: Circuit) {
    const { elements, groups, dependence } = circuit;
    [this.values, this.committed, this.scratch] = [0, 0, 0].map(() => new Float64Array(elements.length + 1));
    this.stages = { first: new Float64Array(elements.length + 1), end: this.values };
    this.used = new Uint8Array(elements.length + 1);
    const ordered = groups.flatMap((group) => group.elements);
    [this.ofTime, this.ofSensors, this.blocks] = (['time', 'sensors', 'blocks'] as const).map((kind) =>
      ordered.filter(({ slot }) => dependence[slot] === kind),
    );
    this.ofBlocks = groups
      .filter((group) => dependence[group.elements[0].slot] === 'blocks')
      .map((group) => (group.isLoop ? new Loop(group.elements, this.stages) : group.elements[0]));
    this.switches = this.blocks.filter((element) => element instanceof Switch);
    this.samplers = this.blocks.filter((element) => element instanceof SampleHold);
    this.crossings = new Crossings(this.blocks);
    for (const { slot } of this.blocks) if (circuit.sources[slot - 1].noun === 'block') this.use(slot);
  }

  get loops(): Loop[] {
    return this.ofBlocks.filter((group) => group instanceof Loop);
  }

  protected use(slot: number): void {
    if (slot === 0 || this.used[slot]) return;
    const open = [slot];
    for (const next of open) {
      if (next === 0 || this.used[next]) continue;
      this.used[next] = 1;
      const element = this.circuit.elements[next - 1];
      if (element instanceof FunctionSource) this.kinked.push(element);
      open.push(...element.inputs);
    }
    this.readAt = NaN;
  }

  protected force(slot: number, value: number | undefined): void {
    this.circuit.elements[slot - 1].forced = value;
    this.readAt = NaN;
  }

  private check({ slot }: Element): void {
    if (Number.isFinite(this.values[slot]) || !this.used[slot]) return;
    const source = this.circuit.sources[slot - 1];
    const where = `at time ${Number(this.values[0].toPrecision(10))}`;
    if (source.noun === 'function') throw noValue(source.object, where);
    const inputs = this.circuit.elements[slot - 1].inputs.map((input) => this.values[input]);
    const cause = inputs.length > 0 ? `Its input is ${inputs.join(', ')}.` : 'The mechanism gives it none.';
    throw new AnalysisError(`The ${nameOf(source.noun, source.object)} has no finite value ${where}. ${cause}`, {
      object: source.object.id,
    });
  }

  private read(elements: Element[]): void {
    const { values } = this;
    for (const element of elements) {
      values[element.slot] = element.forced ?? element.output(values);
      this.check(element);
    }
  }

  private evaluate(time: number, pass: Pass, length = 0): void {
    this.values[0] = time;
    if (time !== this.readAt) {
      this.readAt = NaN;
      this.read(this.ofTime);
      this.readAt = time;
    }
    this.read(this.ofSensors);
    if (pass === 'step' && this.ofBlocks.length > 0) this.stages.first.set(this.committed);
    for (const group of this.ofBlocks) {
      if (!(group instanceof Loop)) {
        evaluate(group, this.stages, pass, length);
        this.check(group);
      } else if (!group.solve(pass, length, this.committed)) throw this.unsolvable(group);
    }
  }

  private unsolvable({ elements }: Loop): AnalysisError {
    const sources = elements.map(({ slot }) => this.circuit.sources[slot - 1]);
    const time = Number(this.values[0].toPrecision(10));
    const advice = 'Change its gain, or put a real pole in it.';
    return new AnalysisError(`The loop through ${listNames(sources)} has no solution at time ${time}. ${advice}`, {
      object: sources[0].object.id,
    });
  }

  /** Flips one switch at a time, upstream first. Each flips at most once in an instant. */
  private flipOne(): boolean {
    for (const element of this.switches) {
      if (!element.flip(this.values, this.crossings.landsOn(element, this.trialTime))) continue;
      this.flipped.add(element);
      return true;
    }
    return false;
  }

  private latch(left: Float64Array, isNew: boolean): void {
    for (const element of this.blocks) element.latch?.(left, this.values);
    this.crossings.commit(this.time, this.values, this.flipped, isNew);
    if (this.flipped.size > 0) this.flipped.clear();
    this.committed.set(this.values);
  }

  start(time: number): void {
    this.time = this.trialTime = time;
    this.jumped = false;
    this.crossings.forget();
    for (const element of this.switches) element.reset();
    do this.evaluate(time, 'steady');
    while (this.flipOne());
    this.flipped.clear();
    this.latch(this.values, true);
  }

  /** The instant of a jump in a function of time that is within round-off of `time`; NaN if there is none. */
  private jumpNear(time: number): number {
    const tolerance = timeTolerance(time);
    for (const source of this.kinked) {
      const kink = source.nextKink(time - tolerance);
      if (kink <= time + tolerance && source.forced === undefined && this.jumpsAt(source, kink)) return kink;
    }
    return NaN;
  }

  /** A jump changes the value far more across the kink than beside it. */
  private jumpsAt(source: FunctionSource, kink: number): boolean {
    const left = this.valueAt(source, kink - nudge(kink));
    const right = this.valueAt(source, kink + nudge(kink));
    const beside =
      Math.abs(left - this.valueAt(source, kink - 3 * nudge(kink))) +
      Math.abs(right - this.valueAt(source, kink + 3 * nudge(kink)));
    return differs(left, right) && Math.abs(right - left) > 10 * beside;
  }

  private valueAt(source: FunctionSource, time: number): number {
    const kept = this.values[0];
    this.values[0] = time;
    const value = source.output(this.values);
    this.values[0] = kept;
    return value;
  }

  private get hasStepped(): boolean {
    return this.trialTime - this.time > timeTolerance(this.time);
  }

  update(time: number): void {
    const isRepeat = time === this.trialTime && this.hasStepped && !Number.isNaN(this.readAt);
    this.trialTime = time;
    if (this.hasStepped) {
      const jump = isRepeat ? NaN : this.jumpNear(time);
      const end = isRepeat ? this.readAt : Number.isNaN(jump) ? time : jump - nudge(jump);
      this.evaluate(end, 'step', time - this.time);
    } else this.evaluate(this.time - time > timeTolerance(time) ? time : this.committed[0], 'instant');
  }

  commit(): void {
    const { values, scratch: left, trialTime: time, hasStepped } = this;
    const jump = this.jumpNear(time);
    const after = Number.isNaN(jump) ? time : jump + nudge(jump);
    let mayJump = !Number.isNaN(jump);
    left.set(values);
    this.time = time;
    for (const element of this.blocks) if (element.accept?.(values, hasStepped)) mayJump = true;
    if (this.flipOne() || mayJump) {
      do this.evaluate(after, 'instant');
      while (this.flipOne());
      mayJump = true;
    }
    this.latch(left, hasStepped);
    for (const sampler of this.samplers) sampler.advance(time);
    this.jumped = false;
    if (!mayJump) return;
    for (let slot = 1; slot < left.length; slot++)
      if (this.used[slot] && differs(left[slot], values[slot])) this.jumped = true;
    values.set(left);
    this.readAt = NaN;
  }

  nextEvent(after: number): number {
    let next = Infinity;
    for (const element of this.blocks) next = Math.min(next, element.nextEvent?.(after) ?? Infinity);
    return next;
  }

  nextKink(after: number): number {
    let next = Infinity;
    for (const source of this.kinked) next = Math.min(next, source.nextKink(after + timeTolerance(after)));
    return next;
  }

  switchTime(): number | undefined {
    return this.hasStepped ? this.crossings.locate(this.time, this.trialTime, this.values) : undefined;
  }

  error(): number {
    let error = 0;
    if (this.hasStepped) for (const element of this.blocks) error = Math.max(error, element.error?.() ?? 0);
    return error;
  }

  save(): Float64Array {
    const state = [this.time, ...this.committed, ...this.crossings.committed];
    for (const element of this.blocks) element.save(state);
    return Float64Array.from(state);
  }

  restore(state: Float64Array): void {
    let at = 1;
    for (const array of [this.committed, this.crossings.committed]) array.set(state.subarray(at, (at += array.length)));
    for (const element of this.blocks) at = element.restore(state, at);
    if (at !== state.length) throw new InputError('The saved state is of another control system. Run from the start.');
    this.values.set(this.committed);
    this.time = this.trialTime = state[0];
    this.readAt = NaN;
    this.jumped = false;
    this.crossings.forget();
  }
}
