import { InputError, type Problem } from '../base/errors';
import { cross, norm } from '../base/vector';
import { Workspace } from '../linalg/workspace';
import { beamSpan, type LineElement } from './beam-element';
import { DisjointSets } from './disjoint-sets';
import { isLine } from './elements';
import { isShell, isSolid } from './interpolation';
import type { Material, Mesh, MeshConstraint, MeshElement, ShellElement, SolidElement } from './mesh';
import { describeDof, problemAt } from './names';
import { PackedElements } from './packed-elements';
import type { Terms } from './relations';
import { shellJacobianRatio } from './shell';
import { unit } from './vectors';

const MOST_PROBLEMS = 10;
const MOST_COUPLED_DOFS = 7500;
/** An element flatter than this has no volume or area but round-off. */
const LEAST_JACOBIAN_RATIO = 1e-13;

function refuse(mesh: Mesh, problems: Problem[]): void {
  if (problems.length === 0) return;
  const hidden = problems.length - MOST_PROBLEMS;
  const rest = hidden > 0 ? [problemAt(mesh, undefined, `There are ${hidden} more such problems.`)] : [];
  throw new InputError([...problems.slice(0, MOST_PROBLEMS), ...rest]);
}

function materialFault(
  { youngsModulus, poissonsRatio, density }: Material,
  mostPoissonsRatio: number,
): string | undefined {
  if (!(youngsModulus > 0 && youngsModulus < Infinity))
    return `has a Young's modulus of ${youngsModulus}. Give its material a positive one.`;
  if (!(density >= 0 && density < Infinity)) return `has a density of ${density}. Give its material zero or more.`;
  if (poissonsRatio > -1 && poissonsRatio < mostPoissonsRatio) return undefined;
  return `has a Poisson's ratio of ${poissonsRatio}. Give its material one above -1 and below ${mostPoissonsRatio}.`;
}

/** For each element that is a solid, its least Jacobian over the cube of its size. */
function solidJacobianRatios({ elements, coordinates }: Mesh): Float64Array {
  return Workspace.borrow((workspace) => {
    const ratios = workspace.allocate(8 * elements.length);
    new PackedElements(workspace, elements, coordinates).forSolids('findJacobianRatios', ratios);
    return workspace.reals(ratios, elements.length).slice();
  });
}

function solidFault(element: SolidElement, jacobianRatio: number): string | undefined {
  if (jacobianRatio > LEAST_JACOBIAN_RATIO) return materialFault(element.material, 0.5);
  return 'is inverted or has no volume. Check the order of its nodes and the places of any mid-side nodes, or mesh it again.';
}

function shellFault(element: ShellElement, coordinates: Float64Array): string | undefined {
  if (!(element.thickness > 0)) return `has a thickness of ${element.thickness}. Give it a positive one.`;
  if (shellJacobianRatio(element, coordinates) > LEAST_JACOBIAN_RATIO) return materialFault(element.material, 1);
  return 'is inverted, folded or has a side of no length. Check the order of its nodes, or mesh it again.';
}

function lineFault(element: LineElement, coordinates: Float64Array): string | undefined {
  const span = beamSpan(element, coordinates);
  if (!(norm(span) > 0)) return 'has no length. Move its ends apart, or replace it by a bush.';
  const { area, torsionConstant } = element.type === 'beam2' ? element.section : element;
  const sizes = element.type === 'beam2' ? [element.section.inertiaY, element.section.inertiaZ] : [];
  if (![area, torsionConstant, ...sizes].every((size) => size >= 0))
    return 'has a negative section property. Correct its section.';
  if (element.type === 'beam2') {
    const { zDirection, section } = element;
    if (zDirection && !(norm(cross(unit(zDirection), unit(span))) > 1e-6))
      return 'has an orientation vector along its axis. Give one across it.';
    const differ = (a: number, b: number): boolean => Math.abs(a - b) > 1e-6 * (a + b);
    const isRound = !differ(section.inertiaY, section.inertiaZ) && section.shearCentre.every((offset) => offset === 0);
    if (!zDirection && !isRound)
      return 'has a section that is not round, but no orientation. Give it an orientation vector.';
  }
  return materialFault(element.material, Infinity);
}

function elementFault(element: MeshElement, coordinates: Float64Array, solidRatio: number): string | undefined {
  if (isSolid(element)) return solidFault(element, solidRatio);
  if (isShell(element)) return shellFault(element, coordinates);
  return isLine(element) ? lineFault(element, coordinates) : undefined;
}

