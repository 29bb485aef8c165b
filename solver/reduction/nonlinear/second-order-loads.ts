import type { Progress } from '../../base/errors';
import type { Assembly } from '../../fe/assembly';
import { constraintNodes } from '../../fe/checks';
import { nodalStiffness } from '../../fe/nonlinear/nodal-stiffness';
import { geometricForces, pairCount, secondOrderDeformation } from '../../fe/nonlinear/second-order';
import { matrixProduct } from '../../linalg/small-matrix';
import { gram } from '../../linalg/tall';
import type { ReductionBasis } from '../reduced-part';
import type { SecondOrderMotions } from './constraint-motions';
import { elementMotions } from './element-motions';

const PANEL_ROWS = 4096;

/** With e the deformation of the elements for each product of amplitudes, while only the constraints move at second order. */
export interface SecondOrderLoads {
  /** Σ Ke e, with a row for each equation. */
  forces: Float64Array;
  /** Σ eᵀ Ke e. */
  energies: Float64Array;
  /** The geometric stiffness of the one shape's stress times the other shape, with a row for each equation. */
  geometric: Float64Array;
  /** The equations at the nodes of constraints, where it lacks the geometric stiffness of those. */
  tied: number[];
}

/** `shapes` are the soft shapes at the nodes. The energies are summed a panel at a time, on the SIMD kernels. */
export function secondOrderLoads(
  { mesh, geometry, size, expansion, equationDofs }: Assembly,
  shapes: ReductionBasis,
  constrained: SecondOrderMotions,
  progress?: Progress,
): SecondOrderLoads {
  const width = pairCount(shapes.size);
  const [forces, energies] = [new Float64Array(size * width), new Float64Array(width * width)];
  const geometric = new Float64Array(size * width);
  const scatter = (into: Float64Array, dofs: number[], values: Float64Array): void =>
    dofs.forEach((dof, row) => {
      for (let k = expansion.rowStarts[dof]; k < expansion.rowStarts[dof + 1]; k++) {
        const [to, factor] = [expansion.columns[k] * width, expansion.values[k]];
        for (let pair = 0; pair < width; pair++) into[to + pair] += factor * values[row * width + pair];
      }
    });
  const [left, right] = [new Float64Array(PANEL_ROWS * width), new Float64Array(PANEL_ROWS * width)];
  let used = 0;
  const flush = (): void => {
    if (used > 0)
      gram(left.subarray(0, used), width, right.subarray(0, used), width).forEach((sum, at) => (energies[at] += sum));
    used = 0;
  };
  mesh.elements.forEach((element, index) => {
    if (index % 256 === 0) progress?.('Integrating nonlinear strain', index / mesh.elements.length);
    const stiffness = nodalStiffness(element, geometry);
    if (!stiffness) return;
    const { nodes, matrix, shape } = stiffness;
    const dofs = nodes.flatMap((node) => [0, 1, 2, 3, 4, 5].slice(0, shape.dofsPerNode).map((k) => 6 * node + k));
    const motions = elementMotions(shapes, stiffness);
    const resisted = matrixProduct(matrix, motions, dofs.length, dofs.length, shapes.size);
    scatter(geometric, dofs, geometricForces(shape, motions, resisted, shapes.size));
    const deformation = secondOrderDeformation(shape, motions, shapes.size);
    dofs.forEach((dof, row) =>
      constrained.get(dof)?.forEach((value, pair) => (deformation[row * width + pair] += value)),
    );
    const own = matrixProduct(matrix, deformation, dofs.length, dofs.length, width);
    scatter(forces, dofs, own);
    if (used + own.length > left.length) flush();
    left.set(deformation, used);
    right.set(own, used);
    used += own.length;
  });
  flush();
  const tiedNodes = new Set(mesh.constraints.flatMap(constraintNodes));
  const tied = [...equationDofs.keys()].filter((equation) => tiedNodes.has(Math.floor(equationDofs[equation] / 6)));
  return { forces, energies, geometric, tied };
}
