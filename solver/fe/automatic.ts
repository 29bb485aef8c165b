import type { Problem } from '../base/errors';
import type { SymmetricMatrix } from '../linalg/sparse';
import type { MassElement, Mesh, MeshElement, SpringElement } from './mesh';
import { problemAt } from './names';
import type { Relation } from './relations';

// Elements whose values come from the rest of the mesh: Fedem theory guide 7.6, equations (A.3) to (A.7).

const STIFFNESS_SCALE = 1e2;
const MASS_SCALE = 1e-9;
/** For a mesh that has no stiffness of its own. */
const RIGID_STIFFNESS = 2e11;

/** A value for translations and one for rotations. */
export type ByMotion = [number, number];

/** An element of the mesh, by its index, and its values given those of the mesh. */
export interface AutomaticElement {
  index: number;
  withValues(values: ByMotion): MeshElement;
}

function onSixDofs(values: ByMotion): number[] {
  return [0, 0, 0, 1, 1, 1].map((motion) => values[motion]);
}

/** A spring that penalises the error in a relation. */
function tieSpring({ constraint, dofs, coefficients }: Relation, stiffness: number): SpringElement {
  return {
    type: 'spring',
    id: constraint?.id ?? 0,
    nodes: dofs.map((dof) => Math.floor(dof / 6)),
    dofs: dofs.map((dof) => dof % 6),
    stiffness: coefficients.flatMap((a) => coefficients.map((b) => stiffness * a * b)),
  };
}

export interface AutomaticElements {
  /** The mesh, with a spring for each tie and a mass on its node. */
  mesh: Mesh;
  springs: AutomaticElement[];
  masses: AutomaticElement[];
  notes: Problem[];
}

/** Finds the bushes and masses without values, and adds their like where a constraint joins interface nodes. */
export function automaticElements(mesh: Mesh, ties: Relation[]): AutomaticElements {
  const elements = [...mesh.elements];
  const springs: AutomaticElement[] = ties.map((tie) => ({
    index: elements.push(tieSpring(tie, 0)) - 1,
    withValues: (values) => tieSpring(tie, onSixDofs(values)[tie.dependent % 6]),
  }));
  for (const node of new Set(ties.flatMap(({ dofs }) => dofs.map((dof) => Math.floor(dof / 6)))))
    elements.push({ type: 'mass', id: 0, nodes: [node] });
  const masses: AutomaticElement[] = [];
  elements.forEach((element, index) => {
    if (element.type === 'bush' && !element.stiffness)
      springs.push({ index, withValues: (values) => ({ ...element, stiffness: onSixDofs(values) }) });
    if (element.type === 'mass' && !element.matrix)
      masses.push({ index, withValues: (values) => diagonalMass(element, values) });
  });
  const notes = [...new Set(ties.map(({ constraint }) => constraint))].map((constraint) => {
    const message = `Constraint ${constraint?.id} joins interface nodes to each other. It does so through a spring ${STIFFNESS_SCALE} times stiffer than the mesh.`;
    return problemAt(mesh, constraint, message, 'note');
  });
  return { mesh: { ...mesh, elements }, springs, masses, notes };
}

function diagonalMass(element: MassElement, values: ByMotion): MassElement {
  return { ...element, matrix: onSixDofs(values).flatMap((value, dof) => [0, 0, 0, 0, 0, 0].with(dof, value)) };
}

function largestDiagonals({ size, rowStarts, columns, values }: SymmetricMatrix, equationDofs: Int32Array): ByMotion {
  const largest: ByMotion = [0, 0];
  for (let row = 0; row < size; row++) {
    const first = rowStarts[row];
    const motion = equationDofs[row] % 6 < 3 ? 0 : 1;
    if (first < rowStarts[row + 1] && columns[first] === row)
      largest[motion] = Math.max(largest[motion], values[first]);
  }
  return largest;
}

/** Where nothing resists rotation, the translational value at the distance `radius` stands in. */
export function automaticStiffness(stiffness: SymmetricMatrix, equationDofs: Int32Array, radius: number): ByMotion {
  const [translation, rotation] = largestDiagonals(stiffness, equationDofs);
  if (translation === 0) return [RIGID_STIFFNESS, RIGID_STIFFNESS];
  return [STIFFNESS_SCALE * translation, STIFFNESS_SCALE * (rotation || translation * radius * radius)];
}

export function automaticMass(mass: SymmetricMatrix, equationDofs: Int32Array, inertia: number[]): ByMotion {
  const [translation, rotation] = largestDiagonals(mass, equationDofs);
  return [MASS_SCALE * translation, MASS_SCALE * (rotation || (inertia[0] + inertia[4] + inertia[8]) / 3)];
}
