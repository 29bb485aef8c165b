import { clamp, Element, type Stages, type StartMode, type Wiring } from './element';
import type { LinearBlock } from './linear-block';

export interface IntegralSettings {
  /** Gives the part of the output that is not the integral. Absent in a plain integrator. */
  direct?: LinearBlock;
  /** The integral's rate is gain·u, or gain·direct in the series form. */
  gain: number;
  isSeries?: boolean;
  initial: number | undefined;
  limits?: { lower: number; upper: number; antiWindup: boolean };
  /** Of back-calculation, which feeds the excess over a limit back into the integral. */
  trackingTime?: number;
  horizon: number;
}

const MAX_BRANCH_TRIALS = 8;

/** An integrator or a controller with integral action. With anti-windup, a plain integrator stops at its limits. */
export class IntegralBlock extends Element {
  private readonly integral = this.remember(1);
  private readonly peak = this.remember(1);
  private readonly lower: number;
  private readonly upper: number;
  private readonly tracking: number;
  private readonly stops: boolean;
  private firstIntegral = 0;
  private endIntegral = 0;
  private unlimited = 0;
  private trialPeak = 0;
  private hasTrial = false;

  constructor(
    wiring: Wiring,
    private readonly settings: IntegralSettings,
  ) {
    super(wiring);
    const { direct, limits, initial, trackingTime } = settings;
    this.lower = limits?.lower ?? -Infinity;
    this.upper = limits?.upper ?? Infinity;
    this.tracking = limits?.antiWindup && trackingTime ? 1 / trackingTime : 0;
    this.stops = !direct && Boolean(limits?.antiWindup);
    this.guardCount = limits ? 2 : 0;
    this.isLinear = !limits;
    if (initial === undefined) this.freeIntegral = { value: 0 };
    this.memory.push(...(direct?.memory ?? []));
  }

  private limited(value: number): number {
    return clamp(value, this.lower, this.upper);
  }

  private stopped(integral: number): number {
    return this.stops ? this.limited(integral) : integral;
  }

  output(values: Float64Array): number {
    this.unlimited = (this.settings.direct?.output(values) ?? 0) + this.integral[0];
    return this.limited(this.unlimited);
  }

  override start(values: Float64Array, mode: StartMode): void {
    this.settings.direct?.start(values, mode);
    this.integral[0] = this.stopped(this.settings.initial ?? this.freeIntegral?.value ?? 0);
    this.peak[0] = 0;
    this.hasTrial = false;
  }

  override step(stages: Stages, length: number): void {
    const { first, end } = stages;
    const { direct, gain, isSeries, horizon } = this.settings;
    let firstRate = gain * first[this.inputs[0]];
    let endRate = gain * end[this.inputs[0]];
    direct?.step(stages, length);
    const firstDirect = direct ? first[this.slot] : 0;
    const endDirect = direct ? end[this.slot] : 0;
    if (isSeries) {
      firstRate = gain * firstDirect;
      endRate = gain * endDirect;
    }
    this.integrate(length / 2, firstRate, endRate, firstDirect, endDirect);
    this.unlimited = endDirect + this.endIntegral;
    first[this.slot] = this.limited(firstDirect + this.firstIntegral);
    end[this.slot] = this.limited(this.unlimited);
    this.trialPeak = Math.max(this.peak[0], Math.abs(this.unlimited), horizon * Math.abs(endRate));
    this.hasTrial = true;
  }

  /** The two Lobatto IIIC stages. Back-calculation is linear on each branch, so branches are tried until they hold. */
  private integrate(half: number, firstRate: number, endRate: number, firstDirect: number, endDirect: number): void {
    const start = this.integral[0];
    this.firstIntegral = this.endIntegral = start;
    for (let trial = 0; trial < MAX_BRANCH_TRIALS; trial++) {
      const firstLimit = this.limited(firstDirect + this.firstIntegral);
      const endLimit = this.limited(endDirect + this.endIntegral);
      const p = firstLimit === firstDirect + this.firstIntegral ? 0 : half * this.tracking;
      const q = endLimit === endDirect + this.endIntegral ? 0 : half * this.tracking;
      const f = half * firstRate + p * (firstLimit - firstDirect - start);
      const g = half * endRate + q * (endLimit - endDirect - start);
      const determinant = 1 + p + q + 2 * p * q;
      const previous = this.endIntegral;
      this.firstIntegral = start + (f - g + 2 * q * f) / determinant;
      this.endIntegral = start + (f + g + 2 * p * g) / determinant;
      if (this.tracking === 0 || (trial > 0 && previous === this.endIntegral)) return;
    }
  }

  override guard(index: number): number {
    return this.unlimited - (index ? this.upper : this.lower);
  }

  override error(): number {
    if (!this.hasTrial || this.trialPeak === 0) return 0;
    const own = Math.abs(this.stopped(this.firstIntegral) - this.integral[0]) / this.trialPeak;
    return Math.max(own, this.settings.direct?.error() ?? 0);
  }

  override accept(values: Float64Array, stepped: boolean): boolean {
    this.hasTrial = false;
    if (stepped) {
      this.integral[0] = this.stopped(this.endIntegral);
      this.peak[0] = this.trialPeak;
    }
    return this.settings.direct?.accept(values, stepped) ?? false;
  }

  override latch(left: Float64Array, right: Float64Array): void {
    this.settings.direct?.latch(left, right);
    this.output(right);
  }
}
