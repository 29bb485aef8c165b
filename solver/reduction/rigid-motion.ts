import { InputError } from '../base/errors';
import { rigidModes } from '../fe/rigid-modes';
import type { Pencil } from '../linalg/pencil';
import { congruent, factorGram, matrixProduct, symmetricPart, tabulate, transposed } from '../linalg/small-matrix';
import { diagonalOf } from '../linalg/sparse';
import type { Tall } from '../linalg/tall';
import type { Component } from './component';

/** A rigid motion may store this share of the energy of its DOFs moved one by one: round-off in the mesh's matrix. */
export const NO_ENERGY = 1e-14;
/** It may also store this share of the same measure on the reduced matrix: coordinates typed with few digits. */
const IMPRECISION = 1e-8;

export interface RigidMotions {
  /** How many are independent. */
  count: number;
  /** The six of them on the interface coordinates, as columns. */
  motions: Float64Array;
  /** Twice the energy that each stored before the projection. */
  energies: number[];
}

const MOTION_NAMES = ['along x', 'along y', 'along z', 'about x', 'about y', 'about z'];

/** The six rigid motions about the centroid of the points, as columns, and the weight of each coordinate in a fit. */
function rigidMotions({ points, assembly }: Component): [Float64Array, Float64Array] {
  const count = points.length / 3;
  const centroid = [0, 1, 2].map((axis) => points.reduce((sum, x, at) => (at % 3 === axis ? sum + x / count : sum), 0));
  const arms = points.map((x, at) => x - centroid[at % 3]);
  const radiusSquared = arms.reduce((sum, x) => sum + (x * x) / count, 0) || 1;
  const dofs = Int32Array.from(assembly.interfaceEquations.keys());
  const motions = rigidModes(arms, dofs, [0, 0, 0]).map((value, at) =>
    assembly.interfaceEquations[Math.floor(at / 6)] < 0 ? 0 : value,
  );
  return [motions, new Float64Array(6 * count).map((_, coordinate) => (coordinate % 6 < 3 ? 1 : radiusSquared))];
}

/** uᵀ A u of each motion. */
function diagonalForms(matrix: Float64Array, motions: Float64Array, size: number): number[] {
  const forms = congruent(matrix, motions, size, 6);
  return MOTION_NAMES.map((_, motion) => forms[7 * motion]);
}

/** The largest ω² that a rigid motion had before the projection: the size of the errors in the reduced stiffness. */
export function spuriousEigenvalue({ motions, energies }: RigidMotions, mass: Float64Array, size: number): number {
  const withModes = new Float64Array(6 * size);
  withModes.set(motions);
  const inertias = diagonalForms(mass, withModes, size);
  return Math.max(0, ...energies.map((energy, motion) => (inertias[motion] > 0 ? energy / inertias[motion] : 0)));
}

/** Σ K_ii u_i² over the mesh for each vector, by which the round-off in its energy is judged. */
export function separateEnergies(pencil: Pencil, { values, stride, width }: Tall): Float64Array {
  const diagonal = diagonalOf(pencil.matrices.stiffness);
  const energies = new Float64Array(width);
  for (let i = 0; i < pencil.size; i++) {
    const stiffness = diagonal[pencil.structure.equationAt[i]];
    for (let j = 0; j < width; j++) energies[j] += stiffness * values[i * stride + j] ** 2;
  }
  return energies;
}

function checkUngrounded(
  component: Component,
  constraintModes: Tall,
  stiffness: Float64Array,
  motions: Float64Array,
  energies: number[],
): void {
  const size = constraintModes.width;
  const { pencil } = component;
  const meshScales = pencil.workspace.scoped(() =>
    separateEnergies(pencil, pencil.combine(constraintModes, motions, 6)),
  );
  const resisted = MOTION_NAMES.filter((_, motion) => {
    let scale = 0;
    for (let i = 0; i < size; i++) scale += stiffness[i * size + i] * motions[6 * i + motion] ** 2;
    return energies[motion] > NO_ENERGY * meshScales[motion] + IMPRECISION * Math.abs(scale);
  });
  if (resisted.length === 0) return;
  throw new InputError(
    `The part resists moving as a rigid body (${resisted.join(', ')}), so it cannot move in a mechanism. Remove its ` +
      'springs to the ground, and check springs and constraint equations between nodes that do not coincide. ' +
      'Hold the part by joints instead.',
    { file: component.assembly.mesh.source },
  );
}

/**
 * The stiffness on the interface coordinates, projected so that rigid motion stores no energy, and the rigid
 * motions. A part that truly resists one is refused.
 */
export function freeOfRigidEnergy(
  component: Component,
  constraintModes: Tall,
  stiffness: Float64Array,
): [Float64Array, RigidMotions] {
  const size = constraintModes.width;
  const [motions, weights] = rigidMotions(component);
  const energies = diagonalForms(stiffness, motions, size).map(Math.abs);
  checkUngrounded(component, constraintModes, stiffness, motions, energies);

  const weighted = (columns: Float64Array): Float64Array =>
    tabulate(6, size, (motion, i) => weights[i] * columns[6 * i + motion]);
  const gram = matrixProduct(weighted(motions), motions, 6, size, 6);
  const leastPivot = (motion: number): number => 1e-12 * gram[7 * motion];
  const { inverse, pivots } = factorGram(gram, 6, leastPivot);
  const independent = Array.from(pivots, (pivot, motion) => pivot > leastPivot(motion));
  const rigid = { count: independent.filter(Boolean).length, motions, energies };
  if (rigid.count === component.assembly.interfaceEquations.filter((equation) => equation >= 0).length)
    return [new Float64Array(size * size), rigid];

  const orthonormal = matrixProduct(
    motions,
    inverse.map((value, at) => (independent[at % 6] ? value : 0)),
    size,
    6,
    6,
  );
  const fit = weighted(orthonormal);
  /** A (I - R Rᵀ W), transposed. */
  const project = (a: Float64Array): Float64Array => {
    const rigidPart = matrixProduct(matrixProduct(a, orthonormal, size, size, 6), fit, size, 6, size);
    return transposed(
      a.map((value, at) => value - rigidPart[at]),
      size,
      size,
    );
  };
  return [symmetricPart(project(project(stiffness)), size), rigid];
}
