import type { Collection } from '../../solver/model/fields';
import { COLLECTIONS, type Project, type ProjectObject } from '../../solver/model/project';

export type ObjectOf<C extends Collection> = Project[C][number];

type WithoutId<T> = T extends unknown ? Omit<T, 'id'> : never;
export type NewObject<C extends Collection> = WithoutId<ObjectOf<C>> & { name: string };

/** `wanted`, or the first of "wanted 2", "wanted 3", ... that is not taken. */
export function unusedName(wanted: string, taken: ReadonlySet<string | undefined>, separator = ' '): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}${separator}${number}`;
  return name;
}

/** A readable id that no object or curve has. */
export function freshId(project: Project, name: string): string {
  const objects = COLLECTIONS.flatMap((collection): ProjectObject[] => project[collection]);
  const curves = project.graphs.flatMap((graph) => graph.curves);
  const taken = new Set(['time', ...[...objects, ...curves].map(({ id }) => id)]);
  const words = name.toLowerCase().match(/[a-z0-9]+/g) ?? ['object'];
  return unusedName(words.join('-').slice(0, 60), taken, '-');
}

/** Adds an object to the draft of an edit, numbering its name if need be, and returns its new id. */
export function addObject<C extends Collection>(draft: Project, collection: C, object: NewObject<C>): string {
  const list: ProjectObject[] = draft[collection];
  const names = new Set(list.map(({ name }) => name));
  const name = unusedName(object.name, names, collection === 'parameters' ? '' : ' ');
  const id = freshId(draft, name);
  list.push({ id, ...object, name } as unknown as ProjectObject);
  return id;
}

export function findObject<C extends Collection>(project: Project, collection: C, id: string): ObjectOf<C> {
  const list: ObjectOf<C>[] = project[collection];
  const object = list.find((candidate) => candidate.id === id);
  if (!object) throw new Error(`The project has no object '${id}' among its ${collection}.`);
  return object;
}
