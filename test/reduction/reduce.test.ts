import { describe, expect, test } from 'vitest';
import { CancelledError, InputError } from '../../solver/base/errors';
import { matrixProduct } from '../../solver/linalg/small-matrix';
import { meshModes } from '../../solver/reduction/mesh-modes';
import { reducePart } from '../../solver/reduction/reduce';
import { basisRow, nodeDisplacements } from '../../solver/reduction/reduced-part';
import { decodeReducedPart, encodeReducedPart } from '../../solver/reduction/reduced-part-codec';
import { largestDifference } from '../linalg/grids';
import { expectWorst } from '../verification/figures';
import { blockMesh, largestRelativeError, steel, wire, wireFrequency, wireMesh } from './meshes';

const reduce = (mesh, interfaceNodes, settings = {}, context = {}) =>
  reducePart(mesh, { method: 'craig-bampton', massMatrix: 'consistent', interfaceNodes, ...settings }, context);
const messages = (part) => part.report.notes.map(({ message }) => message).join('\n');
const twice = (values) => values.flatMap((value) => [value, value]);
const CLAMPED_ROOTS = [4.730041, 7.853205, 10.995608];

/** A translation and a small turn about the origin. */
const [shift, turn] = [
  [0.3, -0.2, 0.5],
  [0.7, 0.4, -0.9],
];
const moved = ([x, y, z]) => [
  shift[0] + turn[1] * z - turn[2] * y,
  shift[1] + turn[2] * x - turn[0] * z,
  shift[2] + turn[0] * y - turn[1] * x,
];
function rigidCoordinates({ points, hasRotation, modeCount }) {
  const ofPoints = hasRotation.flatMap((_, point) => [...moved(points.subarray(3 * point)), ...turn]);
  return Float64Array.from([...ofPoints, ...Array(modeCount).fill(0)]);
}

describe('a slender beam', () => {
  test('condenses to the stiffness and mass of one cubic element', () => {
    const { stiffness, mass, size } = reduce(wireMesh(10), [0, 10], { method: 'guyan' }).superelement;
    const EI = steel.youngsModulus * wire.inertia;
    const m = steel.density * wire.area;
    const row = (matrix) => [1, 5, 7, 11].map((column) => matrix[size + column]);
    expect(size).toBe(12);
    expectWorst(
      'Beam by Guyan: stiffness',
      'The cubic element',
      row(stiffness),
      [12 * EI, 6 * EI, -12 * EI, 6 * EI],
      1e-9,
    );
    expect(
      largestRelativeError(
        row(mass),
        [156, 22, 54, -13].map((value) => (value * m) / 420),
      ),
    ).toBeLessThan(1e-5);
  });

  test('has the clamped and the free frequencies of beam theory, each twice', () => {
    const { report } = reduce(wireMesh(40), [0, 40], { modes: 20 });
    const exact = twice(CLAMPED_ROOTS.map(wireFrequency));
    expectWorst(
      'Beam by Craig-Bampton: six clamped frequencies',
      'Beam theory',
      report.fixedInterfaceFrequencies.slice(0, 6),
      exact,
      1e-4,
    );
    expect(report.freeFrequencies.slice(0, 6)).toEqual([0, 0, 0, 0, 0, 0]);
    expectWorst(
      'Beam by Craig-Bampton, 20 modes: six free frequencies',
      'Beam theory',
      report.freeFrequencies.slice(6, 12),
      exact,
      2e-4,
    );
  });

  test('held at one end has no interface stiffness, and the modes of a cantilever', () => {
    const { superelement, report } = reduce(wireMesh(20), [0], { modes: 2 });
    expect(superelement.stiffness.slice(0, 6 * 8)).toEqual(new Float64Array(48));
    expect(largestRelativeError(report.fixedInterfaceFrequencies, twice([wireFrequency(1.875104)]))).toBeLessThan(1e-5);
  });

  test('keeps the modes below a cut-off', () => {
    const count = (root) =>
      reduce(wireMesh(20), [0, 20], { cutoffFrequency: wireFrequency(root) }).superelement.modeCount;
    expect([4, 5, 7.8, 7.9].map(count)).toEqual([0, 2, 2, 4]);
  });

  test('by default keeps whole pairs, and has its first six frequencies within 1%', () => {
    const { superelement, report } = reduce(wireMesh(40), [0, 40]);
    expect(superelement.modeCount % 2).toBe(0);
    expectWorst(
      'Beam with the default modes: six free frequencies',
      'Beam theory',
      report.freeFrequencies.slice(6, 12),
      twice(CLAMPED_ROOTS.map(wireFrequency)),
      0.01,
    );
  });

  test('with every mode is the mesh itself', () => {
    const part = reduce(wireMesh(4), [4, 0], { modes: 50 });
    expect(part.superelement.modeCount).toBe(18);
    expect(messages(part)).toMatch(/only 18 of the 50/);
    expect(
      largestRelativeError(part.report.freeFrequencies.slice(6), meshModes(wireMesh(4), 30).frequencies.slice(6)),
    ).toBeLessThan(1e-6);
    expect(Math.max(...part.report.freeFrequencyErrors)).toBeLessThan(1e-8);
  });

  test('with every node in the interface has no interior', () => {
    expect(reduce(wireMesh(2), [0, 1, 2]).superelement).toMatchObject({ size: 18, modeCount: 0 });
  });

  test('carries a load at mid-span to its ends as a clamped beam does', () => {
    const loadCases = [{ id: 7, nodal: [{ node: 5, force: [0, 8, 0], moment: [0, 0, 0] }], pressures: [] }];
    const loads = reduce(wireMesh(10, { loadCases }), [0, 10], { method: 'guyan' }).superelement.loadCases.get(7);
    expect(largestDifference(loads, [0, 4, 0, 0, 0, 1, 0, 4, 0, 0, 0, -1])).toBeLessThan(1e-9);
  });
});

