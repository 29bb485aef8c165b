import type { Assembly } from '../fe/assembly';
import { DofRows, type EquationVectors } from '../fe/equations';
import type { ReductionBasis } from './reduced-part';

/** Vectors as displacements of the nodes. Only nodes that have rotations get rows for them. */
export function nodeBasis(assembly: Assembly, source: EquationVectors): ReductionBasis {
  const { rowStarts } = assembly.expansion;
  const nodeCount = assembly.mesh.nodeIds.length;
  const nodeRows = new Int32Array(nodeCount + 1);
  const rows = new DofRows(assembly, source);
  for (let node = 0; node < nodeCount; node++) {
    const end = rowStarts[6 * node + 6];
    const count = end > rowStarts[6 * node + 3] ? 6 : end > rowStarts[6 * node] ? 3 : 0;
    for (let dof = 0; dof < count; dof++) rows.add(6 * node + dof).endRow();
    nodeRows[node + 1] = rows.count;
  }
  const { workspace, width } = source.vectors;
  return { size: width, nodeRows, values: workspace.scoped(() => rows.evaluate().toArray()) };
}
