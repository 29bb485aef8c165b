import { strainingMotion } from '../fe/nonlinear/node-group';
import { applyRows, termValues, type Terms } from '../reduction/recovery';
import { rowHistories, scanHistories, type CoordinateHistory, type Follower } from './histories';
import { modesOfPoint, termsOfPoint, type StressField } from './stress-field';
import { LAYERS } from './stress-points';
import { MEASURES, toStrain, type Measure } from './tensors';

export const SIDES = ['both', 'top', 'bottom'] as const;

/** One number at each place on a surface. */
export interface Contour {
  of: 'stress' | 'strain';
  measure: Measure;
  /** Of shells. */
  side: (typeof SIDES)[number];
}

function pointsOnSide({ layers }: StressField, side: Contour['side']): number[] {
  const hidden = side === 'both' ? -1 : LAYERS.indexOf(side === 'top' ? 'bottom' : 'top');
  return [...layers.keys()].filter((point) => layers[point] !== hidden);
}

/** It may overwrite the stress that it is given. */
function measurer(
  { elasticity }: StressField,
  { of, measure }: Contour,
): (stress: Float64Array, point: number) => number {
  const { value } = MEASURES[measure];
  if (of === 'stress') return value;
  return (stress, point) => value(toStrain(stress, elasticity[2 * point], elasticity[2 * point + 1]));
}

/** Where several stress points share a vertex, it takes the value of largest size. NaN where it has none. */
export class VertexValues {
  readonly values: Float64Array;
  /** The stress point that gave each value. */
  readonly points: Int32Array;

  constructor(private readonly field: StressField) {
    this.values = new Float64Array(field.vertexCount).fill(NaN);
    this.points = new Int32Array(field.vertexCount).fill(-1);
  }

  offer(point: number, value: number): void {
    const vertex = this.field.vertices[point];
    if (Math.abs(value) <= Math.abs(this.values[vertex])) return;
    this.values[vertex] = value;
    this.points[vertex] = point;
  }
}

export type Painted = Pick<VertexValues, 'values' | 'points'>;

/** The stress tensor of every point, for one value of each of the part's coordinates. */
export function stressAt(field: StressField, coordinates: ArrayLike<number>): Float64Array {
  const { terms, modes, local } = field;
  const stresses = new Float64Array(6 * field.vertices.length);
  if (!local) return applyRows(modes, termValues(terms, coordinates), stresses);
  const motions = terms.groups?.map((group) => strainingMotion(group, coordinates)) ?? [];
  for (let row = 0, at = 0; row < stresses.length; row++) {
    const point = Math.floor(row / 6);
    for (let k = local.starts[point]; k < local.starts[point + 1]; k++)
      for (const value of motions[local.groups[k]]) stresses[row] += modes[at++] * value;
  }
  return stresses;
}

export function contourOf(field: StressField, stresses: Float64Array, contour: Contour): Painted {
  const [result, measure, tensor] = [new VertexValues(field), measurer(field, contour), new Float64Array(6)];
  for (const point of pointsOnSide(field, contour.side)) {
    for (let k = 0; k < 6; k++) tensor[k] = stresses[6 * point + k];
    result.offer(point, measure(tensor, point));
  }
  return { values: result.values, points: result.points };
}

/** The value of largest size over time, with its sign. */
export function envelopeOf(
  field: StressField,
  coordinates: CoordinateHistory,
  contour: Contour,
  progress?: (fraction: number) => void,
): Painted {
  const [result, measure, tensor] = [new VertexValues(field), measurer(field, contour), new Float64Array(6)];
  const points = pointsOnSide(field, contour.side);
  const follow = (place: number): Follower => {
    let peak = 0;
    return {
      next(values, start, stride, steps) {
        let own = peak;
        for (let step = 0; step < steps; step++) {
          for (let k = 0; k < 6; k++) tensor[k] = values[start + k * stride + step];
          const value = measure(tensor, points[place]);
          if (Math.abs(value) > Math.abs(own)) own = value;
        }
        peak = own;
      },
      finish: () => result.offer(points[place], peak),
    };
  };
  const rowsOf = (place: number): Float32Array => modesOfPoint(field, points[place]);
  const termsOf = (place: number): Terms => termsOfPoint(field, points[place]);
  scanHistories(coordinates, { count: points.length, rowsEach: 6, termsOf, rowsOf, follow }, progress);
  return { values: result.values, points: result.points };
}

export function pointHistory(
  field: StressField,
  coordinates: CoordinateHistory,
  point: number,
  contour: Contour,
): Float64Array {
  const [measure, tensor] = [measurer(field, contour), new Float64Array(6)];
  const components = rowHistories(termsOfPoint(field, point), coordinates, modesOfPoint(field, point));
  return components[0].map((_, step) => {
    for (let k = 0; k < 6; k++) tensor[k] = components[k][step];
    return measure(tensor, point);
  });
}
