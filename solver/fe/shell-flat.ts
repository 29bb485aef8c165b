import type { Vector3 } from '../base/geometry';
import { cross, dot, scale, subtract } from '../base/vector';
import { invert } from './dense';
import type { MeshGeometry } from './geometry';
import { INTERPOLATIONS } from './interpolation';
import { mapSurface, planeGradients, type ShapePoint, shapePointsAt } from './mapping';
import type { Axes, ShellElement } from './mesh';
import {
  bendingRatioOf,
  ROW,
  SHEAR_CORRECTION,
  SHELL_TABLES,
  type ShellPoint,
  type ShellStrains,
} from './shell-strains';
import { mean, unit } from './vectors';

// Three- and four-node shells: a membrane and a plate in the element's mean plane, on rigid arms where it is warped.

interface Edge {
  from: number;
  to: number;
  length: number;
  cos: number;
  sin: number;
  /** The lesser of `MeshGeometry.bulgeShares` at its ends. */
  bulgeShare: number;
}

/** The element in its own plane. */
interface Facet {
  element: ShellElement;
  x: number[];
  y: number[];
  edges: Edge[];
  area: number;
  size: number;
}

/** What the strains at one integration point are built from. */
interface FacetPoint {
  shape: ShapePoint;
  basis: number[];
  gradients: [number[], number[]];
  strains: Float64Array;
}

/** The weight of the drilling rotations in the constant strain: Felippa's optimal αb. */
const DRILLING_WEIGHT = 1.5;
/** Felippa's β1 to β9 of the optimal triangle. */
const OPTIMAL_BETAS = [1, 2, 1, 0, 1, -1, -1, -1, -2];
const INCOMPATIBLE_DOFS = 4;
const STRAIN_STORAGE = SHELL_TABLES.quad4.points.map(() => new Float64Array(ROW.count * (24 + INCOMPATIBLE_DOFS)));

/** The derivatives of the quadratic function of each edge, at each integration point. */
const EDGE_DERIVATIVES = { 3: edgeDerivatives('tri3', 'tri6'), 4: edgeDerivatives('quad4', 'quad8') };

function edgeDerivatives(linear: ShellElement['type'], quadratic: ShellElement['type']): Float64Array[][] {
  const points = shapePointsAt(INTERPOLATIONS[quadratic], SHELL_TABLES[linear].points);
  return points.map(({ derivatives }) => derivatives.map((row) => row.subarray(row.length / 2)));
}

function basisAt({ x, y }: Facet, { derivatives }: ShapePoint): number[] {
  const basis = [0, 0, 0, 0];
  for (let a = 0; a < x.length; a++) {
    for (let k = 0; k < 2; k++) {
      basis[2 * k] += derivatives[k][a] * x[a];
      basis[2 * k + 1] += derivatives[k][a] * y[a];
    }
  }
  return basis;
}

function determinantOf(basis: number[]): number {
  return basis[0] * basis[3] - basis[1] * basis[2];
}

function facetOf(element: ShellElement, x: number[], y: number[], shares: Float64Array): Facet {
  let area = 0;
  const edges = x.map((_, from) => {
    const to = (from + 1) % x.length;
    const [dx, dy] = [x[to] - x[from], y[to] - y[from]];
    const length = Math.sqrt(dx * dx + dy * dy);
    area += (x[from] * y[to] - x[to] * y[from]) / 2;
    return {
      from,
      to,
      length,
      cos: dx / length,
      sin: dy / length,
      bulgeShare: Math.min(shares[element.nodes[from]], shares[element.nodes[to]]),
    };
  });
  return { element, x, y, edges, area, size: x.length === 3 ? 18 : 24 + INCOMPATIBLE_DOFS };
}

/** The membrane strains of a function with gradient (dx, dy), whose u and v are `column` and the next. */
function addMembraneFunction(strains: Float64Array, size: number, column: number, dx: number, dy: number): void {
  strains[column] += dx;
  strains[size + column + 1] += dy;
  strains[2 * size + column] += dy;
  strains[2 * size + column + 1] += dx;
  strains[ROW.drilling * size + column] += dy / 2;
  strains[ROW.drilling * size + column + 1] -= dx / 2;
}

