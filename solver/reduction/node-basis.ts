import type { Assembly } from '../fe/assembly';
import { expandDof } from '../fe/equations';
import { accumulators } from '../linalg/arrays';
import type { ReductionBasis } from './reduced-part';

/** Vectors by equation, row-major, as displacements of the nodes. Only nodes that have rotations get rows for them. */
export function nodeBasis(assembly: Assembly, vectors: Float64Array, size: number): ReductionBasis {
  const { rowStarts } = assembly.expansion;
  const nodeCount = assembly.mesh.nodeIds.length;
  const nodeRows = new Int32Array(nodeCount + 1);
  for (let node = 0; node < nodeCount; node++) {
    const end = rowStarts[6 * node + 6];
    nodeRows[node + 1] = nodeRows[node] + (end > rowStarts[6 * node + 3] ? 6 : end > rowStarts[6 * node] ? 3 : 0);
  }
  const values = accumulators(nodeRows[nodeCount] * size);
  for (let node = 0; node < nodeCount; node++) {
    for (let row = nodeRows[node], dof = 6 * node; row < nodeRows[node + 1]; row++, dof++)
      expandDof(assembly, vectors, size, dof, values, row * size);
  }
  return { size, nodeRows, values };
}
