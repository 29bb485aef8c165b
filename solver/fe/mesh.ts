import type { Problem } from '../base/errors';
import type { Vector3 } from '../base/geometry';

/**
 * A finite element mesh as every reader delivers it: one Cartesian frame, one consistent set of units.
 * Nodes are referred to by index into `nodeIds`. The DOFs of a node are 0-5: x, y, z, Rx, Ry, Rz.
 */
export interface Mesh {
  /** The file's name, for messages. */
  source: string;
  nodeIds: Int32Array;
  /** x, y, z of each node. */
  coordinates: Float64Array;
  elements: MeshElement[];
  constraints: MeshConstraint[];
  /** DOFs held at zero. */
  supports: NodeDofs[];
  /** The interface that the file declares (ASET, external nodes). */
  interfaceDofs: NodeDofs[];
  /** Node indices by set name. */
  nodeSets: Map<string, number[]>;
  /** Indices into `elements` by set name. */
  elementSets: Map<string, number[]>;
  loadCases: LoadCase[];
  /** What the reader skipped or assumed. */
  notes: Problem[];
}

export interface NodeDofs {
  node: number;
  dofs: number[];
  /** The x, y and z axes of `dofs`, where they are not the mesh's. */
  axes?: Axes;
}

export type Axes = [Vector3, Vector3, Vector3];

export interface Material {
  youngsModulus: number;
  poissonsRatio: number;
  shearModulus: number;
  density: number;
}

/** Where an element or constraint came from. `file` is set when it is not the mesh's `source`. */
export interface Origin {
  id: number;
  line?: number;
  file?: string;
}

/** Nodes are in Nastran order: corners, then the mid-side nodes. */
export interface SolidElement extends Origin {
  type: 'tet4' | 'tet10' | 'wedge6' | 'wedge15' | 'hex8' | 'hex20';
  nodes: number[];
  material: Material;
}

/** Nodes are in Nastran order: corners, then the mid-side nodes. */
export interface ShellElement extends Origin {
  type: 'tri3' | 'quad4' | 'tri6' | 'quad8';
  nodes: number[];
  material: Material;
  thickness: number;
  /** Non-structural mass per area. */
  addedMass?: number;
  /** Bending stiffness over that of the solid plate; 0 for a membrane. Default 1. */
  bendingRatio?: number;
  /** Distance along the normal from the nodes to the mid-surface. */
  offset?: number;
}

/** A cross section in its principal axes y and z, about its centroid. */
export interface BeamSection {
  area: number;
  /** ∫z² dA: resists bending about y. */
  inertiaY: number;
  /** ∫y² dA: resists bending about z. */
  inertiaZ: number;
  torsionConstant: number;
  /** Effective area for shear along y; 0 for no shear deformation. */
  shearAreaY: number;
  shearAreaZ: number;
  /** y and z of the shear centre. */
  shearCentre: [number, number];
  /** Non-structural mass per length. */
  addedMass?: number;
  /** y and z of the points at which stress is recovered. */
  stressPoints?: [number, number][];
}

export interface BeamElement extends Origin {
  type: 'beam2';
  nodes: number[];
  material: Material;
  section: BeamSection;
  /** A vector in the local x-z plane, on the side of +z. Absent: any, for a round section. */
  zDirection?: Vector3;
  /** From each node to the centroid of its end. */
  offsets?: [Vector3, Vector3];
  /** The local DOFs released at each end. */
  pins?: [number[], number[]];
  /** The length that gives the stiffness, for a spot weld. */
  effectiveLength?: number;
}

export interface RodElement extends Origin {
  type: 'rod2';
  nodes: number[];
  material: Material;
  area: number;
  torsionConstant: number;
  addedMass?: number;
}

/** Six uncoupled springs at a point joined rigidly to both nodes. With one node, the other side is the ground. */
export interface BushElement extends Origin {
  type: 'bush';
  nodes: number[];
  /** Absent: chosen from the stiffness of the mesh. */
  stiffness?: number[];
  axes?: Axes;
  /** Absent: midway between the nodes. */
  position?: Vector3;
}

/** A stiffness matrix on listed DOFs, row-major: SPRING, RSPRING, CELAS. */
export interface SpringElement extends Origin {
  type: 'spring';
  nodes: number[];
  /** The DOF of each entry of `nodes`; a node repeats for each of its DOFs. */
  dofs: number[];
  stiffness: number[];
}

export interface MassElement extends Origin {
  type: 'mass';
  nodes: number[];
  /** 6 x 6 about the node, row-major. Absent: chosen from the mass of the mesh. */
  matrix?: number[];
}

export type MeshElement =
  SolidElement | ShellElement | BeamElement | RodElement | BushElement | SpringElement | MassElement;

/** RGD, RBE2: the listed DOFs follow the reference node as a rigid body. */
export interface RigidSpider extends Origin {
  type: 'rigid';
  reference: number;
  dependents: NodeDofs[];
}

/** RBAR: six independent DOFs, shared between two nodes, move the dependent ones. */
export interface RigidBar extends Origin {
  type: 'rigidBar';
  independents: NodeDofs[];
  dependents: NodeDofs[];
}

/** WAVGM, RBE3: the reference DOFs follow the weighted least-squares motion of the others. */
export interface AveragingSpider extends Origin {
  type: 'averaging';
  reference: NodeDofs;
  independents: (NodeDofs & { weight: number })[];
}

/** MPC, *EQUATION: the terms sum to zero, and the first is the dependent one. */
export interface LinearEquation extends Origin {
  type: 'equation';
  terms: { node: number; dof: number; coefficient: number; axes?: Axes }[];
}

export type MeshConstraint = RigidSpider | RigidBar | AveragingSpider | LinearEquation;

export interface LoadCase {
  id: number;
  nodal: { node: number; force: Vector3; moment: Vector3 }[];
  /**
   * Pressure on a face, given by its corner nodes with a value at each. It acts along `direction`, or else along the
   * right-hand normal of the corners.
   */
  pressures: { element: number; corners: number[]; values: number[]; direction?: Vector3 }[];
  gravity?: Vector3;
}
