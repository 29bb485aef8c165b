import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { triadsOfPart } from '../../solver/model/bodies';
import type { Project } from '../../solver/model/project';
import { carried, rotationBetween, scaledRotation, turn, type Frame } from './geometry/frame';
import { remembered, type Poses } from './poses';

/** A part, or beams that hang together. */
interface Body {
  /** Deformation is what the body does beyond the motion of this frame. */
  frame: (poses: Poses) => Frame;
  /** The triad of an FE part that stays in place at any scale. */
  root?: string;
}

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

/** Gives the triad by which a body is held as a cantilever: a clamped one, or else the only one that has a joint. */
function rootFinder({ triads, joints }: Project): (body: string[]) => string | undefined {
  const isClamped = ({ grounded, dofs = {} }: Project['triads'][number]): boolean =>
    grounded === true || Object.values(dofs).filter((dof) => dof.support === 'fixed').length === 6;
  const clamped = new Set(triads.filter(isClamped).map(({ id }) => id));
  for (const joint of joints) {
    if (joint.kind === 'rigid' && (joint.base === undefined || clamped.has(joint.base))) clamped.add(joint.follower);
  }
  const jointed = new Set(
    joints.flatMap((joint) => [joint.follower, ...('track' in joint ? joint.track : [joint.base])]),
  );
  return (body) => {
    const withJoints = body.filter((id) => jointed.has(id));
    return body.find((id) => clamped.has(id)) ?? (withJoints.length === 1 ? withJoints[0] : undefined);
  };
}

/** The body of each triad and part. */
function bodiesOf(project: Project, modelled: Poses): Map<string, Body> {
  const bodies = new Map<string, Body>();
  const rootOf = rootFinder(project);
  for (const triads of beamStructures(project)) {
    const root = rootOf(triads);
    const body: Body = { frame: root ? (poses) => poses.frame(root) : chordOf(triads, modelled) };
    for (const id of triads) bodies.set(id, body);
  }
  for (const part of project.parts) {
    const triads = triadsOfPart(part);
    const body: Body = {
      frame: (poses) => poses.frame(part.id),
      root: part.kind === 'fe' ? rootOf(triads) : undefined,
    };
    for (const id of [...triads, part.id]) bodies.set(id, body);
  }
  return bodies;
}

/** Goes `scale` times as far from `rigid` as `actual` is, and turns `turnScale` times as far. */
function beyond(rigid: Frame, actual: Frame, scale: number, turnScale = scale): Frame {
  const twist = scaledRotation(actual.rotation.multiply(rigid.rotation.conjugate()), turnScale);
  return {
    position: Vector3.Lerp(rigid.position, actual.position, scale),
    rotation: twist.multiplyInPlace(rigid.rotation),
  };
}

/** The same for a place on a mesh. Its nodes go along straight lines, so they turn by the arctangent of the angle. */
function beyondOnMesh(rigid: Frame, actual: Frame, scale: number): Frame {
  const { x, y, z, w } = actual.rotation.multiply(rigid.rotation.conjugate());
  const angle = 2 * Math.atan2(Math.hypot(x, y, z), Math.abs(w));
  return beyond(rigid, actual, scale, angle === 0 ? scale : Math.atan(scale * angle) / angle);
}

/** Multiplies the deformation of each body, or with `wholeMotion` all displacement from the model. */
export type Magnifier = (poses: Poses, scale: number, wholeMotion: boolean) => Poses;

export function createMagnifier(project: Project, modelled: Poses): Magnifier {
  const bodies = bodiesOf(project, modelled);

  function deformed(id: string, poses: Poses, scale: number): Frame {
    const body = bodies.get(id);
    if (!body) return poses.frame(id);
    const rigid = (of: string): Frame => carried(modelled.frame(of), body.frame(modelled), body.frame(poses));
    if (!body.root) return beyond(rigid(id), poses.frame(id), scale);
    // A part's frame floats, so its root deforms too. The scaled part is put back on it.
    const scaled = (of: string): Frame => beyondOnMesh(rigid(of), poses.frame(of), scale);
    return carried(scaled(id), scaled(body.root), poses.frame(body.root));
  }

  return (poses, scale, wholeMotion) => {
    if (scale === 1) return poses;
    const frame = (id: string): Frame =>
      wholeMotion ? beyond(modelled.frame(id), poses.frame(id), scale) : deformed(id, poses, scale);
    const coordinates: Poses['coordinates'] = (part, count) => {
      const values = poses.coordinates(part, count);
      return values && Float64Array.from(values, (value) => scale * value);
    };
    return { frame: remembered(frame), vector: poses.vector, coordinates };
  };
}
