import { triadsOfPart } from '../../solver/model/bodies';
import { displayName, indexObjects, type Project } from '../../solver/model/project';
import { referencesOf } from '../../solver/model/references';
import { freshId, locateInDraft, objectAdder, type NewObject } from './objects';
import { copyOf, setAt } from './paths';

/**
 * Copies objects in place, a part with its triads. References among the originals become references among the copies.
 * Returns the ids of the copies of `ids`.
 */
export function duplicateObjects(draft: Project, project: Project, ids: readonly string[]): string[] {
  const objects = indexObjects(project);
  const carried = project.parts.filter(({ id }) => ids.includes(id)).flatMap(triadsOfPart);
  const originals = [...new Set([...ids, ...carried])].flatMap((id) => objects.get(id) ?? []);
  const add = objectAdder(draft);
  const copies = new Map<string, string>();
  for (const { collection, object } of originals) {
    const copy = { ...copyOf(object), name: displayName(object) };
    Reflect.deleteProperty(copy, 'id');
    copies.set(object.id, add(collection, copy as NewObject<typeof collection>));
  }
  for (const original of originals) {
    const copy = locateInDraft(draft, copies.get(original.object.id) ?? '');
    for (const { id, path } of referencesOf(original)) setAt(copy?.object, path, copies.get(id) ?? id);
    if (copy?.collection === 'graphs') for (const curve of copy.object.curves) curve.id = freshId(draft, curve.name);
  }
  for (const binding of project.bindings) {
    const object = copies.get(binding.object ?? '');
    if (object) draft.bindings.push({ ...binding, object });
  }
  return ids.flatMap((id) => copies.get(id) ?? []);
}
