import { z } from 'zod';
import { DIMENSION_NAMES } from './dimensions';
import { choice, described, identity } from './fields';
import { MAX_EXPRESSION_LENGTH } from './functions';

const expression = z.string().min(1).max(MAX_EXPRESSION_LENGTH);

export const parameterSchema = described(
  z.strictObject({
    ...identity,
    name: described(
      z
        .string()
        .max(100)
        .regex(/^[A-Za-z_]\w*$/, 'Use letters, digits and _, and start with a letter'),
      { title: 'Name', description: 'What expressions call it.' },
    ),
    value: described(z.union([z.number(), expression]), {
      title: 'Value',
      description: 'A number, or an expression of other parameters.',
    }),
    dimension: choice('Dimension', DIMENSION_NAMES).optional(),
  }),
  { title: 'Parameter' },
);
export type Parameter = z.infer<typeof parameterSchema>;

export const bindingSchema = described(
  z.strictObject({
    object: described(z.string().min(1), { title: 'Object', description: 'Its id. Absent: the project.' }).optional(),
    path: described(z.array(z.union([z.string(), z.number().int().nonnegative()])).min(1), {
      title: 'Field',
      description: 'Keys and indices that lead to a number, such as ["position", 0].',
    }),
    expression: described(expression, { title: 'Expression', description: 'Of the parameters.' }),
  }),
  { title: 'Binding', description: 'Sets a number of the project from the parameters.' },
);
export type Binding = z.infer<typeof bindingSchema>;
