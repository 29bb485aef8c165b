import { InputError } from '../base/errors';
import { isSolid } from './interpolation';
import type { Mesh, MeshConstraint, NodeDofs } from './mesh';
import { describeDof, problemAt } from './names';
import { constraintRelations, type Relation, supportRelations, type Terms } from './relations';
import { extentOf } from './vectors';

export interface ResolvedConstraints {
  /** Each dependent DOF, as a combination of independent ones. A held DOF has no terms. */
  dependents: Map<number, Terms>;
  /** The relations among interface DOFs alone, none of which may be eliminated. */
  ties: Relation[];
}

/** What cancels to this fraction of the largest term is round-off. */
const ROUND_OFF = 1e-12;
/** A DOF with a smaller share of a relation than this cannot be solved for. */
const LEAST_PIVOT = 1e-8;
/** The file's choice of dependent DOF gives way to one whose coefficient is this many times larger. */
const PIVOT_PREFERENCE = 1e4;

/** Marks the nodes whose rotations mean something, which those of a solid do only where it is a spider's reference. */
export function rotatingNodes(mesh: Mesh, countDependents: boolean): Uint8Array {
  const rotates = new Uint8Array(mesh.nodeIds.length).fill(1);
  const others = mesh.elements.filter((element) => {
    if (!isSolid(element)) return true;
    for (let k = 0; k < element.nodes.length; k++) rotates[element.nodes[k]] = 0;
    return false;
  });
  const mark = ({ node, dofs }: NodeDofs): void => {
    if (dofs.some((dof) => dof >= 3)) rotates[node] = 1;
  };
  for (const element of others) {
    if (element.type === 'spring') element.nodes.forEach((node, k) => mark({ node, dofs: [element.dofs[k]] }));
    else if (element.type !== 'mass') for (const node of element.nodes) rotates[node] = 1;
  }
  for (const constraint of mesh.constraints) {
    if (constraint.type === 'rigid') rotates[constraint.reference] = 1;
    if (constraint.type === 'rigidBar') constraint.independents.forEach(mark);
    if (constraint.type === 'averaging') mark(constraint.reference);
    if (constraint.type === 'equation') for (const { node, dof } of constraint.terms) mark({ node, dofs: [dof] });
    if (countDependents && 'dependents' in constraint) constraint.dependents.forEach(mark);
  }
  return rotates;
}

/** Two rigid spiders of one reference node are as one, and may share dependent nodes. */
function sayTheSame(first: MeshConstraint, second?: MeshConstraint): boolean {
  return (
    first === second || (first.type === 'rigid' && second?.type === 'rigid' && first.reference === second.reference)
  );
}

/** The relation that makes each DOF dependent. */
function ownersOf(mesh: Mesh, relations: Relation[]): Map<number, Relation> {
  const owners = new Map<number, Relation>();
  for (const relation of relations) {
    const { constraint, dependent, turned } = relation;
    if (turned) continue;
    const other = owners.get(dependent)?.constraint;
    if (other && !sayTheSame(other, constraint)) {
      const message = `${describeDof(mesh, dependent)} is dependent in both constraint ${other.id} and constraint ${constraint?.id}. Take it out of one of them.`;
      throw new InputError([problemAt(mesh, constraint, message)]);
    }
    owners.set(dependent, relation);
  }
  return owners;
}

function refuseCycle(mesh: Mesh, cycle: Relation[]): never {
  const ids = [...new Set(cycle.map(({ constraint }) => constraint?.id))].join(', ');
  const message = `Constraints ${ids} form a cycle: ${describeDof(mesh, cycle[0].dependent)} depends on itself through them. Remove or reverse one of them.`;
  throw new InputError([problemAt(mesh, cycle[0].constraint, message)]);
}

/** Orders the relations so that each comes after those it depends on. Chains can be too long for recursion. */
export function inChainOrder(mesh: Mesh, relations: Relation[]): Relation[] {
  const owners = ownersOf(mesh, relations);
  const done = new Set<Relation>();
  const open = new Set<Relation>();
  for (const root of relations) {
    const path = [{ relation: root, term: 0 }];
    while (path.length > 0) {
      const step = path[path.length - 1];
      open.add(step.relation);
      if (step.term === step.relation.dofs.length) {
        done.add(step.relation);
        open.delete(step.relation);
        path.pop();
        continue;
      }
      const dof = step.relation.dofs[step.term++];
      const owner = owners.get(dof);
      if (!owner || dof === step.relation.dependent || done.has(owner)) continue;
      if (open.has(owner))
        refuseCycle(
          mesh,
          path.slice(path.findIndex(({ relation }) => relation === owner)).map(({ relation }) => relation),
        );
      path.push({ relation: owner, term: 0 });
    }
  }
  return [...done];
}

