import type { Problem, Progress } from '../base/errors';
import type { ResultLayout } from '../model/result-layout';

/** The eigenmodes of the whole mechanism at one instant. */
export interface ModeSet {
  time: number;
  /** Hz, ascending. Negative for a mode that diverges. */
  frequencies: number[];
  dampingRatios?: number[];
  /** The row of results at that instant. */
  row: Float64Array;
  /** For each mode, the change of that row per unit amplitude. */
  shapes: Float64Array[];
}

/** Receives what a run produces, as it comes. Arrays are reused: copy what you keep. */
export interface RunObserver {
  /** Called once, before any row. */
  start(layout: ResultLayout): void;
  /** NaN marks a field that has no value at this step. In a frequency sweep, a row holds amplitudes. */
  row(values: Float64Array, phases?: Float64Array): void;
  modes?(modes: ModeSet): void;
  /** All that is needed to restart from this time; given at most about fifty times a run, and at its end. */
  checkpoint?(time: number, state: Float64Array): void;
  problem?(problem: Problem): void;
  /** Called at each step. */
  progress?: Progress;
}
