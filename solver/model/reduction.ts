import { z } from 'zod';
import { DOF_NAMES } from './dofs';
import { choice, count, described, positive, reference } from './fields';

/** The default comes first. */
export const METHOD_NAMES = [
  'craig-bampton',
  'guyan',
  'hurty',
  'hintz-attachment',
  'hintz-constraint',
  'herting',
  'craig-chang',
  'rubin',
] as const;
export type ReductionMethod = (typeof METHOD_NAMES)[number];

/** The methods whose normal modes may have a free, fixed or mixed interface. */
export const CHOOSABLE_INTERFACE: readonly ReductionMethod[] = ['herting', 'hintz-constraint'];

const heldSchema = z.strictObject({
  triad: reference('Triad', ['triads']),
  dofs: described(z.array(choice('DOF', DOF_NAMES)).min(1), {
    title: 'DOFs',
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
  for (const { triad } of held)
    if (!triads.includes(triad)) yield `"${triad}" is held in its modes, but is not one of its triads.`;
}
