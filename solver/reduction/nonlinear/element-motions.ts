import type { NodalStiffness } from '../../fe/nonlinear/nodal-stiffness';
import { basisRow, type ReductionBasis } from '../reduced-part';

/** The rows of a basis at the DOFs of an element. */
export function motionsAt(basis: ReductionBasis, nodes: readonly number[], dofsPerNode: number): Float64Array {
  const motions = new Float64Array(nodes.length * dofsPerNode * basis.size);
  nodes.forEach((node, a) => {
    for (let dof = 0; dof < dofsPerNode; dof++) {
      const row = basisRow(basis, node, dof);
      if (row) motions.set(row, (dofsPerNode * a + dof) * basis.size);
    }
  });
  return motions;
}

export function elementMotions(
  basis: ReductionBasis,
  { nodes, shape }: Pick<NodalStiffness, 'nodes' | 'shape'>,
): Float64Array {
  return motionsAt(basis, nodes, shape.dofsPerNode);
}
