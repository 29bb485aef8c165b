import type { Vector3 } from '../../base/geometry';
import { unit } from '../../fe/vectors';
import type { Orientation } from '../../model/fields';
import type { Block } from './block';
import { isGround, type Database } from './database';
import { add, cross, dot, norm, scale, subtract } from '../../base/vector';

export type Axes = [x: Vector3, y: Vector3, z: Vector3];

export interface Frame {
  axes: Axes;
  origin: Vector3;
}

export const GLOBAL: Frame = {
  axes: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  origin: [0, 0, 0],
};

/** Fedem saves positions and direction cosines to eight decimals. */
export const ROUNDING = 1e-7;

export function toGlobalDirection({ axes: [x, y, z] }: Frame, local: Vector3): Vector3 {
  return add(add(scale(x, local[0]), scale(y, local[1])), scale(z, local[2]));
}

export function toGlobalPoint(frame: Frame, local: Vector3): Vector3 {
  return add(frame.origin, toGlobalDirection(frame, local));
}

export function toLocalDirection({ axes: [x, y, z] }: Frame, global: Vector3): Vector3 {
  return [dot(x, global), dot(y, global), dot(z, global)];
}

export function compose(outer: Frame, inner: Frame): Frame {
  const axes = inner.axes.map((axis) => toGlobalDirection(outer, axis)) as Axes;
  return { axes, origin: toGlobalPoint(outer, inner.origin) };
}

/** `frame` as seen from `base`. */
export function relativeFrame(base: Frame, frame: Frame): Frame {
  const axes = frame.axes.map((axis) => toLocalDirection(base, axis)) as Axes;
  return { axes, origin: toLocalDirection(base, subtract(frame.origin, base.origin)) };
}

/** The angles about x, y and z of R = Rz·Ry·Rx. Where only their sum is defined, Rz takes it. */
export function eulerAngles([x, y, z]: Axes): Vector3 {
  const cosine = Math.hypot(x[0], x[1]);
  const pitch = Math.atan2(-x[2], cosine);
  if (cosine < ROUNDING) return [0, pitch, Math.atan2(-y[0], y[1])];
  return [Math.atan2(y[2], z[2]), pitch, Math.atan2(x[1], x[0])];
}

export function eulerAxes(angles: Vector3): Axes {
  const [cx, cy, cz] = angles.map(Math.cos);
  const [sx, sy, sz] = angles.map(Math.sin);
  const x: Vector3 = [cy * cz, cy * sz, -sy];
  const y: Vector3 = [sx * sy * cz - cx * sz, sx * sy * sz + cx * cz, sx * cy];
  return [x, y, cross(x, y)];
}

export function orientationOf({ axes: [x, , z] }: Frame): Orientation | undefined {
  return x[0] === 1 && z[2] === 1 && norm(x) === 1 && norm(z) === 1 ? undefined : { z, x };
}

/** Three rows of a 3 × 4 matrix, whose columns are the axes and the origin. */
function storedFrame(block: Block, field = 'COORDINATE_SYSTEM'): Frame {
  const rows = block.tuple(field, [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]);
  const [x, y, z, origin] = [0, 1, 2, 3].map((column): Vector3 => [rows[column], rows[4 + column], rows[8 + column]]);
  const errors = [norm(x) - 1, norm(y) - 1, dot(x, y), norm(subtract(cross(x, y), z))];
  if (!errors.every((error) => Math.abs(error) < 0.01)) block.fail(`has a ${field} that is no rotation.`, field);
  return { axes: [x, y, z], origin };
}

export function groundFrame(model: Database): Frame {
  return storedFrame(model.mechanism, 'EARTH_COORDINATE_SYSTEM');
}

/** A plain subassembly has no position, and hides those of the assemblies around it. */
function assemblyFrame(model: Database, member: Block): Frame {
  const parent = model.parent(member);
  return !parent || parent.kind === 'SUBASSEMBLY' ? GLOBAL : compose(assemblyFrame(model, parent), storedFrame(parent));
}

/**
 * x along a line, and z nearest to `guide`. Without one, Fedem puts y nearest to global y if the line rises more than
 * it runs along y, and else z nearest to global z.
 */
export function axesAlong(line: Vector3, guide: Vector3 = [0, 0, 0]): Axes {
  const x = unit(line);
  const fallback = Math.abs(x[2]) > Math.abs(x[1]) ? cross(x, GLOBAL.axes[1]) : GLOBAL.axes[2];
  const y = unit(cross(norm(cross(guide, x)) > 1e-5 * norm(guide) ? guide : fallback, x));
  return [x, y, cross(x, y)];
}

function beamFrame(model: Database, beam: Block): Frame {
  const [start, end] = model.pair(beam, 'TRIADS').map((triad) => globalFrame(model, triad).origin);
  const line = subtract(end, start);
  if (norm(line) === 0) beam.fail('has no length. Move one of its triads.');
  const guide = toGlobalDirection(assemblyFrame(model, beam), beam.vector('LOCAL_ZAXIS'));
  return { axes: axesAlong(line, guide), origin: start };
}

/** The frame in which an object's own is saved: a triad's first part, a joint's base triad, or the subassembly. */
function carrierFrame(model: Database, block: Block): Frame {
  if (block.kind === 'TRIAD') {
    const [owner] = block.references('OWNER_LINK');
    if (isGround(owner)) return groundFrame(model);
    if (owner) return globalFrame(model, model.resolve(block, 'OWNER_LINK', owner, ['PART']));
  } else if (block.kind.endsWith('_JOINT') && block.fields.has('MASTER_TRIAD')) {
    return globalFrame(model, model.required(block, 'MASTER_TRIAD', 'TRIAD'));
  }
  return assemblyFrame(model, block);
}

const known = new WeakMap<Block, Frame>();

export function globalFrame(model: Database, block: Block): Frame {
  const frame =
    known.get(block) ??
    (block.kind === 'BEAM' ? beamFrame(model, block) : compose(carrierFrame(model, block), storedFrame(block)));
  known.set(block, frame);
  return frame;
}
