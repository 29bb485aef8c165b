import type { ReductionBasis } from '../reduced-part';

export type NonlinearFrame = 'meanAxis' | 'nodalFixed';

export interface NonlinearSettings {
  frame: NonlinearFrame;
  /** The most modal derivatives to keep as coordinates. */
  derivatives: number;
}

/** The rotation of a region beyond second order is [v] + Q − I trace Q. Its features are v, and the six components of Q. */
export const ROTATION_FEATURES = 9;

/**
 * What makes a superelement geometrically nonlinear. Its material turns by the amplitudes η of its soft shapes, and by a
 * small uniform turn ρ; q lists both. With z the products ηi ηj for i ≤ j, its strain energy is
 * ½ dᵀ K d + zᵀ C d + ½ zᵀ G z. That holds to second order in the rotations, so d = x − Δ(q), where x are the part's
 * coordinates and the shift Δ has the higher orders. Then q = A d + Y z − (0; W Δ).
 * Matrices are row-major, and no rigid motion has any amplitude or coupling.
 */
export interface NonlinearTerms {
  /** The number of soft shapes. */
  shapeCount: number;
  /** How many of the last modes are modal derivatives. */
  derivativeCount: number;
  /** Three rows W: the terms hold in the frame that keeps W x at zero. */
  conditions: Float64Array;
  /** A. A unit amplitude turns the material by one radian, as a root mean square. */
  amplitudes: Float64Array;
  /** Y. */
  followerAmplitudes: Float64Array;
  /** C, with a row for each product. */
  coupling: Float64Array;
  /** G. */
  quartic: Float64Array;
  /**
   * With the form of G: the energy that the mesh would shed by yielding to stress that turns with it, as a bent channel
   * does by flattening. It only tells when the part is out of range, since G less it can be far from positive.
   */
  distortion: Float64Array;
  /**
   * A row for each soft shape that there was no room for, on the coordinates before the derivatives. It gives the root of
   * twice the energy in that shape, on which stress does not act. It too only tells when the part is out of range.
   */
  unfollowed: Float64Array;
  /** T: three rows for each region of the mesh, which give its rotation vector from η. */
  regionTurns: Float64Array;
  /** P: a row for each coordinate, which gives its shift from the features of each region in turn. */
  shifts: Float64Array;
  /**
   * Present if the derivatives were chosen from more of them, in which results are stored. A row gives each of those
   * from the chosen ones, followed by the products.
   */
  candidates?: Float64Array;
}

/** What recovering the strain of a nonlinear reduced part needs besides its basis. */
export interface SecondOrderFields {
  /** The soft shapes, as columns on the reduced coordinates. */
  shapes: Float64Array;
  /** The displacements that follow each product without being a coordinate. */
  followers: ReductionBasis;
}
