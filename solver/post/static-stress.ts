import { multiply } from '../fe/dense';
import { elementDofs, stressOperator } from '../fe/elements';
import { meshGeometry } from '../fe/geometry';
import type { Mesh } from '../fe/mesh';
import type { MeshSurface } from '../fe/surface';
import { contourOf, stressAt } from './contours';
import type { StressRecovery } from './recovery';
import { stressField } from './stress-field';

/** The von Mises stress at each vertex of the surface, or NaN, from six small displacements of each node. */
export function staticVonMises(mesh: Mesh, surface: MeshSurface, displacements: Float64Array): Float64Array {
  const geometry = meshGeometry(mesh);
  const recovery: StressRecovery = {
    terms: { coordinateCount: 1, products: new Int32Array(0) },
    stress(element) {
      const operator = stressOperator(element, geometry);
      const own = elementDofs(element).map((dof) => displacements[dof]);
      return operator && { ...operator, matrix: multiply(operator.matrix, own, own.length) };
    },
  };
  const field = stressField({
    mesh,
    surface,
    recovery: { around: () => recovery },
    interfaceNodes: [],
    stiffnessScale: 1,
  });
  return contourOf(field, stressAt(field, [1]), { of: 'stress', measure: 'vonMises', side: 'both' }).values;
}
