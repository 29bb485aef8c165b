import type { Series } from './signal-tools';

const MOST_POINTS = 10_001;

/** The extent and the number of a case's samples. */
export interface Span {
  first: number;
  last: number;
  count: number;
}

/**
 * The points of an envelope: those of the case with the most samples among the ones that span all the others, or else
 * even ones. `pointsOf` gives the points of a case.
 */
export function envelopePoints(spans: Span[], pointsOf: (index: number) => Float64Array): Float64Array {
  if (spans.length === 0) return new Float64Array(0);
  const first = spans.reduce((least, span) => Math.min(least, span.first), Infinity);
  const last = spans.reduce((most, span) => Math.max(most, span.last), -Infinity);
  const fits = spans.map((span) => (span.first === first && span.last === last ? span.count : 0));
  const most = fits.reduce((a, b) => Math.max(a, b));
  if (most > 0 && most <= MOST_POINTS) return pointsOf(fits.indexOf(most));
  const count = Math.min(
    MOST_POINTS,
    spans.reduce((largest, span) => Math.max(largest, span.count), 2),
  );
  return Float64Array.from({ length: count }, (_, index) => first + ((last - first) * index) / (count - 1));
}

/** The least and the greatest of many histories. Each sample counts at its nearest point, so no peak is lost. */
export class Envelope {
  readonly min: Float64Array;
  readonly max: Float64Array;

  constructor(private readonly points: Float64Array) {
    this.min = points.map(() => NaN);
    this.max = points.map(() => NaN);
  }

  /** The series has no gaps. */
  add({ x, y }: Series): void {
    const { points } = this;
    let [nearest, passed] = [0, 0];
    for (let sample = 0; sample < x.length; sample++) {
      const at = x[sample];
      while (nearest + 1 < points.length && points[nearest + 1] - at < at - points[nearest]) nearest++;
      this.include(nearest, y[sample]);
      for (; passed < points.length && points[passed] <= at; passed++) {
        if (sample === 0 || points[passed] === at) continue;
        const share = (at - points[passed]) / (at - x[sample - 1]);
        this.include(passed, y[sample] + share * (y[sample - 1] - y[sample]));
      }
    }
  }

  private include(point: number, value: number): void {
    if (!(this.min[point] <= value)) this.min[point] = value;
    if (!(this.max[point] >= value)) this.max[point] = value;
  }
}
