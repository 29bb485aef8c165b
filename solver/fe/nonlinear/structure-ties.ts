import { InputError } from '../../base/errors';
import { constraintNodes } from '../checks';
import { rotatingNodes } from '../constraints';
import type { Mesh, MeshConstraint } from '../mesh';
import { problemAt } from '../names';
import { constraintRelations } from '../relations';
import { extentOf } from '../vectors';
import { onWholeNodes, type NodalStiffness } from './nodal-stiffness';

/** A tie is this many times stiffer than the elements at its nodes together. */
const PENALTY = 20;
/** The matrix of a tie is dense. */
const MOST_TIED_NODES = 400;

/** How stiff the elements make each node, and whether they turn it. */
export interface NodeStiffnesses {
  translation: Float64Array;
  turns: Uint8Array;
}

export interface Ties {
  /** Each makes the second node follow the first as a rigid body. */
  arms: [number, number][];
  springs: (NodalStiffness & { constraint: MeshConstraint })[];
}

/** The stiffness of a tie between these nodes, against translation and against rotation. */
export function tieStiffness(mesh: Mesh, nodes: number[], { translation }: NodeStiffnesses): [number, number] {
  const own = nodes.reduce((sum, node) => sum + translation[node], 0);
  const stiffness = PENALTY * (own || translation.reduce((most, value) => Math.max(most, value), 0) || 1);
  const length = extentOf(mesh.coordinates, nodes) || extentOf(mesh.coordinates) / 100 || 1;
  return [stiffness, (stiffness * length * length) / 4];
}

/** The constraint's relations as springs. In a frame that follows their nodes they hold at any rotation. */
function tieSpring(mesh: Mesh, constraint: MeshConstraint, at: NodeStiffnesses, rotates: Uint8Array): Ties['springs'] {
  const nodes = [...new Set(constraintNodes(constraint))];
  if (nodes.length > MOST_TIED_NODES) {
    const message = `Constraint ${constraint.id} joins ${nodes.length} nodes, and a full nonlinear part allows ${MOST_TIED_NODES}. Use a rigid spider, or fewer nodes.`;
    throw new InputError([problemAt(mesh, constraint, message)]);
  }
  const relations = constraintRelations(mesh, constraint, rotates);
  const dofs = [...new Set(relations.flatMap((relation) => relation.dofs))];
  if (dofs.length === 0) return [];
  const places = new Map(dofs.map((dof, place) => [dof, place]));
  const stiffnesses = tieStiffness(mesh, nodes, at);
  const matrix = new Float64Array(dofs.length ** 2);
  for (const { dofs: own, coefficients: c, dependent } of relations) {
    const stiffness = stiffnesses[dependent % 6 < 3 ? 0 : 1] / c[own.indexOf(dependent)] ** 2;
    const rows = own.map((dof) => places.get(dof) ?? 0);
    rows.forEach((row, i) =>
      rows.forEach((column, j) => (matrix[row * dofs.length + column] += stiffness * c[i] * c[j])),
    );
  }
  return [{ ...onWholeNodes(dofs, matrix, mesh.coordinates), constraint }];
}

/** A rigid spider holds exactly the nodes that it holds wholly. Every other constraint becomes stiff springs. */
export function tiesOf(mesh: Mesh, at: NodeStiffnesses): Ties {
  const rotates = rotatingNodes(mesh, true);
  const turns = at.turns.slice();
  for (const constraint of mesh.constraints) if (constraint.type === 'rigid') turns[constraint.reference] = 1;
  const arms = new Map<string, [number, number]>();
  const springs = mesh.constraints.flatMap((constraint) => {
    if (constraint.type !== 'rigid') return tieSpring(mesh, constraint, at, rotates);
    const { reference } = constraint;
    return constraint.dependents.flatMap((dependent) => {
      const { node, dofs } = dependent;
      if (node === reference) return [];
      const needed = turns[node] ? [0, 1, 2, 3, 4, 5] : [0, 1, 2];
      if (!needed.every((dof) => dofs.includes(dof)))
        return tieSpring(mesh, { ...constraint, dependents: [dependent] }, at, rotates);
      arms.set(`${reference} ${node}`, [reference, node]);
      return [];
    });
  });
  return { arms: [...arms.values()], springs };
}
