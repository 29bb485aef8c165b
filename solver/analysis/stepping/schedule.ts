import { AnalysisError } from '../../base/errors';
import type { Cell } from '../../mechanism/core/element';
import type { System } from '../../mechanism/system';
import type { Analysis } from '../../model/analysis';
import { formatNumber } from '../../model/units';

/** The first multiple of `interval` from `origin` that lies after `time`, by more than round-off. */
function roughMultiple(origin: number, interval: number, time: number): number {
  return origin + interval * Math.max(0, Math.floor((time - origin) / interval + 1e-7) + 1);
}

/** The same, rounded so that it prints as it was meant: 0.3, and not 0.30000000000000004. */
function nextMultiple(origin: number, interval: number, time: number): number {
  const multiple = roughMultiple(origin, interval, time);
  return Number.isInteger(multiple) ? multiple : Number(multiple.toPrecision(15));
}

/** Whether one of those multiples lies after `from`, up to `to`. */
export function passesMultiple(origin: number, interval: number, from: number, to: number): boolean {
  return roughMultiple(origin, interval, from) <= to + 1e-7 * interval;
}

/** A step is stretched by up to this share of itself, rather than leave a sliver before an event. */
const STRETCH = 0.25;

/** Decides where each step ends. */
export class Schedule {
  /** The longest step that has lately converged, or met the error tolerance. */
  private readonly limit: Float64Array;
  private readonly stepSource?: Cell;

  constructor(
    private readonly system: System,
    private readonly analysis: Analysis,
  ) {
    this.limit = system.store.allocate(1, [analysis.errorControl ? analysis.timeStep / 16 : Infinity]);
    if (analysis.timeStepFrom) this.stepSource = system.signals.signal({ source: analysis.timeStepFrom });
  }

  get start(): number {
    return this.analysis.kind === 'static' ? 0 : this.analysis.startTime;
  }

  get end(): number {
    return this.analysis.kind === 'static' ? 1 : this.analysis.endTime;
  }

  /** The step that the settings ask for, at the committed state. */
  get nominal(): number {
    const { kind, loadSteps, timeStep } = this.analysis;
    const step = kind === 'static' ? 1 / loadSteps : (this.stepSource?.value ?? timeStep);
    if (step > 1e-12 * (this.end - this.start)) return step;
    throw new AnalysisError(
      `The time step is ${formatNumber(step)} at time ${formatNumber(this.system.step.time)}. Its source must stay positive.`,
    );
  }

  /** The next instant that a step must land on. */
  private nextStop(time: number, until: number): number {
    const { signals } = this.system;
    const {
      errorControl,
      outputInterval,
      outputStart = this.start,
      quasiStaticUntil = -Infinity,
      modes,
    } = this.analysis;
    const after = time + 1e-7 * this.analysis.timeStep;
    let stop = Math.min(until, signals.nextEvent(after), quasiStaticUntil > after ? quasiStaticUntil : Infinity);
    if (!errorControl) return stop;
    if (outputInterval) stop = Math.min(stop, nextMultiple(outputStart, outputInterval, time));
    if (modes?.interval) stop = Math.min(stop, nextMultiple(this.start, modes.interval, time));
    return Math.min(stop, signals.nextKink(after));
  }

  /** Where the step from `time` should end, at `until` or before. */
  next(time: number, until: number): number {
    const { nominal } = this;
    const limit = this.limit[0];
    const stop = this.nextStop(time, until);
    const isOnGrid = !this.analysis.errorControl && !this.stepSource;
    const step = Math.min(nominal, limit);
    let target = isOnGrid ? nextMultiple(this.start, nominal, time + STRETCH * step) : time + nominal;
    if (stop <= target + (this.analysis.errorControl ? 1e-7 : STRETCH) * step) target = stop;
    const span = target - time;
    if (span <= limit * (1 + 1e-7) || limit >= nominal) return target;
    return time + (isOnGrid || target === stop ? span / Math.ceil(span / limit - 1e-7) : limit);
  }

  /** The next step is at most this long. */
  limitTo(size: number): void {
    this.limit[0] = size;
  }

  /** After a step that converged with no error control, the limit of a cut-back eases. */
  relax(): void {
    this.limit[0] *= 1.5;
  }
}
