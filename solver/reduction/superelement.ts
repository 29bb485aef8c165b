import type { NonlinearTerms } from './nonlinear/terms';

/**
 * What the mechanism needs of an elastic part, whichever method reduced it.
 *
 * The coordinates are x, y, z, Rx, Ry, Rz of each interface point, in the part's axes, then the internal modes. A rigid
 * motion of the part is that motion of the interface points with every mode at zero. Matrices are row-major.
 */
export interface Superelement {
  /** x, y, z of each interface point. */
  points: Float64Array;
  /** False for a point on a node without rotations, whose three rotation rows and columns are zero. */
  hasRotation: boolean[];
  modeCount: number;
  /** 6 · points + modes. */
  size: number;
  stiffness: Float64Array;
  mass: Float64Array;
  /**
   * The inertia invariants ∫ρ Φaᵀ Φb dV, where row Φa gives the displacement of a material point along axis a from the
   * coordinates. Nine matrices, that of (a, b) starting at (3a + b) · size². Those with a = b sum to `mass`, but for
   * artificial mass that belongs to no material point.
   */
  inertiaInvariants: Float64Array;
  /** The nodal forces of each static load case of the mesh, reduced, by its id. */
  loadCases: Map<number, Float64Array>;
  /** Absent: the part is linear. */
  nonlinear?: NonlinearTerms;
}
