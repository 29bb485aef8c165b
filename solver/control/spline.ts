import type { FunctionOf } from '../model/functions';
import { Piecewise } from './piecewise';

type Ends = FunctionOf<'spline'>['ends'];

/** The equation own·s₀ + next·s₁ = right for the slopes at an end, given the two intervals nearest to it. */
function endEquation(ends: Ends, widths: number[], chords: number[]): [own: number, next: number, right: number] {
  if (ends === 'flat') return [1, 0, 0];
  if (ends === 'natural' || widths.length === 1) return [2, 1, 3 * chords[0]];
  if (widths.length === 2) return [1, 1, 2 * chords[0]];
  const [near, far] = widths;
  return [far, near + far, ((3 * near + 2 * far) * far * chords[0] + near * near * chords[1]) / (near + far)];
}

/** The slopes at the points that make the curvature continuous: a tridiagonal system. */
function knotSlopes(ends: Ends, widths: number[], chords: number[]): number[] {
  const [own, next, right] = endEquation(ends, widths, chords);
  const uppers = [next / own];
  const slopes = [right / own];
  const eliminate = (lower: number, diagonal: number, upper: number, value: number): void => {
    const last = slopes.length - 1;
    const pivot = diagonal - lower * uppers[last];
    uppers.push(upper / pivot);
    slopes.push((value - lower * slopes[last]) / pivot);
  };
  for (let i = 1; i < widths.length; i++) {
    const [before, after] = [widths[i - 1], widths[i]];
    eliminate(after, 2 * (before + after), before, 3 * (after * chords[i - 1] + before * chords[i]));
  }
  const end = endEquation(ends, widths.toReversed(), chords.toReversed());
  eliminate(end[1], end[0], 0, end[2]);
  for (let i = widths.length - 1; i >= 0; i--) slopes[i] -= uppers[i] * slopes[i + 1];
  return slopes;
}

export function spline({ points, ends, extrapolation }: FunctionOf<'spline'>): Piecewise {
  const last = points.length - 1;
  const widths = points.slice(1).map(([x], i) => x - points[i][0]);
  const chords = widths.map((width, i) => (points[i + 1][1] - points[i][1]) / width);
  const slopes = knotSlopes(ends, widths, chords);
  const cubics = widths.flatMap((width, i) => [
    points[i][1],
    slopes[i],
    (3 * chords[i] - 2 * slopes[i] - slopes[i + 1]) / width,
    (slopes[i] + slopes[i + 1] - 2 * chords[i]) / width ** 2,
  ]);
  const beyond = (i: number): number[] => [points[i][1], extrapolation === 'flat' ? 0 : slopes[i], 0, 0];
  const knots = points.map(([x]) => x);
  const curve = new Piecewise(knots, 4, Float64Array.from(beyond(0).concat(cubics, beyond(last))));
  return extrapolation === 'none' ? curve.bounded() : curve;
}
