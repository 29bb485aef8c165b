import { z } from 'zod';
import { InputError } from '../base/errors';
import { compileExpression, variable, type Term } from './expression';
import type { Curve } from './graphs';
import { choice, count, described, positive, quantitySchema } from './fields';

const input = z.strictObject({
  name: described(z.string().regex(/^[A-Za-z_]\w*$/), { title: 'Name' }),
  quantity: quantitySchema,
});

export const curveToolSchema = described(
  z.discriminatedUnion('kind', [
    described(z.strictObject({ kind: z.literal('derivative') }), { title: 'Derivative' }),
    described(z.strictObject({ kind: z.literal('integral') }), { title: 'Integral' }),
    described(
      z.strictObject({
        kind: z.literal('filter'),
        pass: choice('Pass', ['low', 'high']),
        frequency: positive('Cut-off frequency', 'frequency', 'The amplitude is halved here.'),
        order: count('Order', 1, 8, 'Of each of the two passes. Absent: 4.').optional(),
      }),
      { title: 'Filter', description: 'Butterworth, forwards and backwards: it shifts no phase.' },
    ),
    described(
      z.strictObject({
        kind: z.literal('spectrum'),
        output: choice('Output', ['amplitude', 'powerDensity'], 'One-sided. Absent: amplitude.').optional(),
        window: choice('Window', ['hann', 'rectangular'], 'Absent: Hann.').optional(),
      }),
      { title: 'Spectrum', description: 'Of the curve less its mean.' },
    ),
    described(
      z.strictObject({
        kind: z.literal('expression'),
        formula: described(z.string().min(1), { title: 'Formula', description: 'Of y, the time t, and the inputs.' }),
        inputs: described(z.array(input), { title: 'Inputs' }).optional(),
      }),
      { title: 'Expression' },
    ),
  ]),
  { title: 'Tool' },
);
export type CurveTool = z.infer<typeof curveToolSchema>;

/** The formula as a function of t, y and its inputs, in that order. */
export function compileFormula(
  { formula, inputs = [] }: Extract<CurveTool, { kind: 'expression' }>,
  curveName: string,
): (values: number[]) => number {
  const names = ['t', 'y', ...inputs.map(({ name }) => name)];
  const variables = names.map(variable);
  const scope = (name: string): Term | undefined => variables[names.indexOf(name)];
  const { root } = compileExpression(formula, scope, { label: `curve '${curveName}'` });
  return (values) => {
    variables.forEach((term, index) => (term.value = values[index]));
    root.evaluate(false);
    return root.value;
  };
}

export function toolFaults({ name, x, tools = [] }: Curve): string[] {
  return tools.flatMap((tool, index) => {
    if (tool.kind === 'spectrum') {
      if (x) return `curve '${name}' is a spectrum, whose x is the frequency. Remove its own x.`;
      return index < tools.length - 1 ? `the spectrum must be the last tool of curve '${name}'.` : [];
    }
    if (tool.kind !== 'expression') return [];
    const names = ['t', 'y', ...(tool.inputs ?? []).map((input) => input.name)];
    if (new Set(names).size < names.length) return `the inputs of curve '${name}' need names of their own, not t or y.`;
    try {
      compileFormula(tool, name);
      return [];
    } catch (error) {
      if (error instanceof InputError) return error.message.replace(/^The/, 'the');
      throw error;
    }
  });
}
