import { InputError } from '../base/errors';
import type { Vector3 } from '../base/geometry';
import { norm, subtract } from '../base/vector';
import { addSymmetricProduct, multiply, rigidMotion, symmetricEigen } from './dense';
import type { Axes, AveragingSpider, Mesh, MeshConstraint, NodeDofs, RigidBar, RigidSpider } from './mesh';
import { problemAt } from './names';
import { mean, positionOf } from './vectors';

/** A combination of DOFs, each as 6·node + k. A DOF may repeat. */
export interface Terms {
  dofs: number[];
  coefficients: number[];
}

/** One linear condition: the terms sum to zero. */
export interface Relation extends Terms {
  /** Absent for a support. */
  constraint?: MeshConstraint;
  /** The DOF that the file makes dependent, or the nearest one if it is in turned axes. */
  dependent: number;
  turned: boolean;
}

/** One DOF of a node, in the mesh's axes or its own. */
interface Component {
  node: number;
  dof: number;
  axes?: Axes;
}

function componentsOf({ node, dofs, axes }: NodeDofs): Component[] {
  return dofs.map((dof) => ({ node, dof, axes }));
}

/** The component as a combination of its node's six DOFs. */
function directionOf({ dof, axes }: Component): number[] {
  const direction = [0, 0, 0, 0, 0, 0];
  if (axes) direction.splice(dof < 3 ? 0 : 3, 3, ...axes[dof % 3]);
  else direction[dof] = 1;
  return direction;
}

function addTerms(terms: Terms, node: number, direction: number[], factor: number): void {
  direction.forEach((value, k) => {
    if (value * factor === 0) return;
    terms.dofs.push(6 * node + k);
    terms.coefficients.push(value * factor);
  });
}

/** The relation with its dependent term alone. */
function startRelation(component: Component, constraint?: MeshConstraint, coefficient = 1): Relation {
  const direction = directionOf(component);
  const sizes = direction.map(Math.abs);
  const largest = Math.max(...sizes);
  const dependent = 6 * component.node + sizes.indexOf(largest);
  const relation: Relation = { constraint, dependent, turned: largest < 1, dofs: [], coefficients: [] };
  addTerms(relation, component.node, direction, coefficient);
  return relation;
}

/** The component's value for each of the six rigid motions, where the node is at `arm` from their centre. */
function rigidRow(component: Component, arm: Vector3): number[] {
  const direction = directionOf(component);
  const motion = rigidMotion(arm);
  return direction.map((_, column) => direction.reduce((sum, value, row) => sum + value * motion[row][column], 0));
}

function rigidRelations(mesh: Mesh, spider: RigidSpider): Relation[] {
  const { reference, dependents } = spider;
  const centre = positionOf(mesh.coordinates, reference);
  return dependents
    .filter(({ node }) => node !== reference)
    .flatMap(componentsOf)
    .map((component) => {
      const relation = startRelation(component, spider);
      addTerms(
        relation,
        reference,
        rigidRow(component, subtract(positionOf(mesh.coordinates, component.node), centre)),
        -1,
      );
      return relation;
    });
}

/**
 * Makes components follow the rigid motion that best fits others, by weighted least squares. Rotations count as the
 * motion they give at the nodes' mean distance from the dependent one, so the fit does not depend on the unit of length.
 */
function fittedRelations(
  mesh: Mesh,
  constraint: RigidBar | AveragingSpider,
  dependents: Component[],
  independents: (Component & { weight: number })[],
): Relation[] {
  const fail = (): never => {
    const message = `The independent DOFs of constraint ${constraint.id} do not fix the motion of its dependent ones, as when its nodes lie on a line. Add independent DOFs, or remove dependent ones.`;
    throw new InputError([problemAt(mesh, constraint, message)]);
  };
  if (independents.length === 0) fail();
  const positions = independents.map(({ node }) => positionOf(mesh.coordinates, node));
  const centre = mean(positions);
  const reference = positionOf(mesh.coordinates, dependents[0].node);
  const meanDistance = (from: Vector3): number =>
    positions.reduce((sum, position) => sum + norm(subtract(position, from)), 0) / positions.length;
  const lever = meanDistance(reference) || 1;
  // The rigid rotations are scaled by the size of the pattern, so that the eigenvalues below can be compared.
  const radius = Math.max(meanDistance(centre), 1e-3 * lever);
  const rowOf = (component: Component): number[] =>
    rigidRow(component, subtract(positionOf(mesh.coordinates, component.node), centre)).map((value, k) =>
      k < 3 ? value : value / radius,
    );
  const rows = independents.map(rowOf);
  const weights = independents.map(({ dof, weight }) => (dof < 3 ? weight : weight * lever * lever));
  const normal = new Float64Array(36);
  rows.forEach((row, i) => addSymmetricProduct(normal, row, row, weights[i]));
  const { values, vectors } = symmetricEigen(normal, 6);
  const flatRows = rows.flat();
  return dependents.map((component) => {
    const wanted = rowOf(component);
    const amplitudes = multiply(vectors, wanted, 6).map((value, k) => {
      if (values[k] > 1e-11 * values[5]) return value / values[k];
      return Math.abs(value) < 1e-5 * Math.hypot(...wanted) ? 0 : fail();
    });
    const shares = multiply(flatRows, multiply(amplitudes, vectors, 6), 6);
    const relation = startRelation(component, constraint);
    independents.forEach((other, i) => addTerms(relation, other.node, directionOf(other), -shares[i] * weights[i]));
    return relation;
  });
}

function averagingRelations(mesh: Mesh, spider: AveragingSpider, rotates: Uint8Array): Relation[] {
  const independents = spider.independents
    .flatMap((entry) => componentsOf(entry).map((component) => ({ ...component, weight: entry.weight })))
    .filter(({ node, dof }) => dof < 3 || rotates[node]);
  return fittedRelations(mesh, spider, componentsOf(spider.reference), independents);
}

/** `rotates` marks the nodes that have rotations: an average leaves out those of the others. */
export function constraintRelations(mesh: Mesh, constraint: MeshConstraint, rotates: Uint8Array): Relation[] {
  switch (constraint.type) {
    case 'rigid':
      return rigidRelations(mesh, constraint);
    case 'averaging':
      return constraint.reference.dofs.length > 0 ? averagingRelations(mesh, constraint, rotates) : [];
    case 'rigidBar': {
      const dependents = constraint.dependents.flatMap(componentsOf);
      const independents = constraint.independents
        .flatMap(componentsOf)
        .map((component) => ({ ...component, weight: 1 }));
      return dependents.length > 0 ? fittedRelations(mesh, constraint, dependents, independents) : [];
    }
    case 'equation': {
      const [first, ...others] = constraint.terms;
      const relation = startRelation(first, constraint, first.coefficient);
      for (const term of others) addTerms(relation, term.node, directionOf(term), term.coefficient);
      return [relation];
    }
  }
}

export function supportRelations(support: NodeDofs): Relation[] {
  return componentsOf(support).map((component) => startRelation(component));
}
