import { nodeWithId, type Fail } from '../analysis/inputs/nodes';
import { InputError } from '../base/errors';
import type { Vector3 } from '../base/geometry';
import { add, cross, dot, norm, scale, subtract } from '../base/vector';
import { multiply, stack } from '../fe/dense';
import type { Mesh } from '../fe/mesh';
import { triangleCorners, triangleNormal, type MeshSurface } from '../fe/surface';
import { extentOf, positionOf, reject, unit, weightedSum } from '../fe/vectors';
import type { Gauge } from '../model/gauges';
import { nameOf } from '../model/project';
import { formatNumber } from '../model/units';
import { termCount, type TermMap } from '../reduction/recovery';
import { stressMap, type RecoveredPart } from './stress-field';
import { stressPoints, type StressPoints } from './stress-points';
import { planeWeights } from './tensors';

/** How far a gauge may be from the surface: this much of its facet, or of the part if that is more. */
const [FACET_TOLERANCE, PART_TOLERANCE] = [0.25, 1e-3];

function failure(gauge: Gauge): Fail {
  return (fault) => {
    throw new InputError(`${nameOf('Strain gauge', gauge)} ${fault}`, { object: gauge.id });
  };
}

/** The weights of a triangle's corners at its point that is nearest to a given one. */
export function nearestWeights(corners: Vector3[], point: Vector3): number[] {
  const normal = triangleNormal(corners);
  const inside = [0, 1, 2].map(
    (k) => dot(triangleNormal([point, corners[(k + 1) % 3], corners[(k + 2) % 3]]), normal) / dot(normal, normal),
  );
  if (inside.every((weight) => weight >= 0)) return inside;
  const onEdges = [0, 1, 2].map((k) => {
    const edge = subtract(corners[(k + 1) % 3], corners[k]);
    const along = Math.max(0, Math.min(1, dot(subtract(point, corners[k]), edge) / dot(edge, edge) || 0));
    return [0, 1, 2].map((corner) => (corner === k ? 1 - along : corner === (k + 1) % 3 ? along : 0));
  });
  const gap = (weights: number[]): number => norm(subtract(weightedSum(corners, weights), point));
  return onEdges.reduce((best, weights) => (gap(weights) < gap(best) ? weights : best));
}

interface SurfacePlace {
  triangle: number;
  weights: number[];
  gap: number;
  /** The unit normal: out of a solid, or to the top of a shell. */
  normal: Vector3;
}

function nearestPlace(
  surface: Pick<MeshSurface, 'coordinates' | 'triangles'>,
  point: Vector3,
): SurfacePlace | undefined {
  let best: SurfacePlace | undefined;
  for (let triangle = 0; 3 * triangle < surface.triangles.length; triangle++) {
    const corners = triangleCorners(surface, triangle);
    const reach = Math.max(norm(subtract(corners[1], corners[0])), norm(subtract(corners[2], corners[0])));
    if (best && norm(subtract(point, corners[0])) - reach > best.gap) continue;
    const weights = nearestWeights(corners, point);
    const gap = norm(subtract(weightedSum(corners, weights), point));
    if (!best || gap < best.gap) best = { triangle, weights, gap, normal: unit(triangleNormal(corners)) };
  }
  return best;
}

function gaugeAxes(gauge: Gauge, normal: Vector3): [Vector3, Vector3] {
  const along = reject(unit(gauge.direction), normal);
  if (!(norm(along) > 0.05)) failure(gauge)('points straight out of the surface. Give a direction along it.');
  return [unit(along), cross(normal, unit(along))];
}

function placeOnSurface(gauge: Gauge, mesh: Mesh, surface: MeshSurface): SurfacePlace {
  const place = nearestPlace(surface, gauge.position) ?? failure(gauge)('is on a part with no shells or solids.');
  const element = mesh.elements[surface.elements[place.triangle]];
  const allowed =
    Math.max(
      FACET_TOLERANCE * Math.sqrt(norm(triangleNormal(triangleCorners(surface, place.triangle)))),
      PART_TOLERANCE * extentOf(mesh.coordinates, surface.nodes),
    ) + ('thickness' in element ? element.thickness / 2 : 0);
  if (place.gap > allowed)
    failure(gauge)(
      `is ${formatNumber(place.gap, 3)} from the surface of its part. Place it again, in the part's axes.`,
    );
  return place;
}

