import fc from 'fast-check';
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { assemble } from '../../solver/fe/assembly';
import { builtinMesh } from '../../solver/fe/builtin';
import { elementDofs, stressOperator } from '../../solver/fe/elements';
import { expand } from '../../solver/fe/equations';
import { meshGeometry } from '../../solver/fe/geometry';
import { sectionProperties } from '../../solver/fe/sections';
import { meshSurface } from '../../solver/fe/surface';
import { contourOf, envelopeOf, stressAt } from '../../solver/post/contours';
import { gaugeMaps } from '../../solver/post/gauges';
import { recoveryOf } from '../../solver/post/recovery';
import { stressField } from '../../solver/post/stress-field';
import { stressPoints } from '../../solver/post/stress-points';
import { MEASURES } from '../../solver/post/tensors';
import { applyRows } from '../../solver/reduction/recovery';
import { reducePart } from '../../solver/reduction/reduce';
import { expectFigure, expectWorst } from '../verification/figures';

const E = 2e5;
const material = (poissonsRatio) => ({
  youngsModulus: E,
  poissonsRatio,
  shearModulus: E / (2 + 2 * poissonsRatio),
  density: 8e-9,
});
const BAR = { kind: 'bar', length: 200, width: 10, height: 20, divisions: 5 };
const PLATE = { kind: 'plate', length: 200, width: 40, thickness: 2, divisions: 20 };

function solve(size, entry, load) {
  const matrix = new Matrix(size, size).apply(function (i, j) {
    this.set(i, j, entry(Math.min(i, j), Math.max(i, j)));
  });
  return new CholeskyDecomposition(matrix).solve(Matrix.columnVector(load)).to1DArray();
}

/** Clamped at its first interface node, and loaded at its second. */
function cantilever(mesh, load) {
  const interfaceNodes = mesh.interfaceDofs.map(({ node }) => node);
  const reduced = reducePart(mesh, { method: 'craig-bampton', massMatrix: 'consistent', modes: 3, interfaceNodes }, {});
  const { size, stiffness } = reduced.superelement;
  const free = solve(size - 6, (i, j) => stiffness[(6 + i) * size + 6 + j], [...load, 0, 0, 0]);
  const coordinates = Float64Array.of(0, 0, 0, 0, 0, 0, ...free);
  const part = {
    mesh,
    interfaceNodes,
    surface: meshSurface(mesh),
    recovery: recoveryOf(mesh, reduced),
    stiffnessScale: 1,
  };
  const field = stressField(part);
  const stresses = stressAt(field, coordinates);
  return {
    ...{ part, field, stresses, coordinates },
    /** Each vertex's position and value. */
    contour: (choice) =>
      Array.from(
        contourOf(field, stresses, { of: 'stress', measure: 'xx', side: 'both', ...choice }).values,
        (value, vertex) => [...part.surface.coordinates.subarray(3 * vertex, 3 * vertex + 3), value],
      ).filter(([x, , , value]) => x > 50 && x < 150 && !Number.isNaN(value)),
    gauge: (gauge) =>
      applyRows(
        gaugeMaps([{ id: 'g', direction: [1, 0, 0], ...gauge }], part)[0].rows,
        coordinates,
        new Float64Array(6),
      ),
  };
}

/** The displacements of the whole mesh, by a dense solution that knows nothing of reduction. */
function fullSolution({ mesh, interfaceNodes }, load) {
  const assembly = assemble(mesh, { interfaceNodes });
  const { size, stiffness, interfaceEquations } = assembly;
  const dense = new Float64Array(size * size);
  for (let row = 0; row < size; row++)
    for (let k = stiffness.rowStarts[row]; k < stiffness.rowStarts[row + 1]; k++)
      dense[row * size + stiffness.columns[k]] = stiffness.values[k];
  const [held, forces] = [new Set(interfaceEquations.slice(0, 6)), new Array(size).fill(0)];
  load.forEach((value, dof) => (forces[interfaceEquations[6 + dof]] = value));
  const solution = solve(size, (i, j) => (held.has(i) || held.has(j) ? Number(i === j) : dense[i * size + j]), forces);
  return expand(assembly, Float64Array.from(solution), 1);
}

