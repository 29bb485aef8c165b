import { withUnit } from '../../../solver/model/quantity-labels';
import { formatNumber } from '../../../solver/model/units';
import { spanOf } from '../../../solver/post/colour-scale';
import type { RainflowMatrix } from '../../../solver/post/rainflow';
import type { Figure } from './document';
import { CHARACTER_WIDTH, FIGURE_WIDTH, MUTED, element, figure, label, line, shortened, upright } from './svg';

export interface ChartLine {
  name: string;
  x: Float64Array;
  y: Float64Array;
  colour?: string;
}

/** Lines that share their axes. */
export interface Chart {
  xLabel: string;
  yLabel: string;
  lines: ChartLine[];
}

const COLOURS = ['#1f6fc5', '#d9620f', '#2b9348', '#b0327f', '#6b54c4', '#1c2430', '#0f949c', '#8a6d1b'];
const [LEFT, RIGHT, TOP, PLOT_HEIGHT] = [78, FIGURE_WIDTH - 22, 10, 190];
const MOST_POINTS = 4000;

interface Axis {
  ticks: number[];
  place(value: number): number;
}

function axisOf(arrays: Float64Array[], start: number, end: number, isWidened: boolean): Axis {
  let { from, to } = spanOf(arrays.map((values) => values.filter(Number.isFinite)));
  const size = Math.max(Math.abs(from), Math.abs(to));
  if (to - from <= 1e-9 * size) [from, to] = [from - (size || 10) / 10, to + (size || 10) / 10];
  const decade = 10 ** Math.floor(Math.log10((to - from) / 7));
  const step = decade * ([1, 2, 5].find((factor) => (to - from) / (factor * decade) <= 7) ?? 10);
  if (isWidened) [from, to] = [Math.floor(from / step) * step, Math.ceil(to / step) * step];
  const first = Math.ceil(from / step - 1e-9);
  const ticks = Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
  return { ticks, place: (value) => start + ((value - from) / (to - from)) * (end - start) };
}

/** Of a long line, the lowest and highest rows of each stretch, so that no peak is lost. */
function drawnRows({ x, y }: ChartLine): number[] {
  const rows = [...y.keys()].filter((row) => Number.isFinite(x[row] + y[row]));
  const stride = Math.ceil((2 * rows.length) / MOST_POINTS);
  if (stride <= 2) return rows;
  return Array.from({ length: Math.ceil(rows.length / stride) }, (_, k) => {
    const stretch = rows.slice(k * stride, (k + 1) * stride);
    const [low, high] = [-1, 1].map((sign) =>
      stretch.reduce((best, row) => (sign * y[row] > sign * y[best] ? row : best)),
    );
    return [Math.min(low, high), Math.max(low, high)];
  }).flat();
}

function chartPanel({ xLabel, yLabel, lines }: Chart, top: number): { content: string[]; end: number } {
  const bottom = top + PLOT_HEIGHT;
  const across = axisOf(
    lines.map(({ x }) => x),
    LEFT,
    RIGHT,
    false,
  );
  const up = axisOf(
    lines.map(({ y }) => y),
    bottom,
    top,
    true,
  );
  const content = [
    ...across.ticks.flatMap((tick) => [
      line(across.place(tick), top, across.place(tick), bottom),
      label(across.place(tick), bottom + 15, formatNumber(tick, 10), 'middle', { fill: MUTED }),
    ]),
    ...up.ticks.flatMap((tick) => [
      line(LEFT, up.place(tick), RIGHT, up.place(tick)),
      label(LEFT - 6, up.place(tick) + 4, formatNumber(tick, 10), 'end', { fill: MUTED }),
    ]),
    element('rect', { x: LEFT, y: top, width: RIGHT - LEFT, height: PLOT_HEIGHT, fill: 'none', stroke: MUTED }),
    label((LEFT + RIGHT) / 2, bottom + 31, shortened(xLabel, 90), 'middle'),
    upright(13, top + PLOT_HEIGHT / 2, shortened(yLabel, 32)),
  ];
  let [keyX, keyY] = [LEFT, bottom + 49];
  lines.forEach((own, index) => {
    const stroke = own.colour ?? COLOURS[index % COLOURS.length];
    const points = drawnRows(own).map((row) => [across.place(own.x[row]), up.place(own.y[row])]);
    const d = points.map(([x, y], k) => `${k ? 'L' : 'M'}${x.toFixed(1)} ${y.toFixed(1)}`).join('');
    if (points.length === 1)
      content.push(element('circle', { cx: points[0][0], cy: points[0][1], r: 3, fill: stroke }));
    else content.push(element('path', { d, fill: 'none', stroke, 'stroke-width': 1.3, 'stroke-linejoin': 'round' }));
    const name = shortened(own.name, 80);
    const width = 36 + CHARACTER_WIDTH * name.length;
    if (keyX > LEFT && keyX + width > FIGURE_WIDTH) [keyX, keyY] = [LEFT, keyY + 16];
    content.push(line(keyX, keyY - 4, keyX + 16, keyY - 4, stroke, 2.5), label(keyX + 21, keyY, name));
    keyX += width;
  });
  return { content, end: keyY + 8 };
}

/** One below another. */
export function chartFigure(charts: Chart[]): Figure {
  let end = 0;
  const content = charts.flatMap((chart) => {
    const panel = chartPanel(chart, end + TOP);
    ({ end } = panel);
    return panel.content;
  });
  return figure(Math.max(end, 1), content);
}

export function matrixFigure({ rangeEdges, meanEdges, counts }: RainflowMatrix, unit: string): Figure {
  const [width, height] = [(RIGHT - LEFT) / counts.length, PLOT_HEIGHT / counts.length];
  const bottom = TOP + PLOT_HEIGHT;
  const most = Math.max(...counts.flat());
  const cells = counts.flatMap((row, range) =>
    row.flatMap((count, mean) => {
      const [x, y] = [LEFT + mean * width, bottom - (range + 1) * height];
      const shade = count > 0 ? 0.15 + (0.45 * Math.log1p(count)) / Math.log1p(most) : 0;
      const cell = element('rect', { x, y, width, height, fill: COLOURS[0], 'fill-opacity': shade, stroke: '#e6eaef' });
      return count > 0 ? [cell, label(x + width / 2, y + height - 4, formatNumber(count, 4), 'middle')] : cell;
    }),
  );
  const marks = (edges: number[], draw: (text: string, index: number) => string): string[] =>
    edges.flatMap((edge, index) => (index % 2 ? [] : draw(formatNumber(edge, 3), index)));
  return figure(bottom + 38, [
    ...cells,
    ...marks(meanEdges, (text, k) => label(LEFT + k * width, bottom + 15, text, 'middle', { fill: MUTED })),
    ...marks(rangeEdges, (text, k) => label(LEFT - 6, bottom - k * height + 4, text, 'end', { fill: MUTED })),
    label((LEFT + RIGHT) / 2, bottom + 31, withUnit('Mean', unit), 'middle'),
    upright(13, TOP + PLOT_HEIGHT / 2, withUnit('Range', unit)),
  ]);
}
