import fc from 'fast-check';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { assemble } from '../../solver/fe/assembly';
import * as bases from '../../solver/reduction/bases';
import { usePencil } from '../../solver/reduction/component';
import { meshModes } from '../../solver/reduction/mesh-modes';
import { withComponentModes } from '../../solver/reduction/normal-modes';
import { REDUCTION_METHODS, reducePart } from '../../solver/reduction/reduce';
import { expectWorst } from '../verification/figures';
import { blockMesh, largestRelativeError, meshOf, steel, wireMesh } from './meshes';

const reduce = (mesh, interfaceNodes, method, settings = {}) =>
  reducePart(mesh, { method, massMatrix: 'consistent', interfaceNodes, ...settings });
const FREE = ['hintz-attachment', 'hintz-constraint', 'herting', 'craig-chang', 'rubin'];
const elastic = (frequencies, count) => frequencies.slice(6, 6 + count);

/** A method's own basis, by equation. */
function basisOf(mesh, interfaceNodes, basis, modalInterface, modes) {
  const assembly = assemble(mesh, { interfaceNodes });
  const points = Float64Array.from(
    interfaceNodes.flatMap((node) => [...mesh.coordinates.slice(3 * node, 3 * node + 3)]),
  );
  const held = [...assembly.interfaceEquations].filter((equation) => equation >= 0);
  return usePencil(assembly, { held, vectorCount: 200, explainSingular: String }, {}, (pencil) =>
    withComponentModes({ assembly, pencil, points, context: {} }, { modes, modalInterface }, (found) => {
      const vectors = basis(found);
      return Matrix.from1DArray(assembly.size, vectors.width, pencil.byEquation(vectors));
    }),
  );
}

/** The sine of the largest principal angle between the spans of two matrices of full column rank. */
function gap(a, b) {
  const [p, q] = [a, b].map((matrix) => {
    const lengths = Array.from({ length: matrix.columns }, (_, j) => matrix.getColumnVector(j).norm());
    return new SingularValueDecomposition(matrix.clone().divRowVector(lengths)).leftSingularVectors;
  });
  expect(p.columns).toBe(q.columns);
  return new SingularValueDecomposition(q.clone().sub(p.mmul(p.transpose().mmul(q)))).norm2;
}

describe('the equivalences that Wevers proves', () => {
  const { mesh, ends } = blockMesh([8, 2, 1]);
  const span = (basis, modalInterface, modes = 12) => basisOf(mesh, ends, basis, modalInterface, modes);
  const craigBampton = () => {
    const { basis } = reduce(mesh, ends, 'craig-bampton', { modes: 12 });
    const rows = [...assemble(mesh, { interfaceNodes: ends }).equationDofs].map((dof) => {
      const row = basis.nodeRows[Math.floor(dof / 6)] + (dof % 6);
      return [...basis.values.subarray(24 * row, 24 * row + 24)];
    });
    return new Matrix(rows);
  };

  test.each(['hintzConstraintBasis', 'hertingBasis', 'craigChangBasis', 'rubinBasis'])(
    "%s spans the space of Hintz's attachment modes, with another basis",
    (name) => {
      const [own, hintz] = [span(bases[name], 'free'), span(bases.hintzAttachmentBasis, 'free')];
      expect(own.columns).toBe(24);
      expect(gap(own, hintz)).toBeLessThan(1e-7);
      expect(own.to1DArray()).not.toEqual(hintz.to1DArray());
    },
  );

  test.each(['hurtyBasis', 'hertingBasis', 'hintzConstraintBasis'])(
    "%s with a fixed interface spans Craig and Bampton's space",
    (name) => expect(gap(span(bases[name], 'fixed'), craigBampton())).toBeLessThan(1e-7),
  );

  test("Herting and Hintz's constraint method agree for any mixed interface", () => {
    fc.assert(
      fc.property(fc.subarray([...Array(12).keys()]), (held) => {
        expect(gap(span(bases.hertingBasis, held), span(bases.hintzConstraintBasis, held))).toBeLessThan(1e-7);
      }),
      { numRuns: 6, seed: 8 },
    );
  });

  test('free, fixed and mixed interfaces give different spaces', () => {
    const [free, fixed, mixed] = ['free', 'fixed', [0, 1, 2]].map((held) => span(bases.hertingBasis, held));
    expect(Math.min(gap(free, fixed), gap(free, mixed), gap(fixed, mixed))).toBeGreaterThan(1e-2);
  });

  test('Craig-Bampton without modes is Guyan', () => {
    const [without, guyan] = [reduce(mesh, ends, 'craig-bampton', { modes: 0 }), reduce(mesh, ends, 'guyan')];
    expect(without.basis.values).toEqual(guyan.basis.values);
  });
});

