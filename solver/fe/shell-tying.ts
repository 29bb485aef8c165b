import { lazyRecord } from '../base/lazy';
import { invert } from './dense';
import { lineRule, type Quadrature, squareRule, triangleRule } from './quadrature';

// The assumed strains that keep quadratic shells from locking. Components are covariant: rr, ss and rs (the engineering
// strain) for the membrane, r and s for transverse shear.

/** A strain field of a few polynomials, which agrees with the element's own strain in as many measures. */
export interface Tying {
  /** Where the element's own strain is sampled. */
  samples: number[][];
  /** The matrix that gives the assumed components at a point from those of all the samples. */
  weightsAt(at: number[]): number[];
}

/** A weighted sum over points of one combination of components. */
interface Measure {
  points: Quadrature;
  components: number[];
}

/** Each polynomial of the field, as its components at (r, s). */
type Polynomials = (r: number, s: number) => number[][];

function tie(measures: Measure[], polynomials: Polynomials): Tying {
  const count = measures[0].components.length;
  const samples = measures.flatMap(({ points }) => points.map(({ at }) => at));
  const distinct = samples.filter((at, index) => samples.indexOf(at) === index);
  const measure = ({ points, components }: Measure, polynomial: number): number => {
    let sum = 0;
    for (const { at, weight } of points) {
      polynomials(at[0], at[1])[polynomial].forEach((value, k) => (sum += weight * components[k] * value));
    }
    return sum;
  };
  const coefficients = invert(measures.map((row) => measures.map((_, polynomial) => measure(row, polynomial))));
  const weightsAt = ([r, s]: number[]): number[] => {
    const weights = new Array<number>(count * count * distinct.length).fill(0);
    const values = polynomials(r, s);
    measures.forEach(({ points, components }, m) => {
      for (let row = 0; row < count; row++) {
        const dual = values.reduce((sum, value, polynomial) => sum + value[row] * coefficients[polynomial][m], 0);
        for (const { at, weight } of points) {
          const start = count * (row * distinct.length + distinct.indexOf(at));
          components.forEach((component, k) => (weights[start + k] += dual * weight * component));
        }
      }
    });
    return weights;
  };
  return { samples: distinct, weightsAt };
}

function only(component: number, count: number, value = 1): number[] {
  return new Array<number>(count).fill(0).with(component, value);
}

function atPoints(points: number[][], components: number[]): Measure[] {
  return points.map((at) => ({ points: [{ at, weight: 1 }], components }));
}

/** MITC9 (Bucalem and Bathe, 1993): each component is linear along its own direction, and quadratic across. */
function quadTying(count: 2 | 3): Tying {
  const alongR = lineRule(2).flatMap((r) => lineRule(3).map((s) => [r.at[0], s.at[0]]));
  const points = [alongR, alongR.map(([r, s]) => [s, r]), squareRule(2).map(({ at }) => at)].slice(0, count);
  const terms = (r: number, s: number): number[] => [1, r, s, r * s, s * s, r * s * s];
  return tie(
    points.flatMap((group, component) => atPoints(group, only(component, count))),
    (r, s) =>
      [terms(r, s), terms(s, r), [1, r, s, r * s]]
        .slice(0, count)
        .flatMap((group, component) => group.map((value) => only(component, count, value))),
  );
}

/**
 * The strain along each edge at two points, and the mean of each component. For shear this is MITC7 (Bathe, Brezzi and
 * Cho, 1989), and for the membrane the Regge interpolation of Neunteufel and Schöberl (2021).
 */
function triangleTying(count: 2 | 3): Tying {
  const fractions = lineRule(2).map(({ at }) => (1 + at[0]) / 2);
  const components = count === 2 ? [0, 1] : [0, 1, 2];
  const interior = triangleRule(5);
  return tie(
    [
      ...atPoints(
        fractions.map((t) => [t, 0]),
        only(0, count),
      ),
      ...atPoints(
        fractions.map((t) => [0, t]),
        only(1, count),
      ),
      ...atPoints(
        fractions.map((t) => [t, 1 - t]),
        count === 2 ? [1, -1] : [1, 1, -1],
      ),
      ...components.map((component) => ({ points: interior, components: only(component, count) })),
    ],
    (r, s) => [
      ...components.flatMap((component) => [1, r, s].map((value) => only(component, count, value))),
      ...(count === 2 ? [r, s].map((value) => [value * s, -value * r]) : []),
    ],
  );
}

export const TYINGS = lazyRecord({
  tri6: () => ({ membrane: triangleTying(3), shear: triangleTying(2) }),
  quad8: () => ({ membrane: quadTying(3), shear: quadTying(2) }),
});
