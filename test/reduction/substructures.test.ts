import { describe, expect, test } from 'vitest';
import { attachSpider } from '../../solver/fe/attach';
import { joinMeshes } from '../../solver/fe/join';
import { INTERFACE_REDUCTIONS } from '../../solver/model/reduction-methods';
import { meshModes } from '../../solver/reduction/mesh-modes';
import { reducePart } from '../../solver/reduction/reduce';
import { condense } from '../../solver/reduction/substructures/condense';
import { largestDifference } from '../linalg/grids';
import { expectWorst } from '../verification/figures';
import { blockMesh, largestRelativeError, stiffenedBox, wireFrequency, wireMesh } from './meshes';

const reduce = (mesh, interfaceNodes, substructures, settings = {}, context = {}) =>
  reducePart(
    mesh,
    { method: 'craig-bampton', massMatrix: 'consistent', interfaceNodes, substructures, ...settings },
    context,
  );
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

describe('a stiffened shell box', () => {
  const { mesh, ends } = stiffenedBox(3, 6);
  const full = meshModes(mesh, 36).frequencies.slice(6);
  const settings = (interfaceReduction) => ({
    division: { count: 8 },
    interfaceReduction,
    cutoffFrequency: 5 * full[29],
  });
  const guyan = reducePart(mesh, { method: 'guyan', massMatrix: 'consistent', interfaceNodes: ends }).superelement;

  test.each(['none', 'system-level', 'ml1', 'ml2'])(
    'keeps 30 frequencies within half a percent, and exact statics by %s',
    (name) => {
      const { report, superelement } = reduce(mesh, ends, settings(name), { modes: 0 });
      const errors = full.map((frequency, mode) => report.substructures.frequencies[6 + mode] / frequency - 1);
      expectWorst(
        `Shell box in 8 pieces, interface reduction ${name}: 30 frequencies`,
        'The whole mesh',
        report.substructures.frequencies.slice(6, 36),
        full,
        0.005,
      );
      expect(Math.min(...errors)).toBeGreaterThan(-1e-9);
      expect(report.substructures.count).toBe(8);
      if (name !== 'none') expect(report.substructures.size).toBeLessThan(report.substructures.primalSize / 2);
      expect(largestDifference(superelement.stiffness, guyan.stiffness)).toBeLessThan(1e-9 * largest(guyan.stiffness));
      expect(largestDifference(superelement.mass, guyan.mass)).toBeLessThan(1e-9 * largest(guyan.mass));
    },
  );

  test('is stiffer, with a warning, by local-level reduction', () => {
    const { report } = reduce(mesh, ends, settings('local-level'), { modes: 12 });
    expect(report.freeFrequencies.slice(0, 6)).toEqual([0, 0, 0, 0, 0, 0]);
    full.forEach((frequency, mode) => expect(report.substructures.frequencies[6 + mode]).toBeGreaterThan(frequency));
    expect(report.substructures.size).toBeLessThan(report.substructures.primalSize);
    expect(report.notes.map(({ message }) => message).join()).toMatch(/Local-level/);
  });

  test('has only the changed substructure and its subset to redo after an edit', () => {
    const seen = new Map();
    const redone = (edited) => {
      const counts = [];
      const condenseAll = (jobs) => {
        const keys = jobs.map(({ matrices }) => matrices.stiffness.values.join());
        counts.push(keys.filter((key) => !seen.has(key)).length);
        return jobs.map((job, at) => seen.get(keys[at]) ?? seen.set(keys[at], condense(job, {})).get(keys[at]));
      };
      const division = { sets: [...mesh.elementSets.keys()] };
      reduce(
        edited,
        ends,
        { division, interfaceReduction: 'ml2', cutoffFrequency: 500, subsets: 3 },
        { modes: 2 },
        { condenseAll },
      );
      return counts;
    };
    expect(redone(mesh)).toEqual([6, 3, 1, 1]);
    const elements = mesh.elements.with(7, { ...mesh.elements[7], thickness: 0.01 });
    expect(redone({ ...mesh, elements })).toEqual([1, 1, 1, 1]);
  });
});

