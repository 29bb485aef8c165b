import type { Orbit, Pixel } from './geometry/orbit';
import { useView } from './view-store';

/** A press that moves less than this, in pixels, is a click. */
const LEAST_DRAG = 4;
const KEY_STEP = 30;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-KEY_STEP, 0],
  ArrowRight: [KEY_STEP, 0],
  ArrowUp: [0, -KEY_STEP],
  ArrowDown: [0, KEY_STEP],
};

export function pixelIn(element: Element, { clientX, clientY }: MouseEvent): Pixel {
  const { left, top } = element.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

/** Follows a press until it ends, wherever the pointer goes. `onMove` is not called until it is a drag. */
export function followDrag(
  down: PointerEvent,
  onMove: (event: PointerEvent, dx: number, dy: number) => void,
  onEnd: (outcome: 'click' | 'drag' | 'cancelled') => void,
): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let last = down;
  const end = (outcome: 'click' | 'drag' | 'cancelled'): void => {
    listening.abort();
    onEnd(outcome);
  };
  const move = (event: PointerEvent): void => {
    const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
    if (last === down && Math.hypot(dx, dy) < LEAST_DRAG) return;
    last = event;
    onMove(event, dx, dy);
  };
  window.addEventListener('pointermove', move, options);
  window.addEventListener('pointerup', () => end(last === down ? 'click' : 'drag'), options);
  window.addEventListener('pointercancel', () => end('cancelled'), options);
  window.addEventListener('keydown', ({ key }) => key === 'Escape' && end('cancelled'), options);
}

/** The left or middle button orbits; the right one, or either with Shift, pans. */
export function dragCamera(down: PointerEvent, onClick: () => void): void {
  const isPan = down.button === 2 || down.shiftKey;
  followDrag(
    down,
    (_, dx, dy) => useView().moveCamera((orbit) => (isPan ? orbit.pan(dx, dy) : orbit.rotate(dx, dy))),
    (outcome) => outcome === 'click' && down.button === 0 && onClick(),
  );
}

export function wheelCamera(event: WheelEvent, pixel: Pixel): void {
  const factor = Math.exp(Math.max(-0.4, Math.min(0.4, 0.0015 * event.deltaY)));
  useView().moveCamera((orbit) => orbit.zoom(factor, pixel));
}

function keyAction({ key, shiftKey }: KeyboardEvent): ((orbit: Orbit) => void) | undefined {
  if (key in ARROWS) return (orbit) => (shiftKey ? orbit.pan(...ARROWS[key]) : orbit.rotate(...ARROWS[key]));
  if (key === '+' || key === '=') return (orbit) => orbit.zoom(0.8);
  return key === '-' ? (orbit) => orbit.zoom(1.25) : undefined;
}

export function keyCamera(event: KeyboardEvent): void {
  const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : keyAction(event);
  if (!action) return;
  event.preventDefault();
  useView().moveCamera(action);
}
