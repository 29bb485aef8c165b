import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MemoryLimitError, Pencil, SingularMatrixError } from '../../solver/linalg/pencil';
import { Random } from '../../solver/linalg/random';
import { analyseStructure } from '../../solver/linalg/symbolic';
import { Workspace } from '../../solver/linalg/workspace';
import { fromEntries, largestDifference, lattice, latticeEigenvalues, multiply, solve, withMass } from './grids';

const options = { vectorCount: 40 };
const wave = (length) => Float64Array.from({ length }, (_, at) => Math.sin(at * at));

function solveError(matrices, width, extra = {}) {
  const expected = wave(matrices.stiffness.size * width);
  return Pencil.use(matrices, { ...options, ...extra }, (pencil) => {
    pencil.factorDefinite();
    return largestDifference(solve(pencil, multiply(matrices.stiffness, expected, width), width), expected);
  });
}

describe('solving', () => {
  test('any pattern, block sizes and number of right-hand sides', () => {
    const sizes = [fc.integer({ min: 1, max: 500 }), fc.integer({ min: 0, max: 6 }), fc.integer({ min: 1, max: 37 })];
    const property = fc.property(...sizes, (size, links, width) => {
      const random = new Random();
      const entries = Array.from({ length: size }, (_, i) => [i, i, 0.1]);
      for (let link = 0; link < links * size; link++) {
        const [i, j, k] = [random.below(size), random.below(size), random.next()];
        if (i !== j) entries.push([i, i, k], [j, j, k], [i, j, -k]);
      }
      const starts = [0];
      while (starts.at(-1) < size) starts.push(Math.min(size, starts.at(-1) + random.below(4)));
      const matrices = { ...withMass(fromEntries(size, entries)), blockStarts: Int32Array.from(starts) };
      expect(solveError(matrices, width)).toBeLessThan(1e-11);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('supernodes of several panels', () => expect(solveError(lattice(16), 5)).toBeLessThan(1e-12));

  test.each([0, 500_000])('with only %d bytes of the factor in the WebAssembly memory', (residentBytes) => {
    expect(solveError(lattice(14), 5, { residentBytes })).toBeLessThan(1e-12);
  });

  test('an indefinite matrix', () => {
    const matrices = lattice(9);
    const expected = wave(9 ** 3);
    const loads = multiply(matrices.stiffness, expected, 1).map((value, at) => value - 1.234 * expected[at]);
    Pencil.use(matrices, options, (pencil) => {
      expect(pencil.countBelow(1.234)).toBeGreaterThan(0);
      expect(largestDifference(solve(pencil, loads, 1), expected)).toBeLessThan(1e-9);
    });
  });

  test('held equations stay out of the factor', () => {
    const chain = withMass(
      fromEntries(3, [
        [0, 0, 1],
        [0, 1, -1],
        [1, 1, 2],
        [1, 2, -1],
        [2, 2, 1],
      ]),
    );
    Pencil.use(chain, { ...options, held: [0] }, (pencil) => {
      pencil.factorDefinite();
      expect(largestDifference(solve(pencil, Float64Array.of(0, 0, 1), 1), [0, 1, 2])).toBeLessThan(1e-14);
    });
  });
});

test('the Sturm count is that of the exact eigenvalues', () => {
  const exact = latticeEigenvalues(12);
  Pencil.use(lattice(12), options, (pencil) => {
    for (const shift of [0.1, 0.4, 1.7, 5.3, 13])
      expect(pencil.countBelow(shift)).toBe(exact.filter((value) => value < shift).length);
  });
});

describe('a singular matrix', () => {
  const factor = (matrices) => () => Pencil.use(matrices, options, (pencil) => pencil.factorDefinite());

  test('names an equation of the loose piece', () => {
    const stiffness = fromEntries(4, [
      [0, 0, 1],
      [1, 1, 0.3],
      [1, 2, -0.3],
      [2, 2, 0.3],
      [3, 3, 1],
    ]);
    expect(factor(withMass(stiffness))).toThrow(/equation [12]$/);
  });

  test.each([5, 6, 7, 8, 11, 12])('is found whichever way round-off falls, on a free lattice of %d', (n) => {
    expect(factor(lattice(n, false))).toThrow(SingularMatrixError);
  });
});

test('too little memory is refused before factoring', () => {
  const stages = new Set();
  const limited = { ...options, memoryLimit: 1e5, progress: (stage) => stages.add(stage) };
  expect(() => Pencil.use(lattice(10), limited, (pencil) => pencil.factorDefinite())).toThrow(MemoryLimitError);
  expect([...stages]).toEqual(['Ordering']);
});

test('more vectors than a WebAssembly memory holds are refused on any machine', () => {
  expect(() => Pencil.use(lattice(10), { vectorCount: 1e6 }, () => {})).toThrow(MemoryLimitError);
});

test('uncoupled DOFs of a node store no zeros between them', () => {
  const { stiffness, blockStarts } = lattice(10);
  const entries = [];
  for (let i = 0; i < 1000; i++)
    for (let e = stiffness.rowStarts[i]; e < stiffness.rowStarts[i + 1]; e++)
      for (const dof of [0, 1, 2]) entries.push([3 * i + dof, 3 * stiffness.columns[e] + dof, stiffness.values[e]]);
  const tripled = { ...withMass(fromEntries(3000, entries)), blockStarts: blockStarts.map((start) => 3 * start) };
  expect(solveError(tripled, 2)).toBeLessThan(1e-12);
  // Three separate factors have 3 times the entries of one, give or take their ordering; full blocks have 9 times.
  const single = analyseStructure(new Workspace(), [stiffness], blockStarts, []).entries;
  expect(analyseStructure(new Workspace(), [tripled.stiffness], tripled.blockStarts, []).entries).toBeLessThan(
    4 * single,
  );
});

test('the ordering needs under a quarter of the operations of a band', () => {
  const n = 24;
  const { stiffness, blockStarts } = lattice(n);
  expect(analyseStructure(new Workspace(), [stiffness], blockStarts, []).operations).toBeLessThan(n ** 7 / 4);
});

test('a borrowed workspace is lent again with zeros, but not while it is in use', () => {
  const take = (workspace) => workspace.reals(workspace.allocate(800), 100);
  const first = Workspace.borrow((workspace) => {
    const values = take(workspace).fill(1);
    Workspace.borrow((other) => take(other).fill(2));
    expect(new Set(values)).toEqual(new Set([1]));
    return workspace;
  });
  Workspace.borrow((workspace) => {
    expect(workspace).toBe(first);
    expect(new Set(take(workspace))).toEqual(new Set([0]));
  });
});
