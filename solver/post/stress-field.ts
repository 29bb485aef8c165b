import type { Vector3 } from '../base/geometry';
import { add, cross, dot, scale, subtract } from '../base/vector';
import { constraintNodes } from '../fe/checks';
import { multiply } from '../fe/dense';
import type { StressOperator } from '../fe/elements';
import type { Mesh, MeshElement } from '../fe/mesh';
import type { MeshSurface } from '../fe/surface';
import { MESH_AXES, positionOf, unit } from '../fe/vectors';
import { termCount, type Terms } from '../reduction/recovery';
import type { Recovery } from './recovery';
import { LAYERS, stressPoints, type StressPoint } from './stress-points';
import { componentWeights } from './tensors';

/** The stress modes of a part's surface, as plain data. Each array has its entries for one stress point after another. */
export interface StressField {
  terms: Terms;
  /** Of the part's surface. */
  vertexCount: number;
  vertices: Int32Array;
  /** Indices into `LAYERS`. */
  layers: Uint8Array;
  /** Three values: see `StressPoint.direction`. */
  directions: Float32Array;
  /** Young's modulus and Poisson's ratio. */
  elasticity: Float64Array;
  /** 1 on a triad's node, a spider or another constraint, where stress may be singular. */
  isConstrained: Uint8Array;
  /** Six rows, one for each component in the part's axes, of one value for each term. */
  modes: Float32Array;
}

const PAIRS = [0, 1, 2, 0, 1, 2].map((i, component) => [i, component < 3 ? i : (i + 1) % 3]);

/** Takes the stress of a flat facet into the tangent plane. Otherwise the mean of two facets loses sin² of their tilt. */
function tiltWeights({ nodes }: MeshElement, coordinates: Float64Array, normal: Vector3): number[] | undefined {
  const [a, b, c, d = a] = nodes.map((node) => positionOf(coordinates, node));
  const facet = unit(cross(subtract(c, a), subtract(d, b)));
  const own = dot(facet, normal) < 0 ? scale(facet, -1) : facet;
  const cosine = dot(own, normal);
  if (!(cosine < 1 - 1e-9)) return undefined;
  const axis = cross(normal, own);
  const turned = MESH_AXES.map((v) =>
    add(add(v, cross(axis, v)), scale(cross(axis, cross(axis, v)), 1 / (1 + cosine))),
  );
  return PAIRS.flatMap(([i, j]) => componentWeights(turned[i], turned[j]));
}

function contributedRows(
  mesh: Mesh,
  element: MeshElement,
  { kind, rowsPerNode, matrix }: StressOperator,
  [node, index]: [node: number, index: number],
  direction: Vector3,
): Float64Array {
  const size = matrix.length / (rowsPerNode * element.nodes.length);
  const rows = (first: number, count: number): Float64Array => {
    const start = (element.nodes.indexOf(node) * rowsPerNode + first) * size;
    return matrix.subarray(start, start + count * size);
  };
  if (kind === 'beam') {
    const uniaxial = PAIRS.map(([i, j]) => direction[i] * direction[j]);
    return multiply(uniaxial, rows(6 + index, 1), 1);
  }
  const tilt = ['tri3', 'quad4'].includes(element.type) && tiltWeights(element, mesh.coordinates, direction);
  return tilt ? multiply(tilt, rows(6 * index, 6), 6) : rows(6 * index, 6);
}

/** Adds the six rows of each point to `out`. Each element is recovered once. */
export function addStressModes(
  out: Float32Array | Float64Array,
  { mesh, surface, recovery, stiffnessScale }: StressedPart,
  points: StressPoint[],
): void {
  const length = 6 * termCount(recovery.terms);
  const byElement = new Map<number, [point: number, index: number][]>();
  points.forEach(({ contributions }, point) => {
    for (const { element, index } of contributions) {
      if (!byElement.has(element)) byElement.set(element, []);
      byElement.get(element)?.push([point, index]);
    }
  });
  for (const [number, uses] of byElement) {
    const element = mesh.elements[number];
    const stress = recovery.stress(element);
    if (!stress) continue;
    for (const [point, index] of uses) {
      const { vertex, direction, contributions } = points[point];
      const rows = contributedRows(mesh, element, stress, [surface.nodes[vertex], index], direction);
      const weight = stiffnessScale / contributions.length;
      for (let k = 0; k < length; k++) out[point * length + k] += weight * rows[k];
    }
  }
}

export interface RecoveredPart {
  /** As it was reduced, with the spiders of its triads. */
  mesh: Mesh;
  interfaceNodes: number[];
  /** Of the mesh as it was given, which is what the window draws. */
  surface: MeshSurface;
  recovery: Recovery;
  /** It scales Young's modulus, so the stress stays in equilibrium with the loads. */
  stiffnessScale: number;
}

/** All of a part that its stress needs. */
type StressedPart = Omit<RecoveredPart, 'recovery'> & { recovery: Pick<Recovery, 'terms' | 'stress'> };

export function stressField(part: StressedPart): StressField {
  const { mesh, surface, recovery, stiffnessScale, interfaceNodes } = part;
  const { points } = stressPoints(mesh, surface);
  const modes = new Float32Array(6 * termCount(recovery.terms) * points.length);
  addStressModes(modes, part, points);
  const constrained = new Set([...interfaceNodes, ...mesh.constraints.flatMap(constraintNodes)]);
  return {
    terms: recovery.terms,
    vertexCount: surface.nodes.length,
    vertices: Int32Array.from(points, ({ vertex }) => vertex),
    layers: Uint8Array.from(points, ({ layer }) => LAYERS.indexOf(layer)),
    directions: Float32Array.from(points.flatMap(({ direction }) => direction)),
    elasticity: Float64Array.from(
      points.flatMap(({ material }) => [stiffnessScale * material.youngsModulus, material.poissonsRatio]),
    ),
    isConstrained: Uint8Array.from(points, ({ vertex, layer }) =>
      Number(layer !== 'fibre' && constrained.has(surface.nodes[vertex])),
    ),
    modes,
  };
}

export function modesOfPoint({ modes, terms }: StressField, point: number): Float32Array {
  const length = 6 * termCount(terms);
  return modes.subarray(point * length, (point + 1) * length);
}
