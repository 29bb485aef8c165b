import { current, isDraft } from 'immer';
import { TIME, type Collection } from '../../solver/model/fields';
import { COLLECTIONS, type Located, type Project, type ProjectObject } from '../../solver/model/project';

export type ObjectOf<C extends Collection> = Project[C][number];

type WithoutId<T> = T extends unknown ? Omit<T, 'id'> : never;
export type NewObject<C extends Collection> = WithoutId<ObjectOf<C>> & { name: string };

/** `wanted`, or the first of "wanted 2", "wanted 3", ... that is not taken. */
export function unusedName(wanted: string, taken: ReadonlySet<string | undefined>, separator = ' '): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}${separator}${number}`;
  return name;
}

/** Searching a draft makes a proxy of every object passed, so searches read a snapshot. */
const snapshotOf = (project: Project): Project => (isDraft(project) ? current(project) : project);

function takenIds(project: Project): Set<string> {
  const objects = COLLECTIONS.flatMap((collection): ProjectObject[] => project[collection]);
  const curves = project.graphs.flatMap((graph) => graph.curves);
  return new Set([TIME, ...[...objects, ...curves].map(({ id }) => id)]);
}

function idFor(name: string, taken: ReadonlySet<string>): string {
  const words = name.toLowerCase().match(/[a-z0-9]+/g) ?? ['object'];
  return unusedName(words.join('-').slice(0, 60), taken, '-');
}

/** A readable id that no object or curve has. */
export function freshId(project: Project, name: string): string {
  return idFor(name, takenIds(snapshotOf(project)));
}

/** `addObject` for many objects in a row, with nothing added by other means in between. */
export function objectAdder(draft: Project): <C extends Collection>(collection: C, object: NewObject<C>) => string {
  const project = snapshotOf(draft);
  const ids = takenIds(project);
  const namesIn = new Map<Collection, Set<string | undefined>>();
  return (collection, object) => {
    const names = namesIn.get(collection) ?? new Set(project[collection].map(({ name }) => name));
    const name = unusedName(object.name, names, collection === 'parameters' ? '' : ' ');
    const id = idFor(name, ids);
    namesIn.set(collection, names.add(name));
    ids.add(id);
    (draft[collection] as ProjectObject[]).push({ id, ...object, name } as unknown as ProjectObject);
    return id;
  };
}

/** Adds an object to the draft of an edit, numbering its name if need be, and returns its new id. */
export function addObject<C extends Collection>(draft: Project, collection: C, object: NewObject<C>): string {
  return objectAdder(draft)(collection, object);
}

const places = new WeakMap<Project, Map<string, [Collection, number]>>();

/** As `locate`, but quick enough to call for each of thousands of objects in one edit. */
export function locateInDraft(draft: Project, id: string): Located | undefined {
  const entriesOf = (project: Project): [string, [Collection, number]][] =>
    COLLECTIONS.flatMap((list) =>
      project[list].map(({ id }, index): [string, [Collection, number]] => [id, [list, index]]),
    );
  const lookUp = (): Located | undefined => {
    const [collection, index = 0] = places.get(draft)?.get(id) ?? [];
    const object = collection && draft[collection].at(index);
    return object?.id === id ? ({ collection, object } as Located) : undefined;
  };
  if (!lookUp()) places.set(draft, new Map(entriesOf(snapshotOf(draft))));
  return lookUp();
}

export function findObject<C extends Collection>(project: Project, collection: C, id: string): ObjectOf<C> {
  const list: ObjectOf<C>[] = project[collection];
  const object = list.find((candidate) => candidate.id === id);
  if (!object) throw new Error(`The project has no object '${id}' among its ${collection}.`);
  return object;
}
