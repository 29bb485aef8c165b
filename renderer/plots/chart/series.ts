/** One line of a chart. A point with NaN in x or y is left out, and its neighbours are joined. */
export interface ChartSeries {
  label: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  colour?: string;
  dashed?: boolean;
  /** Marks every point, and draws no line. */
  scatter?: boolean;
  /** Series with the same label here share a y axis. Absent: the chart's `yLabel`. */
  axis?: string;
  /** Ascending: the instant of each point, where x is something else. */
  times?: ArrayLike<number>;
}

export type Range = [least: number, most: number];

/** The index of the last value not above `value`, or 0. */
export function indexAtOrBefore(ascending: ArrayLike<number>, value: number): number {
  let [low, high] = [0, ascending.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function nearestIndex(ascending: ArrayLike<number>, value: number): number {
  const before = indexAtOrBefore(ascending, value);
  return ascending[before + 1] - value < value - ascending[before] ? before + 1 : before;
}

/** The point nearest to an instant, or else the last one before it that has a value. Outside the series: none. */
export function pointAt({ x, y, times = x }: ChartSeries, time: number): [number, number] | undefined {
  const slack = 1e-9 * Math.abs(time);
  if (!(time >= times[0] - slack && time <= times[times.length - 1] + slack)) return undefined;
  for (let index = nearestIndex(times, time); index >= 0; index--) {
    if (Number.isFinite(x[index] + y[index])) return [x[index], y[index]];
  }
  return undefined;
}

/** The range of x or y over the points that are drawn, and lie `within` a range of x. */
export function extent(
  series: readonly ChartSeries[],
  of: 'x' | 'y',
  { within = [-Infinity, Infinity], positive = false }: { within?: Range; positive?: boolean } = {},
): Range | undefined {
  const [from, to] = within;
  const floor = positive ? 0 : -Infinity;
  let least = Infinity;
  let most = -Infinity;
  for (const { x, y } of series) {
    const values = of === 'x' ? x : y;
    for (let index = 0; index < y.length; index++) {
      const value = values[index];
      if (!(x[index] >= from && x[index] <= to && value > floor && Number.isFinite(x[index] + y[index]))) continue;
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  return least <= most ? [least, most] : undefined;
}

/** Below this share of its own size, a range is round-off, and ticks in it cannot be told apart. */
export const FINEST_RANGE = 1e-9;

/** A range with a margin, and never empty. */
export function padded(range: Range | undefined, margin: number, logarithmic: boolean): Range {
  if (!range) return logarithmic ? [1, 10] : [0, 1];
  const [least, most] = range;
  const size = Math.max(Math.abs(least), Math.abs(most));
  if (size < 1e-30) return logarithmic ? [1, 10] : [-1, 1];
  if (most - least <= FINEST_RANGE * size) return [least - 0.1 * size, most + 0.1 * size];
  if (logarithmic) return [least / (most / least) ** margin, most * (most / least) ** margin];
  return [least - margin * (most - least), most + margin * (most - least)];
}
