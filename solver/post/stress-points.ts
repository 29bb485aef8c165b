import type { Vector3 } from '../base/geometry';
import { add, dot, norm, scale, subtract } from '../base/vector';
import { stressPointsOf } from '../fe/beam-element';
import { isLine } from '../fe/elements';
import { isShell } from '../fe/interpolation';
import type { Material, Mesh, ShellElement, SolidElement } from '../fe/mesh';
import { triangleCorners, triangleNormal, type MeshSurface } from '../fe/surface';
import { positionOf, unit } from '../fe/vectors';

/** Where on its node a stress point lies. A fibre is a recovery point on the section of a beam element. */
export const LAYERS = ['surface', 'top', 'bottom', 'fibre'] as const;
export type Layer = (typeof LAYERS)[number];

/** The stress at a node as one of its elements has it. */
interface Contribution {
  element: number;
  /** Which of the element's layers at that node: 0 or 1 for the top or bottom of a shell, or the fibre's number. */
  index: number;
}

/** A place at which stress is kept: the mean of its contributions. */
export interface StressPoint {
  vertex: number;
  layer: Layer;
  /** Out of the material; along the element, for a fibre. */
  direction: Vector3;
  material: Material;
  contributions: Contribution[];
}

export interface StressPoints {
  points: StressPoint[];
  /** The point at each corner of each triangle; on a shell, its top, which the bottom follows. */
  corners: Int32Array;
}

const LEAST_SMOOTH_COSINE = Math.cos((35 * Math.PI) / 180);

interface Patch {
  face: number;
  first: SolidElement | ShellElement;
  /** Weighted by area, and on the side of the first element's. */
  normal: Vector3;
  /** For each element: whether its normal is the opposite. */
  elements: Map<number, boolean>;
  corners: number[];
}

function areAlike(a: SolidElement | ShellElement, b: SolidElement | ShellElement): boolean {
  const thicknessOf = (element: typeof a): number => (isShell(element) ? element.thickness : 0);
  const isSameMaterial =
    a.material.youngsModulus === b.material.youngsModulus && a.material.poissonsRatio === b.material.poissonsRatio;
  return isSameMaterial && thicknessOf(a) === thicknessOf(b);
}

/** Groups the triangles at each vertex. Stress jumps at edges, folds, and changes of material or thickness. */
function patchesOf(mesh: Mesh, surface: MeshSurface): Patch[][] {
  const patches = Array.from(surface.nodes, (): Patch[] => []);
  surface.elements.forEach((index, triangle) => {
    const element = mesh.elements[index] as SolidElement | ShellElement;
    const normal = triangleNormal(triangleCorners(surface, triangle));
    const face = surface.faceOf[triangle];
    const cosineTo = (patch: Patch): number => dot(normal, patch.normal) / (norm(normal) * norm(patch.normal));
    const joins = (patch: Patch): boolean =>
      patch.face === face && areAlike(patch.first, element) && !(Math.abs(cosineTo(patch)) < LEAST_SMOOTH_COSINE);
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      const own = patches[surface.triangles[corner]];
      let patch = own.find(joins);
      if (!patch) own.push((patch = { face, first: element, normal: [0, 0, 0], elements: new Map(), corners: [] }));
      const isFlipped = cosineTo(patch) < 0;
      patch.normal = (isFlipped ? subtract : add)(patch.normal, normal);
      patch.elements.set(index, isFlipped);
      patch.corners.push(corner);
    }
  });
  return patches;
}

export function stressPoints(mesh: Mesh, surface: MeshSurface): StressPoints {
  const points: StressPoint[] = [];
  const corners = new Int32Array(surface.triangles.length);
  patchesOf(mesh, surface).forEach((patches, vertex) => {
    for (const { first, normal, elements, corners: own } of patches) {
      for (const corner of own) corners[corner] = points.length;
      const layers: Layer[] = isShell(first) ? ['top', 'bottom'] : ['surface'];
      layers.forEach((layer, side) => {
        const contributions = [...elements].map(([element, isFlipped]) => ({
          element,
          index: isShell(first) && isFlipped ? 1 - side : side,
        }));
        const direction = scale(unit(normal), side ? -1 : 1);
        points.push({ vertex, layer, direction, material: first.material, contributions });
      });
    }
  });
  let end = 0;
  mesh.elements.forEach((line, element) => {
    if (!isLine(line)) return;
    const [from, to] = line.nodes.map((node) => positionOf(mesh.coordinates, node));
    const along = subtract(to, from);
    const direction: Vector3 = norm(along) > 0 ? unit(along) : [1, 0, 0];
    for (const vertex of surface.lines.subarray(end, (end += 2))) {
      stressPointsOf(line).forEach((_, index) => {
        const contributions = [{ element, index }];
        points.push({ vertex, layer: 'fibre', direction, material: line.material, contributions });
      });
    }
  });
  return { points, corners };
}
