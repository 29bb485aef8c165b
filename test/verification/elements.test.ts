import { describe, expect, test } from 'vitest';
import { assemble, assembleGeometricStiffness } from '../../solver/fe/assembly';
import { attachSpider } from '../../solver/fe/attach';
import { box, cornersOf, deflect, grid, hold, lowestEigenvalue, material, SHELLS, STEEL } from '../fe/fixtures';
import { expectFigure } from './figures';

// MacNeal and Harder, "A proposed standard set of problems to test finite element accuracy" (1985).
const MACNEAL = 'MacNeal and Harder, 1985';

const SYMMETRY = { x: [0, 4, 5], y: [1, 3, 5] };
const radians = (degrees) => (degrees * Math.PI) / 180;
const isLinear = (type) => ['tri3', 'quad4', 'hex8'].includes(type);
const cells = (type, count) => (isLinear(type) ? count : count / 2);

describe.each([...SHELLS, 'hex8', 'hex20', 'wedge15', 'tet10'])('the twisted beam of 12 x 2 %s', (type) => {
  const map = (u, v, w) => {
    const [across, through, angle] = [1.1 * (v - 0.5), SHELLS.includes(type) ? 0 : 0.32 * (w - 0.5), radians(90 * u)];
    return [
      12 * u,
      across * Math.cos(angle) - through * Math.sin(angle),
      across * Math.sin(angle) + through * Math.cos(angle),
    ];
  };

  test.each([
    ['in', 2, 0.005424],
    ['out of', 1, 0.001754],
  ])('deflects %s its plane', (name, dof, reference) => {
    const beam = grid(type, [12, 2], map, { material: material(29e6, 0.22), thickness: 0.32 });
    beam.supports = hold(beam.where((u) => u === 0));
    const { mesh, node } = attachSpider(
      beam,
      'spreading',
      [12, 0, 0],
      beam.where((u) => u === 1),
    );
    const deflection = deflect(mesh, { nodal: [{ node, force: [0, 0, 0].with(dof, 1) }] })[6 * node + dof];
    expectFigure(`Twisted beam, load ${name} plane, ${type}`, MACNEAL, deflection, reference, { relative: 0.02 });
  });
});

