// Lays out a free-body diagram as seen along one global axis.

import type { Action, FreeBody } from '../../solver/analysis/floating/free-body';
import type { Vector3 } from '../../solver/base/geometry';
import { norm, subtract } from '../../solver/base/vector';

/** In the units of a view box that reaches 100 from the centre of mass. */
const [BODY_REACH, LONGEST_ARROW, WIDEST_ARC] = [52, 42, 18];
/** An arrow shorter than this is left out. */
const SHORTEST = 1.5;

type Point = [x: number, y: number];

export interface Figure {
  points: Point[];
  arrows: { kind: Action['kind']; path: string; number: number; label: Point }[];
}

/** The axis along which the body and its forces show best. */
export function bestAxis({ centre, points, actions }: FreeBody): number {
  const vectors = [...points.map((point) => subtract(point, centre)), ...actions.map(({ force }) => force)];
  const hidden = (axis: number): number =>
    vectors.reduce((sum, vector) => sum + (vector[axis] / (norm(vector) || 1)) ** 2, 0);
  return [2, 1, 0].reduce((best, axis) => (hidden(axis) < hidden(best) - 1e-6 ? axis : best));
}

/** `axis` points at the viewer, the next axis to the right and the one after it up. */
export function layOut({ centre, points, actions }: FreeBody, axis: number): Figure {
  const flat = (vector: Vector3, length: number): Point => [
    vector[(axis + 1) % 3] * length,
    -vector[(axis + 2) % 3] * length,
  ];
  const reach = Math.max(0, ...points.map((point) => norm(subtract(point, centre)))) || 1;
  const place = (point: Vector3): Point => flat(subtract(point, centre), BODY_REACH / reach);
  const largest = Math.max(...actions.map(({ force, moment }) => Math.max(norm(force), norm(moment) / reach))) || 1;
  const arrows = actions.flatMap(({ kind, position, force, moment }, index) => {
    const [x, y] = place(position);
    const [dx, dy] = flat(force, LONGEST_ARROW / largest);
    const length = Math.hypot(dx, dy);
    const radius = WIDEST_ARC * Math.sqrt(Math.abs(moment[axis]) / (reach * largest));
    const sense = Math.sign(moment[axis]);
    const straight = {
      path: `M${x},${y}l${dx},${dy}`,
      label: [x + dx * (1 + 6 / length), y + dy * (1 + 6 / length)] as Point,
    };
    const arc = {
      path: `M${x + sense * radius},${y}a${radius},${radius} 0 1 ${sense > 0 ? 0 : 1} ${-sense * radius},${radius}`,
      label: [x + sense * (radius + 4), y + radius] as Point,
    };
    return [...(length > SHORTEST ? [straight] : []), ...(radius > 2 * SHORTEST ? [arc] : [])].map((arrow) => ({
      ...arrow,
      kind,
      number: index + 1,
    }));
  });
  return { points: points.map(place), arrows };
}