/** Refuses elements whose shape or material is impossible. Returns warnings. */
export function checkElements(mesh: Mesh): Problem[] {
  const errors: Problem[] = [];
  const warnings = new Map<Material, Problem>();
  const ratios = solidJacobianRatios(mesh);
  let sound: Material | undefined;
  for (let index = 0; index < ratios.length; index++) {
    const element = mesh.elements[index];
    // Most of a large mesh is sound solids, of the same material as the last.
    if (ratios[index] > LEAST_JACOBIAN_RATIO && (element as SolidElement).material === sound) continue;
    const fault = elementFault(element, mesh.coordinates, ratios[index]);
    if (!fault && isSolid(element)) sound = element.material;
    if (fault) errors.push(problemAt(mesh, element, `Element ${element.id} (${element.type.toUpperCase()}) ${fault}`));
    if (!isSolid(element) && !isShell(element)) continue;
    const { youngsModulus, poissonsRatio, shearModulus } = element.material;
    const isotropic = youngsModulus / (2 * (1 + poissonsRatio));
    if (
      Math.abs(shearModulus / isotropic - 1) > 0.02 &&
      warnings.size < MOST_PROBLEMS &&
      !warnings.has(element.material)
    ) {
      const message = `The material of element ${element.id} has a shear modulus of ${shearModulus}. Solids and shells use E / (2 + 2ν) = ${isotropic.toPrecision(4)} instead.`;
      warnings.set(element.material, problemAt(mesh, element, message, 'warning'));
    }
  }
  refuse(mesh, errors);
  return [...warnings.values()];
}

/** The nodes of a constraint; first its reference node, if it has one. */
export function constraintNodes(constraint: MeshConstraint): number[] {
  const nodesOf = (list: { node: number }[]): number[] => list.map(({ node }) => node);
  switch (constraint.type) {
    case 'rigid':
      return [constraint.reference, ...nodesOf(constraint.dependents)];
    case 'rigidBar':
      return nodesOf([...constraint.independents, ...constraint.dependents]);
    case 'averaging':
      return nodesOf([constraint.reference, ...constraint.independents]);
    case 'equation':
      return nodesOf(constraint.terms);
  }
}

/** Returns the function that gives each node's piece. Held nodes are joined through the ground. */
function findPieces(mesh: Mesh, heldNodes: number[]): (node: number) => number {
  const pieces = new DisjointSets(mesh.nodeIds.length);
  const join = (nodes: number[]): void => {
    for (let k = 1; k < nodes.length; k++) pieces.join(nodes[0], nodes[k]);
  };
  const grounded = [...heldNodes];
  mesh.elements.forEach(({ type, nodes }) => {
    join(nodes);
    if (nodes.length === 1 && type !== 'mass') grounded.push(nodes[0]);
  });
  for (const constraint of mesh.constraints) join(constraintNodes(constraint));
  join(grounded);
  return (node) => pieces.find(node);
}

/** Refuses a mesh that falls into pieces, and an interface node that is no part of it. */
export function checkConnected(mesh: Mesh, heldNodes: number[], interfaceNodes: number[]): void {
  const pieceOf = findPieces(mesh, heldNodes);
  const pieces = new Map<number, { first: MeshElement; count: number }>();
  for (const element of mesh.elements) {
    const piece = pieces.get(pieceOf(element.nodes[0]));
    if (piece) piece.count++;
    else pieces.set(pieceOf(element.nodes[0]), { first: element, count: 1 });
  }
  const [main, ...loose] = [...pieces.values()].sort((a, b) => b.count - a.count);
  if (!main) throw new InputError('The mesh has no elements.', { file: mesh.source });
  const mainPiece = pieceOf(main.first.nodes[0]);
  refuse(mesh, [
    ...loose.map(({ first, count }) => {
      const subject = count === 1 ? `Element ${first.id} is` : `Element ${first.id} and ${count - 1} more are`;
      return problemAt(
        mesh,
        first,
        `${subject} a loose piece, not joined to the rest of the mesh. Merge coincident nodes, connect the piece or delete it.`,
      );
    }),
    ...interfaceNodes
      .filter((node) => pieceOf(node) !== mainPiece && !pieces.has(pieceOf(node)))
      .map((node) =>
        problemAt(
          mesh,
          undefined,
          `Interface node ${mesh.nodeIds[node]} is not joined to any element. Attach it with a spider, or choose another node.`,
        ),
      ),
  ]);
}

/** Refuses a DOF with stiffness or mass that depends on so many others that the dense block they form would not fit. */
export function checkCoupling(mesh: Mesh, dependents: Map<number, Terms>, touched: Int32Array): void {
  for (const [dof, { dofs }] of dependents) {
    if (!touched[dof] || dofs.length <= MOST_COUPLED_DOFS) continue;
    const message = `A load-spreading spider or equation at ${describeDof(mesh, dof)} couples ${dofs.length} DOFs, and the limit is ${MOST_COUPLED_DOFS}. Give it fewer nodes, or use a rigid spider.`;
    throw new InputError(message, { file: mesh.source });
  }
}
