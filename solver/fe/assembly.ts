import type { Problem } from '../base/errors';
import type { BlockStarts, SymmetricMatrix } from '../linalg/sparse';
import { Workspace } from '../linalg/workspace';
import {
  type AutomaticElement,
  automaticElements,
  automaticMass,
  automaticStiffness,
  type ByMotion,
} from './automatic';
import { BlockMatrix } from './block-matrix';
import { checkConnected, checkCoupling, checkElements } from './checks';
import { resolveConstraints, rotatingNodes } from './constraints';
import { elementDofs, elementGeometricStiffness, elementStiffness, pointMassMatrix } from './elements';
import { meshGeometry, type MeshGeometry } from './geometry';
import { assembleMass, type MassModel } from './mass-model';
import { type MassProperties, massPropertiesOf } from './mass-properties';
import type { Mesh, MeshElement } from './mesh';
import { problemAt } from './names';
import { numberEquations, type Numbering } from './numbering';
import { PackedElements } from './packed-elements';
import type { Terms } from './relations';
import type { MassMatrixKind } from './scalar-mass';
import { elementTriples } from './triples';
import { extentOf } from './vectors';

export interface AssemblyOptions {
  /** Node indices. Their DOFs stay independent, whatever the constraints say. */
  interfaceNodes?: number[];
  /** Default: consistent. */
  massMatrix?: MassMatrixKind;
  /** Whether the mesh's supports hold it. Default: true. */
  supports?: boolean;
}

/** A mesh's matrices on its independent DOFs. A DOF with neither stiffness nor mass has no equation. */
export interface Assembly extends Numbering {
  mesh: Mesh;
  /** Those of the mesh with their automatic values, then the springs and masses that stand for ties. */
  elements: MeshElement[];
  massMatrix: MassMatrixKind;
  geometry: MeshGeometry;
  stiffness: SymmetricMatrix;
  mass: SymmetricMatrix;
  /** One block for each node of the mesh. */
  blockStarts: BlockStarts;
  /** Six for each interface node; -1 for a DOF that nothing touches, such as the rotations of a solid. */
  interfaceEquations: Int32Array;
  /** Each dependent or held DOF, as a combination of independent ones. */
  dependents: Map<number, Terms>;
  massModel: MassModel;
  massProperties: MassProperties;
  notes: Problem[];
}

/** A node of a solid cannot turn a mass: its rotary inertia would spin freely. */
function withoutLooseInertia(mesh: Mesh, notes: Problem[]): Mesh {
  if (!mesh.elements.some(({ type }) => type === 'mass')) return mesh;
  const rotates = rotatingNodes(mesh, true);
  const loose: MeshElement[] = [];
  const elements = mesh.elements.map((element) => {
    if (element.type !== 'mass' || rotates[element.nodes[0]]) return element;
    const given = element.matrix ?? new Array<number>(36).fill(0);
    const matrix = given.map((value, k) => (k < 18 && k % 6 < 3 ? value : 0));
    if (matrix.some((value, k) => value !== given[k])) loose.push(element);
    return { ...element, matrix };
  });
  if (loose.length > 0) {
    const subject =
      loose.length === 1
        ? `Mass ${loose[0].id} is on a node`
        : `Mass ${loose[0].id} and ${loose.length - 1} more are on nodes`;
    const message = `${subject} without rotations, so rotary inertia and offset are left out. Attach such a mass through a spider to keep them.`;
    notes.push(problemAt(mesh, loose[0], message, 'warning'));
  }
  return { ...mesh, elements };
}

function touchedDofs(
  workspace: Workspace,
  geometry: MeshGeometry,
  matrices: BlockMatrix[],
  springs: AutomaticElement[],
): Int32Array {
  const count = 2 * geometry.coordinates.length;
  const touched = workspace.integers(workspace.allocate(4 * count), count);
  for (const matrix of matrices) matrix.markTouched(touched);
  for (const spring of springs) {
    const element = spring.withValues([1, 1]);
    const matrix = elementStiffness(element, geometry);
    elementDofs(element).forEach((dof, k, dofs) => matrix?.[k * dofs.length + k] && (touched[dof] = 1));
  }
  return touched;
}

function blockStartsOf({ equationDofs, dofEquations }: Numbering): BlockStarts {
  const starts = new Int32Array(dofEquations.length / 6 + 1);
  for (const dof of equationDofs) starts[Math.floor(dof / 6) + 1]++;
  for (let node = 1; node < starts.length; node++) starts[node] += starts[node - 1];
  return starts;
}