describe('a solid block', () => {
  const { mesh, ends, at } = blockMesh([12, 3, 2]);
  const corners = [at(0, 0, 0), at(12, 3, 0), at(6, 0, 2)];
  const bare = { ...mesh, constraints: [] };

  test.each([
    ['spiders', mesh, ends, [true, true]],
    ['nodes without rotations', bare, corners, [false, false, false]],
  ])('on %s moves rigidly without force', (_, source, nodes, hasRotation) => {
    const { superelement, basis } = reduce(source, nodes, { modes: 5 });
    const { stiffness, size } = superelement;
    const coordinates = rigidCoordinates(superelement);
    expect(superelement.hasRotation).toEqual(hasRotation);
    const forces = matrixProduct(stiffness, coordinates, size, size, 1);
    expect(Math.max(...forces.map(Math.abs))).toBeLessThan(1e-14 * stiffness[0]);
    const node = at(5, 1, 1);
    const displacement = nodeDisplacements(basis, coordinates, 3).subarray(3 * node, 3 * node + 3);
    expect(largestDifference(displacement, moved(mesh.coordinates.subarray(3 * node)))).toBeLessThan(1e-9);
    expect(basisRow(basis, node, 3)).toBeUndefined();
  });

  test.each(['consistent', 'lumped'])('has its mass in the %s matrix, which the invariants sum to', (massMatrix) => {
    const { superelement, report } = reduce(mesh, ends, { modes: 7, massMatrix });
    const { mass, inertiaInvariants, size } = superelement;
    const exact = 7850 * 0.6 * 0.08 * 0.05;
    expect(report.mass).toBeCloseTo(exact, 10);
    expect(mass[0] + 2 * mass[6] + mass[6 * size + 6]).toBeCloseTo(exact, 9);
    const summed = mass.map((_, k) =>
      [0, 4, 8].reduce((sum, block) => sum + inertiaInvariants[block * size * size + k], 0),
    );
    expect(largestDifference(summed, mass)).toBeLessThan(1e-11);
  });

  test.each([0, 4, 10])('with %d modes reports the true error of its first frequencies', (modes) => {
    const { freeFrequencies, freeFrequencyErrors } = reduce(mesh, ends, { modes }).report;
    const exact = meshModes(mesh, 9).frequencies;
    for (const mode of [6, 7, 8]) {
      const ratio = freeFrequencyErrors[mode] / (freeFrequencies[mode] / exact[mode] - 1);
      expect(ratio).toBeGreaterThan(0.9);
      expect(ratio).toBeLessThan(1.0001);
    }
  });

  test('gives the same frequencies in mm and tonnes', () => {
    const material = { ...steel, youngsModulus: 2.1e5, shearModulus: 2.1e5 / 2.6, density: 7.85e-9 };
    const frequencies = (source) => reduce(source, ends).report.freeFrequencies.slice(6);
    expect(
      largestRelativeError(frequencies(blockMesh([12, 3, 2], 1000, material).mesh), frequencies(mesh)),
    ).toBeLessThan(1e-8);
  });

  test('on two nodes without rotations is refused, naming a node', () => {
    expect(() => reduce(bare, corners.slice(0, 2))).toThrow(/nothing resists .* of node \d+/);
  });

  test('is refused with the memory it needs', () => {
    expect(() => reduce(mesh, ends, {}, { memoryLimit: 1e5 })).toThrow(
      /needs [\d.]+ MB of memory, and 0.1 MB is available/,
    );
  });

  test.each(['Factoring', 'Finding modes', 'Counting modes'])('can be cancelled at "%s"', (at) => {
    const progress = (stage) => {
      if (stage === at) throw new CancelledError();
    };
    expect(() => reduce(mesh, ends, {}, { progress })).toThrow(CancelledError);
  });
});

