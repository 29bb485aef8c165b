import { stressOperator, type StressOperator } from '../fe/elements';
import { meshGeometry } from '../fe/geometry';
import type { Mesh, MeshElement } from '../fe/mesh';
import { frameShape, type FrameShape } from '../fe/nonlinear/element-frame';
import { nodalStiffness } from '../fe/nonlinear/nodal-stiffness';
import { matrixProduct } from '../linalg/small-matrix';
import { termCount, type Terms } from '../reduction/recovery';
import { strainingMotions, termsOf } from '../reduction/nonlinear/strain-terms';
import type { ReducedPart } from '../reduction/reduced-part';

/** All that post-processing knows of how a part was reduced. Each row has one value for each term. */
export interface Recovery {
  terms: Terms;
  /** Whether any element moves the node. */
  moves(node: number): boolean;
  /** The motion that strains a patch between some nodes: six rows for each. */
  patch(nodes: number[]): Float64Array;
  /** The rows of the element's `stressOperator`; undefined for an element that has no stress. */
  stress(element: MeshElement): StressOperator | undefined;
}

/** `mesh` is the one that was reduced, with its spiders. */
export function recoveryOf(mesh: Mesh, part: ReducedPart): Recovery {
  const geometry = meshGeometry(mesh);
  const terms = termsOf(part);
  const rowsAt = (node: number): number => part.basis.nodeRows[node + 1] - part.basis.nodeRows[node];
  return {
    terms,
    moves: (node) => rowsAt(node) > 0,
    patch: (nodes) =>
      strainingMotions(part, nodes, 6, () =>
        frameShape(
          mesh.coordinates,
          nodes,
          6,
          nodes.map((node) => rowsAt(node) === 6),
        ),
      ),
    stress(element) {
      const operator = stressOperator(element, geometry);
      if (!operator) return undefined;
      const dofsPerNode = operator.kind === 'solid' ? 3 : 6;
      const dofs = dofsPerNode * element.nodes.length;
      const shapeOf = (): FrameShape => nodalStiffness(element, geometry)?.shape as FrameShape;
      const motions = strainingMotions(part, element.nodes, dofsPerNode, shapeOf);
      const matrix = matrixProduct(operator.matrix, motions, operator.matrix.length / dofs, dofs, termCount(terms));
      return { ...operator, matrix };
    },
  };
}
