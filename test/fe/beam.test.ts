import { describe, expect, test } from 'vitest';
import { assemble, assembleGeometricStiffness } from '../../solver/fe/assembly';
import { beamMatrices } from '../../solver/fe/beam';
import { multiply } from '../../solver/fe/dense';
import { elementDofs, stressOperator } from '../../solver/fe/elements';
import { meshGeometry } from '../../solver/fe/geometry';
import { beamMesh, deflect, distance, hold, lowestEigenvalue, meshOf, SECTION, STEEL } from './fixtures';

const { youngsModulus: E, shearModulus: G, density } = STEEL;
const { area, inertiaY, inertiaZ, torsionConstant, shearAreaY, shearAreaZ } = SECTION;
const SLENDER = { ...SECTION, shearAreaY: 0, shearAreaZ: 0 };
const clamped = { supports: hold([0]) };

describe('beamMatrices', () => {
  const properties = {
    axialStiffness: 5,
    bendingStiffnessY: 7,
    bendingStiffnessZ: 3,
    torsionStiffness: 2,
    shearStiffnessY: 0,
    shearStiffnessZ: 0,
    massPerLength: 210,
    rotaryInertiaY: 0,
    rotaryInertiaZ: 0,
    polarInertia: 9,
    shearCentre: [0, 0],
  };
  const { stiffness, mass, inertiaInvariants } = beamMatrices(properties, 2);
  const row = (matrix, index, columns) => columns.map((column) => matrix[12 * index + column]);

  test('gives the Euler-Bernoulli matrices without shear', () => {
    expect(distance(row(stiffness, 1, [1, 5, 7, 11]), [4.5, 4.5, -4.5, 4.5])).toBeLessThan(1e-13);
    expect(distance(row(stiffness, 4, [2, 4, 8, 10]), [-10.5, 14, 10.5, 7])).toBeLessThan(1e-13);
    expect(distance(row(mass, 1, [1, 5, 7, 11]), [156, 44, 54, -26])).toBeLessThan(1e-12);
    expect(distance(row(mass, 3, [3, 9]), [6, 3])).toBeLessThan(1e-13);
  });

  test('has invariants whose trace is the mass', () => {
    expect(
      distance(
        mass,
        mass.map((_, k) => inertiaInvariants[k] + inertiaInvariants[4 * 144 + k] + inertiaInvariants[8 * 144 + k]),
      ),
    ).toBeLessThan(1e-12);
  });
});

