import { z } from 'zod';
import { DOF_NAMES } from './dofs';
import { choice, count, described, positive, reference } from './fields';
import { CHOOSABLE_INTERFACE, INTERFACE_REDUCTIONS, METHOD_NAMES } from './reduction-methods';

const substructuresSchema = described(
  z.strictObject({
    cutoffFrequency: positive(
      'Cut-off frequency',
      'frequency',
      'Of every level: five times the highest frequency that matters.',
    ),
    count: count('Number', 1, 2000, 'Divides the mesh automatically.').optional(),
    sets: described(z.array(described(z.string().min(1), { title: 'Set' })).min(1), {
      title: 'Element sets',
      description: 'One substructure each. With neither sets nor a number: one for each mesh file.',
    }).optional(),
    interfaceReduction: choice('Interface reduction', INTERFACE_REDUCTIONS, 'Absent: ML2.').optional(),
    subsets: count(
      'Subsets',
      1,
      2000,
      'For ML1 and ML2. Absent: half the root of the number of substructures.',
    ).optional(),
  }),
  {
    title: 'Substructures',
    description: 'Reduces the part piece by piece. After an edit, only changed pieces are redone.',
  },
);

const heldSchema = z.strictObject({
  triad: reference('Triad', ['triads']),
  directions: described(z.array(choice('Direction', DOF_NAMES)).min(1), {
    title: 'Directions',
    description: "In the part's axes. Absent: all six.",
  }).optional(),
});

export const reductionSchema = described(
  z.strictObject({
    method: choice('Method', METHOD_NAMES, 'Absent: Craig-Bampton.').optional(),
    modes: count('Internal modes', 0, 1000, 'Absent: chosen from the cut-off frequency.').optional(),
    cutoffFrequency: positive('Cut-off frequency', 'frequency', 'Internal modes up to it are kept.').optional(),
    massMatrix: choice('Mass matrix', ['consistent', 'lumped'], 'Absent: consistent.').optional(),
    interface: choice(
      'Interface in the modes',
      ['free', 'fixed', 'mixed'],
      "For Herting's and Hintz's constraint methods. Absent: free.",
    ).optional(),
    held: described(z.array(heldSchema), {
      title: 'Held in the modes',
      description: 'The fixed share of a mixed interface.',
    }).optional(),
    substructures: substructuresSchema.optional(),
  }),
  { title: 'Reduction' },
);
export type Reduction = z.infer<typeof reductionSchema>;

/** Each fault is the end of a sentence that starts with the name of the part, whose triads are given. */
export function* reductionFaults(reduction: Reduction, triads: string[]): Generator<string, void> {
  const { method = METHOD_NAMES[0], held = [] } = reduction;
  if (reduction.interface !== undefined && !CHOOSABLE_INTERFACE.includes(method))
    yield `the method ${method} has no choice of interface. Remove it, or use ${CHOOSABLE_INTERFACE.join(' or ')}.`;
  if (reduction.interface === 'mixed' && held.length === 0) yield 'a mixed interface needs the triads that are held.';
  if (reduction.interface !== 'mixed' && held.length > 0)
    yield 'triads are held in the modes of a mixed interface only.';
  const { count, sets, subsets, interfaceReduction = INTERFACE_REDUCTIONS[0] } = reduction.substructures ?? {};
  if (reduction.substructures && method !== 'craig-bampton')
    yield `substructures are reduced by craig-bampton, not ${method}.`;
  if (count !== undefined && sets) yield 'its substructures have both a number and sets. Give one of them.';
  if (subsets !== undefined && !interfaceReduction.startsWith('ml')) yield 'only ML1 and ML2 have subsets.';
  for (const { triad } of held)
    if (!triads.includes(triad)) yield `"${triad}" is held in its modes, but is not one of its triads.`;
}
