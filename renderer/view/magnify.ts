import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { Project } from '../../solver/model/project';
import type { Columns } from '../../solver/model/result-layout';
import { carried, rotationBetween, scaledRotation, turn, type Frame } from './geometry/frame';
import { remembered, type Poses } from './poses';

/** Where a triad would be if its body were rigid. */
type RigidPlace = (poses: Poses) => Frame;

/** The triads of each set of beams that hang together. */
function beamStructures({ beams }: Project): string[][] {
  const structures = new Map<string, string[]>();
  for (const { start, end } of beams) {
    const [few, many] = [start, end].map((id) => structures.get(id) ?? [id]).sort((a, b) => a.length - b.length);
    if (few === many) continue;
    many.push(...few);
    for (const id of [...few, start, end]) structures.set(id, many);
  }
  return [...new Set(structures.values())];
}

/** A free structure is measured from the chord between its furthest triads, so that its ends stay at their joints. */
function chordOf(triads: string[], modelled: Poses): (poses: Poses) => Frame {
  const furthestFrom = (from: string): string => {
    const distance = (id: string): number =>
      Vector3.Distance(modelled.frame(id).position, modelled.frame(from).position);
    return triads.reduce((best, id) => (distance(id) > distance(best) ? id : best));
  };
  const first = furthestFrom(triads[0]);
  const last = furthestFrom(first);
  const local = turn(
    modelled.frame(first).rotation.conjugate(),
    modelled.frame(last).position.subtract(modelled.frame(first).position),
  );
  return (poses) => {
    const { position, rotation } = poses.frame(first);
    const tilt = rotationBetween(turn(rotation, local), poses.frame(last).position.subtract(position));
    return { position, rotation: tilt.multiplyInPlace(rotation) };
  };
}

function rigidPlaces(project: Project, modelled: Poses): Map<string, RigidPlace> {
  const places = new Map<string, RigidPlace>();
  const carry = (triads: string[], body: (poses: Poses) => Frame): void => {
    const from = body(modelled);
    for (const id of triads) places.set(id, (poses) => carried(modelled.frame(id), from, body(poses)));
  };
  const isClamped = ({ grounded, dofs = {} }: Project['triads'][number]): boolean =>
    grounded === true || Object.values(dofs).filter((dof) => dof.support === 'fixed').length === 6;
  const clamped = new Set(project.triads.filter(isClamped).map(({ id }) => id));
  for (const triads of beamStructures(project)) {
    carry(triads, triads.some((id) => clamped.has(id)) ? (poses) => poses.frame(undefined) : chordOf(triads, modelled));
  }
  for (const part of project.parts) {
    const triads = part.kind === 'fe' ? part.attachments.map(({ triad }) => triad) : part.triads;
    carry(triads, (poses) => poses.frame(part.id));
  }
  return places;
}

/** Multiplies the deformation of each body, or with `wholeMotion` all displacement from the model. */
export type Magnifier = (poses: Poses, scale: number, wholeMotion: boolean) => Poses;

export function createMagnifier(project: Project, modelled: Poses): Magnifier {
  const places = rigidPlaces(project, modelled);
  return (poses, scale, wholeMotion) => {
    if (scale === 1) return poses;
    const frame = (id: string): Frame => {
      const actual = poses.frame(id);
      const rigid = wholeMotion ? modelled.frame(id) : (places.get(id)?.(poses) ?? actual);
      const twist = scaledRotation(actual.rotation.multiply(rigid.rotation.conjugate()), scale);
      return {
        position: Vector3.Lerp(rigid.position, actual.position, scale),
        rotation: twist.multiplyInPlace(rigid.rotation),
      };
    };
    const coordinates: Poses['coordinates'] = (part, count) => {
      const values = poses.coordinates(part, count);
      return values && Float64Array.from(values, (value) => scale * value);
    };
    return { frame: remembered(frame), vector: poses.vector, coordinates };
  };
}

const MODE_TRAVEL = 0.12;
const MODE_ANGLE = 0.3;

/**
 * The amplitude at which a mode is plain to see and still looks linear: nothing moves more than a share of `radius` or
 * turns more than a third of a radian. `reaches` has, by FE part, the largest displacement per unit of each coordinate.
 */
export function modeAmplitude(
  { triads, parts }: Project,
  columns: Columns,
  shape: Float64Array,
  radius: number,
  reaches: ReadonlyMap<string, Float64Array>,
): number {
  const change = (id: string, first: string, count: number): Float64Array => {
    const start = columns.find(id, first);
    return shape.subarray(start, start < 0 ? start : start + count).map((value) => value || 0);
  };
  let largest = 0;
  for (const { id } of [...triads, ...parts]) {
    const reach = reaches.get(id) ?? new Float64Array(0);
    const deformation = change(id, 'coordinate.0', reach.length).map((value, index) => value * reach[index]);
    const travel = Math.max(Math.hypot(...change(id, 'position.x', 3)), Math.hypot(...deformation));
    const angle = 2 * Math.hypot(...change(id, 'quaternion.w', 4));
    largest = Math.max(largest, travel / (MODE_TRAVEL * radius), angle / MODE_ANGLE);
  }
  return largest > 0 ? 1 / largest : 0;
}
