import type { Vector3 } from '../../base/geometry';
import { add, dot, subtract } from '../../base/vector';
import type { Axes } from '../../fe/mesh';
import { MESH_AXES } from '../../fe/vectors';
import { axesFromZX, cylindricalAxes, fromAxes } from '../meshes/geometry';
import type { Card } from './card';

interface Frame {
  /** Rectangular, cylindrical or spherical: the last letter of its card. */
  kind: string;
  origin: Vector3;
  axes: Axes;
}

const MAX_DEPTH = 100;
const RADIANS = Math.PI / 180;

/** The coordinate systems of a deck. They may rest on each other, and on grid points. */
export class Frames {
  private readonly definitions = new Map<number, { card: Card; at: number }>();
  private readonly frames = new Map<number, Frame>([[0, { kind: 'R', origin: [0, 0, 0], axes: MESH_AXES }]]);
  private gridsById?: Map<number, Card>;
  private depth = 0;

  constructor(
    cards: Card[],
    private readonly grids: Card[],
    private readonly gridDefaults?: Card,
  ) {
    for (const card of cards) {
      for (const at of card.name.startsWith('CORD1') && !card.isBlank(4) ? [0, 4] : [0]) {
        const known = this.definitions.get(card.integer(at));
        if (known && known.card.fields.join() !== card.fields.join()) card.fail('is defined twice.');
        this.definitions.set(card.integer(at), { card, at });
      }
    }
  }

  /** A GRID's field, or else that of the GRDSET. */
  gridField(grid: Card, at: number): number {
    return grid.integer(at, this.gridDefaults?.integer(at, 0) ?? 0);
  }

  gridPosition(grid: Card): Vector3 {
    return this.point(this.gridField(grid, 1), grid.vector(2), grid);
  }

  /** The directions of a system's components at a point. */
  axesAt(id: number, point: Vector3, user: Card): Axes {
    const { kind, origin, axes } = this.frame(id, user);
    if (kind === 'R') return axes;
    const arm = subtract(point, origin);
    const around = cylindricalAxes(axes, arm);
    if (kind === 'C') return around;
    const polar = Math.atan2(dot(arm, around[0]), dot(arm, around[2]));
    const [c, s] = [Math.cos(polar), Math.sin(polar)];
    return [fromAxes(around, [s, 0, c]), fromAxes(around, [c, 0, -s]), around[1]];
  }

  private point(id: number, given: Vector3, user: Card): Vector3 {
    if (id === 0) return given;
    const { kind, origin, axes } = this.frame(id, user);
    if (kind === 'R') return add(origin, fromAxes(axes, given));
    const [r, first, second] = [given[0], given[1] * RADIANS, given[2] * RADIANS];
    const [across, along] = [r * Math.sin(first), r * Math.cos(first)];
    const local =
      kind === 'C' ? [along, across, given[2]] : [across * Math.cos(second), across * Math.sin(second), along];
    return add(origin, fromAxes(axes, local));
  }

  private frame(id: number, user: Card): Frame {
    const known = this.frames.get(id);
    if (known) return known;
    const { card, at } = this.definitions.get(id) ?? user.fail(`uses coordinate system ${id}, which is not defined.`);
    if (++this.depth > MAX_DEPTH) card.fail(`rests on itself, or on a chain of over ${MAX_DEPTH} coordinate systems.`);
    const [origin, onZ, inPlane] = [0, 1, 2].map((point) =>
      card.name.startsWith('CORD1')
        ? this.gridPosition(this.grid(card.integer(at + 1 + point), card))
        : this.point(card.integer(1, 0), card.vector(2 + 3 * point), card),
    );
    this.depth--;
    const axes =
      axesFromZX(subtract(onZ, origin), subtract(inPlane, origin)) ?? card.fail('has its three points on one line.');
    const frame = { kind: card.name.slice(-1), origin, axes };
    this.frames.set(id, frame);
    return frame;
  }

  private grid(id: number, user: Card): Card {
    this.gridsById ??= new Map(this.grids.map((grid) => [grid.integer(0), grid]));
    return this.gridsById.get(id) ?? user.fail(`uses GRID ${id}, which is not defined.`);
  }
}
