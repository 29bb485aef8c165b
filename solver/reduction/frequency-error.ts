import type { Pencil } from '../linalg/pencil';
import { congruent, matrixProduct, tabulate } from '../linalg/small-matrix';
import { symmetricEigensystem } from '../linalg/symmetric-eigen';
import type { Tall } from '../linalg/tall';
import { freeModes, type FreeModes, type ReducedMatrices } from './free-modes';
import type { RigidMotions } from './rigid-motion';

/** How many elastic free-free modes are checked. */
export const CHECKED_MODES = 12;
/** A correction with less than this share of its mode's energy is the noise of the modes' own tolerance. */
const LEAST_CORRECTION = 1e-10;

export interface FixedInterfaceModel extends ReducedMatrices {
  interfaceSize: number;
  rigid: RigidMotions;
  /** The mass matrix of the mesh times the basis. */
  inertiaLoads: Tall;
  /** The stiffness matrix of the mesh times the internal modes. Absent: they are its fixed-interface modes. */
  elasticLoads?: Tall;
}

/** The reduced matrices with the interior's static response to the residual forces of some modes added to the basis. */
function enrich(
  pencil: Pencil,
  model: FixedInterfaceModel,
  { eigenvalues, shapes }: FreeModes,
  first: number,
  count: number,
): ReducedMatrices {
  const { size, interfaceSize, stiffness, mass, inertiaLoads, elasticLoads } = model;
  // Inside the part K Ψ = 0, and fixed-interface modes have K Φ = M Φ Λ: their residual needs no product with K.
  const residualWeights = tabulate(size, count, (i, k) => {
    const eigenvalue = eigenvalues[first + k];
    const own = i < interfaceSize || elasticLoads ? 0 : stiffness[i * size + i];
    return ((own - eigenvalue) * shapes[(first + k) * size + i]) / Math.sqrt(eigenvalue);
  });
  const corrections = pencil.vectors(count);
  corrections.setProduct(inertiaLoads, residualWeights);
  if (elasticLoads) {
    const amplitude = (i: number, k: number): number =>
      -shapes[(first + k) * size + interfaceSize + i] / Math.sqrt(eigenvalues[first + k]);
    corrections.subtractProduct(elasticLoads, tabulate(elasticLoads.width, count, amplitude));
  }
  corrections.values.fill(0, pencil.freeCount * corrections.stride);
  pencil.factor.forward(corrections);
  const { values, vectors } = symmetricEigensystem(corrections.gram(corrections), count);
  pencil.factor.backward(corrections);
  const loads = pencil.vectors(count);
  pencil.multiplyMass(corrections, loads);

  // The corrections are orthogonal to the basis in K. These combinations are orthonormal in it too.
  const added = values.filter((value) => value > LEAST_CORRECTION).length;
  const combinations = tabulate(count, added, (i, k) => vectors[k * count + i] / Math.sqrt(values[k]));
  const coupling = matrixProduct(inertiaLoads.gram(corrections), combinations, size, count, added);
  const addedMass = congruent(corrections.gram(loads), combinations, count, added);
  const total = size + added;
  return {
    size: total,
    stiffness: tabulate(total, total, (i, j) => (i < size && j < size ? stiffness[i * size + j] : Number(i === j))),
    mass: tabulate(total, total, (i, j) => {
      const [low, high] = i < j ? [i, j] : [j, i];
      if (high < size) return mass[i * size + j];
      return low < size ? coupling[low * added + high - size] : addedMass[(low - size) * added + high - size];
    }),
  };
}

/**
 * By what fraction the lowest free-free frequencies exceed the mesh's: they are compared with those of a Rayleigh-Ritz
 * analysis after one inverse iteration. That is a lower bound, and close while the error is small. The pencil must hold
 * the factor of Kii.
 */
export function estimateFrequencyErrors(pencil: Pencil, model: FixedInterfaceModel, modes: FreeModes): number[] {
  const { eigenvalues } = modes;
  const first = eigenvalues.filter((value) => value === 0).length;
  const count = Math.min(CHECKED_MODES, eigenvalues.length - first);
  if (count === 0) return Array.from(eigenvalues, () => 0);
  const better = freeModes(
    pencil.workspace.scoped(() => enrich(pencil, model, modes, first, count)),
    model.rigid.count,
  ).eigenvalues;
  return Array.from(eigenvalues.subarray(0, first + count), (value, mode) =>
    better[mode] > 0 ? Math.max(0, Math.sqrt(value / better[mode]) - 1) : 0,
  );
}
