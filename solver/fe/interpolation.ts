import { lazyRecord } from '../base/lazy';
import { invert } from './dense';
import type { MeshElement, ShellElement, SolidElement } from './mesh';

export type ShapeName = SolidElement['type'] | ShellElement['type'];

/** The shape functions of an element, in its natural coordinates. */
export interface Interpolation {
  /** The natural coordinates of each node. */
  nodes: number[][];
  /** The interpolation on the corners alone. */
  corners: ShapeName;
  values(at: number[]): number[];
  /** The derivative of every shape function along each natural coordinate in turn. */
  derivatives(at: number[]): number[][];
}

/** Each word as its digits. */
export function digitsOf(text: string): number[][] {
  return text.split(' ').map((digits) => Array.from(digits, Number));
}

function monomial(powers: number[], at: number[], derivative = -1): number {
  return powers.reduce(
    (product, power, k) => product * (k === derivative ? power && power * at[k] ** (power - 1) : at[k] ** power),
    1,
  );
}

/** The functions in the span of the monomials, each written as its powers, that are one at one node and zero at the others. */
function lagrange(corners: ShapeName, nodes: number[][], monomials: string): Interpolation {
  const powers = digitsOf(monomials);
  const coefficients = invert(powers.map((power) => nodes.map((node) => monomial(power, node))));
  const evaluate = (at: number[], derivative?: number): number[] => {
    const terms = powers.map((power) => monomial(power, at, derivative));
    return coefficients.map((row) => row.reduce((sum, coefficient, k) => sum + coefficient * terms[k], 0));
  };
  return { nodes, corners, values: (at) => evaluate(at), derivatives: (at) => at.map((_, k) => evaluate(at, k)) };
}

/** Appends the middle of each edge, given as a pair of corner digits. */
function withMiddles(corners: number[][], edges: string): number[][] {
  return [...corners, ...digitsOf(edges).map(([a, b]) => corners[a].map((x, k) => (x + corners[b][k]) / 2))];
}

function extrude(base: number[][]): number[][] {
  return [-1, 1].flatMap((z) => base.map((point) => [...point, z]));
}

const TRIANGLE = digitsOf('00 10 01');
const SQUARE = digitsOf('00 10 11 01').map((corner) => corner.map((x) => 2 * x - 1));
const TETRAHEDRON = digitsOf('000 100 010 001');

export const INTERPOLATIONS: Record<ShapeName, Interpolation> = lazyRecord({
  tri3: () => lagrange('tri3', TRIANGLE, '00 10 01'),
  tri6: () => lagrange('tri3', withMiddles(TRIANGLE, '01 12 20'), '00 10 01 20 11 02'),
  quad4: () => lagrange('quad4', SQUARE, '00 10 01 11'),
  quad8: () => lagrange('quad4', withMiddles(SQUARE, '01 12 23 30'), '00 10 01 11 20 02 21 12'),
  tet4: () => lagrange('tet4', TETRAHEDRON, '000 100 010 001'),
  tet10: () =>
    lagrange('tet4', withMiddles(TETRAHEDRON, '01 12 20 03 13 23'), '000 100 010 001 200 020 002 110 011 101'),
  wedge6: () => lagrange('wedge6', extrude(TRIANGLE), '000 100 010 001 101 011'),
  wedge15: () =>
    lagrange(
      'wedge6',
      withMiddles(extrude(TRIANGLE), '01 12 20 03 14 25 34 45 53'),
      '000 100 010 200 110 020 001 101 011 201 111 021 002 102 012',
    ),
  hex8: () => lagrange('hex8', extrude(SQUARE), '000 100 010 001 110 011 101 111'),
  hex20: () =>
    lagrange(
      'hex8',
      withMiddles(extrude(SQUARE), '01 12 23 30 04 15 26 37 45 56 67 74'),
      '000 100 010 001 110 011 101 111 200 020 002 210 201 120 021 102 012 211 121 112',
    ),
});

export function isSolid(element: MeshElement): element is SolidElement {
  const { type } = element;
  return (
    type === 'tet10' ||
    type === 'tet4' ||
    type === 'hex8' ||
    type === 'hex20' ||
    type === 'wedge6' ||
    type === 'wedge15'
  );
}

export function isShell(element: MeshElement): element is ShellElement {
  const { type } = element;
  return type === 'quad4' || type === 'tri3' || type === 'quad8' || type === 'tri6';
}

export function isQuadratic(shape: ShapeName): boolean {
  return INTERPOLATIONS[shape].corners !== shape;
}

export function cornerCount(shape: ShapeName): number {
  return INTERPOLATIONS[INTERPOLATIONS[shape].corners].nodes.length;
}

/** The matrix that gives a field at the nodes from its values at as many points as the element has corners. */
export function extrapolation(shape: ShapeName, points: number[][]): number[] {
  const { nodes, corners } = INTERPOLATIONS[shape];
  const linear = INTERPOLATIONS[corners];
  const toCorners = invert(points.map((at) => linear.values(at)));
  return nodes.flatMap((node) => {
    const values = linear.values(node);
    return points.map((_, p) => values.reduce((sum, value, c) => sum + value * toCorners[c][p], 0));
  });
}