describe.each(SHELLS)('%s', (type) => {
  test.each([
    [8, 0.03],
    [16, 0.015],
  ])('gives the Scordelis-Lo roof with %d node spacings a side', (count, tolerance) => {
    const map = (u, v) => [25 * u, 25 * Math.sin(radians(40 * v)), 25 * Math.cos(radians(40 * v))];
    const mesh = grid(type, [cells(type, count), cells(type, count)], map, {
      material: material(4.32e8, 0, 360),
      thickness: 0.25,
    });
    mesh.supports = [
      ...hold(
        mesh.where((u) => u === 0),
        SYMMETRY.x,
      ),
      ...hold(
        mesh.where((u, v) => v === 0),
        SYMMETRY.y,
      ),
      ...hold(
        mesh.where((u) => u === 1),
        [1, 2, 3],
      ),
    ];
    const [node] = mesh.where((u, v) => u === 0 && v === 1);
    expectFigure(
      `Scordelis-Lo roof, ${count} spacings, ${type}`,
      MACNEAL,
      -deflect(mesh, { gravity: [0, 0, -1] })[6 * node + 2],
      0.3024,
      { relative: tolerance },
    );
  });

  test.each([
    [8, 0.05],
    [16, 0.02],
  ])('gives the pinched hemisphere with %d node spacings a side', (count, tolerance) => {
    const map = (u, v) => {
      const [longitude, latitude] = [radians(90 * u), radians(72 * v)];
      return [
        10 * Math.cos(latitude) * Math.cos(longitude),
        10 * Math.cos(latitude) * Math.sin(longitude),
        10 * Math.sin(latitude),
      ];
    };
    const mesh = grid(type, [cells(type, count), cells(type, count)], map, {
      material: material(6.825e7, 0.3),
      thickness: 0.04,
    });
    const [onX, onY] = [0, 1].map((side) => mesh.where((u, v) => u === side && v === 0)[0]);
    mesh.supports = [
      ...hold(
        mesh.where((u) => u === 0),
        SYMMETRY.y,
      ),
      ...hold(
        mesh.where((u) => u === 1),
        SYMMETRY.x,
      ),
      ...hold([onX], [2]),
    ];
    const nodal = [
      { node: onX, force: [1, 0, 0] },
      { node: onY, force: [0, -1, 0] },
    ];
    expectFigure(`Pinched hemisphere, ${count} spacings, ${type}`, MACNEAL, deflect(mesh, { nodal })[6 * onX], 0.094, {
      relative: tolerance,
    });
  });

  // Belytschko and others, "Stress projection for membrane and shear locking in shell finite elements" (1985).
  test('gives the pinched cylinder with 24 node spacings a side', () => {
    const map = (u, v) => [300 * u, 300 * Math.sin(radians(90 * v)), 300 * Math.cos(radians(90 * v))];
    const mesh = grid(type, [cells(type, 24), cells(type, 24)], map, { material: material(3e6, 0.3), thickness: 3 });
    mesh.supports = [
      ...hold(
        mesh.where((u) => u === 0),
        SYMMETRY.x,
      ),
      ...hold(
        mesh.where((u, v) => v === 0),
        SYMMETRY.y,
      ),
      ...hold(
        mesh.where((u, v) => v === 1),
        [2, 3, 4],
      ),
      ...hold(
        mesh.where((u) => u === 1),
        [1, 2, 3],
      ),
    ];
    const [node] = mesh.where((u, v) => u === 0 && v === 0);
    expectFigure(
      `Pinched cylinder, ${type}`,
      'Belytschko and others, 1985',
      deflect(mesh, { nodal: [{ node, force: [0, 0, 0.25] }] })[6 * node + 2],
      1.8248e-5,
      { relative: 0.05 },
    );
  });

  test('gives the twisted beam a hundred times thinner', () => {
    const map = (u, v) => [
      12 * u,
      1.1 * (v - 0.5) * Math.cos(radians(90 * u)),
      1.1 * (v - 0.5) * Math.sin(radians(90 * u)),
    ];
    const mesh = grid(type, [12, 2], map, { material: material(29e6, 0.22), thickness: 0.0032 });
    mesh.supports = hold(mesh.where((u) => u === 0));
    const [node] = mesh.where((u, v) => u === 1 && v === 0.5);
    expect(Math.abs(deflect(mesh, { nodal: [{ node, force: [0, 0, 1] }] })[6 * node + 2] / 5256 - 1)).toBeLessThan(
      0.05,
    );
  });

  test('gives the curved beam in its plane', () => {
    const map = (u, v) => [
      (4.12 + 0.2 * v) * Math.cos(radians(90 * u)),
      -(4.12 + 0.2 * v) * Math.sin(radians(90 * u)),
      0,
    ];
    const beam = grid(type, [24, 2], map, { material: material(1e7, 0.25), thickness: 0.1 });
    beam.supports = hold(beam.where((u) => u === 0));
    const { mesh, node } = attachSpider(
      beam,
      'rigid',
      [0, -4.22, 0],
      beam.where((u) => u === 1),
    );
    expectFigure(
      `Curved beam, ${type}`,
      MACNEAL,
      deflect(mesh, { nodal: [{ node, force: [0, 1, 0] }] })[6 * node + 1],
      0.08734,
      { relative: 0.05 },
    );
  });

  /** A unit square with hard simple supports, and its bending stiffness. */
  function plate(thickness) {
    const mesh = box(type, [cells(type, 12), cells(type, 12)], [1, 1, 0], { thickness });
    mesh.supports = [
      ...hold(
        mesh.where((u) => u % 1 === 0),
        [2, 3],
      ),
      ...hold(
        mesh.where((u, v) => v % 1 === 0),
        [2, 4],
      ),
      ...hold(
        mesh.where(() => true),
        [0, 1, 5],
      ),
    ];
    return { mesh, D: (STEEL.youngsModulus * thickness ** 3) / (12 * (1 - 0.3 ** 2)) };
  }

  test.each([0.2, 1e-4])("gives Navier's plate under pressure at thickness %d", (thickness) => {
    const { mesh, D } = plate(thickness);
    const pressures = mesh.elements.map((shell, element) => ({
      element,
      corners: cornersOf(shell),
      values: [1, 1, 1, 1],
    }));
    const [node] = mesh.where((u, v) => u === 0.5 && v === 0.5);
    const exact = 0.00406235 / D + 0.0736714 / ((5 / 6) * STEEL.shearModulus * thickness);
    expectFigure(
      `Plate under pressure, thickness ${thickness}, ${type}`,
      "Navier's series",
      deflect(mesh, { pressures })[6 * node + 2],
      exact,
      { relative: 0.015 },
    );
  });

  test.each(['consistent', 'lumped'])('gives the frequency of a plate with %s mass', (massMatrix) => {
    const { mesh, D } = plate(0.001);
    const { stiffness, mass } = assemble(mesh, { massMatrix });
    const exact = 2 * Math.PI ** 2 * Math.sqrt(D / (STEEL.density * 0.001));
    expectFigure(
      `Plate frequency, ${massMatrix} mass, ${type}`,
      'Closed form',
      Math.sqrt(lowestEigenvalue(stiffness, mass)),
      exact,
      { relative: 0.02 },
    );
  });

  test('gives the buckling load of a plate', () => {
    const { mesh, D } = plate(0.001);
    const assembly = assemble(mesh);
    const strain = -1 / (STEEL.youngsModulus * 0.001);
    const state = Float64Array.from(assembly.dofEquations, (_, dof) =>
      dof % 6 < 2 ? strain * [1, -0.3][dof % 6] * mesh.coordinates[3 * Math.floor(dof / 6) + (dof % 6)] : 0,
    );
    expectFigure(
      `Plate buckling, ${type}`,
      'Closed form',
      lowestEigenvalue(assembly.stiffness, assembleGeometricStiffness(assembly, state)),
      4 * Math.PI ** 2 * D,
      { relative: 0.03 },
    );
  });
});
