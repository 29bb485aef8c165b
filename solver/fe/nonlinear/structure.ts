import { InputError, type Problem } from '../../base/errors';
import { assemble, type Assembly } from '../assembly';
import { isShell, isSolid } from '../interpolation';
import { loadVector, nodalLoads } from '../loads';
import type { Mesh, MeshElement, Origin } from '../mesh';
import { problemAt } from '../names';
import type { MassMatrixKind } from '../scalar-mass';
import { bendingRatioOf } from '../shell-strains';
import { extentOf } from '../vectors';
import { continuumOf, type ContinuumElement } from './continuum-points';
import { frameShape, type FrameShape } from './element-frame';
import { LinearLaw, type ElasticLaw } from './law';
import { nodalStiffness, type NodalStiffness } from './nodal-stiffness';
import { massPairs, nodeMasses, type MassPairs, type NodeMass } from './structure-mass';
import { tiesOf, tieStiffness, type NodeStiffnesses } from './structure-ties';
import { TotalLagrangian } from './total-lagrangian';

/** In which axes solids, membranes and bars are evaluated. All but the last give the same forces. */
export type Formulation = 'totalLagrangian' | 'bodyFrame' | 'elementFrame' | 'corotational';

/** The mechanism's solver holds every front of the factor at once. */
const MOST_DOFS = 60_000;

/** The mesh of a full nonlinear part, with its spiders. */
export interface PartMesh {
  mesh: Mesh;
  /** In the order of the attachments. */
  interfaceNodes: number[];
}

export interface StructureOptions {
  interfaceNodes: number[];
  massMatrix?: MassMatrixKind;
  formulation?: Formulation;
}

export interface Member {
  nodes: number[];
  law: ElasticLaw;
  shape: FrameShape;
  /** Whether it needs a frame of its own. */
  floats: boolean;
  /** Absent for a constraint. */
  element?: MeshElement;
  /** The same element, if its law is total Lagrangian. */
  continuum?: ContinuumElement;
}

/** A mesh made ready for large displacements and rotations. */
export interface Structure {
  /** Of the nodes. */
  coordinates: Float64Array;
  members: Member[];
  /** Each makes the second node follow the first as a rigid body. */
  arms: [number, number][];
  /** By node. */
  turns: Uint8Array;
  massPairs: MassPairs;
  nodeMasses: Map<number, NodeMass>;
  /** By id, on the six DOFs of every node. */
  loadCases: Map<number, Float64Array>;
  notes: Problem[];
}

function isContinuum(element: MeshElement): element is ContinuumElement {
  return isSolid(element) || element.type === 'rod2' || (isShell(element) && bendingRatioOf(element) === 0);
}

function corotational(mesh: Mesh, origin: Origin, noun: string, { nodes, matrix, shape }: NodalStiffness): Member {
  if (shape.isLoose) {
    const message = `${noun} ${origin.id} joins nodes that are in line and have no rotations, so a full nonlinear part cannot tell how it turns. Use a rod or a rigid spider.`;
    throw new InputError([problemAt(mesh, origin, message)]);
  }
  const { dofsPerNode } = shape;
  return { nodes, shape, floats: true, law: new LinearLaw(matrix, dofsPerNode * nodes.length, dofsPerNode) };
}

function continuumMember({ coordinates }: Mesh, element: ContinuumElement, formulation: Formulation): Member {
  const { nodes } = element;
  const turns = nodes.map(() => false);
  const shape = frameShape(coordinates, nodes, 3, turns);
  const law = new TotalLagrangian(continuumOf(element, coordinates), nodes.length);
  // A bar has no twist to follow, and needs no frame.
  const floats = !shape.isLoose && (formulation === 'elementFrame' || formulation === 'corotational');
  if (!floats || formulation !== 'corotational') return { nodes, shape, law, floats, element, continuum: element };
  const matrix = new Float64Array(9 * nodes.length ** 2);
  law.tangent(matrix, 1, 0);
  return { nodes, shape, floats, element, law: new LinearLaw(matrix, 3 * nodes.length, 3) };
}

function addNodeStiffnesses(at: NodeStiffnesses, { nodes, matrix, shape }: NodalStiffness, turns: boolean): void {
  const stride = shape.dofsPerNode * nodes.length + 1;
  nodes.forEach((node, a) => {
    at.translation[node] += Math.max(...[0, 1, 2].map((k) => matrix[(shape.dofsPerNode * a + k) * stride]));
    if (turns && shape.turns[a]) at.turns[node] = 1;
  });
}

