import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { useWideVectors } from '../../main/workers/wide-vectors';
import { compileWideProduct, useWideProduct } from '../../solver/linalg/kernels/instance';
import { Pencil } from '../../solver/linalg/pencil';
import { Tall } from '../../solver/linalg/tall';
import { Workspace } from '../../solver/linalg/workspace';
import { lattice, solve } from './grids';

const wave = (length) => Float64Array.from({ length }, (_, at) => Math.sin(at * at));

function products(workspace, rows, m, n) {
  return workspace.scoped(() => {
    const [a, b] = [m, n].map((width) => Tall.from(workspace, wave(rows * width), width));
    const gram = a.gram(b);
    b.subtractProduct(a, gram);
    return [...gram, ...b.values];
  });
}

function shiftedSolution() {
  return Pencil.use(lattice(14), { vectorCount: 40 }, (pencil) => [
    pencil.countBelow(1.234),
    ...solve(pencil, wave(13 * pencil.size), 13),
  ]);
}

describe.each([
  ['as this machine compiles it', useWideVectors],
  ['on 128 bits', () => useWideProduct(compileWideProduct())],
])('the wide product, %s, changes no bit', (_, switchOn) => {
  function withoutAndWith(work) {
    useWideProduct(undefined);
    const without = work();
    switchOn();
    return [without, work()];
  }

  test('of products of any shape', () => {
    const [usual, wide] = withoutAndWith(() => new Workspace());
    const sizes = [70, 21, 29].map((max) => fc.integer({ min: 1, max }));
    const property = fc.property(...sizes, (...shape) => {
      expect(products(wide, ...shape)).toEqual(products(usual, ...shape));
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test('of a factor and its solves', () => {
    const [usual, wide] = withoutAndWith(shiftedSolution);
    expect(wide).toEqual(usual);
  });
});