interface ElementBlocks {
  stiffness: BlockMatrix;
  material: MassModel;
  mass: BlockMatrix;
}

function elementBlocks(
  workspace: Workspace,
  elements: MeshElement[],
  geometry: MeshGeometry,
  massMatrix: MassMatrixKind,
): ElementBlocks {
  const packed = new PackedElements(workspace, elements, geometry.coordinates);
  const stiffness = BlockMatrix.for(packed);
  packed.forSolids('addSolidStiffnesses', stiffness.address);
  for (const index of packed.others) {
    const matrix = elementStiffness(elements[index], geometry);
    if (matrix) stiffness.add(elementTriples(elements[index]), matrix);
  }
  const mass = stiffness.another();
  return { stiffness, mass, material: assembleMass(packed, geometry, massMatrix, mass) };
}

/** The share of some of an assembly's `elements` in its matrices. */
export function assembleElements(assembly: Assembly, indices: number[]): Pick<Assembly, 'stiffness' | 'mass'> {
  const elements = indices.map((index) => assembly.elements[index]);
  return Workspace.borrow((workspace) => {
    const { stiffness, mass } = elementBlocks(workspace, elements, assembly.geometry, assembly.massMatrix);
    return { stiffness: stiffness.eliminated(assembly), mass: mass.eliminated(assembly) };
  });
}

function assembleIn(workspace: Workspace, source: Mesh, options: AssemblyOptions): Assembly {
  const { interfaceNodes = [], massMatrix = 'consistent' } = options;
  const supports = options.supports === false ? [] : source.supports;
  const notes = checkElements(source);
  checkConnected(
    source,
    supports.map(({ node }) => node),
    interfaceNodes,
  );
  const { dependents, ties } = resolveConstraints(source, supports, interfaceNodes);
  const { mesh, springs, masses, notes: tieNotes } = automaticElements(withoutLooseInertia(source, notes), ties);
  const geometry = meshGeometry(mesh);

  const { stiffness, material, mass } = elementBlocks(workspace, mesh.elements, geometry, massMatrix);
  const massProperties = massPropertiesOf(material, mesh);
  const touched = touchedDofs(workspace, geometry, [stiffness, mass], springs);
  checkCoupling(mesh, dependents, touched);
  const numbering = numberEquations(touched, dependents);
  const { equationDofs, dofEquations } = numbering;

  const elements = [...mesh.elements];
  const complete = (
    blocks: BlockMatrix,
    automatic: AutomaticElement[],
    valuesOf: (matrix: SymmetricMatrix) => ByMotion,
  ): SymmetricMatrix => {
    if (automatic.length > 0) {
      const values = valuesOf(blocks.eliminated(numbering));
      for (const { index, withValues } of automatic) {
        const element = (elements[index] = withValues(values));
        blocks.add(elementTriples(element), elementStiffness(element, geometry) ?? pointMassMatrix(element, []));
      }
    }
    return blocks.eliminated(numbering);
  };
  return {
    ...numbering,
    mesh: source,
    elements,
    massMatrix,
    geometry,
    stiffness: complete(stiffness, springs, (matrix) =>
      automaticStiffness(matrix, equationDofs, extentOf(mesh.coordinates) / 2),
    ),
    mass: complete(mass, masses, (matrix) => automaticMass(matrix, equationDofs, massProperties.inertia)),
    blockStarts: blockStartsOf(numbering),
    interfaceEquations: Int32Array.from(
      interfaceNodes.flatMap((node) => [...dofEquations.subarray(6 * node, 6 * node + 6)]),
    ),
    dependents,
    massModel: material,
    massProperties,
    notes: [...notes, ...tieNotes],
  };
}

/** Checks a mesh and assembles it, with every constraint eliminated. */
export function assemble(mesh: Mesh, options: AssemblyOptions = {}): Assembly {
  return Workspace.borrow((workspace) => assembleIn(workspace, mesh, options));
}

/** The stiffness from the stress that the displacements cause, which are given as the six DOFs of every node. */
export function assembleGeometricStiffness(assembly: Assembly, displacements: Float64Array): SymmetricMatrix {
  const { mesh, geometry } = assembly;
  return Workspace.borrow((workspace) => {
    const blocks = BlockMatrix.for(new PackedElements(workspace, mesh.elements, geometry.coordinates));
    for (const element of mesh.elements) {
      const own = Float64Array.from(elementDofs(element), (dof) => displacements[dof]);
      const matrix = elementGeometricStiffness(element, geometry, own);
      if (matrix) blocks.add(elementTriples(element), matrix);
    }
    return blocks.eliminated(assembly);
  });
}
