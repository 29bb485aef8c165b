import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { Orientation } from '../../solver/model/fields';
import { orientationAxes } from '../../solver/model/pose';
import type { Project } from '../../solver/model/project';
import type { Columns } from '../../solver/model/result-layout';
import { axesAlong, GROUND, type Frame } from './geometry/frame';

/** Where everything is at one instant. */
export interface Poses {
  /** Of a triad or part; with none, the ground. */
  frame(id: string | undefined): Frame;
  /** A stored vector such as "force", if there is one. */
  vector(id: string, name: string): Vector3 | undefined;
  /** The first `count` reduced coordinates of an FE part, if it is deformed. */
  coordinates(part: string, count: number): ArrayLike<number> | undefined;
}

export function frameOf({ position, orientation }: { position?: number[]; orientation?: Orientation }): Frame {
  const [x, , z] = orientationAxes(orientation).map((axis) => Vector3.FromArray(axis));
  return { position: Vector3.FromArray(position ?? [0, 0, 0]), rotation: axesAlong(z, x) };
}

export function modelledPoses({ triads, parts }: Project): Poses {
  const frames = new Map([...triads, ...parts].map((object) => [object.id, frameOf(object)]));
  return { frame: (id) => frames.get(id ?? '') ?? GROUND, vector: () => undefined, coordinates: () => undefined };
}

/** Works out each frame once. */
export function remembered(frame: (id: string) => Frame): Poses['frame'] {
  const frames = new Map<string, Frame>();
  return (id) => {
    if (id === undefined) return GROUND;
    const known = frames.get(id) ?? frame(id);
    frames.set(id, known);
    return known;
  };
}

/** What the row lacks stays as modelled. */
export function rowPoses(row: Float64Array, columns: Columns, modelled: Poses): Poses {
  const read = (id: string, first: string, count: number): Float64Array | undefined => {
    const start = columns.find(id, first);
    return start >= 0 && Number.isFinite(row[start]) ? row.subarray(start, start + count) : undefined;
  };
  const vector = (id: string, name: string): Vector3 | undefined => {
    const values = read(id, `${name}.x`, 3);
    return values && Vector3.FromArray(values);
  };
  const frame = (id: string): Frame => {
    const [position, q] = [vector(id, 'position'), read(id, 'quaternion.w', 4)];
    return position && q
      ? { position, rotation: new Quaternion(q[1], q[2], q[3], q[0]).normalize() }
      : modelled.frame(id);
  };
  return { frame: remembered(frame), vector, coordinates: (part, count) => read(part, 'coordinate.0', count) };
}
