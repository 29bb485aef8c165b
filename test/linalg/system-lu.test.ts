import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Arena, MOST_PAGES } from '../../solver/linalg/kernels/arena';
import { Random } from '../../solver/linalg/random';
import { SystemLu } from '../../solver/linalg/system-lu';
import { SystemPattern } from '../../solver/linalg/system-pattern';

/** Nodes of 1 to 14 equations, joined in pairs, with an unsymmetric matrix whose diagonal dominates. */
function network(sizes, pairs) {
  const random = new Random();
  let size = 0;
  const nodes = sizes.map((count) => Array.from({ length: count }, () => size++));
  const cliques = [...nodes, ...pairs.map((pair) => [...new Set(pair.flatMap((k) => nodes[k % nodes.length]))])];
  const pattern = new SystemPattern(size, cliques);
  const [values, dense] = [new Float64Array(pattern.valueCount), Matrix.zeros(size, size)];
  for (const clique of cliques) {
    for (const i of clique) {
      for (const j of clique) {
        const value = random.next() - 0.5 + (i === j ? clique.length : 0);
        values[pattern.slot(i, j)] += value;
        dense.set(i, j, dense.get(i, j) + value);
      }
    }
  }
  return { pattern, values, dense, loads: Float64Array.from({ length: size }, () => random.next()) };
}

test('solves as a dense LU does, with some equations held', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 14 }), { minLength: 1, maxLength: 8 });
  const pairs = fc.array(fc.tuple(fc.nat(7), fc.nat(7)), { maxLength: 12 });
  fc.assert(
    fc.property(sizes, pairs, fc.integer({ min: 2, max: 40 }), (counts, joined, period) => {
      const { pattern, values, dense, loads } = network(counts, joined);
      const held = Uint8Array.from(loads, (_, i) => +(i % period === 1));
      const free = [...held.keys()].filter((i) => !held[i]);
      const expected = solve(dense.selection(free, free), Matrix.columnVector(free.map((i) => loads[i]))).getColumn(0);
      const lu = new SystemLu(pattern);
      lu.factor(values, held);
      lu.solve(loads);
      loads.forEach((value, i) => expect(value).toBeCloseTo(held[i] ? 0 : expected[free.indexOf(i)], 12));
      expect([lu.singular, lu.negativePivots]).toEqual([[], 0]);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('names the equations that have no pivot, and counts the negative ones', () => {
  const { pattern, values } = network([14], []);
  for (let j = 0; j < 14; j++) {
    for (const i of [3, 13]) values[pattern.slot(i, j)] = values[pattern.slot(j, i)] = 0;
    values[pattern.slot(7, j)] *= -1;
  }
  const lu = new SystemLu(pattern);
  lu.factor(values, new Uint8Array(14));
  expect([lu.singular, lu.negativePivots]).toEqual([[3, 13], 1]);
});

test("an arena's arrays outlive its growth, and it refuses what no memory holds", () => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
  const arena = new Arena(memory, 8);
  const [early, late] = [arena.doubles(3), arena.doubles(100_000)];
  early[2] = 7;
  expect(new Float64Array(memory.buffer, early.byteOffset, 3)[2]).toBe(7);
  expect([early, late, new Float64Array(3)].map((array) => arena.holds(array))).toEqual([true, true, false]);
  expect(() => arena.reserve(2 ** 29)).toThrow(/more than 4 GB/);
});
