import { z } from 'zod';
import { DOF_NAMES, dofTable, triadDofSchema } from './dofs';
import {
  choice,
  count,
  described,
  direction,
  flag,
  identity,
  nonNegative,
  orientationSchema,
  positive,
  real,
  reference,
  signal,
  vector,
} from './fields';
import { floatingSchema } from './floating';
import { structuralDampingSchema } from './laws';
import { meshSourceSchema } from './mesh-source';
import { deformationSchema, nonlinearSchema } from './nonlinear';
import { reductionSchema } from './reduction';

export const materialSchema = described(
  z.strictObject({
    ...identity,
    youngsModulus: positive("Young's modulus", 'stress'),
    poissonsRatio: described(z.number().gt(-1).lt(0.5), { title: "Poisson's ratio", dimension: 'none' }),
    shearModulus: positive('Shear modulus', 'stress', 'Absent: that of an isotropic material.').optional(),
    density: nonNegative('Density', 'density'),
  }),
  { title: 'Material' },
);
export type ProjectMaterial = z.infer<typeof materialSchema>;

const shaped = { ...identity, material: reference('Material', ['materials']) };
const diameter = positive('Outer diameter', 'length');
const wall = positive('Wall thickness', 'length');
const outline = { width: positive('Width', 'length', 'Along y.'), height: positive('Height', 'length', 'Along z.') };

export const sectionSchema = described(
  z.discriminatedUnion('kind', [
    described(z.strictObject({ kind: z.literal('rod'), ...shaped, diameter }), { title: 'Round rod' }),
    described(z.strictObject({ kind: z.literal('tube'), ...shaped, diameter, wall }), { title: 'Tube' }),
    described(z.strictObject({ kind: z.literal('rectangle'), ...shaped, ...outline }), { title: 'Rectangle' }),
    described(z.strictObject({ kind: z.literal('box'), ...shaped, ...outline, wall }), { title: 'Box' }),
    described(
      z.strictObject({
        kind: z.literal('general'),
        ...identity,
        axialStiffness: positive('EA', 'force'),
        bendingStiffnessY: positive('EI about y', 'bendingStiffness'),
        bendingStiffnessZ: positive('EI about z', 'bendingStiffness'),
        torsionStiffness: positive('GJ', 'bendingStiffness'),
        shearStiffnessY: positive('GA along y', 'force', 'Absent: no shear deformation.').optional(),
        shearStiffnessZ: positive('GA along z', 'force', 'Absent: no shear deformation.').optional(),
        massPerLength: nonNegative('Mass per length', 'massPerLength'),
        polarInertia: nonNegative('Polar inertia per length', 'inertiaPerLength'),
        rotaryInertiaY: nonNegative('Rotary inertia about y', 'inertiaPerLength').optional(),
        rotaryInertiaZ: nonNegative('Rotary inertia about z', 'inertiaPerLength').optional(),
        shearCentreY: real('Shear centre y', 'length').optional(),
        shearCentreZ: real('Shear centre z', 'length').optional(),
        diameter: positive('Drawn diameter', 'length', 'For the 3D view only.').optional(),
      }),
      { title: 'General section' },
    ),
  ]),
  { title: 'Beam section' },
);
export type Section = z.infer<typeof sectionSchema>;

const inertiaSchema = described(
  z.strictObject({
    xx: nonNegative('Ixx', 'inertia'),
    yy: nonNegative('Iyy', 'inertia'),
    zz: nonNegative('Izz', 'inertia'),
    xy: real('Ixy', 'inertia').optional(),
    xz: real('Ixz', 'inertia').optional(),
    yz: real('Iyz', 'inertia').optional(),
  }),
  { title: 'Inertia', description: 'Entries of the tensor (Ixy = −∫xy dm) about the centre of mass, in own axes.' },
);
export type Inertia = z.infer<typeof inertiaSchema>;

export const triadSchema = described(
  z.strictObject({
    ...identity,
    position: vector('Position', 'length'),
    orientation: orientationSchema.optional(),
    grounded: flag('Grounded', 'Fixed in all six directions.').optional(),
    mass: nonNegative('Mass', 'mass').optional(),
    inertia: inertiaSchema.optional(),
    velocity: vector('Initial velocity', 'velocity', 'In global axes.').optional(),
    angularVelocity: vector('Initial angular velocity', 'angularVelocity', 'In global axes.').optional(),
    dofAxes: choice('DOF axes', ['global', 'local'], '"local" means its own axes as modelled.').optional(),
    dofs: dofTable(DOF_NAMES, triadDofSchema),
  }),
  { title: 'Triad', description: 'A point with axes, at which parts, joints, springs and loads meet.' },
);
export type Triad = z.infer<typeof triadSchema>;

