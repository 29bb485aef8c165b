import { congruent, matrixProduct, orthonormalCombinations, tabulate, transposed } from '../linalg/small-matrix';
import { symmetricEigensystem } from '../linalg/symmetric-eigen';

/** Of an inverse eigenvalue over the largest, and an eigenvalue over the shift. */
const ROUND_OFF = 1e-13;
/** A part that is all one point mass has fewer rigid modes than motions, so those counted must also be this low. */
const RIGID = 1e-6;

export interface ReducedMatrices {
  size: number;
  stiffness: Float64Array;
  mass: Float64Array;
}

export interface FreeModes {
  /** ω², ascending; exactly zero for a rigid mode or a mechanism. */
  eigenvalues: Float64Array;
  /** Row k is the shape of mode k, at unit modal mass. */
  shapes: Float64Array;
}

/** The median of stiffness over mass on the diagonals: an eigenvalue's order of magnitude in any units. */
export function typicalEigenvalue(stiffnesses: Float64Array, masses: Float64Array): number {
  const ratios = stiffnesses
    .map((stiffness, i) => stiffness / masses[i])
    .filter((ratio) => ratio > 0 && ratio < Infinity);
  return ratios.length === 0 ? 1 : ratios.sort()[(ratios.length - 1) >> 1];
}

/** The modes of small unsupported matrices, either of which may be singular. Motions without mass are left out. */
export function freeModes({ size, stiffness, mass }: ReducedMatrices, rigidCount: number): FreeModes {
  const diagonal = (matrix: Float64Array): Float64Array => tabulate(size, 1, (i) => matrix[i * size + i]);
  const shift = typicalEigenvalue(diagonal(stiffness), diagonal(mass));
  const shifted = stiffness.map((value, at) => value + shift * mass[at]);
  const basis = orthonormalCombinations(shifted, size);

  const { values, vectors } = symmetricEigensystem(congruent(mass, basis, size, size), size);
  const inverses = values.filter((value) => value > ROUND_OFF * values[0]);
  const scaled = tabulate(inverses.length, size, (mode, i) => vectors[mode * size + i] / Math.sqrt(inverses[mode]));
  return {
    eigenvalues: inverses.map((value, mode) => {
      const eigenvalue = 1 / value - shift;
      return eigenvalue > (mode < rigidCount ? RIGID : ROUND_OFF) * shift ? eigenvalue : 0;
    }),
    shapes: matrixProduct(scaled, transposed(basis, size, size), inverses.length, size, size),
  };
}
