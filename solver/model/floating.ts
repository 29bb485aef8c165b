import { z } from 'zod';
import { choice, count, described, flag, positive, reference, vector } from './fields';

/** The principal equations of a staged solution are solved as a dense system. */
export const MOST_FLOATING_PIECES = 200;
export const MOST_PARTITIONED_STEPS = 10_000;
export const DEFAULT_PARTITIONED_STEPS = 100;

const triadSchema = z.strictObject({
  triad: reference('Triad', ['triads']),
  force: vector('Force', 'force', "In the part's axes.").optional(),
  moment: vector('Moment', 'moment', "In the part's axes.").optional(),
  held: flag('Held', 'In all six DOFs.').optional(),
});
export type FloatingTriad = z.infer<typeof triadSchema>;

export const floatingSchema = described(
  z.strictObject({
    analysis: choice(
      'Analysis',
      ['relief', 'staged', 'motion'],
      'Inertia relief, the staged static solution or partitioned motion. Absent: relief.',
    ).optional(),
    triads: described(z.array(triadSchema), { title: 'Loads and holds' }).optional(),
    loadCase: count('Load case', 0, 2 ** 31 - 1, 'Of the mesh file. The loads on triads add to it.').optional(),
    supports: flag("The file's supports", 'Absent: they are left out.').optional(),
    count: count('Substructures', 1, MOST_FLOATING_PIECES, 'Divides the mesh automatically.').optional(),
    sets: described(z.array(described(z.string().min(1), { title: 'Set' })), {
      title: 'Element sets',
      description: 'One substructure each. With neither sets nor a number: one for each mesh file.',
    }).optional(),
    timeStep: positive('Time step', 'time', 'Of partitioned motion.').optional(),
    steps: count('Steps', 1, MOST_PARTITIONED_STEPS, `Absent: ${DEFAULT_PARTITIONED_STEPS}.`).optional(),
  }),
  { title: 'Floating analysis', description: 'Loads the part on its own. It has no effect on a run.' },
);
export type Floating = z.infer<typeof floatingSchema>;
