import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decimate } from '../../../renderer/plots/chart/decimate';
import { extent, nearestIndex, padded, pointAt } from '../../../renderer/plots/chart/series';
import { thinned } from '../../../renderer/plots/chart/thin';
import { tickLabels } from '../../../renderer/plots/chart/ticks';

function drawn(xs, ys, width = 100, height = 100) {
  const points = [];
  const sink = { moveTo: (x, y) => points.push([x, y]), lineTo: (x, y) => points.push([x, y]) };
  decimate(xs, ys, { width, height, x: (x) => x, y: (y) => y }, sink);
  return points;
}

describe('decimation', () => {
  test('a million points become a few a pixel, and a spike of one sample survives', () => {
    const xs = Float64Array.from({ length: 1e6 }, (_, index) => index / 1e4);
    const ys = xs.map((x) => 50 + 10 * Math.sin(300 * x));
    ys[654_321] = 99;
    const points = drawn(xs, ys);
    expect(points.length).toBeLessThan(600);
    expect(points.find(([, y]) => y === 99)[0]).toBeCloseTo(65.5, 0);
  });

  test('the extremes of any signal are drawn to within a pixel', () => {
    const signal = fc.array(fc.double({ min: 0, max: 99, noNaN: true }), { minLength: 2, maxLength: 400, size: 'max' });
    const keepsExtremes = (ys) => {
      const heights = drawn(
        ys.map((_, index) => index / 20),
        ys,
      ).map(([, y]) => y);
      expect(Math.max(...ys) - Math.max(...heights)).toBeLessThan(1);
      expect(Math.min(...heights) - Math.min(...ys)).toBeLessThan(1);
    };
    fc.assert(fc.property(signal, keepsExtremes), { seed: 1 });
  });

  test('an orbit run a thousand times is drawn about once', () => {
    const angles = Float64Array.from({ length: 1e6 }, (_, index) => (2 * Math.PI * index) / 1000);
    const points = drawn(
      angles.map((angle) => 50 + 40 * Math.cos(angle)),
      angles.map((angle) => 50 + 40 * Math.sin(angle)),
    );
    expect(points.length).toBeLessThan(0.05 * angles.length);
    for (const [x, y] of points.slice(0, 1000)) expect(Math.abs(Math.hypot(x - 50, y - 50) - 40)).toBeLessThan(1);
  });

  test('values at only some steps are joined', () => {
    expect(drawn([0, 10, 20, 30], [5, NaN, NaN, 8])).toEqual([
      [0, 5],
      [30, 8],
    ]);
  });

  test('a segment that crosses the area is kept, and those beside it are not', () => {
    expect(drawn([-30, -20, 150, 160], [1, 2, 3, 4])).toEqual([
      [-20, 2],
      [150, 3],
    ]);
  });
});

describe('reading a series', () => {
  const series = { label: '', x: [0, 1, 2, 3], y: [7, NaN, -2, 4] };

  test('the nearest instant', () => {
    expect([-1, 0.4, 0.6, 9].map((time) => nearestIndex(series.x, time))).toEqual([0, 0, 1, 3]);
  });

  test('a step with no value reads the last one that has, and nothing is read past the end', () => {
    expect(pointAt(series, 1.1)).toEqual([0, 7]);
    expect(pointAt(series, 3.5)).toBeUndefined();
    expect(pointAt({ ...series, x: [9, 8, 7, 6], times: series.x }, 2)).toEqual([7, -2]);
  });

  test('ranges skip gaps, and are never empty', () => {
    expect(extent([series], 'y')).toEqual([-2, 7]);
    expect(extent([series], 'y', { within: [1, 3], positive: true })).toEqual([4, 4]);
    expect(padded([10, 10 + 1e-14], 0.1, false)[0]).toBeCloseTo(9, 12);
    expect(padded([0, 0], 0.1, false)).toEqual([-1, 1]);
  });
});

test('tick labels share one notation and hide round-off', () => {
  expect(tickLabels([-0.1, 1e-17, 0.1 + 0.2], false)).toEqual(['−0.1', '0', '0.3']);
  expect(tickLabels([0, 5e5, 1.5e6], false)).toEqual(['0', '5e5', '1.5e6']);
  expect(tickLabels([1, 2, 3, 10, 100, 1000], true)).toEqual(['1', '', '', '10', '100', '1000']);
});

test('a long history is summarised with its extremes and ends, and is exact when zoomed in', () => {
  const x = Float64Array.from({ length: 1e6 }, (_, index) => index);
  const series = { label: '', x, y: x.map((index) => (index === 777_777 ? -9 : Math.sin(index))) };
  const summary = thinned(series);
  expect(summary.y.length).toBeLessThan(4e4);
  for (const of of ['x', 'y'] as const) expect(extent([summary], of)).toEqual(extent([series], of));
  expect([...thinned(series, [10.5, 12.5]).y]).toEqual([10, 11, 12, 13].map(Math.sin));
  expect(thinned({ ...series, x: series.y }).y).toHaveLength(1e6);
});
