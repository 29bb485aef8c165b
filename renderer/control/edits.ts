import { TIME } from '../../solver/model/fields';
import type { Project } from '../../solver/model/project';
import { valueAt, locate } from '../../solver/model/references';
import { duplicateObjects } from '../project/duplicate';
import { addObject } from '../project/objects';
import { setAt } from '../project/paths';
import { defaultObject } from '../properties/defaults';
import { sourceObjects, type Point, type Slot } from './diagram';
import type { Kind } from './kinds';
import { freePlace } from './placement';

/** Stores places in the project. With `onlyMissing`, it pins automatic places so that an edit does not shift them. */
export function storePlaces(draft: Project, places: ReadonlyMap<string, Point>, onlyMissing = false): void {
  for (const { object } of sourceObjects(draft)) {
    const position = places.get(object.id);
    const isKept = object.position && (onlyMissing || object.position.every((value, i) => value === position?.[i]));
    if (position && !isKept) object.position = position;
  }
}

export function addKind(draft: Project, { collection, kind }: Kind, position: Point): string {
  return addObject(draft, collection, { ...defaultObject(collection, kind, { project: draft }), position });
}

/** Wires a source to a slot. Without a source, a port is left open, an argument is time, and a signal is a number. */
export function setSource(draft: Project, { owner, path }: Slot, source: string | undefined): void {
  const root = owner ? locate(draft, owner)?.object : draft;
  const [list, port] = path;
  if (list === 'inputs' || list === 'arguments') {
    const open = list === 'inputs' ? null : TIME;
    const old = (valueAt(root, [list]) ?? []) as (string | null)[];
    const entries = Array.from({ length: Math.max(old.length, Number(port) + 1) }, (_, i) => old[i] ?? open);
    entries[Number(port)] = source ?? open;
    setAt(root, [list], entries);
  } else if (source === undefined && path.at(-1) === 'source') {
    const field = path.slice(0, -1);
    setAt(root, field, valueAt(root, [...field, 'offset']) ?? Number(/scale$/i.test(String(field.at(-1)))));
  } else setAt(root, path, source);
}

/** Copies sources of `from` below the nodes that are there. Wires among them are copied too. */
export function paste(draft: Project, from: Project, ids: readonly string[], taken: readonly Point[]): string[] {
  const copies = duplicateObjects(draft, from, ids);
  const objects = sourceObjects(draft).filter(({ object }) => copies.includes(object.id));
  const positions = objects.flatMap(({ object }) => (object.position ? [object.position] : []));
  let drop = 0;
  for (let previous = -1; previous !== drop;) {
    previous = drop;
    for (const [x, y] of positions) drop = Math.max(drop, freePlace([x, y + drop], taken)[1] - y);
  }
  for (const position of positions) position[1] += drop;
  return copies;
}
