import { expect } from 'vitest';
import {
  box,
  hold,
  withNodes,
  dense,
  dotOf,
  eigenvalues,
  largest,
  onEquations,
  pointsOf,
  RIGID_FIELDS,
  times,
} from './fixtures';

export const LOAD = { force: [1e6, -2e6, 3e6], moment: [4e5, 5e5, -6e5] };
export const sixOf = (values, node) => [...values.subarray(6 * node, 6 * node + 6)];

export function resultant(mesh, loads) {
  const points = pointsOf(mesh);
  return RIGID_FIELDS.map((field) =>
    points.reduce((sum, point, node) => sum + dotOf(field(...point), sixOf(loads, node)), 0),
  );
}

export function expectSixRigidModes(assembly) {
  const values = eigenvalues(dense(assembly.stiffness));
  expect(values.filter((value) => value < 1e-12 * values.at(-1))).toHaveLength(6);
  for (const field of RIGID_FIELDS)
    expect(largest(times(assembly.stiffness, onEquations(assembly, field))) / values.at(-1)).toBeLessThan(1e-12);
}

/** A solid cantilever with three spare nodes beyond its end. */
export function block() {
  const solid = box('hex8', [2, 1, 1], [2, 1, 1]);
  const [root, end] = [0, 1].map((side) => solid.where((u) => u === side));
  const mesh = withNodes({ ...solid, supports: hold(root) }, [
    [2.5, 0.3, 0.4],
    [3, 1, 0],
    [3, -1, 2],
  ]);
  return { mesh, root, end, a: 12, b: 13, c: 14 };
}