describe('a solid block', () => {
  const { mesh, ends } = blockMesh([8, 1, 1]);

  test.each(INTERFACE_REDUCTIONS)(
    "with no mode cut off gives Craig and Bampton's superelement by %s",
    (interfaceReduction) => {
      const whole = reduce(mesh, ends, undefined, { modes: 5 });
      const pieces = reduce(
        mesh,
        ends,
        { division: { count: 4 }, interfaceReduction, cutoffFrequency: 1e7 },
        { modes: 5 },
      );
      expect(
        largestRelativeError(pieces.report.freeFrequencies.slice(6), whole.report.freeFrequencies.slice(6)),
      ).toBeLessThan(1e-6);
      // A mode's sign is arbitrary.
      const [found, expected] = [pieces, whole].map(({ basis }) => basis.values.map(Math.abs));
      expect(largestDifference(found, expected)).toBeLessThan(1e-5);
    },
  );

  // Wu's interface locking, at its worst.
  test('has rigid cuts by local-level reduction, if no local mode lies below the cut-off', () => {
    const { mesh, ends, at } = blockMesh([8, 2, 2]);
    const cuts = [2, 4, 6].map((i) => [0, 1, 2, 3, 4, 5, 6, 7, 8].map((node) => at(i, 0, 0) + node));
    const spiders = { mesh, nodes: [...ends] };
    cuts.forEach((nodes, cut) => {
      const attached = attachSpider(spiders.mesh, 'rigid', [0.15 * (cut + 1), 0.04, 0.025], nodes);
      spiders.mesh = attached.mesh;
      spiders.nodes.push(attached.node);
    });
    const rigid = reduce(spiders.mesh, spiders.nodes, undefined, { modes: 0 }).report.freeFrequencies;
    const local = { division: { count: 4 }, interfaceReduction: 'local-level', cutoffFrequency: 1000 };
    const { frequencies } = reduce(mesh, ends, local).report.substructures;
    expect(largestRelativeError(frequencies.slice(6), rigid.slice(6))).toBeLessThan(1e-6);
  });

  test('warns of a cut-off so low that no mode is kept', () => {
    const { superelement, report } = reduce(mesh, ends, {
      division: { count: 3 },
      interfaceReduction: 'ml2',
      cutoffFrequency: 10,
    });
    expect([superelement.modeCount, report.notes[0].message]).toEqual([
      0,
      expect.stringMatching(/Raise the substructures' cut-off/),
    ]);
  });

  test('refuses a motion that nothing holds, an unknown set and another method', () => {
    const settings = { division: { count: 3 }, interfaceReduction: 'ml2', cutoffFrequency: 1e4 };
    expect(() => reduce(mesh, [9], settings)).toThrow(/nothing resists/);
    expect(() => reduce(mesh, ends, { ...settings, division: { sets: ['web'] } })).toThrow(/no element set "web"/);
    expect(() => reduce(mesh, ends, settings, { method: 'rubin' })).toThrow(/reduced by craig-bampton/);
  });
});

describe('joined meshes', () => {
  const shifted = (x) => {
    const mesh = wireMesh(10, { source: `at ${x}.bdf` });
    return { ...mesh, coordinates: mesh.coordinates.map((value, at) => (at % 3 === 0 ? value + x : value)) };
  };

  test.each(INTERFACE_REDUCTIONS)('are one beam, with a substructure for each file, by %s', (interfaceReduction) => {
    const mesh = [0, 1, 2].map(shifted).reduce(joinMeshes);
    expect(new Set(mesh.nodeIds).size).toBe(31);
    const { report } = reduce(mesh, [0, 30], { division: 'files', interfaceReduction, cutoffFrequency: 100 });
    expect(report.substructures.count).toBe(3);
    expect(report.freeFrequencies[6] / (wireFrequency(4.730041) / 9)).toBeCloseTo(1, 3);
  });

  test.each(INTERFACE_REDUCTIONS)('may be cut at every node, with free ends, by %s', (interfaceReduction) => {
    const substructures = { division: { count: 50 }, interfaceReduction, cutoffFrequency: 300 };
    const { report } = reduce(joinMeshes(shifted(0), shifted(1)), [7], substructures, { modes: 12 });
    expect(report.substructures.count).toBe(20);
    expect(report.substructures.frequencies[6] / (wireFrequency(4.730041) / 4)).toBeCloseTo(1, 3);
  });

  test('that do not meet are refused', () => {
    expect(() => reduce(joinMeshes(shifted(0), shifted(1.01)), [0], undefined)).toThrow(/loose piece/);
  });
});
