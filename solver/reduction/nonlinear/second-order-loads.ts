import type { Progress } from '../../base/errors';
import type { Assembly } from '../../fe/assembly';
import { nodalStiffness } from '../../fe/nonlinear/nodal-stiffness';
import { pairCount, secondOrderDeformation, secondOrderOfArm } from '../../fe/nonlinear/second-order';
import { matrixProduct } from '../../linalg/small-matrix';
import { gram } from '../../linalg/tall';
import { load, subtract, vec3 } from '../../linalg/vector3';
import { basisRow, type ReductionBasis } from '../reduced-part';
import { elementMotions, motionsAt } from './element-motions';

const PANEL_ROWS = 4096;

/** With e the deformation of the elements for each product of amplitudes, while no equation moves at second order. */
export interface SecondOrderLoads {
  /** Σ Ke e, with a row for each equation. */
  forces: Float64Array;
  /** Σ eᵀ Ke e. */
  energies: Float64Array;
}

/** The motion that nodes on rigid arms have beyond that of their linear constraints, by DOF as 6·node + k. */
export function armMotions({ mesh, dependents }: Assembly, shapes: ReductionBasis): Map<number, Float64Array> {
  const width = pairCount(shapes.size);
  const motions = new Map<number, Float64Array>();
  for (const [dof, { dofs }] of dependents) {
    const [node, carrier] = [Math.floor(dof / 6), Math.floor(dofs[0] / 6)];
    // Along the arm itself, the linear motion has no term of rotation.
    const terms = [0, 1, 2].flatMap((k) => dependents.get(6 * node + k)?.dofs ?? []);
    const isArm = terms.some((other) => other % 6 >= 3) && terms.every((other) => Math.floor(other / 6) === carrier);
    if (dof % 6 >= 3 || !isArm) continue;
    const arm = subtract(vec3(), load(vec3(), mesh.coordinates, 3 * node), load(vec3(), mesh.coordinates, 3 * carrier));
    const rotations = motionsAt(shapes, [carrier], 6).subarray(3 * shapes.size);
    motions.set(dof, secondOrderOfArm(arm, rotations, shapes.size).slice((dof % 6) * width, ((dof % 6) + 1) * width));
  }
  return motions;
}

/** Adds the arms' motions to a basis with a column for each product. */
export function addArmMotions(basis: ReductionBasis, arms: Map<number, Float64Array>): ReductionBasis {
  for (const [dof, motion] of arms) {
    const row = basisRow(basis, Math.floor(dof / 6), dof % 6);
    if (row) motion.forEach((value, pair) => (row[pair] += value));
  }
  return basis;
}

/** `shapes` are the soft shapes at the nodes. The energies are summed a panel at a time, on the SIMD kernels. */
export function secondOrderLoads(
  { mesh, geometry, size, expansion }: Assembly,
  shapes: ReductionBasis,
  arms: Map<number, Float64Array>,
  progress?: Progress,
): SecondOrderLoads {
  const width = pairCount(shapes.size);
  const [forces, energies] = [new Float64Array(size * width), new Float64Array(width * width)];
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
    const deformation = secondOrderDeformation(shape, elementMotions(shapes, stiffness), shapes.size);
    dofs.forEach((dof, row) => arms.get(dof)?.forEach((value, pair) => (deformation[row * width + pair] += value)));
    const own = matrixProduct(matrix, deformation, dofs.length, dofs.length, width);
    dofs.forEach((dof, row) => {
      for (let k = expansion.rowStarts[dof]; k < expansion.rowStarts[dof + 1]; k++) {
        const [to, factor] = [expansion.columns[k] * width, expansion.values[k]];
        for (let pair = 0; pair < width; pair++) forces[to + pair] += factor * own[row * width + pair];
      }
    });
    if (used + own.length > left.length) flush();
    left.set(deformation, used);
    right.set(own, used);
    used += own.length;
  });
  flush();
  return { forces, energies };
}
