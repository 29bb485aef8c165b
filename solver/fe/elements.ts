import { type LineElement, lineGeometricStiffness, lineInertiaPoints, lineStiffness, lineStress } from './beam-element';
import { bushStiffness, massInertiaPoint, springStiffness } from './discrete';
import type { MeshGeometry } from './geometry';
import { type InertiaPoint, massOfPoints } from './inertia-point';
import { isShell, isSolid } from './interpolation';
import type { MeshElement } from './mesh';
import type { MassMatrixKind } from './scalar-mass';
import { offsetPoints, shellGeometricStiffness, shellStiffness, shellStress } from './shell';
import { solidGeometricStiffness, solidStiffness, solidStress } from './solid';
import { elementTriples } from './triples';

// Every kind of element behind one set of functions. Matrices are row-major, in mesh axes, on the DOFs of `elementDofs`.

export function isLine(element: MeshElement): element is LineElement {
  return element.type === 'beam2' || element.type === 'rod2';
}

/** Each as 6·node + DOF. */
export function elementDofs(element: MeshElement): number[] {
  return elementTriples(element).flatMap((triple) => [3 * triple, 3 * triple + 1, 3 * triple + 2]);
}

/** Undefined for a mass. The next call may overwrite the result. */
export function elementStiffness(element: MeshElement, geometry: MeshGeometry): Float64Array | undefined {
  if (isSolid(element)) return solidStiffness(element, geometry.coordinates);
  if (isShell(element)) return shellStiffness(element, geometry);
  if (isLine(element)) return lineStiffness(element, geometry.coordinates);
  if (element.type === 'bush') return bushStiffness(element, geometry.coordinates);
  return element.type === 'spring' ? springStiffness(element) : undefined;
}

/** The material that the node-by-node mass of solids and shells cannot describe. */
export function elementInertiaPoints(
  element: MeshElement,
  geometry: MeshGeometry,
  massMatrix: MassMatrixKind,
): InertiaPoint[] {
  if (isShell(element)) return offsetPoints(element, geometry, massMatrix);
  if (isLine(element)) return lineInertiaPoints(element, geometry.coordinates, massMatrix);
  return element.type === 'mass' ? massInertiaPoint(element) : [];
}

/** The mass matrix of an element's inertia points. A mass element has its own, which may hold more. */
export function pointMassMatrix(element: MeshElement, points: InertiaPoint[]): ArrayLike<number> {
  return (element.type === 'mass' && element.matrix) || massOfPoints(points, 6 * element.nodes.length);
}

/** The stiffness from the stress that the displacements cause; undefined for bushes, springs and masses. */
export function elementGeometricStiffness(
  element: MeshElement,
  geometry: MeshGeometry,
  displacements: Float64Array,
): Float64Array | undefined {
  if (isSolid(element)) return solidGeometricStiffness(element, geometry.coordinates, displacements);
  if (isShell(element)) return shellGeometricStiffness(element, geometry, displacements);
  return isLine(element) ? lineGeometricStiffness(element, geometry.coordinates, displacements) : undefined;
}

/**
 * The stress at an element's nodes, as a matrix on its DOFs. The rows of each node in turn are:
 * - `solid`: xx, yy, zz, xy, yz, zx, in mesh axes;
 * - `shell`: those six on the top surface, then on the bottom;
 * - `beam`: N, Vy, Vz, Mx, My, Mz in the element's axes, then the normal stress at each of `stressPointsOf(element)`.
 */
export interface StressOperator {
  kind: 'solid' | 'shell' | 'beam';
  rowsPerNode: number;
  matrix: Float64Array;
}

/** Undefined for bushes, springs and masses. */
export function stressOperator(element: MeshElement, geometry: MeshGeometry): StressOperator | undefined {
  if (isSolid(element)) return { kind: 'solid', rowsPerNode: 6, matrix: solidStress(element, geometry.coordinates) };
  if (isShell(element)) return { kind: 'shell', rowsPerNode: 12, matrix: shellStress(element, geometry) };
  if (!isLine(element)) return undefined;
  const matrix = lineStress(element, geometry.coordinates);
  return { kind: 'beam', rowsPerNode: matrix.length / 24, matrix };
}
