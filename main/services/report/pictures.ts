import type { Vector3 } from '../../../solver/base/geometry';
import { add, cross, dot, norm, scale, subtract } from '../../../solver/base/vector';
import { triangleNormal } from '../../../solver/fe/surface';
import { MESH_AXES, inAxes, positionOf, reject, unit } from '../../../solver/fe/vectors';
import type { Axes } from '../../../solver/fe/mesh';
import { toGlobalPoint, type Placed } from '../../../solver/model/pose';
import * as colours from '../../../solver/post/colour-scale';
import type { PartGeometry } from '../../api/types';
import type { Figure } from './document';
import { Raster } from './raster';
import { FIGURE_WIDTH, INK, MUTED, element, figure, label, line, shortened } from './svg';

export interface Scene {
  /** `values` has one for each vertex. */
  bodies: { geometry: PartGeometry; pose: Placed; colour: string; values?: Float64Array }[];
  struts: { ends: Vector3[]; colour: string }[];
  /** Drawn over everything. One without text is a small dot. */
  marks: { position: Vector3; text?: string }[];
  /** Absent: whichever way lays it lengthwise on the page. */
  up?: Vector3;
  /** A direction that the camera should be on the side of. */
  facing?: Vector3;
  legend?: { title: string; scale: colours.ColourScale };
}

const [MOST_HEIGHT, LEAST_HEIGHT, MARGIN, LEGEND_WIDTH] = [380, 250, 26, 140];
/** Pixels of the picture to one of the page. */
const SHARPNESS = 2;

/** Right, up and towards the eye. It looks mostly along the axis in which the points spread least. */
function viewAxes(points: Vector3[], { up, facing }: Scene): Axes {
  const spread = (axis: Vector3): number => {
    const { from, to } = colours.spanOf([points.map((point) => dot(point, axis))]);
    return to - from;
  };
  const [thin, middle, long] = [...MESH_AXES].sort((a, b) => spread(a) - spread(b));
  const facingOut = (axis: Vector3): Vector3 => (facing && dot(axis, facing) < -0.3 ? scale(axis, -1) : axis);
  const back = unit(add(facingOut(thin), add(scale(facingOut(middle), 0.5), scale(facingOut(long), 0.4))));
  const top = unit(reject(!up || Math.abs(dot(up, back)) > 0.95 ? middle : up, back));
  return [cross(top, back), top, back];
}

function drawBody(raster: Raster, body: Scene['bodies'][number], pixels: Vector3[], legend: Scene['legend']): void {
  const { geometry, values } = body;
  const plain = colours.rgbOf(body.colour);
  const places = values && legend && values.map((value) => colours.placeOnScale(legend.scale, value));
  const bandAt = (place: number): colours.Rgb =>
    colours.BAND_COLOURS[Math.min(colours.BAND_COUNT - 1, Math.max(0, Math.floor(place * colours.BAND_COUNT)))] ??
    plain;
  for (let at = 0; at < geometry.triangles.length; at += 3) {
    const vertices = [...geometry.triangles.subarray(at, at + 3)];
    const corners = vertices.map((vertex) => pixels[vertex]);
    const normal = triangleNormal(corners);
    const light =
      (places ? 0.8 : 0.55) + ((places ? 0.2 : 0.45) * Math.abs(dot(normal, [-0.25, -0.5, 0.83]))) / norm(normal);
    const [a, b, c] = vertices.map((vertex) => places?.[vertex] ?? NaN);
    raster.triangle(corners, (u, v) => scale(bandAt(a + u * (b - a) + v * (c - a)), light));
  }
  const { featureEdges: edges, lines } = geometry;
  for (let at = 0; at < edges.length; at += 2) raster.line(pixels[edges[at]], pixels[edges[at + 1]], [40, 48, 60]);
  for (let at = 0; at < lines.length; at += 2) {
    const place = places ? Math.max(places[lines[at]], places[lines[at + 1]]) : NaN;
    raster.line(pixels[lines[at]], pixels[lines[at + 1]], bandAt(place), 4);
  }
}

function legendOf({ title, scale: range }: NonNullable<Scene['legend']>): string[] {
  const [x, top, band] = [FIGURE_WIDTH - LEGEND_WIDTH + 24, 40, 16];
  return [
    label(x, 24, shortened(title, 18)),
    ...colours.BAND_COLOURS.toReversed().map((rgb, k) =>
      element('rect', { x, y: top + k * band, width: 18, height: band, fill: `rgb(${rgb.join()})` }),
    ),
    ...colours.scaleLabels(range).map((text, k) => label(x + 24, top + 2 * k * band + 4, text)),
  ];
}

function axesCorner(axes: Axes, height: number): string[] {
  return MESH_AXES.flatMap((axis, k) => {
    const [x, y] = inAxes(axis, axes);
    const tip = label(30 + 24 * x, height - 26 - 24 * y, 'xyz'[k], 'middle', { fill: MUTED });
    return [line(30, height - 30, 30 + 17 * x, height - 30 - 17 * y, MUTED), tip];
  });
}

/** An orthographic picture, fitted to what it shows. */
export function pictureFigure(scene: Scene): Figure {
  const placed = scene.bodies.map(({ geometry, pose }) =>
    Array.from(geometry.nodeIds, (_, vertex) => toGlobalPoint(pose, positionOf(geometry.coordinates, vertex))),
  );
  const points = [
    ...placed.flat(),
    ...scene.struts.flatMap(({ ends }) => ends),
    ...scene.marks.map((mark) => mark.position),
  ];
  const axes = viewAxes(points, scene);
  const spans = axes.map((axis) => colours.spanOf([points.map((point) => dot(point, axis))]));
  const [wide, high] = spans.map(({ from, to }) => to - from || 1e-30);
  const width = FIGURE_WIDTH - (scene.legend ? LEGEND_WIDTH : 0);
  const zoom = Math.min((width - 2 * MARGIN) / wide, (MOST_HEIGHT - 2 * MARGIN) / high);
  const height = Math.max(LEAST_HEIGHT, Math.round(zoom * high + 2 * MARGIN));
  const centre = spans.map(({ from, to }) => (from + to) / 2) as Vector3;
  const onPage = (point: Vector3): Vector3 => {
    const [x, y, z] = scale(subtract(inAxes(point, axes), centre), zoom);
    return [width / 2 + x, height / 2 - y, z];
  };
  const inRaster = (point: Vector3): Vector3 => scale(onPage(point), SHARPNESS);

  const raster = new Raster(SHARPNESS * width, SHARPNESS * height);
  scene.bodies.forEach((body, index) => drawBody(raster, body, placed[index].map(inRaster), scene.legend));
  for (const { ends, colour } of scene.struts)
    raster.line(inRaster(ends[0]), inRaster(ends[1]), colours.rgbOf(colour), 5);
  const marks = scene.marks.toReversed().flatMap(({ position, text }) => {
    const [cx, cy] = onPage(position);
    const dot = element('circle', { cx, cy, r: 2.6, fill: '#ffffff', stroke: INK });
    if (text === undefined) return dot;
    const disc = element('circle', { cx: cx + 13, cy: cy - 17, r: 8.5, fill: '#ffffff', stroke: INK });
    return [line(cx, cy, cx + 13, cy - 17, INK), dot, disc, label(cx + 13, cy - 13, text, 'middle')];
  });
  const image = element('image', { width, height, href: `data:image/png;base64,${raster.png().toString('base64')}` });
  return figure(height, [
    image,
    ...marks,
    ...axesCorner(axes, height),
    ...(scene.legend ? legendOf(scene.legend) : []),
  ]);
}
