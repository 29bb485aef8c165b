import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { builtinMesh } from '../../solver/fe/builtin';
import { checkElements } from '../../solver/fe/checks';
import { massProperties } from '../../solver/fe/mass-properties';
import { MATERIALS } from '../../solver/fe/materials';
import { meshModes } from '../../solver/reduction/mesh-modes';

const [steel] = MATERIALS;

function linkArea({ length, width, eyeDiameter, boreDiameter }) {
  const [radius, half] = [eyeDiameter / 2, Math.asin(width / eyeDiameter)];
  const overlap = radius ** 2 * (half + Math.sin(half) * Math.cos(half));
  return 2 * (Math.PI * (radius ** 2 - boreDiameter ** 2 / 4) - overlap) + length * width;
}

describe('built-in meshes', () => {
  it.each([
    [{ kind: 'bar', width: 0.03, height: 0.02 }, 6e-4, (0.03 * 0.02 ** 3) / 12],
    [{ kind: 'plate', width: 0.1, thickness: 0.004 }, 4e-4, (0.1 * 0.004 ** 3) / 12],
    [
      { kind: 'tube', diameter: 0.03, wall: 0.005 },
      Math.PI * (0.015 ** 2 - 0.01 ** 2),
      (Math.PI * (0.015 ** 4 - 0.01 ** 4)) / 4,
    ],
    [
      { kind: 'tube', diameter: 0.03, wall: 0.001 },
      Math.PI * (0.015 ** 2 - 0.014 ** 2),
      (Math.PI * (0.015 ** 4 - 0.014 ** 4)) / 4,
    ],
    [
      { kind: 'boxGirder', width: 0.04, height: 0.03, wall: 0.002 },
      12e-4 - 0.036 * 0.026,
      (0.04 * 0.03 ** 3 - 0.036 * 0.026 ** 3) / 12,
    ],
  ])(
    '%j has the mass and the first frequency of a slender free beam',
    (shape, area, inertia) => {
      const { mass, frequencies } = meshModes(builtinMesh({ ...shape, length: 2 }, steel), 7);
      const euler = (22.3733 / (2 * Math.PI * 4)) * Math.sqrt((steel.youngsModulus * inertia) / (steel.density * area));
      expect(mass / (2 * area * steel.density)).toBeCloseTo(1, 3);
      expect(Math.abs(frequencies[6] / euler - 1)).toBeLessThan(0.01);
    },
    30_000,
  );

  it('meshes a link of any proportions soundly, with its bores on spiders', () => {
    const share = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(share(1.1, 10), share(0.1, 1), share(0.15, 0.9), (length, width, boreDiameter) => {
        const shape = { kind: 'link', length, width, boreDiameter, eyeDiameter: 1, thickness: 0.2 };
        const mesh = builtinMesh(shape, steel);
        expect(checkElements(mesh)).toEqual([]);
        expect(Math.abs(massProperties(mesh).mass / (0.2 * linkArea(shape) * steel.density) - 1)).toBeLessThan(0.002);
        expect(mesh.nodeSets.get('end').length).toBeGreaterThanOrEqual(70);
        expect(mesh.interfaceDofs.map(({ node }) => mesh.coordinates[3 * node])).toEqual([0, length]);
      }),
      {
        seed: 3,
        numRuns: 10,
        examples: [
          [3, 1, 0.5],
          [3, 0.72, 0.9],
        ],
      },
    );
  }, 30_000);

  it('joins the eyes of a link to its shank', () => {
    const link = { kind: 'link', length: 0.2, width: 0.04, thickness: 0.01, eyeDiameter: 0.04, boreDiameter: 0.02 };
    expect(meshModes(builtinMesh(link, steel), 7).frequencies.filter((frequency) => frequency < 100)).toHaveLength(6);
  });

  it('refuses walls that do not fit', () => {
    expect(() => builtinMesh({ kind: 'tube', length: 1, diameter: 0.1, wall: 0.05 }, steel)).toThrow(/less than half/);
  });
});
