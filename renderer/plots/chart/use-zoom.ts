import { shallowRef, type ShallowRef } from 'vue';
import type { Chart, Zoom } from './chart';

interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

type Span = [from: number, to: number];

/** A drag shorter than this, in pixels, is a click; a box flatter than thrice this leaves y alone. */
const LEAST_DRAG = 5;

export interface ChartZoom {
  zoom: ShallowRef<Zoom>;
  /** The box being dragged. */
  box: ShallowRef<Box | undefined>;
  press(event: PointerEvent): void;
  wheel(event: WheelEvent): void;
  key(event: KeyboardEvent): void;
}

/** Drag for a box, Shift-drag to pan, the wheel or keys for x. `onClick` gets the pixel of a press that did not move. */
export function useZoom(chart: ShallowRef<Chart | undefined>, onClick: (x: number, y: number) => void): ChartZoom {
  const zoom = shallowRef<Zoom>({});
  const box = shallowRef<Box>();

  function zoomTo(x: Span | undefined, y?: Span): void {
    const ranges = (chart.value?.scales ?? []).flatMap((scale) => {
      const span = scale === 'x' ? x : y;
      const range = span && chart.value?.rangeBetween(scale, ...span);
      return range ? [[scale, range] as const] : [];
    });
    zoom.value = { ...zoom.value, ...Object.fromEntries(ranges) };
  }

  function pan(dx: number, dy: number, { width, height }: DOMRect): void {
    zoomTo([-dx, width - dx], zoom.value.y0 && [-dy, height - dy]);
  }

  function press(down: PointerEvent): void {
    if (down.button > 1) return;
    const target = down.currentTarget as HTMLElement;
    const area = target.getBoundingClientRect();
    const inside = ({ clientX, clientY }: PointerEvent): Span => [
      Math.max(0, Math.min(area.width, clientX - area.left)),
      Math.max(0, Math.min(area.height, clientY - area.top)),
    ];
    const [x0, y0] = inside(down);
    const isPan = down.shiftKey || down.button === 1;
    let last = down;
    target.setPointerCapture(down.pointerId);
    target.onpointermove = (move) => {
      const [x, y] = inside(move);
      const [width, height] = [Math.abs(x - x0), Math.abs(y - y0)];
      const vertical = height < 3 * LEAST_DRAG ? { top: 0, height: area.height } : { top: Math.min(y, y0), height };
      if (isPan) pan(move.clientX - last.clientX, move.clientY - last.clientY, area);
      else box.value = width < LEAST_DRAG ? undefined : { left: Math.min(x, x0), width, ...vertical };
      last = move;
    };
    target.onlostpointercapture = () => {
      target.onpointermove = target.onlostpointercapture = null;
      if (box.value) {
        const { left, top, width, height } = box.value;
        zoomTo([left, left + width], height < area.height ? [top, top + height] : undefined);
      } else if (!isPan) onClick(x0, y0);
      box.value = undefined;
    };
  }

  function scaleAbout(pixel: number, length: number, factor: number): Span {
    return [pixel * (1 - factor), pixel + (length - pixel) * factor];
  }

  function wheel(event: WheelEvent): void {
    const { left, top, width, height } = (event.currentTarget as HTMLElement).getBoundingClientRect();
    const factor = Math.exp(Math.max(-0.5, Math.min(0.5, 0.002 * (event.deltaY || event.deltaX))));
    if (event.shiftKey) zoomTo(undefined, scaleAbout(event.clientY - top, height, factor));
    else zoomTo(scaleAbout(event.clientX - left, width, factor));
  }

  function key(event: KeyboardEvent): void {
    const area = chart.value?.area.getBoundingClientRect();
    if (!area || event.ctrlKey || event.metaKey) return;
    if (event.key === '+' || event.key === '=') zoomTo(scaleAbout(area.width / 2, area.width, 0.5));
    else if (event.key === '-') zoomTo(scaleAbout(area.width / 2, area.width, 2));
    else if (event.key === 'ArrowLeft') pan(area.width / 10, 0, area);
    else if (event.key === 'ArrowRight') pan(-area.width / 10, 0, area);
    else if (event.key === '0') zoom.value = {};
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return { zoom, box, press, wheel, key };
}
