import { z } from 'zod';
import { DOF_NAMES, dofTable, jointDofSchema, type DofName, type JointDof } from './dofs';
import { choice, described, flag, identity, orientationSchema, positive, real, reference, vector } from './fields';
import { damperLawSchema, springLawSchema } from './laws';

/**
 * The elementary motions from base to follower, each along or about the axes that the one before left (Fedem Theory
 * Guide, chapter 6). A DOF listed twice drives both motions. On a track, tz is the distance along it.
 */
export const JOINT_MOTIONS = {
  revolute: ['tz', 'rz'],
  universal: ['rz', 'ry'],
  constantVelocity: ['rz', 'ry', 'ry', 'rz'],
  ball: ['rz', 'ry', 'rx'],
  rigid: [],
  free: ['tx', 'ty', 'tz', 'rz', 'ry', 'rx'],
  axial: ['tx'],
  slider: ['tz'],
  prismatic: ['tz', 'ry', 'rx'],
  cylindric: ['tz', 'rz', 'ry', 'rx'],
  cam: ['tz', 'tx', 'ty', 'rz', 'ry', 'rx'],
} as const satisfies Record<string, readonly DofName[]>;

const follower = reference('Follower', ['triads'], 'The DOFs measure its motion relative to the base.');

const betweenTriads = {
  ...identity,
  base: reference('Base', ['triads'], 'Absent: the ground.').optional(),
  follower,
  position: vector('Position', 'length', "Of the joint's axes on the base. Absent: at the follower.").optional(),
  orientation: orientationSchema.optional(),
};

const alongTrack = {
  ...identity,
  track: described(z.array(reference('Triad', ['triads'])).min(2), {
    title: 'Track',
    description: 'Triads, in order.',
  }),
  follower,
};

const straightTrack = {
  ...alongTrack,
  orientation: described(orientationSchema, {
    title: 'Orientation',
    description: 'Only its x axis counts: z runs along the track.',
    widget: 'orientation',
  }).optional(),
};

const angles = choice(
  'Angles',
  ['vector', 'ZYX', 'ZXY', 'YXZ', 'YZX', 'XYZ', 'XZY'],
  'The rotation vector (the default), or Euler angles about follower axes in the order given.',
).optional();

const couplings = {
  coupledTranslations: choice('Interconnected springs', ['xy', 'yz', 'zx', 'xyz'], 'They act radially.').optional(),
  coupledRotations: choice('Interconnected rotational springs', ['xy', 'yz', 'zx', 'xyz']).optional(),
};

type JointKindSchema<Kind extends keyof typeof JOINT_MOTIONS, Shape extends z.ZodRawShape> = z.ZodObject<
  { kind: z.ZodLiteral<Kind> } & Shape & {
      dofs: ReturnType<typeof dofTable<(typeof JOINT_MOTIONS)[Kind][number], typeof jointDofSchema>>;
    },
  z.core.$strict
>;

function kind<const Kind extends keyof typeof JOINT_MOTIONS, Shape extends z.ZodRawShape>(
  name: Kind,
  title: string,
  description: string,
  shape: Shape,
): JointKindSchema<Kind, Shape> {
  const motions: readonly DofName[] = JOINT_MOTIONS[name];
  const dofs = dofTable(
    DOF_NAMES.filter((dof) => motions.includes(dof)),
    jointDofSchema,
  );
  const schema = z.strictObject({ kind: z.literal(name), ...shape, dofs });
  return described(schema, { title, description }) as unknown as JointKindSchema<Kind, Shape>;
}