/** A rod twists only between nodes that something else holds against bending. */
function membersOf(assembly: Assembly, formulation: Formulation, at: NodeStiffnesses, notes: Problem[]): Member[] {
  const { mesh, geometry } = assembly;
  const linear = mesh.elements.map((element) => {
    const stiffness = nodalStiffness(element, geometry);
    if (stiffness) addNodeStiffnesses(at, stiffness, !isContinuum(element));
    return isContinuum(element) && element.type !== 'rod2' ? undefined : stiffness;
  });
  const untwisted: MeshElement[] = [];
  const members = mesh.elements.flatMap((element, index) => {
    const hasTorsion = element.type === 'rod2' && element.torsionConstant > 0;
    if (isContinuum(element) && !(hasTorsion && element.nodes.every((node) => at.turns[node]))) {
      if (hasTorsion) untwisted.push(element);
      return continuumMember(mesh, element, formulation);
    }
    let stiffness = linear[index];
    if (element.type === 'bush' && !element.stiffness) {
      const values = tieStiffness(mesh, element.nodes, at).flatMap((value) => [value, value, value]);
      stiffness = nodalStiffness({ ...element, stiffness: values }, geometry);
    }
    if (!stiffness?.matrix.some((value) => value !== 0)) return [];
    if (stiffness.nodes.length > 1) return { ...corotational(mesh, element, 'Element', stiffness), element };
    const message = `Element ${element.id} is a spring to the ground, and a part moves freely. Use a spring of the mechanism.`;
    throw new InputError([problemAt(mesh, element, message)]);
  });
  if (untwisted.length > 0) {
    const message = `The torsion of rod ${untwisted[0].id} and those like it is left out, since nothing holds their nodes in bending. Use beams to keep it.`;
    notes.push(problemAt(mesh, untwisted[0], message, 'warning'));
  }
  return members;
}

/** Checks a mesh, and gives each of its elements and constraints its geometrically nonlinear form. */
export function nonlinearStructure(mesh: Mesh, options: StructureOptions): Structure {
  const { interfaceNodes, massMatrix, formulation = 'totalLagrangian' } = options;
  const refuse = (count: string): never => {
    const message = `The mesh has ${count}, and a full nonlinear part may have ${MOST_DOFS} DOFs. Make the part nonlinear reduced, or use a coarser mesh.`;
    throw new InputError(message, { file: mesh.source });
  };
  if (3 * mesh.nodeIds.length > MOST_DOFS) refuse(`${mesh.nodeIds.length} nodes`);
  const assembly = assemble(mesh, { interfaceNodes, massMatrix, supports: false });
  if (assembly.size > MOST_DOFS) refuse(`${assembly.size} DOFs`);
  const notes = [...assembly.notes];
  if (mesh.supports.length > 0) {
    const message =
      "The mesh's own supports are left out, because a part moves freely. Hold it by joints or supported triads.";
    notes.push({ severity: 'warning', file: mesh.source, message });
  }

  const at = { translation: new Float64Array(mesh.nodeIds.length), turns: new Uint8Array(mesh.nodeIds.length) };
  const elements = membersOf(assembly, formulation, at, notes);
  const { arms, springs } = tiesOf(mesh, at);
  const members = [
    ...elements,
    ...springs.map((spring) => corotational(mesh, spring.constraint, 'Constraint', spring)),
  ];
  const { turns } = at;
  for (const { nodes, shape } of members) nodes.forEach((node, a) => shape.turns[a] && (turns[node] = 1));
  for (const node of arms.flat()) turns[node] = 1;
  // The linear form refuses a load that nothing would carry.
  for (const loadCase of mesh.loadCases) loadVector(assembly, loadCase);
  const loadCases = new Map(mesh.loadCases.map((loadCase) => [loadCase.id, nodalLoads(assembly, loadCase)]));
  const masses = { massPairs: massPairs(assembly), nodeMasses: nodeMasses(assembly) };
  return { coordinates: mesh.coordinates, members, arms, turns, ...masses, loadCases, notes };
}

/** The same, with the triads at `places`. A node without rotations cannot carry an arm to its triad, so it goes there. */
export function attachedStructure(mesh: Mesh, options: StructureOptions, places: ArrayLike<number>[]): Structure {
  const structure = nonlinearStructure(mesh, options);
  const coordinates = mesh.coordinates.slice();
  options.interfaceNodes.forEach((node, j) => structure.turns[node] || coordinates.set(places[j], 3 * node));
  const roundOff = 1e-13 * extentOf(coordinates);
  const hasMoved = coordinates.some((value, at) => Math.abs(value - mesh.coordinates[at]) > roundOff);
  return hasMoved ? nonlinearStructure({ ...mesh, coordinates }, options) : { ...structure, coordinates };
}
