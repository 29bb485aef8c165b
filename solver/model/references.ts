import { z } from 'zod';
import type { Collection, FieldMeta } from './fields';
import { COLLECTIONS, projectSchema, type Located, type Project } from './project';

/** Keys and indices that lead into a value. */
export type FieldPath = (string | number)[];

/** A value that the schema describes. */
export interface Field {
  value: unknown;
  path: FieldPath;
  meta: FieldMeta;
  /** The schema lets it be absent or null. */
  optional: boolean;
}

/** A field that holds the id of another object, or "time". */
export interface Reference {
  id: string;
  path: FieldPath;
  title: string;
  refersTo: Collection[];
  optional: boolean;
}

/** A reference together with the object that holds it. Without `owner`, `path` starts at the project. */
export interface Use extends Reference {
  owner?: Located;
}

type Schema = z.core.$ZodType;

export function valueAt(root: unknown, path: Readonly<FieldPath>): unknown {
  return path.reduce<unknown>(
    (value, key) => (value as Record<string | number, unknown> | null | undefined)?.[key],
    root,
  );
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function chosenOption({ options, def }: z.ZodUnion, value: unknown): Schema | undefined {
  if (!isRecord(value)) return undefined;
  const key = 'discriminator' in def ? String(def.discriminator) : undefined;
  return options.find(
    (option) =>
      option instanceof z.ZodObject &&
      (key === undefined || (option.shape[key] as z.ZodLiteral).values.has(value[key] as string)),
  );
}

/** zod merges a schema's description with those of its parents at every look-up. */
const metas = new WeakMap<Schema, FieldMeta | null>();

function metaOf(schema: Schema): FieldMeta | null {
  let meta = metas.get(schema);
  if (meta === undefined) metas.set(schema, (meta = (z.globalRegistry.get(schema) as FieldMeta | undefined) ?? null));
  return meta;
}

/** Calls `visit` for every described field that is present in `value`, outer ones first. */
export function walkFields(
  schema: Schema,
  value: unknown,
  visit: (field: Field) => void,
  path: FieldPath = [],
  optional = false,
): void {
  if (value === undefined || value === null) return;
  const meta = metaOf(schema);
  if (meta) visit({ value, path, meta, optional });
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case 'optional':
    case 'nullable':
      return walkFields(def.innerType, value, visit, path, true);
    case 'default':
    case 'prefault':
      return walkFields(def.innerType, value, visit, path, optional);
    case 'union': {
      const option = chosenOption(schema as z.ZodUnion, value);
      return option && walkFields(option, value, visit, path, optional);
    }
    case 'array':
      if (Array.isArray(value)) value.forEach((item, index) => walkFields(def.element, item, visit, [...path, index]));
      return;
    case 'object':
      for (const key of isRecord(value) ? Object.keys(value) : []) {
        if (!Object.hasOwn(def.shape, key)) continue;
        walkFields(def.shape[key], (value as Record<string, unknown>)[key], visit, [...path, key]);
      }
  }
}

export function schemaOf(collection: Collection): z.ZodType {
  return projectSchema.shape[collection].unwrap().element;
}

export function allObjects(project: Project): Located[] {
  return COLLECTIONS.flatMap((collection) => project[collection].map((object) => ({ collection, object }) as Located));
}

export function locate(project: Project, id: string): Located | undefined {
  for (const collection of COLLECTIONS) {
    const object = project[collection].find((candidate) => candidate.id === id);
    if (object) return { collection, object } as Located;
  }
  return undefined;
}

/** Walks every object, then the project's own settings, which have no owner. */
export function walkProject(project: Project, visit: (field: Field, owner?: Located) => void): void {
  for (const owner of allObjects(project)) {
    walkFields(schemaOf(owner.collection), owner.object, (field) => visit(field, owner));
  }
  const settings = Object.entries(project).filter(([key]) => !COLLECTIONS.includes(key as Collection));
  walkFields(projectSchema, Object.fromEntries(settings), (field) => visit(field));
}

export function asReference({ value, path, meta: { title, refersTo }, optional }: Field): Reference | undefined {
  return refersTo && typeof value === 'string' ? { id: value, path, title, refersTo, optional } : undefined;
}

export function referencesOf({ collection, object }: Located): Reference[] {
  const references: Reference[] = [];
  walkFields(schemaOf(collection), object, (field) => {
    const reference = asReference(field);
    if (reference) references.push(reference);
  });
  return references;
}

/** Every reference in the project, by the id that it names. */
export function indexUses(project: Project): Map<string, Use[]> {
  const uses = new Map<string, Use[]>();
  walkProject(project, (field, owner) => {
    const reference = asReference(field);
    if (!reference) return;
    if (!uses.has(reference.id)) uses.set(reference.id, []);
    uses.get(reference.id)?.push({ ...reference, owner });
  });
  return uses;
}

/** A copy of the project in which each file path is replaced by what `change` makes of it. */
export function mapFilePaths(project: Project, change: (path: string) => string): Project {
  const copy = structuredClone(project);
  walkFields(projectSchema, copy, ({ value, path, meta }) => {
    if (meta.widget !== 'file' || typeof value !== 'string') return;
    type Tree = Record<string | number, unknown>;
    const holder = path.slice(0, -1).reduce((tree, key) => tree[key] as Tree, copy as Tree);
    holder[path[path.length - 1]] = change(value);
  });
  return copy;
}