const frameFit = choice(
  'Frame',
  ['triangle', 'massWeighted'],
  'How the axes in which deformation is measured follow the triads. Absent: "triangle".',
).optional();
const elastic = {
  damping: structuralDampingSchema.optional(),
  massScale: nonNegative('Mass scale', 'none').optional(),
  stiffnessScale: positive('Stiffness scale', 'none').optional(),
  frame: frameFit,
};

export const beamSchema = described(
  z.strictObject({
    ...identity,
    start: reference('Start', ['triads']),
    end: reference('End', ['triads']),
    section: reference('Section', ['sections']),
    zDirection: direction(
      'Section z axis',
      'Absent: nearest to global z, or to global y for a beam along z.',
    ).optional(),
    ...elastic,
  }),
  { title: 'Beam', description: 'One straight element. Use several for a member that bends far.' },
);
export type Beam = z.infer<typeof beamSchema>;

const nodeId = count('Node', 0, 2 ** 31 - 1, 'Its id in the mesh.');

const attachmentSchema = z.strictObject({
  triad: reference('Triad', ['triads']),
  node: described(nodeId, { title: 'Node', description: 'Absent, with no spider: the node at the triad.' }).optional(),
  spider: described(
    z.strictObject({
      kind: choice('Kind', ['rigid', 'spreading'], 'A spreading spider shares the load and adds no stiffness.'),
      set: described(z.string(), { title: 'Node set' }).optional(),
      nodes: described(z.array(nodeId), { title: 'Nodes' }).optional(),
      face: vector('Face through', 'length', "A point on a face or bore, in the part's axes.").optional(),
    }),
    { title: 'Spider', description: 'Joins the triad to many nodes: give a set, nodes or a face.' },
  ).optional(),
});
export type Attachment = z.infer<typeof attachmentSchema>;

const placed = {
  ...identity,
  position: vector('Position', 'length', "Of the origin of the part's axes.").optional(),
  orientation: orientationSchema.optional(),
  colour: described(z.string().regex(/^#[0-9a-f]{6}$/i), { title: 'Colour' }).optional(),
};

const fePartSchema = described(
  z.strictObject({
    kind: z.literal('fe'),
    ...placed,
    mesh: meshSourceSchema,
    attachments: described(z.array(attachmentSchema), { title: 'Attachments' }),
    deformation: deformationSchema.optional(),
    reduction: reductionSchema.optional(),
    nonlinear: nonlinearSchema.optional(),
    ...elastic,
    loadCases: described(
      z.array(z.strictObject({ id: count('Load case', 0, 2 ** 31 - 1), scale: signal('Scale', 'none') })),
      { title: 'Load cases', description: 'Static loads from the mesh file. They turn with the part.' },
    ).optional(),
    floating: floatingSchema.optional(),
  }),
  { title: 'FE part', description: 'A finite element mesh, reduced to its triads and some internal modes.' },
);
export type FePart = z.infer<typeof fePartSchema>;

const genericPartSchema = described(
  z.strictObject({
    kind: z.literal('generic'),
    ...placed,
    triads: described(z.array(reference('Triad', ['triads'])), { title: 'Triads' }),
    massFromShape: flag(
      'Mass from shape',
      'Each run replaces the mass, its centre and the inertia by those of the built-in shape and its material.',
    ).optional(),
    mass: nonNegative('Mass', 'mass'),
    centreOfMass: vector('Centre of mass', 'length', "In the part's axes. Absent: its origin.").optional(),
    inertia: inertiaSchema.optional(),
    flexibility: described(
      z.strictObject({
        translation: positive('Translational stiffness', 'stiffness'),
        rotation: positive('Rotational stiffness', 'rotationalStiffness'),
      }),
      { title: 'Springs at the triads', description: 'Absent: the part is rigid.' },
    ).optional(),
    damping: structuralDampingSchema.optional(),
    shape: described(meshSourceSchema, {
      title: 'Shape',
      description: 'Drawn in the 3D view. It has no other effect without "Mass from shape".',
    }).optional(),
  }),
  { title: 'Generic part', description: 'A mass and inertia that carries its triads, rigidly or on springs.' },
);
export type GenericPart = z.infer<typeof genericPartSchema>;

export const partSchema = described(z.discriminatedUnion('kind', [fePartSchema, genericPartSchema]), { title: 'Part' });
export type Part = z.infer<typeof partSchema>;

export function triadsOfPart(part: Part): string[] {
  return part.kind === 'fe' ? part.attachments.map(({ triad }) => triad) : part.triads;
}
