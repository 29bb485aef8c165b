import { z } from 'zod';
import { DOF_NAMES, dofTable } from './dofs';
import { described, direction, flag, identity, nonNegative, reference, signal, vector } from './fields';
import { damperLawFields, damperLawSchema, springLawFields, springLawSchema } from './laws';

const ends = { start: reference('Start', ['triads']), end: reference('End', ['triads']) };

export const springSchema = described(
  z.discriminatedUnion('kind', [
    described(
      z.strictObject({
        kind: z.literal('axial'),
        ...identity,
        ...ends,
        ...springLawFields,
        stiffnessDamping: nonNegative(
          'Rayleigh stiffness factor',
          'time',
          'Damping over tangent stiffness.',
        ).optional(),
      }),
      { title: 'Axial spring', description: 'Acts along the line between two triads.' },
    ),
    described(
      z.strictObject({
        kind: z.literal('global'),
        ...identity,
        start: reference('Start', ['triads'], 'Absent: the ground.').optional(),
        end: ends.end,
        dofs: dofTable(
          DOF_NAMES,
          z.strictObject({ spring: springLawSchema.optional(), damper: damperLawSchema.optional() }),
        ),
      }),
      { title: 'Global spring', description: 'Acts along and about the global axes. For small relative rotations.' },
    ),
  ]),
  { title: 'Spring' },
);
export type Spring = z.infer<typeof springSchema>;

export const damperSchema = described(
  z.strictObject({
    ...identity,
    ...ends,
    ...damperLawFields,
    followsSpring: reference('Follows spring', ['springs'], "Uses the rate of that spring's deflection.").optional(),
  }),
  { title: 'Axial damper', description: 'Acts along the line between two triads.' },
);

const carriedPoint = z.strictObject({
  point: vector('Point', 'length', 'Global, as modelled.'),
  on: reference('Moves with', ['triads', 'parts', 'beams'], 'Absent: the ground.').optional(),
});

const loadFields = {
  ...identity,
  triad: reference('Triad', ['triads']),
  direction: direction('Direction', 'Global, as modelled.').optional(),
  turnsWith: reference('Turns with', ['triads', 'parts', 'beams'], 'Absent: the direction is fixed.').optional(),
  line: described(
    z.strictObject({ from: described(carriedPoint, { title: 'From' }), to: described(carriedPoint, { title: 'To' }) }),
    { title: 'Along a line', description: 'Instead of a direction.' },
  ).optional(),
  excites: flag('Excites', 'In a frequency response, it is an input.').optional(),
};

export const loadSchema = described(
  z.discriminatedUnion('kind', [
    described(z.strictObject({ kind: z.literal('force'), ...loadFields, magnitude: signal('Magnitude', 'force') }), {
      title: 'Force',
    }),
    described(z.strictObject({ kind: z.literal('torque'), ...loadFields, magnitude: signal('Magnitude', 'moment') }), {
      title: 'Torque',
    }),
  ]),
  { title: 'Load' },
);
export type Load = z.infer<typeof loadSchema>;
