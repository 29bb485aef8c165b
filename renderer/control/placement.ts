import { components } from '../../solver/control/ordering';
import type { DiagramNode, Point } from './diagram';

export const GRID = 10;
export const NODE_SIZE: Point = [150, 80];
const COLUMN = 200;

/** The first place at or below `wanted` that overlaps none of `taken`. */
export function freePlace(wanted: Point, taken: Iterable<Point>): Point {
  const [x, top] = wanted.map((value) => GRID * Math.round(value / GRID));
  const column = [...taken].filter((other) => Math.abs(other[0] - x) < NODE_SIZE[0]).sort((a, b) => a[1] - b[1]);
  let y = top;
  for (const [, other] of column) if (Math.abs(other - y) < NODE_SIZE[1]) y = other + NODE_SIZE[1] + GRID;
  return [x, y];
}

/** A place for every node. One that has none goes right of what it reads, or else left of what reads it. */
export function place(nodes: readonly DiagramNode[]): Map<string, Point> {
  const places = new Map(nodes.flatMap(({ id, position }) => (position ? [[id, position] as const] : [])));
  const indices = new Map(nodes.map(({ id }, index) => [id, index]));
  const inputs = nodes.map(({ ports }) => ports.flatMap(({ source = '' }) => indices.get(source) ?? []));
  let nextRow = 0;
  for (const index of components(inputs).flat()) {
    const { id } = nodes[index];
    if (places.has(id)) continue;
    const read = inputs[index].map((input) => places.get(nodes[input].id)).filter((point) => point !== undefined);
    const [after] = read.sort((a, b) => b[0] - a[0]);
    const before = nodes.find(({ position }, other) => position && inputs[other].includes(index))?.position;
    const wanted: Point = after
      ? [after[0] + COLUMN, after[1]]
      : before
        ? [before[0] - COLUMN, before[1]]
        : [0, nextRow];
    const found = freePlace(wanted, places.values());
    places.set(id, found);
    // A row for each reader, or the wires of the next source would run along this one's.
    const readers = inputs.filter((each) => each.includes(index)).length;
    if (!after && !before && readers > 1) nextRow = found[1] + readers * (NODE_SIZE[1] + GRID);
  }
  return places;
}
