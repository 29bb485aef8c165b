import { resolveDimension, siFactor, type FixedDimension, type Units } from '../../solver/model/dimensions';
import { TIME, type Collection } from '../../solver/model/fields';
import type { Project, ProjectObject } from '../../solver/model/project';
import type { NewObject } from '../project/objects';
import { copyOf } from '../project/paths';
import { collectionField, groupFor, type Field, type FieldOf, type GroupField } from './schema';

/** Stands in a reference for which there is nothing to choose yet. The check reports it. */
export const UNCHOSEN = '?';

export interface DefaultContext {
  project: Project;
  isRotation?: boolean;
  /** Ids to refer to first. Each that is used is taken off the list. */
  preferred?: string[];
}

/** In SI: sizes for a machine that would fit on a bench. */
const TYPICAL: Partial<Record<FixedDimension, number>> = {
  length: 0.04,
  time: 0.1,
  frequency: 10,
  velocity: 0.01,
  angularVelocity: 0.1,
  inertia: 0.001,
  inertiaPerLength: 0.001,
  density: 7850,
  stress: 2.1e11,
  force: 1e6,
  bendingStiffness: 1e4,
  stiffness: 1e4,
  rotationalStiffness: 100,
  damping: 10,
};
const TYPICAL_BY_KEY: Record<string, number | undefined> = {
  length: 0.4,
  wall: 0.004,
  thickness: 0.01,
  radius: 0.01,
  eyeDiameter: 0.06,
  boreDiameter: 0.025,
  poissonsRatio: 0.3,
  tolerance: 1e-6,
};
/** Optional, but a law without them would do nothing. */
const SEEDED = ['stiffness', 'coefficient'];
const TYPICAL_COUNT = 6;

/** An SI value in the project's units, rounded to look chosen. */
export function typical(value: number, dimension: FixedDimension, units: Units): number {
  return Number((value / siFactor(dimension, units)).toPrecision(3));
}

function defaultNumber(field: Field, key: string, { project, isRotation = false }: DefaultContext): number {
  const dimension = resolveDimension(field.dimension ?? 'none', isRotation);
  const isFraction = dimension === 'none' && (key === 'coefficient' || key === 'magnitude');
  const size = isFraction
    ? 0.1
    : field.title === 'Damping ratio'
      ? 0.02
      : (TYPICAL_BY_KEY[key] ?? TYPICAL[dimension] ?? 1);
  const first = field.dimension ? typical(size, dimension, project.units) : key === 'count' ? TYPICAL_COUNT : 0;
  return [first, 1, 0.5, 0, TYPICAL_COUNT].find((value) => field.schema.safeParse(value).success) ?? 0;
}

function defaultReference({ refersTo = [] }: Field, { project, preferred = [] }: DefaultContext): string {
  const candidates = refersTo.flatMap((collection): ProjectObject[] => project[collection]).map(({ id }) => id);
  const at = preferred.findIndex((id) => candidates.includes(id));
  if (at >= 0) return preferred.splice(at, 1)[0];
  if (refersTo.includes('sensors')) return TIME;
  // Guessing a triad or a joint would make a connection that nobody asked for.
  return refersTo.includes('materials') || refersTo.includes('sections') ? (candidates[0] ?? UNCHOSEN) : UNCHOSEN;
}

function defaultGroup({ fields }: GroupField, context: DefaultContext): Record<string, unknown> {
  const seeded = context.isRotation ? [...SEEDED, 'radius'] : SEEDED;
  const wanted = Object.entries(fields).filter(([key, field]) => !field.optional || seeded.includes(key));
  return Object.fromEntries(wanted.map(([key, field]) => [key, defaultValue(field, key, context)]));
}

function defaultOfKind(field: FieldOf<'variant'>, kind: string, context: DefaultContext): Record<string, unknown> {
  return { ...defaultGroup(field.kinds[kind], context), kind };
}

/** A value that the schema accepts, as plausible as can be told from the field alone. */
export function defaultValue(field: Field, key: string, context: DefaultContext): unknown {
  if (field.fallback !== undefined) return copyOf(field.fallback);
  switch (field.type) {
    case 'number':
      return defaultNumber(field, key, context);
    case 'numberOrText':
      return 1;
    case 'signal':
      return 0;
    case 'flag':
      return false;
    case 'choice':
      return field.options[0];
    case 'reference':
      return defaultReference(field, context);
    case 'vector':
      return field.schema.safeParse([0, 0, 0]).success ? [0, 0, 0] : [1, 0, 0];
    case 'orientation':
      return { z: [0, 0, 1] };
    case 'quantity':
      return { quantity: TIME };
    case 'group':
      return defaultGroup(field, context);
    case 'variant':
      return defaultOfKind(field, Object.keys(field.kinds).find((kind) => kind !== 'file') ?? '', context);
    case 'tuple':
      return field.items.map(() => 0);
    case 'list':
      if (key === 'points') return [0, 1].map((value) => [value, value]);
      return Array.from({ length: field.least }, () => defaultValue(field.item, key, context));
    default:
      return key === 'expression' ? 'x' : UNCHOSEN;
  }
}

/** What of a value the fields of another kind accept. */
function retained(field: Field | undefined, value: unknown): unknown {
  if (!field || field.schema.safeParse(value).success) return field && value;
  if (field.type !== 'group' || !field.optional) return undefined;
  const entries = Object.entries(value as object).filter(([key, item]) => retained(field.fields[key], item) === item);
  const kept = Object.fromEntries(entries);
  return entries.length > 0 && field.schema.safeParse(kept).success ? kept : undefined;
}

/** A value as another kind, keeping the fields that the two share. */
export function asKind(field: FieldOf<'variant'>, old: unknown, kind: string, context: DefaultContext): unknown {
  const result = defaultOfKind(field, kind, context);
  for (const [key, value] of Object.entries(copyOf(old) ?? {})) {
    const kept = key === 'kind' ? undefined : retained(field.kinds[kind].fields[key], value);
    if (kept !== undefined) result[key] = kept;
  }
  return result;
}

/** A new object, named after its kind. */
export function defaultObject<C extends Collection>(
  collection: C,
  kind: string | undefined,
  context: DefaultContext,
): NewObject<C> {
  const field = collectionField(collection);
  const object = (
    field.type === 'variant' && kind ? defaultOfKind(field, kind, context) : defaultValue(field, '', context)
  ) as object;
  Reflect.deleteProperty(object, 'id');
  const title = groupFor(field, object)?.title ?? collection;
  return { ...object, name: collection === 'parameters' ? title.toLowerCase() : title } as NewObject<C>;
}
