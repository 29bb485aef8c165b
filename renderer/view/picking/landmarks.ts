import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { triadsOfPart, type Triad } from '../../../solver/model/bodies';
import { displayName, type Project } from '../../../solver/model/project';
import { formatNumber } from '../../../solver/model/units';
import { tidy } from '../../building/move';
import type { Place } from '../../building/picking-store';
import { toGlobal, turn, Z } from '../geometry/frame';
import type { Poses } from '../poses';
import type { PartSurface } from '../surfaces';

/** A place that a click would choose. */
export interface Snap {
  kind: 'triad' | 'bore' | 'node' | 'face' | 'body' | 'ground';
  label: string;
  place: Place;
  /** The bore that it is the centre of. */
  bore?: { part: string; face: number; radius: number };
}

/** Places on a part coincide within this share of its size. */
const COINCIDENT = 1e-3;

export function nodeSnap(part: string, node: number, position: Vector3, axis?: Vector3): Snap {
  return {
    kind: 'node',
    label: `Node ${node}`,
    place: { position: position.asArray(), axis: axis?.asArray(), part, node },
  };
}

function triadSnap({ id, name, position }: Triad, poses: Poses): Snap {
  const place = { position, axis: turn(poses.frame(id).rotation, Z).asArray(), triad: id };
  return { kind: 'triad', label: displayName({ id, name }), place };
}

/** A bore lends its axis to the part's triad or interface node at its centre, so that no second spider is made. */
function partMarks({ part, geometry }: PartSurface, triads: Snap[], poses: Poses): Snap[] {
  const frame = poses.frame(part);
  const global = (local: number[]): Vector3 => toGlobal(frame, Vector3.FromArray(local));
  const tolerance = COINCIDENT * Vector3.Distance(global(geometry.bounds.min), global(geometry.bounds.max));
  const markAt = (marks: Snap[], position: Vector3): Snap | undefined =>
    marks.find(({ place }) => Vector3.Distance(Vector3.FromArray(place.position), position) <= tolerance);
  const nodes = geometry.interfaceNodes
    .filter(({ position }) => !markAt(triads, global(position)))
    .map(({ id, position }) => nodeSnap(part, id, global(position)));
  const bores = geometry.bores.map(({ centre, axis, radius, face, point }): Snap => {
    const existing = markAt([...triads, ...nodes], global(centre));
    const place = existing?.place ?? { position: global(centre).asArray(), part, face: point };
    return {
      ...(existing?.kind === 'triad' ? existing : { kind: 'bore', label: `Bore ⌀${formatNumber(2 * radius, 4)}` }),
      place: { ...place, axis: tidy(turn(frame.rotation, Vector3.FromArray(axis)).asArray()) },
      bore: { part, face, radius },
    };
  });
  return [...bores, ...nodes.filter((node) => !bores.some(({ place }) => place.node === node.place.node))];
}

/** The places that can be chosen through whatever hides them. Of those at one point, the first is preferred. */
export function landmarks(
  project: Project,
  surfaces: readonly PartSurface[],
  poses: Poses,
  hidden: ReadonlySet<string>,
): Snap[] {
  const triads = project.triads.map((triad) => triadSnap(triad, poses));
  const onParts = project.parts.flatMap((part) => {
    const surface = surfaces.find((candidate) => candidate.part === part.id);
    const own = new Set(triadsOfPart(part));
    const ownMarks = triads.filter(({ place }) => own.has(place.triad ?? ''));
    return surface && !hidden.has(part.id) ? partMarks(surface, ownMarks, poses) : [];
  });
  const inBores = onParts.filter(({ kind }) => kind === 'triad');
  const marks = [...inBores, ...triads, ...onParts.filter(({ kind }) => kind !== 'triad')];
  return marks.filter(({ place }) => !hidden.has(place.triad ?? ''));
}
