import { z } from 'zod';
import { curveToolSchema } from './curve-tools';
import { described, filePath, flag, identity, quantitySchema, real } from './fields';
import { column, diagramPosition } from './functions';

export const sensorSchema = described(
  z.strictObject({ ...identity, measures: quantitySchema, position: diagramPosition }),
  {
    title: 'Sensor',
    description: 'Feeds a result to functions and control blocks during the run.',
  },
);
export type Sensor = z.infer<typeof sensorSchema>;

const curveSchema = described(
  z.strictObject({
    id: identity.id,
    name: described(z.string().max(1000), { title: 'Name', description: 'Heads its column in curves.csv.' }),
    y: described(quantitySchema, { title: 'y', widget: 'quantity' }),
    x: described(quantitySchema, { title: 'x', description: 'Absent: time.', widget: 'quantity' }).optional(),
    fromZero: flag('Start at zero', 'Subtracts the first value.').optional(),
    scale: real('Scale', 'none').optional(),
    offset: real('Offset', 'none', 'Added after scaling.').optional(),
    tools: described(z.array(curveToolSchema).max(20), {
      title: 'Tools',
      description: 'Applied in order, after the scale and the offset.',
    }).optional(),
    colour: described(z.string().regex(/^#[0-9a-f]{6}$/i), { title: 'Colour' }).optional(),
  }),
  { title: 'Curve' },
);
export type Curve = z.infer<typeof curveSchema>;

const overlaySchema = described(
  z.strictObject({
    name: described(z.string().max(1000), { title: 'Name' }),
    path: filePath('File'),
    xColumn: column('Column for x'),
    yColumn: column('Column for y'),
    xScale: real('Factor for x', 'none', "Gives the project's units.").optional(),
    yScale: real('Factor for y', 'none', "Gives the project's units.").optional(),
    curve: described(identity.id, {
      title: 'On the axes of',
      description: "The id of one of the graph's curves. Absent: the first.",
    }).optional(),
  }),
  { title: 'Overlay' },
);
export type Overlay = z.infer<typeof overlaySchema>;

export const graphSchema = described(
  z.strictObject({
    ...identity,
    curves: described(z.array(curveSchema), { title: 'Curves' }),
    overlays: described(z.array(overlaySchema), {
      title: 'Measured data',
      description: 'Two columns of a table file, drawn in the window only.',
    }).optional(),
  }),
  { title: 'Graph' },
);
export type Graph = z.infer<typeof graphSchema>;
