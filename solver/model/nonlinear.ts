import { z } from 'zod';
import { choice, count, described } from './fields';

export const DEFAULT_DERIVATIVES = 8;

export const deformationSchema = choice(
  'Deformation',
  ['linear', 'nonlinearReduced', 'fullNonlinear'],
  'A part that bends far, spins fast or is a thin clamped panel needs a nonlinear one. Absent: linear.',
);
export type Deformation = z.infer<typeof deformationSchema>;

export const nonlinearSchema = described(
  z.strictObject({
    derivatives: count(
      'Modal derivatives',
      0,
      100,
      `How many are coordinates of a nonlinear reduced part; the others have no inertia. Absent: ${DEFAULT_DERIVATIVES}.`,
    ).optional(),
    selection: choice(
      'Chosen by',
      ['softness', 'interaction'],
      '"interaction" ranks the derivatives by maximum modal interaction in a linear run of the model, which helps when few are kept. Absent: softness.',
    ).optional(),
    frame: choice(
      'Frame',
      ['meanAxis', 'nodalFixed'],
      'Of a nonlinear reduced part, in place of the frame of a linear one. Its rotations are smallest in the mean axes. Absent: mean axes.',
    ).optional(),
    formulation: choice(
      'Formulation',
      ['totalLagrangian', 'bodyFrame', 'elementFrame', 'corotational'],
      'For the solids and membranes of a full nonlinear part. Absent: total Lagrangian.',
    ).optional(),
  }),
  { title: 'Nonlinear settings', description: 'They are kept, but not used, while the part is linear.' },
);

/** Each fault is the end of a sentence that starts with the name of the part. */
export function* nonlinearFaults(part: {
  deformation?: Deformation;
  damping?: { modes?: unknown[] };
}): Generator<string, void> {
  if ((part.deformation ?? 'linear') === 'linear') return;
  if (part.damping?.modes?.length) yield 'a nonlinear part cannot damp its modes one by one. Give one damping for all.';
}