/**
 * The mean strain from the bulge that drilling rotations give each edge (Allman, 1984). A quadrilateral's edge
 * bulges only between nodes of triangles, so that a mesh of both passes the patch test.
 */
function addEdgeBulges({ edges, area, size }: Facet, { strains }: FacetPoint): void {
  for (const { from, to, length, cos, sin, bulgeShare } of edges) {
    if (bulgeShare === 0) continue;
    const factor = (bulgeShare * DRILLING_WEIGHT * length * length) / (12 * area);
    for (let row = 0; row < 3; row++) {
      const strain = factor * (row === 0 ? sin * sin : row === 1 ? cos * cos : -2 * sin * cos);
      strains[row * size + 6 * to + 5] += strain;
      strains[row * size + 6 * from + 5] -= strain;
    }
  }
}

/** The higher-order strains of Felippa, "A study of optimal membrane triangles with drilling freedoms" (2003). */
function addOptimalStrains({ element, edges, area, size }: Facet, points: FacetPoint[], share: number): void {
  const β0 = Math.max((1 - 4 * element.material.poissonsRatio ** 2) / 2, 0.01);
  const fromEdges = invert(edges.map(({ cos, sin }) => [cos * cos, sin * sin, cos * sin]));
  for (const { shape, gradients, strains } of points) {
    edges.forEach(({ length }, edge) => {
      for (let node = 0; node < 3; node++) {
        let β = 0;
        for (let c = 0; c < 3; c++)
          β += shape.values[c] * OPTIMAL_BETAS[3 * ((edge + 3 - c) % 3) + ((node + 3 - c) % 3)];
        for (let row = 0; row < 3; row++) {
          // Per unit rotation of the node relative to the membrane.
          const strain = (share * Math.sqrt(β0) * area * β * fromEdges[row][edge]) / (length * length);
          strains[row * size + 6 * node + 5] += strain;
          for (let a = 0; a < 3; a++) {
            strains[row * size + 6 * a] += (strain * gradients[1][a]) / 2;
            strains[row * size + 6 * a + 1] -= (strain * gradients[0][a]) / 2;
          }
        }
      }
    });
  }
}

/** The modes 1 − ξ² and 1 − η² of Taylor, Beresford and Wilson (1976), which make bending in the plane exact. */
function addIncompatibleModes(facet: Facet, centre: number[], { shape, basis, strains }: FacetPoint): void {
  const factor = (-2 * determinantOf(centre)) / determinantOf(basis);
  const [dx, dy] = planeGradients(
    [
      [factor * shape.at[0], 0],
      [0, factor * shape.at[1]],
    ],
    centre,
  );
  for (const mode of [0, 1]) addMembraneFunction(strains, facet.size, 24 + 2 * mode, dx[mode], dy[mode]);
}

/** A warped membrane has no rotations to turn its arms, so they turn with its mean plane. */
function addWarpedMembrane(facet: Facet, centre: number[], heights: number[], { strains }: FacetPoint): void {
  const { size } = facet;
  const slopes = planeGradients(SHELL_TABLES.quad4.centre.derivatives, centre);
  for (let row = 0; row < 3 * size; row += size) {
    for (let k = 0; k < 2; k++) {
      const perSlope = heights.reduce((sum, height, a) => sum + height * strains[row + 6 * a + k], 0);
      for (let a = 0; a < 4; a++) strains[row + 6 * a + 2] += perSlope * slopes[k][a];
    }
  }
}

/** Adds to a row a multiple of the shear strain that linear deflection and rotation would give an edge. */
function addEdgeShear(strains: Float64Array, start: number, edge: Edge, factor: number): void {
  const from = start + 6 * edge.from;
  const to = start + 6 * edge.to;
  strains[from + 2] -= factor / edge.length;
  strains[to + 2] += factor / edge.length;
  strains[from + 3] -= (factor * edge.sin) / 2;
  strains[to + 3] -= (factor * edge.sin) / 2;
  strains[from + 4] += (factor * edge.cos) / 2;
  strains[to + 4] += (factor * edge.cos) / 2;
}

