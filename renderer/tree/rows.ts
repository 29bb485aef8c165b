import { triadsOfPart } from '../../solver/model/bodies';
import type { Collection, FieldMeta } from '../../solver/model/fields';
import { COLLECTIONS, displayName, projectSchema, type Project, type ProjectObject } from '../../solver/model/project';
import { valueAt } from '../../solver/model/references';
import { matcher } from '../widgets/search';

export interface TreeRow {
  /** Unique among the rows. */
  key: string;
  label: string;
  depth: number;
  collection: Collection;
  /** The object of the row, or all those in its folder. */
  ids: string[];
  /** Present on a folder. */
  open?: boolean;
  /** A second word on an object, such as its kind. */
  detail?: string;
}

const FIRST: Collection[] = ['parts', 'beams', 'joints', 'transmissions', 'springs', 'dampers', 'loads', 'triads'];
const LAST: Collection[] = [
  'gauges',
  'fatigueChecks',
  'dutyCycles',
  'functions',
  'sensors',
  'blocks',
  'materials',
  'sections',
  'parameters',
  'graphs',
  'studies',
];

/** The order in which lists are shown. */
export const LIST_ORDER = [...new Set([...FIRST, ...LAST, ...COLLECTIONS])];

export const objectKey = (id: string): string => `object:${id}`;

export function collectionTitle(collection: Collection): string {
  return (projectSchema.shape[collection].unwrap().meta() as unknown as FieldMeta).title;
}

function groupPath({ group = '' }: ProjectObject): string[] {
  return group.split('/').flatMap((name) => name.trim() || []);
}

/** The keys of the folders that hold an object. */
export function folderKeys(collection: Collection, object: ProjectObject): string[] {
  const names = [collection, ...groupPath(object)];
  return names.map((_, index) => names.slice(0, index + 1).join('/'));
}

/** `carriers` names the part that each triad is on. */
function detailOf(object: ProjectObject, carriers: Map<string | undefined, string>): string | undefined {
  if ('grounded' in object && object.grounded) return 'grounded';
  if (!('kind' in object)) return carriers.get(object.id);
  if (object.kind === 'fe') return 'flexible';
  if (object.kind === 'generic') return object.flexibility ? 'on springs' : 'rigid';
  const words = object.kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const kind = words.replace(/\b(p?i?d|pi)\b/g, (terms) => terms.toUpperCase());
  if (!displayName(object).toLowerCase().includes(words)) return kind;
  // A name such as "Revolute joint 7" says what it is, and not where.
  const ends = ['base', 'start', 'follower', 'end', 'triad'].map((key) => valueAt(object, [key]) as string | undefined);
  return ends.flatMap((triad) => carriers.get(triad) ?? []).join(' – ');
}

/** The visible rows: a folder for each list, groups within it, then objects. A search opens every folder. */
export function treeRows(project: Project, closed: ReadonlySet<string>, query: string): TreeRow[] {
  const matches = matcher(query);
  const rows: TreeRow[] = [];
  const carriers = new Map<string | undefined, string>(
    project.parts.flatMap((part) => triadsOfPart(part).map((triad) => [triad, displayName(part)])),
  );

  function addFolder(
    collection: Collection,
    key: string,
    label: string,
    objects: ProjectObject[],
    depth: number,
  ): void {
    const open = query.trim() !== '' || !closed.has(key);
    rows.push({ key, label, depth, collection, open, ids: objects.map(({ id }) => id) });
    if (!open) return;
    const groups = new Map<string | undefined, ProjectObject[]>();
    for (const object of objects) {
      const name = groupPath(object).at(depth);
      if (!groups.has(name)) groups.set(name, []);
      groups.get(name)?.push(object);
    }
    for (const [name, members] of groups) if (name) addFolder(collection, `${key}/${name}`, name, members, depth + 1);
    for (const object of groups.get(undefined) ?? []) {
      const row = { key: objectKey(object.id), label: displayName(object), detail: detailOf(object, carriers) };
      rows.push({ ...row, depth: depth + 1, collection, ids: [object.id] });
    }
  }

  for (const collection of LIST_ORDER) {
    const title = collectionTitle(collection);
    const all: ProjectObject[] = project[collection];
    const found = all.filter((object) =>
      matches([displayName(object), object.group, detailOf(object, carriers), title].join(' ')),
    );
    if (found.length > 0) addFolder(collection, collection, title, found, 0);
  }
  return rows;
}
