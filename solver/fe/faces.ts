import type { Vector3 } from '../base/geometry';
import { lazyRecord } from '../base/lazy';
import { cornerCount, digitsOf, INTERPOLATIONS, isQuadratic, isShell, isSolid, type ShapeName } from './interpolation';
import { mapSurface, type ShapePoint, shapePointsAt } from './mapping';
import type { MeshElement, ShellElement, SolidElement } from './mesh';
import { squareRule, triangleRule } from './quadrature';
import { positionOf } from './vectors';

/** A face of a solid, whose right-hand normal points out, or a shell. */
export interface Face {
  shape: ShellElement['type'];
  /** Corners, then mid-side nodes: as places in the element's `nodes` for `facesOf`, and as mesh nodes elsewhere. */
  nodes: number[];
}

/** Adds to the corners of each face the nodes at the middle of its edges. */
function solidFaces(type: SolidElement['type'], corners: string): Face[] {
  const points = INTERPOLATIONS[type].nodes;
  return digitsOf(corners).map((face) => {
    if (!isQuadratic(type)) return { shape: face.length === 3 ? 'tri3' : 'quad4', nodes: face };
    const middles = face.map((from, k) => {
      const to = face[(k + 1) % face.length];
      return points.findIndex((point) => point.every((x, axis) => 2 * x === points[from][axis] + points[to][axis]));
    });
    return { shape: face.length === 3 ? 'tri6' : 'quad8', nodes: [...face, ...middles] };
  });
}

function shellFace(shape: ShellElement['type']): Face[] {
  return [{ shape, nodes: INTERPOLATIONS[shape].nodes.map((_, k) => k) }];
}

const TETRAHEDRON = '021 013 123 203';
const WEDGE = '021 345 0143 1254 2035';
const HEXAHEDRON = '0321 4567 0154 1265 2376 3047';
const FACES: Record<ShapeName, Face[]> = lazyRecord({
  tet4: () => solidFaces('tet4', TETRAHEDRON),
  tet10: () => solidFaces('tet10', TETRAHEDRON),
  wedge6: () => solidFaces('wedge6', WEDGE),
  wedge15: () => solidFaces('wedge15', WEDGE),
  hex8: () => solidFaces('hex8', HEXAHEDRON),
  hex20: () => solidFaces('hex20', HEXAHEDRON),
  tri3: () => shellFace('tri3'),
  quad4: () => shellFace('quad4'),
  tri6: () => shellFace('tri6'),
  quad8: () => shellFace('quad8'),
});

export function facesOf(element: MeshElement): Face[] {
  return isSolid(element) || isShell(element) ? FACES[element.type] : [];
}

/** The face of an element that has the given corners, in any order. */
export function findFace(element: MeshElement, corners: number[]): Face | undefined {
  return facesOf(element)
    .map(({ shape, nodes }) => ({ shape, nodes: nodes.map((place) => element.nodes[place]) }))
    .find(({ shape, nodes }) => {
      const own = nodes.slice(0, cornerCount(shape));
      return own.every((node) => corners.includes(node)) && corners.every((node) => own.includes(node));
    });
}

const FACE_POINTS: Record<Face['shape'], ShapePoint[]> = lazyRecord({
  tri3: () => shapePointsAt(INTERPOLATIONS.tri3, triangleRule(2)),
  quad4: () => shapePointsAt(INTERPOLATIONS.quad4, squareRule(2)),
  tri6: () => shapePointsAt(INTERPOLATIONS.tri6, triangleRule(5)),
  quad8: () => shapePointsAt(INTERPOLATIONS.quad8, squareRule(3)),
});

/** The integration points of a face, each with its share of the area. */
export function facePoints(
  { shape, nodes }: Face,
  coordinates: Float64Array,
): { point: ShapePoint; area: number; normal: Vector3 }[] {
  const positions = nodes.map((node) => positionOf(coordinates, node));
  return FACE_POINTS[shape].map((point) => {
    const { jacobian, normal } = mapSurface(point, positions);
    return { point, area: jacobian * point.weight, normal };
  });
}
