import type { Assembly } from '../fe/assembly';
import type { ReductionBasis } from './reduced-part';

/** Vectors by equation, row-major, as displacements of the nodes. Only nodes that have rotations get rows for them. */
export function nodeBasis({ mesh, expansion }: Assembly, vectors: Float64Array, size: number): ReductionBasis {
  const { rowStarts, columns, values: factors } = expansion;
  const nodeCount = mesh.nodeIds.length;
  const nodeRows = new Int32Array(nodeCount + 1);
  for (let node = 0; node < nodeCount; node++) {
    const end = rowStarts[6 * node + 6];
    nodeRows[node + 1] = nodeRows[node] + (end > rowStarts[6 * node + 3] ? 6 : end > rowStarts[6 * node] ? 3 : 0);
  }
  const values = new Float64Array(nodeRows[nodeCount] * size);
  for (let node = 0; node < nodeCount; node++) {
    for (let row = nodeRows[node], dof = 6 * node; row < nodeRows[node + 1]; row++, dof++) {
      for (let e = rowStarts[dof]; e < rowStarts[dof + 1]; e++) {
        const factor = factors[e];
        const from = columns[e] * size;
        for (let j = 0; j < size; j++) values[row * size + j] += factor * vectors[from + j];
      }
    }
  }
  return { size, nodeRows, values };
}
