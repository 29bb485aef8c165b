import type { InertiaRelief } from '../../solver/analysis/floating/inertia-relief';
import type { PartitionedMotion, StagedStatics } from '../../solver/analysis/floating/staged-mesh';
import type { SurfaceShapes } from './types';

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
