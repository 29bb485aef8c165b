import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { computed, type ComputedRef } from 'vue';
import { useContours } from '../contours/contour-store';
import { usePlayback } from '../playback/playback-store';
import { useSelection } from '../project/selection-store';
import type { Run } from '../results/run';
import { useTheme } from '../theme/theme-store';
import { useContent } from './content-store';
import { boundsOf } from './geometry/frame';
import { gridFor, gridLines } from './geometry/grid';
import type { Piece } from './pieces/piece';
import type { Polyline } from './scene/line-set';
import type { Picture } from './scene/painter';
import { paletteFor } from './scene/palette';
import { useView } from './view-store';

/** Symbols keep between these radii in pixels, and within them shrink to fit between neighbouring triads. */
const SYMBOL_PIXELS = [4.5, 11] as const;
const TRACE_POINTS = 20_000;

function traceOf(run: Run, object: string): Polyline {
  const isPart = run.stored?.project.parts.some(({ id }) => id === object);
  const [x, y, z] = [...'xyz'].map(
    (axis) => run.histories.get({ object, quantity: `${isPart ? 'centreOfMass' : 'position'}.${axis}` }).values,
  );
  const count = Math.min(x.length, y.length, z.length);
  const points: Vector3[] = [];
  for (let row = 0; row < count; row += Math.ceil(count / TRACE_POINTS))
    points.push(new Vector3(x[row], y[row], z[row]));
  return { points: points.filter((point) => Number.isFinite(point.lengthSquared())) };
}

/** The frame to draw now. It is replaced whenever anything in it changes. */
export function usePicture(): ComputedRef<Picture> {
  const [content, view, selection, theme, playback] = [
    useContent(),
    useView(),
    useSelection(),
    useTheme(),
    usePlayback(),
  ];

  const contours = useContours();
  const symbolSize = computed(() => {
    const [least, most] = SYMBOL_PIXELS.map((pixels) => pixels * view.orbit.pixelSize);
    return view.symbolScale * Math.max(least, Math.min(most, 0.4 * content.spacing));
  });
  const place = (pieces: readonly Piece[]): Picture['bodies'] => {
    const [{ poses }, { hidden }, size] = [content, selection, symbolSize.value];
    const placed = pieces.map((piece) => ({
      piece,
      placements: hidden.has(piece.object) ? [] : piece.place(poses, size),
    }));
    return { pieces, placed };
  };
  const bodies = computed(() => place(content.bodies));
  const symbols = computed(() => place(content.symbols));
  const bounds = computed(() => boundsOf(content.pointsAt(content.poses)));
  const grid = computed(() => (view.shows.grid ? gridLines(gridFor(view.orbit), view.orbit) : []));
  const traces = computed(() => {
    const { run } = content;
    return run && !playback.modeShow ? view.traced.map((object) => traceOf(run, object)) : [];
  });

  return computed(() => ({
    orbit: view.orbit,
    bounds: bounds.value,
    appearance: {
      palette: paletteFor(theme.dark),
      style: view.style,
      transparent: view.shows.transparent,
      selected: selection.selected,
      hovered: selection.hovered,
      hidden: selection.hidden,
    },
    poses: content.poses,
    surfaces: content.surfaces.list,
    contours: contours.places,
    bodies: bodies.value,
    symbols: symbols.value,
    grid: grid.value,
    traces: traces.value,
  }));
}
