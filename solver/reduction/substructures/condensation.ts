// A job of `condense` and its result. They are plain data, so they can be hashed, cached and sent to a thread.

import type { PencilMatrices } from '../../linalg/pencil';

export interface Condensation {
  /** Without the entries between two kept equations, which stay with the rest of the system. */
  matrices: PencilMatrices;
  /** Kept equations that the stiffness couples to the others. */
  boundary: Int32Array;
  /** Kept equations that only the mass couples to them, as the modes of an earlier step. */
  passengers: Int32Array;
  cutoffFrequency: number;
  /** Takes the place of the cut-off. */
  modes?: number;
  /** The piece may move freely, and only its modes are wanted. Its passengers stay at rest. */
  floating?: boolean;
}

/** What the piece adds to the system, on its boundary, its passengers and its modes in turn. Matrices are row-major. */
export interface Condensed {
  /** On the boundary only. */
  stiffness: Float64Array;
  mass: Float64Array;
  eigenvalues: Float64Array;
  /** By equation of the piece, a column for each mode. */
  shapes: Float64Array;
}

/** Or the equation of a motion that nothing resists. */
export type CondensationOutcome = Condensed | { singular: number };
