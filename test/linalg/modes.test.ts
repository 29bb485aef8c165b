import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withLowestModes } from '../../solver/linalg/lowest-modes';
import { Pencil } from '../../solver/linalg/pencil';
import { congruent, identityMatrix, matrixProduct, tabulate, transposed } from '../../solver/linalg/small-matrix';
import { symmetricEigensystem } from '../../solver/linalg/symmetric-eigen';
import { gram } from '../../solver/linalg/tall';
import { diagonal, fromEntries, largestDifference, lattice, latticeEigenvalues, multiply, withMass } from './grids';

function modes(matrices, count, shift = 0) {
  let rounds = 0;
  return Pencil.use(matrices, { vectorCount: 0 }, (pencil) =>
    withLowestModes(pencil, { count, shift }, ({ eigenvalues, shapes }) => ({
      eigenvalues,
      shapes: pencil.byEquation(shapes),
      rounds: ++rounds,
    })),
  );
}

test.each([1, 20, 70])('the lowest %d modes of a cube, with its repeated eigenvalues', (count) => {
  const matrices = lattice(10);
  const { eigenvalues, shapes } = modes(matrices, count);
  expect(largestDifference(eigenvalues, latticeEigenvalues(10).slice(0, count))).toBeLessThan(1e-10);
  expect(largestDifference(gram(shapes, count, shapes, count), identityMatrix(count))).toBeLessThan(1e-10);
  const inertia = shapes.map((value, at) => value * eigenvalues[at % count]);
  expect(largestDifference(multiply(matrices.stiffness, shapes, count), inertia)).toBeLessThan(1e-6);
});

test('a free lattice, by a shift', () => {
  expect(
    largestDifference(modes(lattice(8, false), 12, -1e-6).eigenvalues, latticeEigenvalues(8, false).slice(0, 12)),
  ).toBeLessThan(1e-9);
});

test('the Sturm count recovers an eigenvalue repeated more often than the block is wide', () => {
  const values = [...Array(19).fill(1), ...Array.from({ length: 400 }, (_, k) => 1.01 + k ** 2 / 100)];
  const { eigenvalues, rounds } = modes(withMass(diagonal(values)), 22);
  expect(rounds).toBeGreaterThan(1);
  expect(largestDifference(eigenvalues, values.slice(0, 22))).toBeLessThan(1e-10);
});

test('all eigenvalues equal', () => {
  expect(
    largestDifference(modes(withMass(diagonal(Array(50).fill(3))), 30).eigenvalues, Array(30).fill(3)),
  ).toBeLessThan(1e-12);
});

test('a chain with massless nodes has as many modes as masses, however many are asked for', () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 40 }),
    fc.integer({ min: 1, max: 9 }),
    fc.integer({ min: 1, max: 60 }),
    (masses, gap, count) => {
      const size = (masses + 1) * gap - 1;
      const entries = Array.from({ length: size }, (_, i) => [[i, i, 2], ...(i ? [[i - 1, i, -1]] : [])]).flat();
      const matrices = withMass(
        fromEntries(size, entries),
        Array.from({ length: size }, (_, i) => Number((i + 1) % gap === 0)),
      );
      const exact = Array.from(
        { length: Math.min(masses, count) },
        (_, k) => (2 - 2 * Math.cos(((k + 1) * Math.PI) / (masses + 1))) / gap,
      );
      expect(largestDifference(modes(matrices, count).eigenvalues, exact)).toBeLessThan(1e-9);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test('no mass, no modes', () => {
  expect(modes(withMass(lattice(4).stiffness, Array(64).fill(0)), 5).eigenvalues).toHaveLength(0);
});

test('the dense eigenvectors are orthonormal and diagonalise the matrix', () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 30 }),
    fc.integer({ min: 1, max: 5 }),
    fc.integer({ min: -30, max: 30 }),
    (n, sparsity, power) => {
      const matrix = tabulate(n, n, (i, j) => ((i + j) % sparsity ? 0 : Math.round(3 * Math.sin(i * j + n))));
      const { values, vectors } = symmetricEigensystem(
        matrix.map((value) => value * 10 ** power),
        n,
      );
      const columns = transposed(vectors, n, n);
      expect(largestDifference(matrixProduct(vectors, columns, n, n, n), identityMatrix(n))).toBeLessThan(1e-13);
      const expected = tabulate(n, n, (i, j) => (i === j ? values[i] / 10 ** power : 0));
      expect(largestDifference(congruent(matrix, columns, n, n), expected)).toBeLessThan(1e-12);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 60 });
});