describe('what holds a part', () => {
  test('its own supports are left out, with a warning', () => {
    const part = reduce(wireMesh(10, { supports: [{ node: 5, dofs: [0, 1, 2] }] }), [0, 10], { modes: 4 });
    expect(messages(part)).toMatch(/supports are left out/);
    expect(part.superelement.stiffness).toEqual(reduce(wireMesh(10), [0, 10], { modes: 4 }).superelement.stiffness);
  });

  test('a spring to the ground is refused', () => {
    const mesh = wireMesh(10);
    mesh.elements.push({ type: 'spring', id: 99, nodes: [5], dofs: [1], stiffness: [0.01] });
    expect(() => reduce(mesh, [0, 10])).toThrow(/resists moving as a rigid body \(along y\)/);
  });
});

test.each([
  [[], {}],
  [[0, 0], {}],
  [[0, 99], {}],
  [[0], { modes: -1 }],
  [[0], { modes: 2.5 }],
  [[0], { modes: 1e6 }],
  [[0], { cutoffFrequency: NaN }],
  [[0], { method: 'toString' }],
])('refuses the interface %j with %j', (nodes, settings) => {
  expect(() => reduce(wireMesh(4), nodes, settings)).toThrow(InputError);
});

describe('round-off', () => {
  const withStiffEnd = (factor) => {
    const mesh = wireMesh(21);
    mesh.elements[0].material = { ...steel, youngsModulus: factor * steel.youngsModulus };
    return mesh;
  };

  test('is reported once an element is stiff enough to drown the rest', () => {
    expect(messages(reduce(withStiffEnd(1e3), [0, 21]))).toBe('');
    expect(messages(reduce(withStiffEnd(1e12), [0, 21]))).toMatch(/Round-off/);
  });

  test.each([3000, 6000])('is reported for a cantilever of %d elements', { timeout: 30_000 }, (count) => {
    const { notes } = meshModes(wireMesh(count, { supports: [{ node: 0, dofs: [0, 1, 2, 3, 4, 5] }] }), 2);
    expect(notes[0].message).toMatch(/Round-off/);
  });

  test('is not reported for the rigid modes of a free mesh', () => {
    expect(meshModes(blockMesh([6, 2, 2]).mesh, 8).notes).toEqual([]);
  });
});

test('a part without mass reduces to a spring, with a warning, and has no modes', () => {
  const { mesh, ends } = blockMesh([4, 1, 1], 1, { ...steel, density: 0 });
  const part = reduce(mesh, ends);
  expect(part.superelement.modeCount).toBe(0);
  expect(messages(part)).toMatch(/no mass/);
  expect(decodeReducedPart(new Uint8Array(Buffer.concat(encodeReducedPart(part)))).report).toEqual(part.report);
  expect(() => meshModes(mesh, 3)).toThrow(/density/);
});

describe('stored bytes', () => {
  const loadCases = [{ id: 3, nodal: [], pressures: [], gravity: [0, 0, -9.81] }];
  const make = () => reduce(wireMesh(3, { loadCases }), [0], { modes: 1 });

  test('give the part back, at any alignment', () => {
    const bytes = new Uint8Array(Buffer.concat(encodeReducedPart(make())));
    expect(decodeReducedPart(bytes)).toEqual(make());
    expect(decodeReducedPart(Uint8Array.of(0, ...bytes).subarray(1))).toEqual(make());
  });

  test('are rejected when cut short, or of another version', () => {
    const bytes = new Uint8Array(Buffer.concat(encodeReducedPart(make())));
    for (const length of [0, 8, 16, 101, bytes.length - 8])
      expect(decodeReducedPart(bytes.subarray(0, length))).toBeUndefined();
    expect(decodeReducedPart(bytes.with(4, bytes[4] + 1))).toBeUndefined();
  });
});

describe('the modes of a whole mesh', () => {
  test.each([20, 400])('free, in %d elements: six rigid ones, then those of beam theory', (count) => {
    const { frequencies, mass } = meshModes(wireMesh(count), 10);
    expect(mass).toBeCloseTo(steel.density * wire.area, 12);
    expect(Math.max(...frequencies.slice(0, 6))).toBeLessThan(0.005 * frequencies[6]);
    expect(
      largestRelativeError(frequencies.slice(6), twice(CLAMPED_ROOTS.slice(0, 2).map(wireFrequency))),
    ).toBeLessThan(1e-4);
  });

  test('asked for fewer than the rigid ones', () => {
    expect(Math.max(...meshModes(wireMesh(20), 3).frequencies)).toBeLessThan(1e-3);
  });

  test('under its supports, with the tip amplitude of a cantilever at unit modal mass', () => {
    const { frequencies, shapes, mass } = meshModes(
      wireMesh(20, { supports: [{ node: 0, dofs: [0, 1, 2, 3, 4, 5] }] }),
      2,
    );
    expect(largestRelativeError(frequencies, twice([wireFrequency(1.875104)]))).toBeLessThan(1e-5);
    expect(Math.hypot(basisRow(shapes, 20, 1)[0], basisRow(shapes, 20, 2)[0]) * Math.sqrt(mass)).toBeCloseTo(2, 4);
  });
});
