import type { Assembly } from '../../fe/assembly';
import { isLine } from '../../fe/elements';
import { isShell, isSolid } from '../../fe/interpolation';
import type { MeshElement } from '../../fe/mesh';
import { nodalStiffness, type NodalStiffness } from '../../fe/nonlinear/nodal-stiffness';
import { matrixProduct } from '../../linalg/small-matrix';

/** An element that has a volume, and the frame that follows it. */
export interface FramedElement extends Pick<NodalStiffness, 'nodes' | 'shape'> {
  /** Its index in the mesh. */
  element: number;
  /** Its share of the volume of all. */
  weight: number;
}

/** `spread` is the mean square distance of the element's nodes from their centre. */
function weightOf(element: MeshElement, spread: number): number {
  if (isSolid(element)) return spread ** 1.5;
  if (isShell(element)) return spread * element.thickness;
  if (!isLine(element)) return 0;
  return Math.sqrt(spread) * (element.type === 'rod2' ? element.area : element.section.area);
}

export function framedElements({ mesh, geometry }: Assembly): FramedElement[] {
  const framed = mesh.elements.flatMap((element, index) => {
    const stiffness = nodalStiffness(element, geometry);
    if (!stiffness) return [];
    const { nodes, shape } = stiffness;
    const weight = weightOf(element, shape.rest.reduce((squares, x) => squares + x * x, 0) / nodes.length);
    return weight > 0 ? { element: index, weight, nodes, shape } : [];
  });
  const total = framed.reduce((sum, { weight }) => sum + weight, 0);
  for (const element of framed) element.weight /= total;
  return framed;
}

/** Three rows: the turn of the element's frame for each column of `motions`, which has a row for each of its DOFs. */
export function turnOf({ shape: { conditions } }: FramedElement, motions: Float64Array): Float64Array {
  const dofs = conditions.length / 3;
  return matrixProduct(conditions, motions, 3, dofs, motions.length / dofs);
}

/** sum += weight · firstᵀ second, each of those having three rows. */
export function addTurnProducts(sum: Float64Array, weight: number, first: Float64Array, second: Float64Array): void {
  const [rows, columns] = [first.length / 3, second.length / 3];
  for (let i = 0, at = 0; i < rows; i++) {
    const [x, y, z] = [weight * first[i], weight * first[rows + i], weight * first[2 * rows + i]];
    for (let j = 0; j < columns; j++)
      sum[at++] += x * second[j] + y * second[columns + j] + z * second[2 * columns + j];
  }
}
