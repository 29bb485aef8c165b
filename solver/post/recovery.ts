import { elementDofs, stressOperator, type StressOperator } from '../fe/elements';
import { meshGeometry } from '../fe/geometry';
import type { Mesh, MeshElement } from '../fe/mesh';
import type { Terms } from '../reduction/recovery';
import { basisRow, type ReducedPart } from '../reduction/reduced-part';

/** All that post-processing knows of how a part was reduced. Each row has one value for each term. */
export interface Recovery {
  terms: Terms;
  /** One DOF (0-5) of a node; undefined where the node lacks it. */
  motion(node: number, dof: number): Float64Array | undefined;
  /** The rows of the element's `stressOperator`; undefined for an element that has no stress. */
  stress(element: MeshElement): StressOperator | undefined;
}

/** `mesh` is the one that was reduced, with its spiders. */
export function recoveryOf(mesh: Mesh, { basis }: ReducedPart): Recovery {
  const geometry = meshGeometry(mesh);
  const { size } = basis;
  return {
    terms: { coordinateCount: size, products: new Int32Array(0) },
    motion: (node, dof) => basisRow(basis, node, dof),
    stress(element) {
      const operator = stressOperator(element, geometry);
      if (!operator) return undefined;
      const dofs = elementDofs(element);
      const rowCount = operator.matrix.length / dofs.length;
      const matrix = new Float64Array(rowCount * size);
      dofs.forEach((dof, column) => {
        const motion = basisRow(basis, Math.floor(dof / 6), dof % 6);
        for (let row = 0; motion && row < rowCount; row++) {
          const factor = operator.matrix[row * dofs.length + column];
          if (factor !== 0) for (let k = 0; k < size; k++) matrix[row * size + k] += factor * motion[k];
        }
      });
      return { ...operator, matrix };
    },
  };
}
