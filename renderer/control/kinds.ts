import type { z } from 'zod';
import { blockSchema, type Block } from '../../solver/model/blocks';
import type { FieldMeta } from '../../solver/model/fields';
import { functionSchema } from '../../solver/model/functions';

/** An entry of the palette. */
export interface Kind {
  collection: 'blocks' | 'functions';
  kind: string;
  title: string;
  law: string;
  schema: z.ZodObject;
}

function kindsOf(collection: Kind['collection'], options: readonly z.ZodObject[]): Kind[] {
  return options.map((schema) => {
    const { title, description = '' } = schema.meta() as unknown as FieldMeta;
    return { collection, kind: (schema.shape.kind as z.ZodLiteral<string>).value, title, law: description, schema };
  });
}

const KINDS = [...kindsOf('blocks', blockSchema.options), ...kindsOf('functions', functionSchema.options)];

export function kindNamed(name: string): Kind | undefined {
  return KINDS.find(({ kind }) => kind === name);
}

/** Each section of the palette runs from its kind to the next section's, in the order of the schema. */
const SECTION_STARTS: [Block['kind'] | 'constant', string][] = [
  ['comparator', 'Basic'],
  ['delay', 'Timed'],
  ['switch', 'Nonlinear'],
  ['pi', 'Controllers'],
  ['realPole', 'Linear systems'],
  ['constant', 'Functions'],
];

export const SECTIONS = SECTION_STARTS.map(([first, title], index) => {
  const [from, to] = [first, SECTION_STARTS[index + 1]?.[0]].map((name) =>
    KINDS.findIndex(({ kind }) => kind === name),
  );
  return { title, kinds: KINDS.slice(from, to < 0 ? undefined : to) };
});

/** The type of a drag from the palette. It carries the name of a kind. */
export const DRAG_TYPE = 'application/x-limber-kind';
