import { z } from 'zod';
import type { Collection, FieldMeta } from '../../solver/model/fields';
import { schemaOf } from '../../solver/model/references';

interface Common extends Partial<FieldMeta> {
  schema: z.ZodType;
  optional: boolean;
  /** The schema's default. */
  fallback?: unknown;
}

type Shape =
  | { type: 'number' | 'numberOrText' | 'text' | 'colour' | 'flag' | 'reference' | 'constant' }
  | { type: 'vector' | 'orientation' | 'signal' | 'quantity' | 'file' }
  | { type: 'choice'; options: string[] }
  | { type: 'group'; fields: Fields }
  | { type: 'variant'; kinds: Record<string, GroupField> }
  | { type: 'list'; item: Field; least: number; most: number }
  | { type: 'tuple'; items: Field[] };

/** A zod schema as plain data, from which an editor is drawn. */
export type Field = Common & Shape;
export type Fields = Record<string, Field>;
export type FieldOf<Type extends Field['type']> = Field & { type: Type };
export type GroupField = FieldOf<'group'>;

function variantOf(schema: z.ZodDiscriminatedUnion): Shape {
  const kinds = (schema.options as z.ZodObject[]).map((option) => {
    return [(option.shape.kind as z.ZodLiteral<string>).value, describeSchema(option) as GroupField] as const;
  });
  return { type: 'variant', kinds: Object.fromEntries(kinds) };
}

function listOf(schema: z.ZodArray): Shape {
  const checks = (schema.def.checks ?? []).map((check) => check._zod.def as { minimum?: number; maximum?: number });
  const least = Math.max(0, ...checks.map(({ minimum = 0 }) => minimum));
  const most = Math.min(...checks.map(({ maximum = Infinity }) => maximum));
  return { type: 'list', item: describeSchema(schema.element as z.ZodType), least, most };
}

function shapeOf(schema: z.ZodType, { widget, refersTo, title }: Partial<FieldMeta>): Shape {
  if (widget) return { type: widget };
  if (refersTo) return { type: 'reference' };
  if (schema instanceof z.ZodNumber) return { type: 'number' };
  if (schema instanceof z.ZodString) return { type: title === 'Colour' ? 'colour' : 'text' };
  if (schema instanceof z.ZodBoolean) return { type: 'flag' };
  if (schema instanceof z.ZodEnum) return { type: 'choice', options: schema.options.map(String) };
  if (schema instanceof z.ZodDiscriminatedUnion) return variantOf(schema);
  if (schema instanceof z.ZodUnion) return { type: 'numberOrText' };
  if (schema instanceof z.ZodArray) return listOf(schema);
  if (schema instanceof z.ZodTuple)
    return { type: 'tuple', items: (schema.def.items as z.ZodType[]).map(describeSchema) };
  if (!(schema instanceof z.ZodObject)) return { type: 'constant' };
  const entries = Object.entries(schema.shape as Record<string, z.ZodType>);
  return { type: 'group', fields: Object.fromEntries(entries.map(([key, field]) => [key, describeSchema(field)])) };
}

const described = new WeakMap<z.ZodType, Field>();

function describeAfresh(schema: z.ZodType): Field {
  const meta = (schema.meta() ?? {}) as Partial<FieldMeta>;
  const inner = (): Field => describeSchema((schema as z.ZodOptional<z.ZodType>).unwrap());
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable)
    return { ...inner(), ...meta, optional: true };
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    return { ...inner(), ...meta, fallback: schema.parse(undefined) };
  }
  return { ...meta, ...shapeOf(schema, meta), schema, optional: false };
}

export function describeSchema(schema: z.ZodType): Field {
  const field = described.get(schema) ?? describeAfresh(schema);
  described.set(schema, field);
  return field;
}

export function collectionField(collection: Collection): Field {
  return describeSchema(schemaOf(collection));
}

/** The group that describes a value: for a variant, that of its kind. */
export function groupFor(field: Field, value: unknown): GroupField | undefined {
  if (field.type === 'variant') return field.kinds[(value as { kind?: string } | undefined)?.kind ?? ''];
  return field.type === 'group' ? field : undefined;
}

/** The fields that all the values have, in the same sense. */
export function sharedFields(field: Field, values: readonly unknown[]): Fields {
  const groups = [...new Set(values.map((value) => groupFor(field, value)))];
  const isShared = ([key, { type, dimension }]: [string, Field]): boolean =>
    groups.every((group) => group?.fields[key]?.type === type && group.fields[key].dimension === dimension);
  return Object.fromEntries(Object.entries(groups[0]?.fields ?? {}).filter(isShared));
}

export function without(fields: Fields, keys: readonly string[]): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([key]) => !keys.includes(key)));
}

const OPTION_LABELS: Record<string, string> = {
  quasiStatic: 'Quasi-static',
  'craig-bampton': 'Craig-Bampton',
  'craig-chang': 'Craig-Chang',
  'hintz-attachment': 'Hintz, attachment modes',
  'hintz-constraint': 'Hintz, constraint modes',
  ml1: 'ML1',
  ml2: 'ML2',
  relief: 'Inertia relief',
  notAKnot: 'Not-a-knot',
};

/** "frequencySweep" reads "Frequency sweep". Symbols such as "mm" and "ZYX" stay as they are. */
export function optionLabel(option: string, options: readonly string[] = []): string {
  const isSymbol = options.includes('mm') || options.includes('kg') || /^[+−]?[xyz]+$/i.test(option);
  if (isSymbol) return option;
  // Such as the name of a standard.
  if (/^[A-Z]/.test(option)) return option;
  const words = option.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return OPTION_LABELS[option] ?? words[0].toUpperCase() + words.slice(1);
}

/** What the help text says an empty field means. */
export function absentText({ description = '' }: Field): string {
  return /Absent[^:]*: (.+?)\.?$/.exec(description)?.[1].replaceAll('"', '') ?? '';
}