function patchFrame(gauge: Gauge, ids: number[], mesh: Mesh): { nodes: number[]; area: Vector3; corners: Vector3[] } {
  const nodes = ids.map((id) => nodeWithId(mesh, id, failure(gauge)));
  const corners = nodes.map((node) => positionOf(mesh.coordinates, node));
  const [a, b, c, d = a] = corners;
  const area = cross(subtract(c, a), subtract(d, b));
  if (norm(area) <= 1e-9 * extentOf(mesh.coordinates, nodes) ** 2)
    failure(gauge)('has nodes that span no area. List them in order round a face.');
  return { nodes, area, corners };
}

/** Throws what a run would find wrong with a gauge. It needs no reduction. */
export function checkGauge(gauge: Gauge, mesh: Mesh, surface: MeshSurface): void {
  const { patch } = gauge;
  gaugeAxes(
    gauge,
    patch ? unit(patchFrame(gauge, patch.nodes, mesh).area) : placeOnSurface(gauge, mesh, surface).normal,
  );
}

/** The mean displacement gradient over the polygon, by the divergence theorem, of points on the nodes' normals. */
function patchMap(gauge: Gauge, patch: NonNullable<Gauge['patch']>, part: RecoveredPart): TermMap {
  const { nodes, area, corners } = patchFrame(gauge, patch.nodes, part.mesh);
  const [x, y] = gaugeAxes(gauge, unit(area));
  const arm = scale(unit(area), patch.height);
  const { terms, rows: motions } = part.recovery.patch(nodes);
  const size = termCount(terms);
  const strain = new Float64Array(3 * size);
  nodes.forEach((node, k) => {
    if (!part.recovery.moves(node)) failure(gauge)(`names node ${patch.nodes[k]}, which no element uses.`);
    const chord = subtract(corners[(k + 1) % nodes.length], corners.at(k - 1) ?? corners[0]);
    const [byX, byY] = [dot(chord, y) / norm(area), -dot(chord, x) / norm(area)];
    [scale(x, byX), scale(y, byY), add(scale(x, byY / 2), scale(y, byX / 2))].forEach((weights, row) => {
      [...weights, ...cross(arm, weights)].forEach((weight, dof) =>
        motions
          .subarray((6 * k + dof) * size, (6 * k + dof + 1) * size)
          .forEach((value, term) => (strain[row * size + term] += weight * value)),
      );
    });
  });
  const ν = patch.poissonsRatio;
  const modulus = (part.stiffnessScale * patch.youngsModulus) / (1 - ν * ν);
  const elasticity = [1, ν, 0, ν, 1, 0, 0, 0, 1 - ν].map((value) => value * modulus);
  return { terms, rows: stack([strain, multiply(elasticity, strain, 3)]) };
}

/** Interpolates the recovered stress, so that a gauge agrees with the contours and the damage map. */
function surfaceMap(gauge: Gauge, part: RecoveredPart, { points, corners }: StressPoints): TermMap {
  const { triangle, weights, normal } = placeOnSurface(gauge, part.mesh, part.surface);
  const isShell = points[corners[3 * triangle]].layer === 'top';
  const outward = isShell && gauge.side === 'bottom' ? scale(normal, -1) : normal;
  const own = Array.from(corners.subarray(3 * triangle, 3 * triangle + 3), (point) =>
    isShell && dot(points[point].direction, outward) < 0 ? points[point + 1] : points[point],
  );
  const { terms, rows } = stressMap(part, own);
  const tensor = multiply(weights, rows, 3);
  const [x, y] = gaugeAxes(
    gauge,
    unit(
      weightedSum(
        own.map(({ direction }) => direction),
        weights,
      ),
    ),
  );
  const stress = planeWeights(x, y);
  const { youngsModulus, poissonsRatio: ν } = own[0].material;
  // Hooke's law: the normal strains lose ν times the trace.
  const strain = stress.map(
    (weight, k) => ((1 + ν) * weight - (k < 12 && k % 6 < 3 ? ν : 0)) / (part.stiffnessScale * youngsModulus),
  );
  return { terms, rows: multiply([...strain, ...stress], tensor, 6) };
}

/** For each gauge of a part, the rows of `GAUGE_FIELDS`. */
export function gaugeMaps(gauges: Gauge[], part: RecoveredPart): TermMap[] {
  let points: StressPoints | undefined;
  return gauges.map((gauge) =>
    gauge.patch
      ? patchMap(gauge, gauge.patch, part)
      : surfaceMap(gauge, part, (points ??= stressPoints(part.mesh, part.surface))),
  );
}