export const jointSchema = described(
  z.discriminatedUnion('kind', [
    kind('revolute', 'Revolute joint', 'Turns about z.', {
      ...betweenTriads,
      axialFreedom: flag('Slides along z', 'Adds the DOF Tz.').optional(),
    }),
    kind('universal', 'Universal joint', 'A cross with pins along z and y; the shafts run along x.', betweenTriads),
    kind('constantVelocity', 'Constant-velocity joint', 'Shafts along x; Rz and Ry are half the bend.', betweenTriads),
    kind('ball', 'Ball joint', 'Turns about any axis.', {
      ...betweenTriads,
      angles,
      coupledRotations: couplings.coupledRotations,
    }),
    kind('rigid', 'Rigid joint', 'Allows no motion, and measures the load.', betweenTriads),
    kind('free', 'Free joint', 'Six DOFs to fix, drive or spring.', { ...betweenTriads, angles, ...couplings }),
    kind('axial', 'Axial joint', 'Slides along the line from base to follower; Tx is their distance.', {
      ...identity,
      base: reference('Base', ['triads']),
      follower,
    }),
    kind('slider', 'Slider', 'Slides along z without turning.', betweenTriads),
    kind(
      'prismatic',
      'Prismatic joint',
      'Slides along a line of triads; may tilt, but not turn about it.',
      straightTrack,
    ),
    kind('cylindric', 'Cylindric joint', 'Slides along a line of triads, and turns freely.', {
      ...straightTrack,
      angles,
    }),
    kind('cam', 'Cam joint', 'Follows lines and arcs, each through three triads, whose x axes give the normal.', {
      ...alongTrack,
      closed: flag('Closed', 'The track returns to its first triad.').optional(),
      contact: described(
        z.strictObject({
          thickness: positive('Reach along x', 'length', 'Half of it on each side. Absent: no limit.').optional(),
          width: positive('Width along y', 'length', 'Half of it on each side. Absent: no limit.').optional(),
          radial: flag('Radial', 'Tx is the distance from the curve, as in a pipe.').optional(),
        }),
        {
          title: 'Spring-based contact',
          description: 'Only the springs, dampers and friction of the DOFs act. Absent: the DOFs are joint variables.',
        },
      ).optional(),
      angles,
    }),
  ]),
  { title: 'Joint' },
);
export type Joint = z.infer<typeof jointSchema>;
export type TrackJoint = Extract<Joint, { track: string[] }>;

/** The DOFs that a joint has, in the order x, y, z, Rx, Ry, Rz. */
export function jointDofNames(joint: Joint): DofName[] {
  if (joint.kind === 'revolute' && !joint.axialFreedom) return ['rz'];
  const motions: readonly DofName[] = JOINT_MOTIONS[joint.kind];
  return DOF_NAMES.filter((dof) => motions.includes(dof));
}

export function jointDof(joint: Joint, dof: DofName): JointDof {
  return (joint.dofs as Partial<Record<DofName, JointDof>> | undefined)?.[dof] ?? {};
}

const compliance = {
  spring: described(springLawSchema, {
    title: 'Spring',
    description: 'Acts on output − ratio · input, with backlash if need be. Absent: the transmission is rigid.',
  }).optional(),
  damper: damperLawSchema.optional(),
};
const input = reference('Input', ['joints'], 'Its Rz drives.');

export const transmissionSchema = described(
  z.discriminatedUnion('kind', [
    described(
      z.strictObject({
        kind: z.literal('gear'),
        ...identity,
        input,
        output: reference('Output', ['joints'], 'Its Rz follows.'),
        ratio: real('Ratio', 'none', 'Output angle per input angle; negative for an external pair.'),
        ...compliance,
      }),
      { title: 'Gear' },
    ),
    described(
      z.strictObject({
        kind: z.literal('rackAndPinion'),
        ...identity,
        input,
        output: reference('Output', ['joints'], 'Its Tz follows.'),
        ratio: real('Ratio', 'length', 'Travel per radian.'),
        ...compliance,
      }),
      { title: 'Rack and pinion' },
    ),
    described(
      z.strictObject({
        kind: z.literal('screw'),
        ...identity,
        joint: reference('Joint', ['joints'], 'Its Tz follows its Rz.'),
        ratio: real('Ratio', 'length', 'Travel per radian: the lead over 2π.'),
        ...compliance,
      }),
      { title: 'Screw' },
    ),
  ]),
  { title: 'Transmission' },
);
export type Transmission = z.infer<typeof transmissionSchema>;