/** Gaussian elimination of relations, one at a time. Rotations are compared with translations through `length`. */
class Eliminator {
  /** In the order of elimination: each refers only to DOFs that were still independent then. */
  private readonly dependents = new Map<number, Terms>();

  constructor(
    private readonly length: number,
    private readonly interfaceNodes: Set<number>,
  ) {}

  /** Eliminates one DOF, or none if the relation holds already. Returns the terms if only interface DOFs are left. */
  add(relation: Relation): Terms | undefined {
    const { terms, largest } = this.substitute(relation);
    let [pivot, best, remaining] = [-1, 0, 0];
    terms.dofs.forEach((dof, k) => {
      const size = this.sizeOf(dof, terms.coefficients[k]);
      if (size <= LEAST_PIVOT * largest) return;
      remaining++;
      const merit = dof === relation.dependent ? PIVOT_PREFERENCE * size : size;
      if (merit > best && !this.interfaceNodes.has(Math.floor(dof / 6))) [pivot, best] = [k, merit];
    });
    if (pivot < 0) return remaining > 0 ? terms : undefined;
    const [dof] = terms.dofs.splice(pivot, 1);
    const [divisor] = terms.coefficients.splice(pivot, 1);
    this.dependents.set(dof, { dofs: terms.dofs, coefficients: terms.coefficients.map((value) => -value / divisor) });
    return undefined;
  }

  /** Every dependent DOF, on independent ones only. */
  resolve(): Map<number, Terms> {
    for (const dof of [...this.dependents.keys()].reverse()) this.refresh(dof);
    return this.dependents;
  }

  /** The terms on DOFs that are independent now, and the largest term before any cancelled. */
  substitute({ dofs, coefficients }: Terms): { terms: Terms; largest: number } {
    const sums = new Map<number, number>();
    let largest = 0;
    const addTerm = (dof: number, coefficient: number): void => {
      sums.set(dof, (sums.get(dof) ?? 0) + coefficient);
      largest = Math.max(largest, this.sizeOf(dof, coefficient));
    };
    dofs.forEach((dof, k) => {
      const row = this.refresh(dof);
      if (row) row.dofs.forEach((other, j) => addTerm(other, coefficients[k] * row.coefficients[j]));
      else addTerm(dof, coefficients[k]);
    });
    const kept = [...sums].filter(([dof, sum]) => this.sizeOf(dof, sum) > ROUND_OFF * largest);
    return { terms: { dofs: kept.map(([dof]) => dof), coefficients: kept.map(([, sum]) => sum) }, largest };
  }

  private refresh(dof: number): Terms | undefined {
    const row = this.dependents.get(dof);
    if (!row?.dofs.some((other) => this.dependents.has(other))) return row;
    const { terms } = this.substitute(row);
    this.dependents.set(dof, terms);
    return terms;
  }

  private sizeOf(dof: number, coefficient: number): number {
    return Math.abs(dof % 6 < 3 ? coefficient : coefficient / this.length);
  }
}

/**
 * Solves the constraints and supports for their dependent DOFs. No DOF of an interface node is ever one of them: where
 * the file makes it so, another DOF of the same relation takes its place, which describes the same motion.
 */
export function resolveConstraints(mesh: Mesh, supports: NodeDofs[], interfaceNodes: number[]): ResolvedConstraints {
  const eliminator = new Eliminator(extentOf(mesh.coordinates) || 1, new Set(interfaceNodes));
  const rotates = rotatingNodes(mesh, true);
  const ties: Relation[] = [];
  const relations = mesh.constraints.flatMap((constraint) => constraintRelations(mesh, constraint, rotates));
  for (const relation of inChainOrder(mesh, relations)) {
    const terms = eliminator.add(relation);
    if (terms) ties.push({ ...relation, ...terms });
  }
  // Files hold the rotations of solids as a matter of course. That must not clamp a spider on them.
  const rotatesByItself = supports.length > 0 ? rotatingNodes(mesh, false) : rotates;
  for (const support of supports) {
    const dofs = support.dofs.filter((dof) => dof < 3 || rotatesByItself[support.node]);
    for (const relation of supportRelations({ ...support, dofs })) {
      const terms = eliminator.add(relation);
      if (!terms) continue;
      const message = `The support on ${describeDof(mesh, relation.dependent)} holds interface node ${mesh.nodeIds[Math.floor(terms.dofs[0] / 6)]}. Remove the support from the mesh, and hold the triad instead.`;
      throw new InputError(message, { file: mesh.source });
    }
  }
  return { dependents: eliminator.resolve(), ties };
}
