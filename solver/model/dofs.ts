import { z } from 'zod';
import { choice, described, flag, real, signal } from './fields';
import { damperLawSchema, frictionSchema, springLawSchema, stopsSchema } from './laws';

export const DOF_NAMES = ['tx', 'ty', 'tz', 'rx', 'ry', 'rz'] as const;
export type DofName = (typeof DOF_NAMES)[number];

export function isRotation(dof: DofName): boolean {
  return dof[0] === 'r';
}

/** "Tx", "Rz". */
export function dofLabel(dof: DofName): string {
  return dof[0].toUpperCase() + dof[1];
}

const drivenDof = {
  support: choice(
    'Support',
    ['free', 'fixed', 'equilibrium', 'dynamics'],
    '"equilibrium" holds it only while the initial equilibrium is found, "dynamics" only afterwards.',
  ).optional(),
  motion: described(
    z.strictObject({
      of: choice('Prescribes', ['displacement', 'velocity', 'acceleration']),
      value: signal('Value', 'none', 'A displacement counts from the position as modelled.'),
    }),
    { title: 'Prescribed motion' },
  ).optional(),
  load: signal('Load', 'dofForce').optional(),
  excites: flag('Excites', 'In a frequency response, its load or motion is an input.').optional(),
};

export const triadDofSchema = z.strictObject(drivenDof);
export type TriadDof = z.infer<typeof triadDofSchema>;

export const jointDofSchema = z.strictObject({
  ...drivenDof,
  initial: real('Value as modelled', 'dofPosition').optional(),
  initialVelocity: real('Initial velocity', 'dofVelocity').optional(),
  spring: springLawSchema.optional(),
  damper: damperLawSchema.optional(),
  stops: stopsSchema.optional(),
  friction: frictionSchema.optional(),
});
export type JointDof = z.infer<typeof jointDofSchema>;

/** A table with an optional entry for each of the named DOFs. */
export function dofTable<const Name extends DofName, T extends z.ZodType>(
  names: readonly Name[],
  entry: T,
): z.ZodOptional<z.ZodObject<Record<Name, z.ZodOptional<T>>, z.core.$strict>> {
  const shape = Object.fromEntries(names.map((name) => [name, described(entry, { title: dofLabel(name) }).optional()]));
  return described(z.strictObject(shape as Record<Name, z.ZodOptional<T>>), { title: 'Degrees of freedom' }).optional();
}
