import type { Vector3 } from '../../solver/base/geometry';
import { norm, subtract } from '../../solver/base/vector';
import { triadsOfPart, type Attachment, type Part } from '../../solver/model/bodies';
import { METRES_PER } from '../../solver/model/dimensions';
import { orientationAxes, toGlobalPoint } from '../../solver/model/pose';
import { displayName, type Project } from '../../solver/model/project';
import { addObject, findObject } from '../project/objects';
import { bindToPart, builtinShapeOf } from '../project/part-bindings';
import { tidy } from './move';
import type { Place } from './picking-store';

export interface NamedPlace {
  /** Such as "end eye". */
  name: string;
  place: Place;
}

const COINCIDENT_METRES = 1e-7;

export function coincide(project: Project, a: Vector3, b: Vector3): boolean {
  return norm(subtract(a, b)) * METRES_PER[project.units.length] <= COINCIDENT_METRES;
}

/** The ends of a built-in shape, and the middle of a rigid one. */
export function namedPlaces(part: Part): NamedPlace[] {
  const shape = builtinShapeOf(part);
  if (!shape) return [];
  const suffix = shape.kind === 'link' ? ' eye' : '';
  const stations = { [`start${suffix}`]: 0, ...(part.kind === 'generic' && { centre: 0.5 }), [`end${suffix}`]: 1 };
  return Object.entries(stations).map(([name, fraction]) => {
    const position = tidy(toGlobalPoint(part, [fraction * shape.length, 0, 0]));
    return { name, place: { part: part.id, position, axis: orientationAxes(part.orientation)[2] } };
  });
}

function partAt(project: Project, { part, triad = '' }: Place): Part | undefined {
  return project.parts.find((each) => each.id === part || (!part && triadsOfPart(each).includes(triad)));
}

function namedAt(project: Project, part: Part, { position }: Place): NamedPlace | undefined {
  return namedPlaces(part).find(({ place }) => coincide(project, place.position, position));
}

/** The name of the part or triad that a place is on. */
export function ownerName(project: Project, place: Place): string {
  const owner = partAt(project, place) ?? project.triads.find(({ id }) => id === place.triad);
  return owner ? displayName(owner) : 'ground';
}

export function describePlace(project: Project, place: Place): string {
  const part = partAt(project, place);
  const triad = project.triads.find(({ id }) => id === place.triad);
  if (triad || !part) return triad ? displayName(triad) : 'ground';
  const spot = place.face ? 'face' : place.node === undefined ? 'point' : `node ${place.node}`;
  return `${displayName(part)} ${namedAt(project, part, place)?.name ?? spot}`;
}

function attachmentAt(project: Project, part: Part, place: Place, triad: string): Attachment {
  // The ends of a built-in shape have spiders already, and its node numbers change with its size.
  if (namedAt(project, part, place)) return { triad };
  if (place.face) return { triad, spider: { kind: 'rigid', face: place.face } };
  return builtinShapeOf(part) || place.node === undefined ? { triad } : { triad, node: place.node };
}

export const isOnGround = ({ part, triad }: Place): boolean => !part && !triad;

/** The triad at a place, made and attached to its part if need be. On the ground, it is a new grounded one. */
export function triadAt(draft: Project, place: Place): string {
  const { position } = place;
  if (place.triad) return place.triad;
  if (!place.part) return addObject(draft, 'triads', { name: 'Anchor', position, grounded: true });
  const part = findObject(draft, 'parts', place.part);
  const own = triadsOfPart(part);
  const existing = draft.triads.find((triad) => own.includes(triad.id) && coincide(draft, triad.position, position));
  if (existing) return existing.id;
  const triad = addObject(draft, 'triads', { name: describePlace(draft, place), position });
  if (part.kind === 'generic') part.triads.push(triad);
  else part.attachments.push(attachmentAt(draft, part, place, triad));
  for (const axis of [0, 1, 2]) bindToPart(draft, part, findObject(draft, 'triads', triad), axis);
  return triad;
}
