import type { Vector3 } from '../base/geometry';
import { add, cross, dot, scale, subtract, TENSOR_PAIRS } from '../base/vector';
import { constraintNodes } from '../fe/checks';
import { multiply } from '../fe/dense';
import type { StressOperator } from '../fe/elements';
import type { Mesh, MeshElement } from '../fe/mesh';
import type { MeshSurface } from '../fe/surface';
import { MESH_AXES, positionOf, unit } from '../fe/vectors';
import { termCount, termsOfGroups, type Terms } from '../reduction/recovery';
import type { Recovery, StressRecovery } from './recovery';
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
  /**
   * In a full nonlinear part, the rows of a point are on its own few groups of the terms. Point p has the entries of
   * `groups` from `starts[p]` to the next, and those of `modes` from `offsets[p]` to the next.
   */
  local?: Record<'groups' | 'starts' | 'offsets', Int32Array>;
}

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
  return TENSOR_PAIRS.flatMap(([i, j]) => componentWeights(turned[i], turned[j]));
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
    const uniaxial = TENSOR_PAIRS.map(([i, j]) => direction[i] * direction[j]);
    return multiply(uniaxial, rows(6 + index, 1), 1);
  }
  const tilt = ['tri3', 'quad4'].includes(element.type) && tiltWeights(element, mesh.coordinates, direction);
  return tilt ? multiply(tilt, rows(6 * index, 6), 6) : rows(6 * index, 6);
}

/** The six rows of each point in turn. Each element is recovered once. */
function addStressModes(
  out: Float32Array | Float64Array,
  { mesh, surface, stiffnessScale }: StressedPart,
  recovery: StressRecovery,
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
type StressedPart = Omit<RecoveredPart, 'recovery'> & { recovery: Pick<Recovery, 'around'> };

function recoveryAt({ mesh, recovery }: StressedPart, points: StressPoint[]): StressRecovery {
  return recovery.around(
    points.flatMap(({ contributions }) => contributions.map(({ element }) => mesh.elements[element])),
  );
}

/** Six rows for each of a few points. */
export function stressMap(part: StressedPart, points: StressPoint[]): { terms: Terms; rows: Float64Array } {
  const recovery = recoveryAt(part, points);
  const rows = new Float64Array(6 * termCount(recovery.terms) * points.length);
  addStressModes(rows, part, recovery, points);
  return { terms: recovery.terms, rows };
}

function localModes(
  part: StressedPart,
  { groups = [] }: Terms,
  points: StressPoint[],
): Pick<StressField, 'modes' | 'local'> {
  const numbers = new Map(groups.map((group, number) => [group, number]));
  const [starts, offsets] = [0, 1].map(() => new Int32Array(points.length + 1));
  const own = points.flatMap((point, p) => {
    const { terms } = recoveryAt(part, [point]);
    starts[p + 1] = starts[p] + (terms.groups?.length ?? 0);
    offsets[p + 1] = offsets[p] + 6 * termCount(terms);
    return terms.groups?.map((group) => numbers.get(group) ?? 0) ?? [];
  });
  const modes = new Float32Array(offsets[points.length]);
  points.forEach((point, p) => modes.set(stressMap(part, [point]).rows, offsets[p]));
  return { modes, local: { groups: Int32Array.from(own), starts, offsets } };
}

function modesOf(part: StressedPart, points: StressPoint[]): Pick<StressField, 'terms' | 'modes' | 'local'> {
  const recovery = recoveryAt(part, points);
  const { terms } = recovery;
  if (terms.groups) return { terms, ...localModes(part, terms, points) };
  const modes = new Float32Array(6 * termCount(terms) * points.length);
  addStressModes(modes, part, recovery, points);
  return { terms, modes };
}

export function stressField(part: StressedPart): StressField {
  const { mesh, surface, stiffnessScale, interfaceNodes } = part;
  const { points } = stressPoints(mesh, surface);
  const constrained = new Set([...interfaceNodes, ...mesh.constraints.flatMap(constraintNodes)]);
  return {
    ...modesOf(part, points),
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
  };
}

/** The terms that the rows of a point are on. */
export function termsOfPoint({ terms, local }: StressField, point: number): Terms {
  if (!local) return terms;
  const numbers = local.groups.subarray(local.starts[point], local.starts[point + 1]);
  return termsOfGroups([...numbers].flatMap((number) => terms.groups?.[number] ?? []));
}

export function modesOfPoint({ modes, terms, local }: StressField, point: number): Float32Array {
  if (local) return modes.subarray(local.offsets[point], local.offsets[point + 1]);
  const length = 6 * termCount(terms);
  return modes.subarray(point * length, (point + 1) * length);
}
