import { describe, expect, it } from 'vitest';
import { placeSection, sectionProperties } from '../../solver/fe/sections';
import { expectNear } from '../formats/meshes';

const THIN = { width: 1, height: 2, web: 1e-4, flange: 1e-4 };

describe('sections', () => {
  it.each([
    [1, 0.1406],
    [2, 0.229],
    [10, 0.312],
  ])("gives Saint-Venant's torsion of a bar %i times as wide as high", (width, factor) => {
    const section = sectionProperties({ shape: 'bar', width, height: 1 });
    expect(section.torsionConstant / width).toBeCloseTo(factor, 3);
    expectNear([section.inertiaY, section.inertiaZ], [width / 12, width ** 3 / 12]);
  });

  it('gives a thin tube and a thin square box their closed forms', () => {
    const tube = sectionProperties({ shape: 'tube', diameter: 2, wall: 1e-6 });
    const box = sectionProperties({ shape: 'box', width: 1, height: 1, web: 1e-6, flange: 1e-6 });
    const perWall = [tube.area, tube.inertiaY, tube.torsionConstant, box.inertiaY, box.torsionConstant].map(
      (value) => value / 1e-6,
    );
    expectNear(perWall, [2 * Math.PI, Math.PI, 2 * Math.PI, 2 / 3, 1], 4);
  });

  it('puts the principal axes of an equal angle at 45 degrees, and its shear centre in the corner', () => {
    const { section, principalAngle, shearCentre } = placeSection({ shape: 'l', ...THIN, height: 1 });
    const inertias = [section.inertiaY / 1e-4, section.inertiaZ / 1e-4].sort();
    expectNear([Math.abs(principalAngle), inertias, shearCentre], [Math.PI / 4, 1 / 12, 1 / 3, 0, 0], 3);
  });

  it('finds one shear centre for a channel, a box that has lost a wall and a hat that has lost its feet', () => {
    const channel = placeSection({ shape: 'channel', ...THIN }).shearCentre[0];
    const box = placeSection({ shape: 'box', ...THIN, rightWeb: 1e-12 }).shearCentre[0] + 0.5;
    const hat = 1 - placeSection({ shape: 'hat', width: 2, height: 1, wall: 1e-4, foot: 1e-9 }).shearCentre[1];
    expectNear([channel, box, hat], [-3 / 8, -3 / 8, -3 / 8], 3);
  });

  it('gives an I the difference of two rectangles, with stress points at its tips', () => {
    const section = sectionProperties({ shape: 'i', width: 4, height: 6, web: 1, flange: 0.5 });
    expectNear([section.area, section.inertiaY], [9, (4 * 6 ** 3 - 3 * 5 ** 3) / 12]);
    expectNear(
      section.stressPoints.map((place) => place.map(Math.abs)),
      [2, 3, 2, 3, 2, 3, 2, 3],
    );
  });

  it('refuses walls that overlap', () => {
    expect(() => sectionProperties({ shape: 'box', ...THIN, flange: 1.5 })).toThrow(/walls must fit/);
  });
});
