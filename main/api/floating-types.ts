import { z } from 'zod';
import type { InertiaRelief } from '../../solver/analysis/floating/inertia-relief';
import type { PartitionedMotion, StagedStatics } from '../../solver/analysis/floating/staged-mesh';
import type { SurfaceShapes } from './types';

export const MOST_PARTITIONED_STEPS = 10_000;

const vector = z.tuple([z.number(), z.number(), z.number()]);
const division = z.union([
  z.literal('files'),
  z.strictObject({ count: z.number().int().min(1).max(2000) }),
  z.strictObject({ sets: z.array(z.string()) }),
]);

/** An analysis of one FE part on its own, in its own axes. */
export const floatingRequestSchema = z.strictObject({
  /** Of its mesh file. */
  loadCase: z.number().int().optional(),
  triads: z.array(z.strictObject({ triad: z.string(), force: vector, moment: vector, held: z.boolean() })),
  /** Whether the supports of its mesh file hold it. */
  supports: z.boolean(),
  analysis: z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('relief') }),
    z.strictObject({ kind: z.literal('staged'), division }),
    z.strictObject({
      kind: z.literal('motion'),
      division,
      timeStep: z.number().positive(),
      steps: z.number().int().min(1).max(MOST_PARTITIONED_STEPS),
    }),
  ]),
});
export type FloatingRequest = z.infer<typeof floatingRequestSchema>;

/** The largest value on a mesh, and the id of its node. */
export interface Peak {
  value: number;
  node: number;
}

export interface Deformed {
  largestDisplacement: Peak;
  /** Von Mises, on the surface. Absent where no element has a stress. */
  largestStress?: Peak;
  /** Scaled so that no vertex moves by more than 1. */
  shapes: SurfaceShapes;
  /** At each vertex. */
  vonMises: Float64Array;
}

export type FloatingResult =
  | ({ kind: 'relief'; deformed: Deformed } & Omit<InertiaRelief, 'displacements'>)
  | ({ kind: 'staged'; deformed: Deformed } & Omit<StagedStatics, 'displacements'>)
  | ({ kind: 'motion' } & PartitionedMotion);
