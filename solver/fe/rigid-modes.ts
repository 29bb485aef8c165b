import type { Vector3 } from '../base/geometry';
import { tabulate } from '../linalg/small-matrix';

/**
 * The six rigid motions about a point, as columns, on DOFs numbered 6·node + k. The transpose sums forces, and moments
 * about that point: the self-equilibrium operator of Park, Felippa and Ohayon (2009), equation (28).
 */
export function rigidModes(coordinates: Float64Array, dofs: Int32Array, about: Vector3): Float64Array {
  return tabulate(dofs.length, 6, (row, motion) => {
    const dof = dofs[row] % 6;
    if (dof >= 3 || motion < 3 || motion - 3 === dof) return Number(dof === motion);
    const across = 3 - dof - (motion - 3);
    const arm = coordinates[(dofs[row] - dof) / 2 + across] - about[across];
    return (dof + 1) % 3 === motion - 3 ? arm : -arm;
  });
}
