import { elementDofs, elementStiffness } from '../elements';
import type { MeshGeometry } from '../geometry';
import { isSolid } from '../interpolation';
import type { MeshElement } from '../mesh';
import { frameShape, type FrameShape } from './element-frame';

/** A rotation with less than this share of an element's largest stiffness, at the element's size, has round-off only. */
const ROUND_OFF = 1e-14;

/** A linear stiffness on whole nodes, and the frame that follows them. */
export interface NodalStiffness {
  nodes: number[];
  matrix: Float64Array;
  shape: FrameShape;
}

/** Spreads a matrix on any DOFs, each as 6·node + k, over all six of their nodes. */
export function onWholeNodes(dofs: number[], given: ArrayLike<number>, coordinates: Float64Array): NodalStiffness {
  const nodes = [...new Set(dofs.map((dof) => Math.floor(dof / 6)))];
  const size = 6 * nodes.length;
  const places = dofs.map((dof) => 6 * nodes.indexOf(Math.floor(dof / 6)) + (dof % 6));
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < dofs.length; i++)
    for (let j = 0; j < dofs.length; j++) matrix[places[i] * size + places[j]] += given[i * dofs.length + j];
  const trace = (at: number): number => [0, 1, 2].reduce((sum, k) => sum + matrix[(at + k) * (size + 1)], 0);
  const largest = Math.max(...nodes.map((_, a) => trace(6 * a + 3)));
  const turns = nodes.map((_, a) => trace(6 * a + 3) > ROUND_OFF * largest);
  return { nodes, matrix, shape: frameShape(coordinates, nodes, 6, turns) };
}

/** Undefined for a mass. */
export function nodalStiffness(element: MeshElement, geometry: MeshGeometry): NodalStiffness | undefined {
  const matrix = elementStiffness(element, geometry);
  if (!matrix || !isSolid(element)) return matrix && onWholeNodes(elementDofs(element), matrix, geometry.coordinates);
  const { nodes } = element;
  const turns = nodes.map(() => false);
  return { nodes, matrix, shape: frameShape(geometry.coordinates, nodes, 3, turns) };
}
