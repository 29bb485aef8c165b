import { z } from 'zod';
import type { Dimension } from './dimensions';

/** The lists of objects in a project. */
export type Collection =
  | 'parameters'
  | 'materials'
  | 'sections'
  | 'triads'
  | 'parts'
  | 'beams'
  | 'joints'
  | 'transmissions'
  | 'springs'
  | 'dampers'
  | 'loads'
  | 'sensors'
  | 'functions'
  | 'blocks'
  | 'gauges'
  | 'fatigueChecks'
  | 'dutyCycles'
  | 'graphs'
  | 'studies';

/** What editors, checks and the JSON Schema know about a field, read with `schema.meta()`. */
export interface FieldMeta {
  title: string;
  description?: string;
  dimension?: Dimension;
  /** The field holds the id of an object in one of these lists. */
  refersTo?: Collection[];
  /** Marks a composite value that has an editor of its own. */
  widget?: 'vector' | 'orientation' | 'signal' | 'quantity' | 'file';
}

/** Attaches a label, help text and the like. Apply it before `optional` or `default`. */
export function described<T extends z.ZodType>(schema: T, meta: FieldMeta): T {
  return schema.meta({ ...meta });
}

type KindMaker<Common> = <const Name extends string, Own extends z.ZodRawShape>(
  name: Name,
  title: string,
  description: string,
  fields: Own,
) => ReturnType<typeof z.strictObject<{ kind: z.ZodLiteral<Name> } & Common & Own>>;

/** Makes the schemas of a union's kinds, which all have the `common` fields. */
export function kindsSharing<Common extends z.ZodRawShape>(common: Common): KindMaker<Common> {
  return (name, title, description, fields) =>
    described(z.strictObject({ kind: z.literal(name), ...common, ...fields }), { title, description });
}

/** As `described`, for a schema that nothing else uses. It spares a copy, and every start makes hundreds of them. */
function own<T extends z.ZodType>(schema: T, meta: FieldMeta): T {
  z.globalRegistry.add(schema, { ...meta });
  return schema;
}

const [POSITIVE, NON_NEGATIVE, NOT_EMPTY] = [z.positive(), z.nonnegative(), z.minLength(1)];

function numberWith(check: z.core.$ZodCheck): z.ZodNumber {
  return new z.ZodNumber({ type: 'number', checks: [check] });
}

function nonEmptyText(): z.ZodString {
  return new z.ZodString({ type: 'string', checks: [NOT_EMPTY] });
}

export function real(title: string, dimension: Dimension, description?: string): z.ZodNumber {
  return own(z.number(), { title, dimension, description });
}

export function positive(title: string, dimension: Dimension, description?: string): z.ZodNumber {
  return own(numberWith(POSITIVE), { title, dimension, description });
}

export function nonNegative(title: string, dimension: Dimension, description?: string): z.ZodNumber {
  return own(numberWith(NON_NEGATIVE), { title, dimension, description });
}

export function count(title: string, least: number, most: number, description?: string): z.ZodNumber {
  return own(z.number().check(z.int(), z.gte(least), z.lte(most)), { title, description });
}

export function flag(title: string, description?: string): z.ZodBoolean {
  return own(z.boolean(), { title, description });
}

export function choice<const T extends readonly string[]>(
  title: string,
  options: T,
  description?: string,
): z.ZodEnum<{ [K in T[number]]: K }> {
  return own(z.enum(options), { title, description }) as z.ZodEnum<{ [K in T[number]]: K }>;
}

export function reference(title: string, refersTo: Collection[], description?: string): z.ZodString {
  return own(nonEmptyText(), { title, refersTo, description });
}

export function filePath(title: string): z.ZodString {
  return own(nonEmptyText(), { title, widget: 'file', description: 'Relative to the project file.' });
}

type VectorSchema = z.ZodTuple<[z.ZodNumber, z.ZodNumber, z.ZodNumber], null>;

/** Products of vectors must neither overflow nor vanish. */
const [SHORTEST, LONGEST] = [1e-50, 1e50];

export function vector(title: string, dimension: Dimension, description?: string): VectorSchema {
  const triple = z.tuple([z.number(), z.number(), z.number()]);
  const bounded = triple.refine((v) => Math.hypot(...v) < LONGEST, 'A vector must be shorter than 1e50');
  return own(bounded, { title, dimension, description, widget: 'vector' });
}

export function direction(title: string, description?: string): VectorSchema {
  const nonZero = vector(title, 'none').refine((v) => Math.hypot(...v) > SHORTEST, 'A direction cannot be [0, 0, 0]');
  return own(nonZero, { title, description, widget: 'vector' });
}

/** What every object has. References use the id, so renaming breaks nothing. */
export const identity = {
  id: described(z.string().min(1).max(200), { title: 'Id', description: 'Unique in the project; never changes.' }),
  name: described(z.string().max(1000), { title: 'Name' }).optional(),
  group: described(z.string(), { title: 'Group', description: 'A folder in the model tree; / nests.' }).optional(),
};

export const orientationSchema = described(
  z.strictObject({
    z: direction('z axis'),
    x: direction('x axis', 'Made perpendicular to z. Absent: the nearest global axis.').optional(),
  }),
  { title: 'Orientation', description: 'In global axes. Absent: the global axes.', widget: 'orientation' },
);
export type Orientation = z.infer<typeof orientationSchema>;

/** The id that stands for time wherever a source is expected. */
export const TIME = 'time';

/** The id of something that has one value at each instant. */
export function source(title: string, description?: string): z.ZodString {
  return reference(title, ['functions', 'sensors', 'blocks'], description);
}

const signalSchema = z.union([
  z.number(),
  z.strictObject({
    source: source('Source', 'A function, a sensor, a control block or "time".'),
    scale: real('Scale', 'none').optional(),
    offset: real('Offset', 'none').optional(),
  }),
]);

/** A constant, or offset + scale · source. */
export type Signal = z.infer<typeof signalSchema>;

export function signal(title: string, dimension: Dimension, description?: string): typeof signalSchema {
  return described(signalSchema, { title, dimension, description, widget: 'signal' });
}

export const quantitySchema = described(
  z.strictObject({
    object: reference(
      'Object',
      [
        'triads',
        'parts',
        'beams',
        'joints',
        'transmissions',
        'springs',
        'dampers',
        'loads',
        'gauges',
        'sensors',
        'functions',
        'blocks',
      ],
      'Absent: the whole system.',
    ).optional(),
    quantity: described(z.string().min(1), {
      title: 'Quantity',
      description: 'Such as "position.x" or "rz.velocity".',
    }),
    relativeTo: reference('Relative to', ['triads', 'parts'], 'Its motion is subtracted.').optional(),
    axes: reference('In the axes of', ['triads', 'parts'], 'Absent: global axes.').optional(),
  }),
  { title: 'Quantity', widget: 'quantity' },
);

/** One number that a run produces at each step. */
export type Quantity = z.infer<typeof quantitySchema>;