describe('the superelement', () => {
  const { mesh, ends, at } = blockMesh([12, 2, 2]);
  const full = meshModes(mesh, 20).frequencies;

  test.each(FREE)('of %s has the kept free-free frequencies exactly, and the static stiffness', (method) => {
    const { superelement, report } = reduce(mesh, ends, method, { modes: 14 });
    expect([superelement.size, superelement.modeCount]).toEqual([26, 14]);
    expect(report.freeFrequencies.slice(0, 6)).toEqual([0, 0, 0, 0, 0, 0]);
    expectWorst(
      `Solid block by ${method}: eight free frequencies`,
      'The whole mesh',
      elastic(report.freeFrequencies, 8),
      elastic(full, 8),
      1e-7,
    );
    const guyan = reduce(mesh, ends, 'guyan').superelement.stiffness;
    expect(superelement.stiffness.slice(26, 38)).toEqual(guyan.slice(12, 24));
  });

  test('estimates the error of the modes that it does not keep', () => {
    const { report } = reduce(mesh, ends, 'rubin', { modes: 8 });
    const errors = report.freeFrequencies.slice(0, 12).map((frequency, mode) => frequency / full[mode] - 1);
    for (let mode = 8; mode < 12; mode++) {
      expect(report.freeFrequencyErrors[mode]).toBeLessThan(1.001 * errors[mode]);
      expect(report.freeFrequencyErrors[mode]).toBeGreaterThan(0.5 * errors[mode]);
    }
  });

  test.each(FREE)('of %s takes solid nodes as its interface, in any units', (method) => {
    const nodes = [at(1, 0, 0), at(1, 2, 2), at(11, 2, 0), at(6, 0, 2)];
    const material = { ...steel, youngsModulus: 2.1e5, shearModulus: 2.1e5 / 2.6, density: 7.85e-9 };
    const { report } = reduce(blockMesh([12, 2, 2], 1000, material).mesh, nodes, method, { modes: 10 });
    expect(largestRelativeError(elastic(report.freeFrequencies, 4), elastic(full, 4))).toBeLessThan(1e-7);
  });

  test('with a mixed interface has the modes of the part held there', () => {
    const { stiffness, mass, size } = reduce(wireMesh(20), [0, 20], 'herting', {
      modes: 4,
      modalInterface: [0, 1, 2, 3, 4, 5],
    }).superelement;
    const supports = [{ node: 0, dofs: [0, 1, 2, 3, 4, 5] }];
    const corner = (matrix) => Matrix.from1DArray(size, size, matrix).subMatrix(6, size - 1, 6, size - 1);
    for (const frequency of meshModes(wireMesh(20, { supports }), 4).frequencies) {
      const dynamic = corner(stiffness).sub(corner(mass).mul((2 * Math.PI * frequency) ** 2));
      const scales = corner(stiffness).diag().map(Math.sqrt);
      const { diagonal } = new SingularValueDecomposition(dynamic.divRowVector(scales).divColumnVector(scales));
      expect(diagonal.at(-1)).toBeLessThan(1e-7);
    }
  });

  test('counts a hinge among the rigid-body modes', () => {
    const hinged = wireMesh(16);
    hinged.elements[7].pins = [[], [5]];
    const exact = meshModes(hinged, 12).frequencies.slice(7);
    for (const method of FREE) {
      const { freeFrequencies } = reduce(hinged, [0, 16], method, { modes: 12 }).report;
      expect(largestRelativeError(freeFrequencies.slice(7, 12), exact)).toBeLessThan(1e-6);
    }
  });

  test('keeps the free modes below a cut-off, and whole pairs by default', () => {
    const cutoffFrequency = (full[8] + full[9]) / 2;
    expect(reduce(mesh, ends, 'craig-chang', { cutoffFrequency }).superelement.modeCount).toBe(9);
    expect(reduce(wireMesh(20), [0, 20], 'rubin').superelement.modeCount).toBe(16);
  });

  test.each(REDUCTION_METHODS)('of %s copes with no interior, no mass, one node and few modes', (method) => {
    const modeCount = (...args) => reduce(args[0], args[1], method, { modes: args[2] }).superelement.modeCount;
    const expected = (count) => (method === 'guyan' ? 0 : count);
    expect(modeCount(wireMesh(1), [0, 1], 8)).toBe(0);
    expect(modeCount(wireMesh(2), [0, 2], 12)).toBe(expected(6));
    expect(modeCount(wireMesh(10), [3], 9)).toBe(expected(9));
    expect([0, 3].map((modes) => modeCount(wireMesh(10), [0, 10], modes))).toEqual([0, expected(3)]);
    const light = wireMesh(4).elements.map((element) => ({ ...element, material: { ...steel, density: 0 } }));
    const points = [0, 1, 2, 3, 4].map((x) => [x, 0, 0]);
    expect(modeCount(meshOf(points, light), [0, 4], 8)).toBe(0);
  });

  test('refuses a choice of interface that the method does not have, and warns of too few modes', () => {
    expect(() => reduce(mesh, ends, 'rubin', { modalInterface: 'fixed' })).toThrow(/Only herting and hintz-constraint/);
    expect(reduce(mesh, ends, 'rubin', { modes: 4 }).report.notes[0].message).toMatch(/needs 6 internal modes/);
  });
});