/** The plates DKMT and DKMQ of Katili, "A new discrete Kirchhoff-Mindlin element" (1993), for any thickness. */
function addPlate({ element, edges, size }: Facet, point: FacetPoint, edgeFunctions: Float64Array[]): void {
  const {
    strains,
    shape,
    gradients: [dx, dy],
  } = point;
  const [xx, yy, xy, xz, yz] = [3 * size, 4 * size, 5 * size, 6 * size, 7 * size];
  for (let a = 0; a < edges.length; a++) {
    strains[xx + 6 * a + 4] += dx[a];
    strains[yy + 6 * a + 3] -= dy[a];
    strains[xy + 6 * a + 4] += dy[a];
    strains[xy + 6 * a + 3] -= dx[a];
  }
  const [edgeX, edgeY] = planeGradients(edgeFunctions, point.basis);
  const { thickness, material } = element;
  const shearLengthSquared =
    (2 * bendingRatioOf(element) * thickness ** 2) / (SHEAR_CORRECTION * (1 - material.poissonsRatio));
  edges.forEach((edge, k) => {
    const { from, to, length, cos, sin } = edge;
    const φ = shearLengthSquared / (length * length);
    const rotation = -1.5 / (1 + φ);
    addEdgeShear(strains, xx, edge, rotation * edgeX[k] * cos);
    addEdgeShear(strains, yy, edge, rotation * edgeY[k] * sin);
    addEdgeShear(strains, xy, edge, rotation * (edgeY[k] * cos + edgeX[k] * sin));
    // The field whose tangential part is constant on this edge and zero on the others.
    const [first, second] = [shape.values[from], shape.values[to]];
    const shear = (φ / (1 + φ)) * (edges.length === 3 ? length : length / (first + second));
    addEdgeShear(strains, xz, edge, shear * (first * dx[to] - second * dx[from]));
    addEdgeShear(strains, yz, edge, shear * (first * dy[to] - second * dy[from]));
  });
}

function facetPoints(facet: Facet): FacetPoint[] {
  const { size } = facet;
  const shapes = SHELL_TABLES[facet.element.type].points;
  return shapes.map((shape, p) => {
    const basis = basisAt(facet, shape);
    const gradients = planeGradients(shape.derivatives, basis);
    const strains = STRAIN_STORAGE[p].subarray(0, ROW.count * size).fill(0);
    for (let a = 0; a < facet.x.length; a++) {
      addMembraneFunction(strains, size, 6 * a, gradients[0][a], gradients[1][a]);
      strains[ROW.drilling * size + 6 * a + 5] = shape.values[a];
    }
    return { shape, basis, gradients, strains };
  });
}

/** The next call overwrites the strains. */
export function flatShellStrains(element: ShellElement, positions: Vector3[], geometry: MeshGeometry): ShellStrains {
  const { centre } = SHELL_TABLES[element.type];
  const { tangents, normal } = mapSurface(centre, positions);
  const alongX = unit(tangents[0]);
  const axes: Axes = [alongX, cross(normal, alongX), normal];
  const middle = mean(positions);
  const [x, y, heights] = axes.map((axis) => positions.map((position) => dot(subtract(position, middle), axis)));
  const facet = facetOf(element, x, y, geometry.bulgeShares);
  const share = element.nodes.reduce((least, node) => Math.min(least, geometry.drillingShares[node]), 1);
  const [isQuad, bends] = [positions.length === 4, bendingRatioOf(element) > 0];
  const centreBasis = basisAt(facet, centre);
  const facetStrains = facetPoints(facet);
  facetStrains.forEach((point, p) => {
    if (isQuad) addIncompatibleModes(facet, centreBasis, point);
    if (isQuad && !bends) addWarpedMembrane(facet, centreBasis, heights, point);
    if (!bends) return;
    addEdgeBulges(facet, point);
    addPlate(facet, point, EDGE_DERIVATIVES[isQuad ? 4 : 3][p]);
  });
  if (bends && !isQuad) addOptimalStrains(facet, facetStrains, share);
  const points = facetStrains.map(({ shape, basis, gradients, strains }): ShellPoint => ({
    area: shape.weight * determinantOf(basis),
    axes,
    gradients,
    strains,
  }));
  return {
    size: facet.size,
    placement: { axes, arms: heights.map((height) => scale(normal, (element.offset ?? 0) - (bends ? height : 0))) },
    points,
    stressPoints: () => points,
    // The penalty of Hughes and Brezzi (1989), at the shear modulus.
    drillingRatio: isQuad && bends ? share * share : 0,
  };
}
