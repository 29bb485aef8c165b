import type { Residue } from '../model/fatigue';

/** `range` is maximum less minimum; `count` is 1 or ½. */
export interface Cycle {
  range: number;
  mean: number;
  count: number;
}

export interface CycleSink {
  add(range: number, mean: number, count: number): void;
}

/**
 * Peak-valley extraction and four-point rainflow counting (Fedem Theory Guide, 9.1.1 and 9.1.2) of a history that
 * arrives in pieces. It keeps only the turning points that no cycle has closed yet.
 */
export class Rainflow {
  private readonly stack: number[] = [];
  /** +1 while rising, −1 while falling, 0 until the history has passed the gate. */
  private direction = 0;
  private extreme = 0;
  private lowest = Infinity;
  private highest = -Infinity;
  private readonly gate: number;

  constructor(
    private readonly sink: CycleSink,
    gate = 0,
  ) {
    // Not Number.MIN_VALUE: arithmetic on subnormal numbers is slow.
    this.gate = Math.max(gate, 1e-300);
  }

  feed(values: Float64Array): void {
    let at = 0;
    while (this.direction === 0 && at < values.length) this.begin(values[at++]);
    const { gate } = this;
    const { length } = values;
    let { direction, extreme } = this;
    while (at < length) {
      // A loop for each direction keeps arithmetic out of the commonest path.
      if (direction > 0) while (at < length && values[at] >= extreme) extreme = values[at++];
      else while (at < length && values[at] <= extreme) extreme = values[at++];
      if (at === length) break;
      const value = values[at++];
      if (Math.abs(value - extreme) >= gate) {
        this.turn(extreme);
        extreme = value;
        direction = -direction;
      }
    }
    this.direction = direction;
    this.extreme = extreme;
  }

  /** Counts what is left: in half cycles as ASTM E1049 does, or closed as if the history repeated. */
  finish(residue: Residue): void {
    if (this.direction === 0) return;
    this.turn(this.extreme);
    const { stack } = this;
    if (residue === 'half') {
      for (let k = 1; k < stack.length; k++) this.count(stack[k - 1], stack[k], 0.5);
      return;
    }
    const top = stack.reduce((best, value, k) => (value > stack[best] ? k : best), 0);
    const loop = new Rainflow(this.sink, this.gate);
    loop.feed(Float64Array.from([...stack.slice(top), ...stack.slice(0, top + 1)]));
    // From the highest point round to itself, only the largest cycle stays open, as two equal halves.
    loop.turn(loop.extreme);
    this.count(loop.stack[0], loop.stack[1], 1);
  }

  private begin(value: number): void {
    this.lowest = Math.min(this.lowest, value);
    this.highest = Math.max(this.highest, value);
    if (this.highest - this.lowest < this.gate) return;
    this.direction = value === this.highest ? 1 : -1;
    this.stack.push(this.direction > 0 ? this.lowest : this.highest);
    this.extreme = value;
  }

  private turn(point: number): void {
    const { stack } = this;
    for (let n = stack.length; n >= 3; n -= 2) {
      const first = stack[n - 3];
      const second = stack[n - 2];
      const third = stack[n - 1];
      const isEnclosed = second > third ? first <= third && point >= second : first >= third && point <= second;
      if (!isEnclosed) break;
      this.count(second, third, 1);
      stack.pop();
      stack.pop();
    }
    stack.push(point);
  }

  private count(from: number, to: number, count: number): void {
    this.sink.add(Math.abs(to - from), (from + to) / 2, count);
  }
}

export function countCycles(history: Float64Array, residue: Residue, gate = 0): Cycle[] {
  const cycles: Cycle[] = [];
  const counter = new Rainflow({ add: (range, mean, count) => void cycles.push({ range, mean, count }) }, gate);
  counter.feed(history);
  counter.finish(residue);
  return cycles;
}

/** Counts by range and mean, in equal bins. `counts[r][m]` lies between edges r and r + 1, and m and m + 1. */
export interface RainflowMatrix {
  rangeEdges: number[];
  meanEdges: number[];
  counts: number[][];
}

export function rainflowMatrix(cycles: Cycle[], bins = 12): RainflowMatrix {
  const largest = cycles.reduce((most, { range }) => Math.max(most, range), 0) || 1;
  const lowest = cycles.reduce((least, { mean }) => Math.min(least, mean), cycles[0]?.mean ?? 0);
  const highest = cycles.reduce((most, { mean }) => Math.max(most, mean), lowest);
  const span = Math.max(((highest - lowest) * bins) / (bins - 1), largest / 10);
  // Means that differ only by round-off then lie in the middle of one bin.
  const first = (lowest + highest - (span * (bins - 1)) / bins) / 2;
  const binOf = (fraction: number): number => Math.max(0, Math.min(bins - 1, Math.floor(fraction * bins)));
  const counts = Array.from({ length: bins }, () => new Array<number>(bins).fill(0));
  for (const { range, mean, count } of cycles) counts[binOf(range / largest)][binOf((mean - first) / span)] += count;
  const edges = (from: number, width: number): number[] =>
    Array.from({ length: bins + 1 }, (_, k) => from + (width * k) / bins);
  return { rangeEdges: edges(0, largest), meanEdges: edges(first, span), counts };
}
