import {
  add,
  cross,
  dot,
  invert3,
  length,
  normalize,
  scale,
  store,
  subtract,
  vec3,
  type Vec3,
} from '../../linalg/vector3';
import type { Superelement } from '../../reduction/superelement';

export type FrameFit = 'triangle' | 'massWeighted' | 'lastPoint';

/** A third point nearer to the line of the first two than this share of their distance makes no triangle. */
const FLAT_TRIANGLE = 0.05;

const AXES = [vec3([1, 0, 0]), vec3([0, 1, 0]), vec3([0, 0, 1])];

function pointsOf({ points }: Superelement): Vec3[] {
  return Array.from({ length: points.length / 3 }, (_, j) => vec3(points.subarray(3 * j)));
}

function furthest(points: Vec3[], distance: (point: Vec3) => number): number {
  return points.reduce((best, point, j) => (distance(point) > distance(points[best]) ? j : best), 0);
}

function weightedCentre(points: Vec3[], weights: number[]): Vec3 {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return points.reduce((sum, point, j) => add(sum, point, weights[j] / total), vec3());
}

/** Fedem Theory Guide, 4.1.1. Where the triads make no triangle, their mean rotation stands in for the missing corner. */
function triangleConditions(part: Superelement, rows: Float64Array): void {
  const { size, hasRotation } = part;
  const points = pointsOf(part);
  const meanRotation = (row: number, axis: Vec3): void =>
    hasRotation.forEach((has, j) => has && store(rows, row * size + 6 * j + 3, axis));
  const from = (origin: Vec3) => (point: Vec3) => length(subtract(vec3(), point, origin));
  const first = furthest(
    points,
    from(
      weightedCentre(
        points,
        points.map(() => 1),
      ),
    ),
  );
  const second = furthest(points, from(points[first]));
  const span = from(points[first])(points[second]);
  if (span <= 1e-9 * length(points[first])) return AXES.forEach((axis, row) => meanRotation(row, axis));

  const x = normalize(vec3(), subtract(vec3(), points[second], points[first]));
  const normalAt = (point: Vec3): Vec3 => cross(vec3(), x, subtract(vec3(), point, points[first]));
  const third = furthest(points, (point) => length(normalAt(point)));
  const isTriangle = length(normalAt(points[third])) > span * (hasRotation.includes(true) ? FLAT_TRIANGLE : 1e-6);
  const leastAligned = AXES[furthest(AXES, (axis) => -Math.abs(dot(axis, x)))];
  const z = normalize(vec3(), isTriangle ? normalAt(points[third]) : cross(vec3(), x, leastAligned));
  const inPlane = (row: number, point: number, normal: Vec3): void => {
    store(rows, row * size + 6 * point, normal);
    store(rows, row * size + 6 * first, normal, -1);
  };
  inPlane(0, second, z);
  inPlane(1, second, cross(vec3(), z, x));
  if (isTriangle) inPlane(2, third, z);
  else meanRotation(2, x);
}

/** Fedem Theory Guide, (4.10): springs in proportion to the diagonal of the mass matrix exert no moment on the frame. */
function massWeightedConditions(part: Superelement, rows: Float64Array): void {
  const { size, mass } = part;
  const points = pointsOf(part);
  const trace = (at: number): number => [0, 1, 2].reduce((sum, k) => sum + mass[(at + k) * (size + 1)], 0);
  const centre = weightedCentre(
    points,
    points.map((_, j) => trace(6 * j)),
  );
  points.forEach((point, j) => {
    const arm = scale(vec3(), subtract(vec3(), point, centre), trace(6 * j));
    AXES.forEach((axis, row) => {
      store(rows, row * size + 6 * j, cross(vec3(), axis, arm));
      store(rows, row * size + 6 * j + 3, axis, trace(6 * j + 3));
    });
  });
}

/**
 * A part's frame turns so that three linear conditions W d = 0 hold on its deformation d. They are blind to translation,
 * and scaled so that W gives back the angles of a small rigid rotation. Undefined if the triads cannot fix a frame.
 */
export function frameConditions(
  part: Superelement,
  fit: FrameFit,
  rotationModes: Float64Array,
): Float64Array | undefined {
  const { size } = part;
  const rows = new Float64Array(3 * size);
  if (fit === 'triangle') triangleConditions(part, rows);
  else if (fit === 'massWeighted') massWeightedConditions(part, rows);
  else AXES.forEach((axis, row) => store(rows, row * size + 2 * part.points.length - 3, axis));

  const gain = new Float64Array(9).map((_, at) => {
    let sum = 0;
    for (let i = 0; i < size; i++) sum += rows[Math.floor(at / 3) * size + i] * rotationModes[(at % 3) * size + i];
    return sum;
  });
  const inverse = invert3(new Float64Array(9), gain);
  if (!inverse.every(Number.isFinite))
    return fit === 'massWeighted' ? frameConditions(part, 'triangle', rotationModes) : undefined;
  return rows.map((_, at) => {
    const [row, i] = [Math.floor(at / size), at % size];
    return (
      inverse[3 * row] * rows[i] + inverse[3 * row + 1] * rows[size + i] + inverse[3 * row + 2] * rows[2 * size + i]
    );
  });
}
