import { timeTolerance, type Element } from './element';

/** A crossing closer than this share of the step to either of its ends is not worth a step of its own. */
const MARGIN = 1e-3;

/**
 * Locates changes of branch inside a step, by linear interpolation, which keeps second order. A guard that changed
 * at the start of a step is not located in it, so a chattering relay cannot bring the run to a halt.
 */
export class Crossings {
  private readonly guards: { element: Element; index: number }[];
  /** Each guard's committed value; NaN if it has just changed branch. */
  readonly committed: Float64Array;
  /** The crossing time of each guard in the step that was last examined. */
  private readonly times: Float64Array;
  private located = NaN;

  constructor(elements: readonly Element[]) {
    this.guards = elements.flatMap((element) =>
      Array.from({ length: element.guardCount }, (_, index) => ({ element, index })),
    );
    this.committed = new Float64Array(this.guards.length);
    this.times = new Float64Array(this.guards.length);
  }

  private value(guard: number, values: Float64Array): number {
    const { element, index } = this.guards[guard];
    return element.guard?.(index, values) ?? NaN;
  }

  private isLocated(time: number): boolean {
    return Math.abs(time - this.located) <= timeTolerance(time);
  }

  /** The first crossing in the trial step that ends with `values`. */
  locate(from: number, to: number, values: Float64Array): number | undefined {
    if (this.isLocated(to)) return undefined;
    let first = Infinity;
    for (let guard = 0; guard < this.guards.length; guard++) {
      const before = this.committed[guard];
      const after = this.value(guard, values);
      const share = before >= 0 === after >= 0 ? NaN : before / (before - after);
      const canJump = this.guards[guard].element.flip !== undefined;
      const counts = share < 1 - MARGIN && (canJump || share > MARGIN);
      this.times[guard] = counts ? from + Math.max(share, MARGIN) * (to - from) : Infinity;
      first = Math.min(first, this.times[guard]);
    }
    if (first === Infinity || first - from < 100 * timeTolerance(from)) return undefined;
    return (this.located = first);
  }

  /** Whether a step that ends at `time` has landed on a crossing of this element. */
  landsOn(element: Element, time: number): boolean {
    if (!this.isLocated(time)) return false;
    return this.guards.some((guard, i) => guard.element === element && this.isLocated(this.times[i]));
  }

  /** `isNew` is false for a further commit at one instant. */
  commit(time: number, values: Float64Array, flipped: ReadonlySet<Element>, isNew: boolean): void {
    const hasLanded = this.isLocated(time);
    for (let guard = 0; guard < this.guards.length; guard++) {
      if (!isNew && Number.isNaN(this.committed[guard])) continue;
      const isFresh = flipped.has(this.guards[guard].element) || (hasLanded && this.isLocated(this.times[guard]));
      this.committed[guard] = isFresh ? NaN : this.value(guard, values);
    }
    this.forget();
  }

  forget(): void {
    this.located = NaN;
  }
}
