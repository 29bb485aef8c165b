import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { axesAlong, carried, type Frame } from '../geometry/frame';
import type { Shape } from '../geometry/shapes';
import type { Poses } from '../poses';
import type { Paint } from '../scene/palette';

export interface Placement extends Frame {
  size: number;
  length?: number;
}

/** Where a piece is, given the size that symbols have in this picture. None: it is not drawn. */
export type Placer = (poses: Poses, symbolSize: number) => Placement[];

/** A shape that belongs to an object of the project: a beam, a bar of a body, or a part of a symbol. */
export interface Piece {
  object: string;
  shape: Shape;
  paint: Paint;
  /** For a shape that bends: it then has a placement at each end of each segment. */
  segments?: number;
  place: Placer;
}

export interface PlacedPiece {
  piece: Piece;
  placements: Placement[];
}

/** A frame that follows the mechanism. */
export type Anchor = (poses: Poses) => Frame;

/** Follows a triad or part; with none, the ground. */
export function anchorOf(id: string | undefined): Anchor {
  return (poses) => poses.frame(id);
}

/** Where `frame` is as modelled, and carried by a triad or part from there on. */
export function carriedBy(id: string | undefined, frame: Frame, modelled: Poses): Anchor {
  const from = modelled.frame(id);
  return (poses) => carried(frame, from, poses.frame(id));
}

/** At an anchor, with the size of a symbol unless one is given. */
export function at(anchor: Anchor, size?: number): Placer {
  return (poses, symbolSize) => [{ ...anchor(poses), size: size ?? symbolSize }];
}

/** Stretched from one anchor to another. */
export function between(start: Anchor, end: Anchor, size?: number): Placer {
  return (poses, symbolSize) => {
    const [from, to] = [start(poses).position, end(poses).position];
    const length = Vector3.Distance(from, to);
    return length > 0
      ? [{ position: from, rotation: axesAlong(to.subtract(from)), size: size ?? symbolSize, length }]
      : [];
  };
}
