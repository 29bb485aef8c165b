import { z } from 'zod';
import { choice, count, described, filePath, positive, reference } from './fields';

export const unitsSchema = described(
  z.strictObject({
    length: choice('Length', ['m', 'cm', 'mm', 'in', 'ft']),
    mass: choice('Mass', ['kg', 't', 'g', 'lb', 'slug', 'slinch']),
  }),
  { title: 'Units', description: 'Time is in seconds and angles in radians; all other units follow from these two.' },
);

const setName = described(z.string().min(1), { title: 'Set' });

const fileFields = {
  path: filePath('File'),
  units: described(unitsSchema, { title: 'Units of the file', description: "Absent: the project's." }).optional(),
  material: reference('Material', ['materials'], 'For elements to which the file gives none.').optional(),
  thickness: positive('Shell thickness', 'length', 'For shells to which the file gives none.').optional(),
  sets: described(
    z.array(
      z.strictObject({
        set: setName,
        material: reference('Material', ['materials']).optional(),
        thickness: positive('Shell thickness', 'length').optional(),
      }),
    ),
    { title: 'By element set' },
  ).optional(),
};

const meshFile = described(
  z.strictObject({
    kind: z.literal('file'),
    ...fileFields,
    joined: described(z.array(z.strictObject(fileFields)), {
      title: 'Joined meshes',
      description: 'More files in the same axes, joined to it at coincident nodes.',
    }).optional(),
  }),
  { title: 'Mesh file', description: 'Fedem .ftl, Nastran, Abaqus/CalculiX .inp or Gmsh .msh.' },
);

/** Every built-in shape starts at the origin and runs along x. */
const builtin = {
  material: reference('Material', ['materials']),
  length: positive('Length', 'length', 'Along x, from the origin.'),
  divisions: count('Elements along the length', 1, 2000, 'Absent: chosen from the proportions.').optional(),
};
const width = positive('Width', 'length', 'Along y.');
const height = positive('Height', 'length', 'Along z.');
const wall = positive('Wall thickness', 'length');
const thickness = positive('Thickness', 'length', 'Along z.');

const builtinShapes = [
  described(z.strictObject({ kind: z.literal('bar'), ...builtin, width, height }), { title: 'Bar' }),
  described(
    z.strictObject({ kind: z.literal('tube'), ...builtin, diameter: positive('Outer diameter', 'length'), wall }),
    { title: 'Tube' },
  ),
  described(z.strictObject({ kind: z.literal('plate'), ...builtin, width, thickness }), { title: 'Plate' }),
  described(z.strictObject({ kind: z.literal('boxGirder'), ...builtin, width, height, wall }), { title: 'Box girder' }),
  described(
    z.strictObject({
      kind: z.literal('link'),
      ...builtin,
      length: positive('Length', 'length', 'Between the centres of the eyes, whose axes are along z.'),
      width: positive('Shank width', 'length', 'Along y.'),
      thickness,
      eyeDiameter: positive('Eye diameter', 'length'),
      boreDiameter: positive('Bore diameter', 'length'),
    }),
    { title: 'Link with two eyes' },
  ),
] as const;

export const meshSourceSchema = described(z.discriminatedUnion('kind', [meshFile, ...builtinShapes]), {
  title: 'Mesh',
});

export type MeshSource = z.infer<typeof meshSourceSchema>;
export type BuiltinShape = Exclude<MeshSource, { kind: 'file' }>;