describe('a cantilever', () => {
  test("of one element has Timoshenko's deflections", () => {
    const tip = deflect(beamMesh(1, 0.5, {}, clamped), {
      nodal: [{ node: 1, force: [1, 1, 1], moment: [1, 0, 0] }],
    }).subarray(6);
    const exact = [
      0.5 / (E * area),
      0.125 / (3 * E * inertiaZ) + 0.5 / (G * shearAreaY),
      0.125 / (3 * E * inertiaY) + 0.5 / (G * shearAreaZ),
      0.5 / (G * torsionConstant),
      -0.25 / (2 * E * inertiaY),
      0.25 / (2 * E * inertiaZ),
    ];
    exact.forEach((value, dof) => expect(tip[dof] / value).toBeCloseTo(1, 11));
  });

  test('twists by the moment about its shear centre', () => {
    const mesh = beamMesh(2, 1, { section: { ...SECTION, shearCentre: [0.1, 0.3] } }, clamped);
    const twist = deflect(mesh, { nodal: [{ node: 2, force: [0, 5, 2] }] })[15];
    expect(twist * G * torsionConstant).toBeCloseTo(0.3 * 5 - 0.1 * 2, 10);
  });

  test('on offsets has the section forces and stresses of an eccentric pull', () => {
    const offset = [0, 0.2, 0.1];
    const mesh = beamMesh(
      1,
      2,
      { offsets: [offset, offset], section: { ...SECTION, stressPoints: [[0.05, -0.1]] } },
      clamped,
    );
    const displacements = deflect(mesh, { nodal: [{ node: 1, force: [10, 0, 0] }] });
    const { matrix, rowsPerNode } = stressOperator(mesh.elements[0], meshGeometry(mesh));
    const end = [10, 0, 0, 0, -1, 2, 10 / area + 0.1 / inertiaY - 0.1 / inertiaZ];
    expect(rowsPerNode).toBe(7);
    expect(
      distance(
        multiply(
          matrix,
          elementDofs(mesh.elements[0]).map((dof) => displacements[dof]),
          12,
        ),
        [...end, ...end],
      ),
    ).toBeLessThan(1e-8);
  });

  test('sags under its weight, exactly at the nodes', () => {
    const load = density * area;
    const exact = (load * 16) / (8 * E * inertiaY) + (load * 4) / (2 * G * shearAreaZ);
    expect(deflect(beamMesh(2, 2, {}, clamped), { gravity: [0, 0, 1] })[14] / exact).toBeCloseTo(1, 10);
  });

  test('takes its stiffness from an effective length, and its mass from the real one', () => {
    const mesh = beamMesh(1, 0.001, { effectiveLength: 0.01 }, clamped);
    expect(deflect(mesh, { nodal: [{ node: 1, force: [E * area, 0, 0] }] })[6]).toBeCloseTo(0.01, 12);
    expect(assemble(mesh).massProperties.mass).toBeCloseTo(density * area * 0.001, 12);
  });

  test.each([
    ['consistent', 1e-4],
    ['lumped', 2e-3],
  ])('has its first frequency with %s mass', (massMatrix, tolerance) => {
    const { stiffness, mass } = assemble(beamMesh(20, 10, { section: SLENDER }, clamped), { massMatrix });
    const exact = 1.875104 ** 2 * Math.sqrt((E * inertiaZ) / (density * area * 1e4));
    expect(Math.abs(Math.sqrt(lowestEigenvalue(stiffness, mass)) / exact - 1)).toBeLessThan(tolerance);
  });

  test.each([
    ['a column', [-1, 0, 0], (Math.PI ** 2 * E * inertiaZ) / 400],
    ['a beam that tips over', [0, 0, 1], (4.0126 * Math.sqrt(E * inertiaZ * G * torsionConstant)) / 100],
  ])('buckles as %s', (_, force, exact) => {
    const mesh = beamMesh(24, 10, { section: { ...SLENDER, inertiaY: 100 * inertiaY } }, clamped);
    const assembly = assemble(mesh);
    const geometric = assembleGeometricStiffness(assembly, deflect(mesh, { nodal: [{ node: 24, force }] }));
    expect(lowestEigenvalue(assembly.stiffness, geometric) / exact).toBeCloseTo(1, 2);
  });
});

test('a pin makes a clamped end a simple support', () => {
  const mesh = beamMesh(2, 2, { section: SLENDER }, { supports: hold([0, 2]) });
  mesh.elements[1].pins = [[], [4, 5]];
  const deflection = deflect(mesh, { nodal: [{ node: 1, force: [0, 1, 0] }] })[7];
  expect(deflection * E * inertiaZ).toBeCloseTo((7 * 8) / 768, 11);
});

test('a DOF that a pin releases has no equation', () => {
  expect(assemble(beamMesh(1, 1, { pins: [[], [3, 4]] }, clamped)).size).toBe(4);
});

describe('rods', () => {
  const rod = (nodes) => ({ type: 'rod2', nodes, material: STEEL, area: 1e-4, torsionConstant: 0 });
  const truss = meshOf(
    [
      [-3, 4, 0],
      [3, 4, 0],
      [0, 0, 0],
    ],
    [rod([0, 2]), rod([1, 2])],
    { supports: hold([0, 1], [0, 1, 2]) },
  );

  test('carry load along their axes, and swing as a pendulum across them', () => {
    const displacements = deflect(
      { ...truss, supports: [...truss.supports, ...hold([2], [2])] },
      { nodal: [{ node: 2, force: [0, -100, 0] }] },
    );
    expect(displacements[13] * E * 1e-4).toBeCloseTo((-100 * 5) / (2 * 0.64), 8);
    const assembly = assemble(truss);
    expect(assembly.size).toBe(3);
    expect(assembleGeometricStiffness(assembly, displacements).values.at(-1)).toBeCloseTo(100 / 4, 9);
    expect(assembly.mass.values.at(-1)).toBeCloseTo((2 * density * 1e-4 * 5) / 3, 11);
  });
});
