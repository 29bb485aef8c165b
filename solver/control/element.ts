/** The value of every signal at the two stages of a Lobatto IIIC step. Slot 0 is time. */
export interface Stages {
  first: Float64Array;
  end: Float64Array;
}

/** "rest" empties a block's memory. It serves a loop that has no steady state. */
export type StartMode = 'steady' | 'rest';

/** The slots that an element reads and writes. */
export interface Wiring {
  slot: number;
  inputs: readonly number[];
}

/** Instants closer than this are one. */
export function timeTolerance(time: number): number {
  return 1e-11 * Math.max(Math.abs(time), 1e-2);
}

export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(Math.max(value, lower), upper);
}

export function differs(left: number, right: number): boolean {
  return Math.abs(right - left) > 1e-10 * Math.max(Math.abs(left), Math.abs(right));
}

/** A sensor, function or block during a run. Only `start`, `accept`, `flip` and `latch` change its committed state. */
export abstract class Element {
  readonly slot: number;
  readonly inputs: readonly number[];
  /** Replaces the output. */
  forced: number | undefined;
  isLinear = false;
  /** How many values `guard` has. */
  guardCount = 0;
  /** The committed state, in arrays of fixed length. */
  readonly memory: Float64Array[] = [];
  /** An integral whose initial value a surrounding loop may choose. */
  freeIntegral: { value: number } | undefined;

  constructor({ slot, inputs }: Wiring) {
    this.slot = slot;
    this.inputs = inputs;
  }

  /** The output for these inputs, with no time passing since the committed state. */
  abstract output(values: Float64Array): number;

  /** Sets the committed state from the inputs. */
  start?(values: Float64Array, mode: StartMode): void;

  /** Takes a trial step, and writes the output of both stages. Absent: `output` serves for each. */
  step?(stages: Stages, length: number): void;

  /** Commits the trial step, if one was taken. True if the output may jump at its end. */
  accept?(values: Float64Array, stepped: boolean): boolean;
  /** Changes branch at this instant if the inputs, or a located crossing, call for it. */
  flip?(values: Float64Array, located: boolean): boolean;
  /** Ends a commit, with the values just before and just after the instant. */
  latch?(left: Float64Array, right: Float64Array): void;
  /** A value whose sign tells the branch of the law. */
  guard?(index: number, values: Float64Array): number;
  /** The next instant at which the output jumps by the clock. */
  nextEvent?(after: number): number;
  /** The trial step's distance from backward Euler, relative to the size of the output. */
  error?(): number;

  save(out: number[]): void {
    for (const array of this.memory) for (const value of array) out.push(value);
  }

  /** Returns the position after what it read. */
  restore(state: Float64Array, from: number): number {
    let at = from;
    for (const array of this.memory) array.set(state.subarray(at, (at += array.length)));
    return at;
  }

  protected remember(length: number): Float64Array {
    const array = new Float64Array(length);
    this.memory.push(array);
    return array;
  }
}
