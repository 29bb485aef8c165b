import type { BlockOf } from '../model/blocks';
import { differs, Element, timeTolerance, type Stages, type StartMode, type Wiring } from './element';
import { countBelow } from './piecewise';

export class SampleHold extends Element {
  private readonly held = this.remember(1);
  private readonly due = this.remember(1);
  private isSampling = false;
  override isLinear = true;

  constructor(
    wiring: Wiring,
    private readonly block: BlockOf<'sampleHold'>,
  ) {
    super(wiring);
  }

  output(values: Float64Array): number {
    return this.isSampling ? values[this.inputs[0]] : this.held[0];
  }

  override start(values: Float64Array): void {
    this.isSampling = true;
    this.due[0] = this.nextEvent(values[0] - 2 * timeTolerance(values[0]));
  }

  override step({ first, end }: Stages): void {
    this.advance(first[0]);
    first[this.slot] = end[this.slot] = this.held[0];
  }

  override nextEvent(after: number): number {
    const { period, offset } = this.block;
    return offset + period * (Math.floor((after + timeTolerance(after) - offset) / period) + 1);
  }

  override accept(values: Float64Array): boolean {
    this.isSampling = values[0] + timeTolerance(values[0]) >= this.due[0];
    return this.isSampling;
  }

  override latch(_: Float64Array, right: Float64Array): void {
    if (this.isSampling) this.held[0] = right[this.inputs[0]];
    this.isSampling = false;
  }

  /** Leaves an instant. Until then, a sample at the start stays due, so that it can take in a jump there. */
  advance(time: number): void {
    this.due[0] = this.nextEvent(time);
  }
}

/** Drops history in batches of this many entries. */
const PRUNE = 1024;

/** Interpolates linearly in the input's history, in which a jump is two entries at one time. */
export class Delay extends Element {
  private times: number[] = [];
  private history: number[] = [];
  /** When the input jumped. */
  private jumps: number[] = [];
  override isLinear = true;

  constructor(
    wiring: Wiring,
    private readonly delay: number,
  ) {
    super(wiring);
  }

  /** The delayed input just before (side −1) or after (side 1) the time of `values`. */
  private past(values: Float64Array, side: number): number {
    const { times, history } = this;
    const time = values[0] - this.delay;
    const next = countBelow(times, time + side * timeTolerance(values[0]), false);
    if (next === 0) return history[0];
    const isInStep = next === times.length;
    const span = (isInStep ? values[0] : times[next]) - times[next - 1];
    const rise = (isInStep ? values[this.inputs[0]] : history[next]) - history[next - 1];
    return history[next - 1] + (span > 0 ? (rise * (time - times[next - 1])) / span : 0);
  }

  output(values: Float64Array): number {
    return this.past(values, 1);
  }

  override start(values: Float64Array, mode: StartMode): void {
    this.times.length = this.history.length = this.jumps.length = 0;
    this.record(values[0], mode === 'steady' ? values[this.inputs[0]] : 0);
  }

  override step({ first, end }: Stages): void {
    first[this.slot] = this.past(first, 1);
    end[this.slot] = this.past(end, -1);
  }

  override nextEvent(after: number): number {
    const next = countBelow(this.jumps, after + timeTolerance(after) - this.delay, true);
    return next < this.jumps.length ? this.jumps[next] + this.delay : Infinity;
  }

  override accept(values: Float64Array): boolean {
    const time = values[0];
    if (time > this.times[this.times.length - 1] + timeTolerance(time)) this.record(time, values[this.inputs[0]]);
    return this.nextEvent(time - 2 * timeTolerance(time)) <= time + timeTolerance(time);
  }

  override latch(_: Float64Array, right: Float64Array): void {
    const last = this.times.length - 1;
    const time = this.times[last];
    if (differs(this.history[last], right[this.inputs[0]])) {
      this.record(time, right[this.inputs[0]]);
      this.jumps.push(time);
    }
    if (last > PRUNE && this.times[PRUNE + 1] < time - this.delay - timeTolerance(time)) {
      this.times.splice(0, PRUNE);
      this.history.splice(0, PRUNE);
      this.jumps.splice(0, countBelow(this.jumps, this.times[0], false));
    }
  }

  private record(time: number, value: number): void {
    this.times.push(time);
    this.history.push(value);
  }

  override save(out: number[]): void {
    for (const list of [this.times, this.history, this.jumps]) {
      out.push(list.length);
      for (const value of list) out.push(value);
    }
  }

  override restore(state: Float64Array, from: number): number {
    let at = from;
    const read = (): number[] => Array.from(state.subarray(at + 1, (at += 1 + state[at])));
    [this.times, this.history, this.jumps] = [read(), read(), read()];
    return at;
  }
}
