import type { ReductionBasis } from '../reduced-part';

export type NonlinearFrame = 'meanAxis' | 'nodalFixed';

export interface NonlinearSettings {
  frame: NonlinearFrame;
  /** The most modal derivatives to keep as coordinates. */
  derivatives: number;
}

/**
 * What makes a superelement geometrically nonlinear. Its deformation d has the amplitudes η = A d in its soft shapes.
 * With z the products ηi ηj for i ≤ j, its strain energy is ½ dᵀ K d + zᵀ C d + ½ zᵀ G z, so its forces are cubic.
 * Matrices are row-major, and no rigid motion has any amplitude or coupling.
 */
export interface NonlinearTerms {
  /** The number of soft shapes. */
  shapeCount: number;
  /** How many of the last modes are modal derivatives. */
  derivativeCount: number;
  /** Three rows W: the terms hold in the frame that keeps W d at zero. */
  conditions: Float64Array;
  /** A. A unit amplitude turns the material by one radian, as a root mean square. */
  amplitudes: Float64Array;
  /** C, with a row for each product. */
  coupling: Float64Array;
  /** G. */
  quartic: Float64Array;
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
