import type { BlockOf } from '../model/blocks';
import { clamp, Element, type Wiring } from './element';

/** A law of one or two inputs, with no memory. `corners` are the values of the first input at which it bends. */
export class Algebraic extends Element {
  constructor(
    wiring: Wiring,
    private readonly law: (a: number, b: number) => number,
    private readonly shape: { isLinear?: boolean; corners?: number[] } = {},
  ) {
    super(wiring);
    this.isLinear = shape.isLinear ?? false;
    this.guardCount = shape.corners?.length ?? 0;
  }

  output(values: Float64Array): number {
    return this.law(values[this.inputs[0]], values[this.inputs[this.inputs.length - 1]]);
  }

  override guard(index: number, values: Float64Array): number {
    return values[this.inputs[0]] - (this.shape.corners?.[index] ?? 0);
  }
}

/** It keeps its branch through a step, so that the Newton iteration of the mechanism sees a smooth load. */
export class Switch extends Element {
  private readonly isOn = this.remember(1);
  /** How far short of the threshold a located crossing left the input. */
  private readonly shortfall = this.remember(1);
  private hasFlipped = false;
  override guardCount = 1;

  constructor(
    wiring: Wiring,
    private readonly block: BlockOf<'switch'>,
  ) {
    super(wiring);
  }

  output(): number {
    return this.isOn[0] ? this.block.upper : this.block.lower;
  }

  reset(): void {
    this.isOn[0] = this.shortfall[0] = 0;
    this.hasFlipped = false;
  }

  override guard(_: number, values: Float64Array): number {
    return this.shortfall[0] > 0 ? NaN : this.excess(values);
  }

  private excess(values: Float64Array): number {
    return values[this.inputs[0]] - this.block.threshold;
  }

  private disagrees(values: Float64Array): boolean {
    return this.excess(values) >= 0 !== Boolean(this.isOn[0]);
  }

  override flip(values: Float64Array, located: boolean): boolean {
    const distance = Math.abs(this.excess(values));
    const isDue = located || (this.disagrees(values) && (this.shortfall[0] === 0 || distance > this.shortfall[0]));
    if (this.hasFlipped || !isDue) return false;
    this.isOn[0] = 1 - this.isOn[0];
    this.shortfall[0] = this.disagrees(values) ? distance : 0;
    this.hasFlipped = true;
    return true;
  }

  override latch(_: Float64Array, right: Float64Array): void {
    if (!this.disagrees(right)) this.shortfall[0] = 0;
    this.hasFlipped = false;
  }
}

export class Backlash extends Element {
  /** The output before its gain. */
  private readonly follower = this.remember(1);
  override guardCount = 2;

  constructor(
    wiring: Wiring,
    private readonly block: BlockOf<'backlash'>,
  ) {
    super(wiring);
  }

  private pushed(values: Float64Array): number {
    const input = values[this.inputs[0]];
    return clamp(this.follower[0], input - this.block.right, input - this.block.left);
  }

  output(values: Float64Array): number {
    return this.block.gain * this.pushed(values);
  }

  override start(): void {
    this.follower[0] = this.block.gain === 0 ? 0 : this.block.initialOutput / this.block.gain;
  }

  override guard(index: number, values: Float64Array): number {
    return values[this.inputs[0]] - (index ? this.block.right : this.block.left) - this.follower[0];
  }

  override latch(left: Float64Array, right: Float64Array): void {
    this.follower[0] = this.pushed(left);
    this.follower[0] = this.pushed(right);
  }
}
