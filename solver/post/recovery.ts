import { stressOperator, type StressOperator } from '../fe/elements';
import { meshGeometry } from '../fe/geometry';
import type { Mesh, MeshElement } from '../fe/mesh';
import { frameShape, type FrameShape } from '../fe/nonlinear/element-frame';
import { nodalStiffness } from '../fe/nonlinear/nodal-stiffness';
import { matrixProduct } from '../linalg/small-matrix';
import { termCount, type TermMap, type Terms } from '../reduction/recovery';
import { strainingMotions, termsOf } from '../reduction/nonlinear/strain-terms';
import type { ReducedPart } from '../reduction/reduced-part';

export interface StressRecovery {
  terms: Terms;
  /** The rows of the element's `stressOperator`, with one value for each term; undefined if it has no stress. */
  stress(element: MeshElement): StressOperator | undefined;
}

/** All that post-processing knows of how a part deforms. */
export interface Recovery {
  /** Whether any element moves the node. */
  moves(node: number): boolean;
  /** The motion that strains a patch between some nodes: six rows for each. */
  patch(nodes: number[]): TermMap;
  /** It serves these elements at least. That of a reduced part serves all. */
  around(elements: MeshElement[]): StressRecovery;
}

/** `mesh` is the one that was reduced, with its spiders. */
export function recoveryOf(mesh: Mesh, part: ReducedPart): Recovery {
  const geometry = meshGeometry(mesh);
  const terms = termsOf(part);
  const rowsAt = (node: number): number => part.basis.nodeRows[node + 1] - part.basis.nodeRows[node];
  const stress: StressRecovery['stress'] = (element) => {
    const operator = stressOperator(element, geometry);
    if (!operator) return undefined;
    const dofsPerNode = operator.kind === 'solid' ? 3 : 6;
    const dofs = dofsPerNode * element.nodes.length;
    const shapeOf = (): FrameShape => nodalStiffness(element, geometry)?.shape as FrameShape;
    const motions = strainingMotions(part, element.nodes, dofsPerNode, shapeOf);
    const matrix = matrixProduct(operator.matrix, motions, operator.matrix.length / dofs, dofs, termCount(terms));
    return { ...operator, matrix };
  };
  return {
    moves: (node) => rowsAt(node) > 0,
    patch(nodes) {
      const turns = nodes.map((node) => rowsAt(node) === 6);
      return { terms, rows: strainingMotions(part, nodes, 6, () => frameShape(mesh.coordinates, nodes, 6, turns)) };
    },
    around: () => ({ terms, stress }),
  };
}