describe('stress recovery', () => {
  it.each([
    { ...BAR, divisions: 3 },
    { ...PLATE, divisions: 8 },
  ])('equals a full static solution under interface loads: $kind', (shape) => {
    const load = [300, -40, 7, 900, 500, -800];
    const { part, stresses } = cantilever(builtinMesh(shape, material(0.3)), load);
    const [displacements, geometry] = [fullSolution(part, load), meshGeometry(part.mesh)];
    const expected = stressPoints(part.mesh, part.surface).points.flatMap(({ vertex, contributions }) => {
      const tensors = contributions.map(({ element: number, index }) => {
        const element = part.mesh.elements[number];
        const { matrix, rowsPerNode } = stressOperator(element, geometry);
        const own = Float64Array.from(elementDofs(element), (dof) => displacements[dof]);
        const first = element.nodes.indexOf(part.surface.nodes[vertex]) * rowsPerNode + 6 * index;
        return applyRows(matrix.subarray(first * own.length), own, new Float64Array(6));
      });
      return [0, 1, 2, 3, 4, 5].map((k) => tensors.reduce((sum, tensor) => sum + tensor[k], 0) / tensors.length);
    });
    const error = Math.max(...expected.map((value, k) => Math.abs(value - stresses[k])));
    expect(error / Math.max(...expected)).toBeLessThan(1e-4);
  });

  it('follows beam theory on a solid cantilever, in stress, strain and a rosette', () => {
    const { contour, gauge, field, coordinates } = cantilever(
      builtinMesh({ ...BAR, divisions: 20 }, material(0.3)),
      [0, 0, -100, 0, 0, 0],
    );
    const theory = (x, z) => (100 * (200 - x) * z) / ((10 * 20 ** 3) / 12);
    expect(contour().length).toBeGreaterThan(50);
    for (const [x, , z, value] of contour()) expect(Math.abs(value - theory(x, z))).toBeLessThan(0.01 * theory(x, 10));
    const top = contour().filter(([, , z]) => z === 10);
    expectWorst(
      'Solid cantilever: bending stress on its top, MPa',
      'Beam theory',
      top.map(([, , , value]) => value),
      top.map(([x]) => theory(x, 10)),
      0.01,
    );
    for (const [x, , z, value] of contour({ of: 'strain', measure: 'yy' }))
      expect(Math.abs(E * value + 0.3 * theory(x, z))).toBeLessThan(0.01 * theory(x, 10));
    const reading = gauge({ position: [83, 1, 10], direction: [1, 1, 0.3] }).map(
      (value, k) => (value * (k < 3 ? E : 1)) / theory(83, 10),
    );
    expect([...reading]).toEqual([0.35, 0.35, -0.65, 0.5, 0.5, -0.5].map((value) => expect.closeTo(value, 2)));

    const history = Array.from(coordinates, (value) => Float64Array.of(0, value, -2 * value));
    const choice = { of: 'stress', measure: 'signedAbsMax', side: 'both' };
    const now = contourOf(field, stressAt(field, coordinates), { ...choice, measure: 'xx' }).values;
    const envelope = envelopeOf(field, history, { ...choice, measure: 'xx' }).values;
    envelope.forEach(
      (value, vertex) => Number.isNaN(now[vertex]) || expect(Math.abs(value)).toBeCloseTo(2 * Math.abs(now[vertex]), 6),
    );
  });

  it('tells the sides of a shell apart, whichever way its elements face', () => {
    const theory = 6000 / (40 * 2 ** 2);
    const mesh = builtinMesh(PLATE, material(0));
    const plain = cantilever(mesh, [800, 0, 0, 0, 1000, 0]);
    for (const [side, sign] of [
      ['top', 1],
      ['bottom', -1],
    ]) {
      for (const [, , , value] of plain.contour({ side })) expect(value).toBeCloseTo(10 + sign * theory, 2);
      expectFigure(
        `Shell strip in tension and bending: gauge on its ${side}, MPa`,
        'Beam theory',
        plain.gauge({ position: [90, 3, 0], side })[3],
        10 + sign * theory,
        { absolute: 0.005 },
      );
    }
    const { nodes } = mesh.elements[mesh.elements.length >> 1];
    const patch = {
      nodes: nodes.slice(0, 4).map((node) => mesh.nodeIds[node]),
      height: 1,
      youngsModulus: E,
      poissonsRatio: 0,
    };
    expect(plain.gauge({ patch })[3]).toBeCloseTo(10 + theory, 2);
    expect(plain.gauge({ patch: { ...patch, nodes: patch.nodes.slice(1).toReversed() } })[3]).toBeCloseTo(
      10 - theory,
      2,
    );

    const flip = ({ nodes: own }) => [0, 3, 2, 1, 7, 6, 5, 4].slice(0, own.length).map((k) => own[k]);
    const elements = mesh.elements.map((element, k) => (k % 3 ? element : { ...element, nodes: flip(element) }));
    for (const [, , , value] of cantilever({ ...mesh, elements }, [800, 0, 0, 0, 1000, 0]).contour())
      expect(value).toBeCloseTo(10 + theory, 2);
  });

  it('gives the outer fibres of beam elements', () => {
    const section = sectionProperties({ shape: 'bar', width: 10, height: 20 });
    const mesh = {
      ...builtinMesh(BAR, material(0.3)),
      nodeIds: Int32Array.of(1, 2, 3),
      coordinates: Float64Array.of(0, 0, 0, 100, 0, 0, 200, 0, 0),
      elements: [0, 1].map((k) => ({
        id: k,
        type: 'beam2',
        nodes: [k, k + 1],
        material: material(0.3),
        section,
        zDirection: [0, 0, 1],
      })),
      constraints: [],
      interfaceDofs: [0, 2].map((node) => ({ node, dofs: [0, 1, 2, 3, 4, 5] })),
    };
    expect(cantilever(mesh, [400, 0, 100, 0, 0, 0]).contour()).toEqual([[100, 0, 0, expect.closeTo(2 + 15, 3)]]);
  });

  it('refuses a gauge off the surface, or across it', () => {
    const { gauge } = cantilever(builtinMesh(BAR, material(0.3)), [1, 0, 0, 0, 0, 0]);
    expect(() => gauge({ position: [100, 0, 30] })).toThrow(/is 20 from the surface/);
    expect(() => gauge({ position: [100, 0, 10], direction: [0, 0, 1] })).toThrow(/straight out/);
  });

  it('finds principal values', () => {
    const tensors = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 6, maxLength: 6 });
    fc.assert(
      fc.property(tensors, (t) => {
        const square = [
          [t[0], t[3], t[5]],
          [t[3], t[1], t[4]],
          [t[5], t[4], t[2]],
        ];
        const [c, b, a] = new EigenvalueDecomposition(square).realEigenvalues.sort((p, q) => p - q);
        const found = ['maxPrincipal', 'minPrincipal', 'vonMises'].map((name) =>
          MEASURES[name].value(Float64Array.from(t)),
        );
        expect(found).toEqual(
          [a, c, Math.hypot(a - b, b - c, c - a) / Math.SQRT2].map((value) => expect.closeTo(value, 6)),
        );
      }),
      { seed: 3, numRuns: 300 },
    );
  });
});
