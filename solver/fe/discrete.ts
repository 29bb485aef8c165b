import type { Vector3 } from '../base/geometry';
import { dot, subtract } from '../base/vector';
import { placeMatrix, rigidMotion, stack } from './dense';
import { type InertiaPoint, secondMomentOf } from './inertia-point';
import type { BushElement, MassElement, SpringElement } from './mesh';
import { mean, MESH_AXES, positionOf } from './vectors';

// The elements that are given as stiffness or mass, not as material.

/** Zero for an automatic bush that has not been given its values. */
export function bushStiffness(
  { nodes, stiffness = [], axes = MESH_AXES, position }: BushElement,
  coordinates: Float64Array,
): Float64Array {
  const size = 6 * nodes.length;
  const matrix = new Float64Array(size * size);
  stiffness.forEach((value, dof) => {
    for (let i = dof; i < size; i += 6)
      for (let j = dof; j < size; j += 6) matrix[i * size + j] = i === j ? value : -value;
  });
  const ends = nodes.map((node) => positionOf(coordinates, node));
  const centre = position ?? mean(ends);
  return placeMatrix(matrix, { axes, arms: ends.map((end) => subtract(centre, end)) });
}

/** The triple of DOFs, 2·node for translations and 2·node + 1 for rotations, of each of a spring's DOFs. */
function triplesOfDofs({ nodes, dofs }: SpringElement): number[] {
  return nodes.map((node, k) => 2 * node + (dofs[k] < 3 ? 0 : 1));
}

export function springTriples(element: SpringElement): number[] {
  return [...new Set(triplesOfDofs(element))];
}

/** On the DOFs of `springTriples`. */
export function springStiffness(element: SpringElement): Float64Array {
  const triples = springTriples(element);
  const size = 3 * triples.length;
  const places = triplesOfDofs(element).map((triple, k) => 3 * triples.indexOf(triple) + (element.dofs[k] % 3));
  const matrix = new Float64Array(size * size);
  places.forEach((row, i) =>
    places.forEach((column, j) => (matrix[row * size + column] += element.stiffness[i * places.length + j])),
  );
  return matrix;
}

/** The rigid body in a mass matrix. Mass that acts along only some directions belongs to no material, and is left out. */
export function massInertiaPoint({ matrix }: MassElement): InertiaPoint[] {
  if (!matrix) return [];
  const mass = Math.min(matrix[0], matrix[7], matrix[14]);
  const offset = (plus: number, minus: number): number => (mass > 0 ? (matrix[plus] - matrix[minus]) / (2 * mass) : 0);
  const centre: Vector3 = [offset(11, 16), offset(15, 5), offset(4, 9)];
  const inertia = [0, 1, 2].flatMap((i) =>
    [0, 1, 2].map(
      (j) => matrix[6 * (3 + i) + 3 + j] - mass * ((i === j ? dot(centre, centre) : 0) - centre[i] * centre[j]),
    ),
  );
  return [{ mass, secondMoment: secondMomentOf(inertia), motion: stack(rigidMotion(centre)) }];
}
