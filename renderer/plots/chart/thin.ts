import { indexAtOrBefore, type ChartSeries, type Range } from './series';

/** A summary keeps the least and the greatest of each block of this many points. */
const BLOCK = 64;
/** With more points than this in view, a block is narrower than a pixel. */
const MOST_POINTS = 4096 * BLOCK;

interface Points {
  x: Float64Array;
  y: Float64Array;
}

/** Undefined unless x ascends. */
function summarise({ x, y }: Points): Points | undefined {
  const kept = [0];
  for (let first = 0; first < y.length; first += BLOCK) {
    let [least, most, lowest, highest] = [Infinity, -Infinity, first, first];
    for (let index = first; index < first + BLOCK && index < y.length; index++) {
      if (index > 0 && !(x[index] >= x[index - 1])) return undefined;
      if (y[index] < least) [least, lowest] = [y[index], index];
      if (y[index] > most) [most, highest] = [y[index], index];
    }
    kept.push(Math.min(lowest, highest), Math.max(lowest, highest));
  }
  kept.push(y.length - 1);
  return { x: Float64Array.from(kept, (index) => x[index]), y: Float64Array.from(kept, (index) => y[index]) };
}

/** With one point that has a value beyond each end, so that the line runs to the edge. */
function within({ x, y }: Points, [from, to]: Range): Points {
  let [first, last] = [indexAtOrBefore(x, from), indexAtOrBefore(x, to) + 1];
  while (first > 0 && Number.isNaN(y[first])) first--;
  while (last < y.length && Number.isNaN(y[last])) last++;
  return { x: x.subarray(first, last + 1), y: y.subarray(first, last + 1) };
}

const summaries = new WeakMap<ChartSeries, Points | undefined>();

/** Fewer points that look the same over a range of x, so that zooming a long history does not go through all of it. */
export function thinned(series: ChartSeries, range: Range = [-Infinity, Infinity]): ChartSeries {
  const { x, y } = series;
  if (!(x instanceof Float64Array && y instanceof Float64Array) || y.length <= MOST_POINTS) return series;
  if (!summaries.has(series)) summaries.set(series, summarise({ x, y }));
  const summary = summaries.get(series);
  if (!summary) return series;
  const exact = within({ x, y }, range);
  return { ...series, ...(exact.y.length <= MOST_POINTS ? exact : within(summary, range)) };
}
