import UPlot from 'uplot';
import { decimate, type PixelMap } from './decimate';
import { extent, FINEST_RANGE, padded, type ChartSeries, type Range } from './series';
import { thinned } from './thin';
import { tickLabels } from './ticks';

/** What cannot change without a new chart. */
export interface ChartStyle {
  xLabel: string;
  /** The label of each y axis. */
  axes: string[];
  lines: { colour: string; dashed: boolean; axis: number }[];
  logX: boolean;
  logY: boolean;
  text: string;
  grid: string;
  font: string;
}

/** Ranges by scale: "x", "y0", "y1", ... A scale that is absent follows the data. */
export type Zoom = Record<string, Range>;

/** Points are marked while each has this many pixels of width to itself. */
const MARKER_ROOM = 14;
const LETTER_WIDTH = 6.6;

/** uPlot draws the axes and strokes the lines. Each series has its own x, in any order, and is decimated here. */
export class Chart {
  private readonly plot: UPlot;
  private series: readonly ChartSeries[] = [];

  constructor(
    parent: HTMLElement,
    private readonly style: ChartStyle,
    onDraw: () => void,
  ) {
    const scale = (logarithmic: boolean): UPlot.Scale => ({
      time: false,
      auto: false,
      distr: logarithmic ? 3 : 1,
      range: (_, least, most) => [least, most],
    });
    // uPlot cannot do without a line.
    const lines = style.lines.length > 0 ? style.lines : [{ colour: style.grid, dashed: false, axis: 0 }];
    const options: UPlot.Options = {
      mode: 2,
      width: parent.clientWidth,
      height: parent.clientHeight,
      padding: [8, style.axes.length > 1 ? 2 : 18, 0, 2],
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: scale(style.logX),
        ...Object.fromEntries(style.axes.map((_, index) => [`y${index}`, scale(style.logY)])),
      },
      axes: [this.xAxis(), ...style.axes.map((label, index) => this.yAxis(label, index))],
      series: [{}, ...lines.map((line, index) => this.line(line, index))],
      hooks: { draw: [onDraw] },
    };
    const data = [null, ...lines.map(() => [[1], [1]])];
    this.plot = new UPlot(options, data as unknown as UPlot.AlignedData, parent);
  }

  /** The plot area, inside the axes. */
  get area(): HTMLElement {
    return this.plot.over;
  }

  get scales(): string[] {
    return ['x', ...this.style.axes.map((_, index) => `y${index}`)];
  }

  /** One series for each line of the style. */
  show(whole: readonly ChartSeries[], zoom: Zoom, xRange?: Range): void {
    const { logX, logY, axes, lines } = this.style;
    // On a logarithmic axis a block of points may span many pixels, or its least may not be drawn.
    const series = logX || logY ? whole : whole.map((one) => thinned(one, zoom.x));
    this.series = series;
    const isParametric = series.some(({ times, scatter }) => times ?? scatter);
    const x = zoom.x ?? xRange ?? padded(extent(series, 'x', { positive: logX }), isParametric ? 0.03 : 0, logX);
    this.plot.batch(() => {
      for (const line of this.plot.series) (line as { _paths?: null })._paths = null;
      this.plot.setScale('x', { min: x[0], max: x[1] });
      axes.forEach((_, axis) => {
        const own = series.filter((_series, index) => lines[index].axis === axis);
        const [min, max] = zoom[`y${axis}`] ?? padded(extent(own, 'y', { within: x, positive: logY }), 0.06, logY);
        this.plot.setScale(`y${axis}`, { min, max });
      });
    });
  }

  resize(width: number, height: number): void {
    if (width > 0 && height > 0) this.plot.setSize({ width, height });
  }

  valueAt(scale: string, pixel: number): number {
    return this.plot.posToVal(pixel, scale);
  }

  /** CSS pixels from the corner of the area. */
  pixelOf(scale: string, value: number): number {
    return this.plot.valToPos(value, scale);
  }

  /** The values between two pixels, unless they are too close or too far apart to draw. */
  rangeBetween(scale: string, from: number, to: number): Range | undefined {
    const [least, most] = [this.valueAt(scale, from), this.valueAt(scale, to)].sort((a, b) => a - b);
    const size = Math.max(Math.abs(least), Math.abs(most));
    return most - least > FINEST_RANGE * size && size < 1e30 && size > 1e-30 ? [least, most] : undefined;
  }

  dispose(): void {
    this.plot.destroy();
  }

  private axis(label: string, logarithmic: boolean): UPlot.Axis {
    const { text, grid, font } = this.style;
    const labelled: UPlot.Axis.Filter = (_, ticks) =>
      tickLabels(ticks, logarithmic).map((written, index) => (written ? ticks[index] : null));
    return {
      label: label || undefined,
      stroke: text,
      font: `11px ${font}`,
      labelFont: `11px ${font}`,
      labelSize: 16,
      gap: 3,
      grid: { stroke: grid, width: 1, filter: labelled },
      ticks: { stroke: grid, width: 1, size: 4, filter: labelled },
      values: (_, ticks) => tickLabels(ticks, logarithmic),
      ...(logarithmic && { filter: (_, ticks) => ticks }),
    };
  }

  private xAxis(): UPlot.Axis {
    // A narrow chart still needs two labels to have a scale.
    const space: UPlot.Axis.Space = (_, _axis, _min, _max, width) => Math.min(70, Math.max(32, width / 4));
    return { ...this.axis(this.style.xLabel, this.style.logX), scale: 'x', size: 20, space };
  }

  private yAxis(label: string, index: number): UPlot.Axis {
    return {
      ...this.axis(label, this.style.logY),
      scale: `y${index}`,
      side: index % 2 === 0 ? 3 : 1,
      // As does a low one.
      space: (_, _axis, _min, _max, height) => Math.min(26, Math.max(12, height / 6)),
      size: (_, labels) => 12 + LETTER_WIDTH * Math.max(3, ...(labels ?? []).map(({ length }) => length)),
      ...(index > 0 && { grid: { show: false } }),
    };
  }

  private line({ colour, dashed, axis }: ChartStyle['lines'][number], index: number): UPlot.Series {
    return {
      facets: [
        { scale: 'x', auto: false },
        { scale: `y${axis}`, auto: false },
      ],
      stroke: colour,
      fill: colour,
      width: 1.5,
      cap: 'round',
      dash: dashed ? [5 * devicePixelRatio, 4 * devicePixelRatio] : undefined,
      points: { show: false },
      paths: () => (this.series[index] ? this.paths(this.series[index], `y${axis}`) : null),
    };
  }

  private paths({ x, y, scatter }: ChartSeries, scale: string): UPlot.Series.Paths {
    const { left, top, width, height } = this.plot.bbox;
    const map: PixelMap = { width, height, x: this.toPixels('x', 0, width), y: this.toPixels(scale, height, -height) };
    const [stroke, fill] = [new Path2D(), new Path2D()];
    const visible = scatter
      ? 0
      : decimate(x, y, map, {
          moveTo: (px, py) => stroke.moveTo(left + px, top + py),
          lineTo: (px, py) => stroke.lineTo(left + px, top + py),
        });
    const radius = 2.2 * devicePixelRatio;
    for (let index = 0; index < y.length && visible * MARKER_ROOM * devicePixelRatio < width; index++) {
      const [px, py] = [map.x(x[index]), map.y(y[index])];
      if (!(px >= 0 && px <= width && Number.isFinite(py))) continue;
      fill.moveTo(left + px + radius, top + py);
      fill.arc(left + px, top + py, radius, 0, 2 * Math.PI);
    }
    return { stroke, fill };
  }

  private toPixels(scale: string, start: number, span: number): (value: number) => number {
    const { min, max, distr } = this.plot.scales[scale];
    const [least, most] = [min ?? 0, max ?? 1];
    const factor = span / (distr === 3 ? Math.log(most / least) : most - least);
    return distr === 3
      ? (value) => start + factor * Math.log(value / least)
      : (value) => start + factor * (value - least);
  }
}
