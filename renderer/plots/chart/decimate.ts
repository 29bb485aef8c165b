/** The part of `Path2D` that a curve needs. */
export interface PathSink {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
}

/** A plot area, with the maps from values to pixels counted from its corner. */
export interface PixelMap {
  width: number;
  height: number;
  x(value: number): number;
  y(value: number): number;
}

/** Draws a path, less the segments that lie off the area or retrace pixels already inked, as an orbit does. */
class Pen {
  private readonly inked: Uint8Array;
  private x = NaN;
  private y = NaN;
  private isDown = false;

  constructor(
    private readonly sink: PathSink,
    private readonly width: number,
    private readonly height: number,
  ) {
    this.inked = new Uint8Array(Math.max(0, width) * Math.max(0, height));
  }

  to(x: number, y: number): void {
    if (this.isDown && Math.floor(x) === Math.floor(this.x) && Math.floor(y) === Math.floor(this.y)) return;
    const isNeeded = !Number.isNaN(this.x) && !this.isOutside(x, y) && !this.retraces(x, y);
    if (isNeeded) {
      if (!this.isDown) this.sink.moveTo(this.x, this.y);
      this.sink.lineTo(x, y);
      if (this.pixel(x, y) >= 0) this.inked[this.pixel(x, y)] = 1;
    }
    this.isDown = isNeeded;
    this.x = x;
    this.y = y;
  }

  private pixel(x: number, y: number): number {
    return x >= 0 && x < this.width && y >= 0 && y < this.height ? Math.floor(y) * this.width + Math.floor(x) : -1;
  }

  private isOutside(x: number, y: number): boolean {
    const isBeside = Math.max(x, this.x) < 0 || Math.min(x, this.x) > this.width;
    return isBeside || Math.max(y, this.y) < 0 || Math.min(y, this.y) > this.height;
  }

  private retraces(x: number, y: number): boolean {
    const isShort = Math.abs(x - this.x) + Math.abs(y - this.y) < 4;
    return isShort && this.inked[this.pixel(x, y)] === 1 && this.inked[this.pixel(this.x, this.y)] === 1;
  }
}

/**
 * Draws a curve with at most four points for each pass through a column of pixels: the first, the extremes and the
 * last, so that no peak is lost. Returns how many points lie within the width of the area.
 */
export function decimate(xs: ArrayLike<number>, ys: ArrayLike<number>, map: PixelMap, sink: PathSink): number {
  const pen = new Pen(sink, Math.ceil(map.width), Math.ceil(map.height));
  let [column, lastX, lastY, low, high, passing, visible] = [NaN, NaN, NaN, NaN, NaN, 0, 0];
  for (let index = 0; index <= ys.length; index++) {
    const isEnd = index === ys.length;
    const x = isEnd ? NaN : map.x(xs[index]);
    const y = isEnd ? NaN : map.y(ys[index]);
    if (!isEnd && !Number.isFinite(x + y)) continue;
    if (x >= 0 && x <= map.width) visible++;
    if (Math.floor(x) === column) {
      if (y < low) low = y;
      if (y > high) high = y;
      passing++;
    } else {
      if (passing > 1) {
        const endsLow = lastY - low < high - lastY;
        pen.to(lastX, endsLow ? high : low);
        pen.to(lastX, endsLow ? low : high);
      }
      if (passing > 0) pen.to(lastX, lastY);
      if (!isEnd) pen.to(x, y);
      column = Math.floor(x);
      low = high = y;
      passing = 0;
    }
    lastX = x;
    lastY = y;
  }
  return visible;
}
