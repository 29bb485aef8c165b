/** A point in an element's natural coordinates, with its weight. */
export interface QuadraturePoint {
  at: number[];
  weight: number;
}

export type Quadrature = QuadraturePoint[];

const INNER = Math.sqrt(3 / 7 - (2 / 7) * Math.sqrt(6 / 5));
const OUTER = Math.sqrt(3 / 7 + (2 / 7) * Math.sqrt(6 / 5));
const GAUSS = {
  2: { at: [-Math.sqrt(1 / 3), Math.sqrt(1 / 3)], weights: [1, 1] },
  3: { at: [-Math.sqrt(0.6), 0, Math.sqrt(0.6)], weights: [5 / 9, 8 / 9, 5 / 9] },
  4: { at: [-OUTER, -INNER, INNER, OUTER], weights: [-1, 1, 1, -1].map((sign) => (18 + sign * Math.sqrt(30)) / 36) },
};

/** The Gauss-Legendre rule on [−1, 1]. */
export function lineRule(count: 2 | 3 | 4): Quadrature {
  const { at, weights } = GAUSS[count];
  return at.map((x, k) => ({ at: [x], weight: weights[k] }));
}

function product(first: Quadrature, second: Quadrature): Quadrature {
  return second.flatMap((q) => first.map((p) => ({ at: [...p.at, ...q.at], weight: p.weight * q.weight })));
}

export function squareRule(count: 2 | 3): Quadrature {
  return product(lineRule(count), lineRule(count));
}

export function cubeRule(count: 2 | 3): Quadrature {
  return product(squareRule(count), lineRule(count));
}

/** The points of a simplex whose barycentric coordinates are all `a` but one. */
function orbit(dimension: number, a: number, weight: number): Quadrature {
  return Array.from({ length: dimension + 1 }, (_, corner) => ({
    at: Array.from({ length: dimension }, (_, axis) => (axis === corner - 1 ? 1 - dimension * a : a)),
    weight,
  }));
}

/** A rule on the unit triangle, exact to the given degree. The seven points are Radon's. */
export function triangleRule(degree: 2 | 5): Quadrature {
  if (degree === 2) return orbit(2, 1 / 6, 1 / 6);
  const root = Math.sqrt(15);
  return [
    { at: [1 / 3, 1 / 3], weight: 9 / 80 },
    ...orbit(2, (6 - root) / 21, (155 - root) / 2400),
    ...orbit(2, (6 + root) / 21, (155 + root) / 2400),
  ];
}

export function wedgeRule(degree: 2 | 5): Quadrature {
  return product(triangleRule(degree), lineRule(degree === 2 ? 2 : 3));
}

/** A rule on the unit tetrahedron with positive weights, exact to the given degree. */
export function tetrahedronRule(degree: 1 | 2 | 5): Quadrature {
  if (degree === 1) return [{ at: [0.25, 0.25, 0.25], weight: 1 / 6 }];
  if (degree === 2) return orbit(3, (5 - Math.sqrt(5)) / 20, 1 / 24);
  const a = 0.04550370412564965;
  const b = 0.5 - a;
  const edges = [0, 1, 2].flatMap((k) => [[a, a, a].with(k, b), [b, b, b].with(k, a)]);
  return [
    ...orbit(3, 0.3108859192633006, 0.018781320953002643),
    ...orbit(3, 0.09273525031089122, 0.012248840519393659),
    ...edges.map((at) => ({ at, weight: 0.007091003462846911 })),
  ];
}
