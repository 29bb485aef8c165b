// The examples of Park, Felippa and Ohayon (2009).

import fc from 'fast-check';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { cutMesh } from '../../solver/analysis/floating/cut-mesh';
import { inertiaRelief } from '../../solver/analysis/floating/inertia-relief';
import { classifyMotions, selfEquilibriumOperator } from '../../solver/analysis/floating/mechanisms';
import { findNullSpace, projectOut, withFlexibility } from '../../solver/analysis/floating/null-space';
import { integratePartitioned, withStagedSolver } from '../../solver/analysis/floating/staged';
import { partitionedMotion, stagedStatics } from '../../solver/analysis/floating/staged-mesh';
import { assemble } from '../../solver/fe/assembly';
import { toDense } from '../../solver/linalg/submatrix';
import { largestDifference } from '../linalg/grids';
import { blockMesh, meshOf, steel, stiffenedBox, wire, wireMesh } from '../reduction/meshes';

const push = (node, force, moment = [0, 0, 0]) => ({ id: 1, nodal: [{ node, force, moment }], pressures: [] });
const spring = (from, to, dof, k) => ({
  type: 'spring',
  nodes: [from, to],
  dofs: [dof, dof],
  stiffness: [k, -k, -k, k],
});
const mass = (node, value, dofs) => ({
  type: 'mass',
  nodes: [node],
  matrix: Array.from({ length: 36 }, (_, at) => (at % 7 === 0 && dofs.includes(at / 7) ? value : 0)),
});
const ALL = [0, 1, 2, 3, 4, 5];
const near = (found, expected, tolerance = 1e-9) => {
  expect(found.length).toBe(expected.length);
  const size = [...expected].reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expect(largestDifference(found, expected)).toBeLessThanOrEqual(tolerance * size);
};
const nullSpaceOf = (assembly) => findNullSpace(assembly, selfEquilibriumOperator(assembly));

describe('two springs in parallel', () => {
  function solve([k1, k2], [f1, f2], p) {
    const mesh = meshOf(
      [
        [0, 0, 0],
        [1, 0, 0],
      ],
      [spring(0, 1, 0, k1), spring(0, 1, 0, k2)],
      {
        supports: [{ node: 0, dofs: [0] }],
        elementSets: new Map([
          ['first', [0]],
          ['second', [1]],
        ]),
      },
    );
    const { structure } = cutMesh(mesh, { sets: ['first', 'second'] }, {});
    return withStagedSolver(structure, {}, ({ solve }) => solve(Float64Array.of(0, f1, 0, f2), Float64Array.of(p)));
  }

  test('have the principal forces of (36), and the correction of (38)', () => {
    const { principal, correction, displacements } = solve([2, 3], [5, 7], 11);
    near(principal, [11, -6, 12, -5]);
    near(correction, [-1.8, 1.8, 1.8, -1.8]);
    near(displacements, [0, 4.6, 0, 4.6]);
  });

  test('have the multipliers of (39) for any data', () => {
    const [stiffness, load] = [fc.integer({ min: 1, max: 1e6 }), fc.integer({ min: 1, max: 100 })];
    fc.assert(
      fc.property(stiffness, stiffness, load, load, load, (k1, k2, f1, f2, p) => {
        const { principal, correction } = solve([k1, k2], [f1, -f2], p);
        const sum = f1 - f2 + p;
        const expected = [k1 * sum, k2 * f1 - k1 * (p - f2), k2 * sum, -k2 * (f1 + p) - k1 * f2];
        near(
          principal.map((value, i) => (value + correction[i]) * (k1 + k2)),
          expected,
          1e-8,
        );
      }),
      { numRuns: 12, seed: 8 },
    );
  });
});

describe('the four-bar linkage', () => {
  const [s, c] = [Math.sin(0.6), Math.cos(0.6)];
  const rod = (from) => ({
    type: 'rod2',
    nodes: [from, from + 1],
    material: { ...steel, density: 0 },
    area: 1 / steel.youngsModulus,
    torsionConstant: 0,
  });
  const supports = [0, 1, 2, 3].map((node) => ({ node, dofs: node % 3 === 0 ? ALL : [2, 3, 4, 5] }));
  const mesh = meshOf(
    [
      [0, 0, 0],
      [c, -s, 0],
      [c + 1, -s, 0],
      [2 * c + 1, 0, 0],
    ],
    [0, 1, 2].map(rod),
    { supports },
  );
  const assembly = assemble(mesh);
  const nullSpace = nullSpaceOf(assembly);

  test('is a mechanism with the null vector of (16)', () => {
    const { values } = nullSpace.basis;
    near(
      values.map((value) => value * Math.SQRT2 * Math.sign(values[3])),
      [-s, -c, -s, c],
    );
    expect(classifyMotions(assembly, nullSpace.basis)).toEqual({
      rigidCount: 0,
      mechanisms: [expect.stringMatching(/y of node 10[23]/i)],
    });
  });

  test('has the Moore-Penrose inverse of (17) for its free-free flexibility', () => {
    const stiffness = [
      [1 + c * c, -s * c, -1, 0],
      [-s * c, s * s, 0, 0],
      [-1, 0, 1 + c * c, s * c],
      [0, 0, s * c, s * s],
    ];
    near(toDense(assembly.stiffness), stiffness.flat());
    const columns = withFlexibility(assembly, nullSpace, {}, (flexibility) =>
      Matrix.eye(4)
        .to2DArray()
        .flatMap((unit) => [...flexibility(Float64Array.from(unit))]),
    );
    near(columns, pseudoInverse(stiffness, 1e-10).to1DArray());
  });

  test('carries an admissible load, and refuses one that drives it', () => {
    const down = { id: 1, nodal: [1, 2].flatMap((node) => push(node, [0, -1, 0]).nodal), pressures: [] };
    expect(inertiaRelief(mesh, down).strainEnergy).toBeCloseTo((2 + c * c) / (2 * s * s), 9);
    expect(() => inertiaRelief(mesh, push(1, [1, 0, 0]))).toThrow(/neither stiffness nor mass/);
  });
});

describe('the boomerang', () => {
  const masses = [1, 2, 3];
  const points = [
    [0, 0, 0],
    [2, 0, 0],
    [2, 1, 0],
  ];
  const mesh = meshOf(
    points,
    [spring(0, 1, 0, 50), spring(1, 2, 1, 80), ...masses.map((value, node) => mass(node, value, [0, 1, 2]))],
    {
      supports: points.map((_, node) => ({ node, dofs: [2] })),
    },
  );

  test('has three rigid modes and one mechanism', () => {
    const assembly = assemble(mesh);
    const { basis } = nullSpaceOf(assembly);
    expect(classifyMotions(assembly, basis)).toEqual({ rigidCount: 3, mechanisms: [expect.any(String)] });
    const once = projectOut(basis, Float64Array.of(3, 1, 4, 1, 5, 9));
    near(once, [-0.5, 0, 0.5, -4, 0, 4]);
    near(projectOut(basis, once), once);
  });

  test('obeys the principal equations (4) to (6)', () => {
    const { acceleration, principalMass, displacements, notes } = inertiaRelief(mesh, push(0, [6, 3, 0]));
    const [x, y] = [10 / 6, 3 / 6];
    const inertia = masses.reduce(
      (sum, value, node) => sum + value * ((points[node][0] - x) ** 2 + (points[node][1] - y) ** 2),
      0,
    );
    near(
      [0, 1, 5].map((k) => principalMass[7 * k]),
      [6, 6, inertia],
    );
    near(acceleration, [1, 0.5, 0, 0, 0, (6 * y - 3 * x) / inertia]);
    // Only the first two masses follow along x, so the spring pushes 2 of their 3 kg.
    expect(displacements[0] - displacements[6]).toBeCloseTo(4 / 50, 12);
    expect(notes[0].message).toMatch(/a mechanism/);
  });
});

describe('a free bar pushed at one end', () => {
  const [barMass, stiffness] = [steel.density * wire.area, steel.youngsModulus * wire.area];

  test('along it accelerates by F/m, and shortens as a parabola about its mean', () => {
    const { acceleration, displacements, rigidCount, notes } = inertiaRelief(wireMesh(50), push(0, [10, 0, 0]));
    near(acceleration, [10 / barMass, 0, 0, 0, 0, 0]);
    const xs = [0, 0.2, 0.5, 1];
    near(
      xs.map((x) => displacements[6 * 50 * x]),
      xs.map((x) => (10 / stiffness) * ((1 - x) ** 2 / 2 - 1 / 6)),
      2e-4,
    );
    expect([rigidCount, notes]).toEqual([6, []]);
  });

  test('across it turns about its centre, and bends by FL³/105EI', () => {
    const { acceleration, displacements } = inertiaRelief(wireMesh(20), push(0, [0, 1, 0]));
    near(acceleration, [0, 1 / barMass, 0, 0, 0, -6 / barMass], 1e-5);
    near([displacements[1]], [1 / (105 * steel.youngsModulus * wire.inertia)], 1e-4);
  });

  test('has in each cut the force that accelerates the rest', () => {
    const { cuts, rigidCount } = stagedStatics(wireMesh(12), push(0, [12, 0, 0]), { division: { count: 3 } });
    near(
      cuts.map(({ principal }) => principal[0]),
      [-8, 8, -4, 4],
    );
    expect(Math.max(...cuts.flatMap(({ correction }) => correction.map(Math.abs)))).toBeLessThan(1e-9);
    expect(rigidCount).toBe(6);
  });

  test('feels a sudden push when the wave arrives', () => {
    const crossing = Math.sqrt(steel.density / steel.youngsModulus);
    const options = { division: { count: 2 }, timeStep: crossing / 50, steps: 70 };
    const { cuts, substructures } = partitionedMotion(wireMesh(50), push(0, [1, 0, 0]), options);
    const forces = cuts[1].wrenches.map(([force]) => force);
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    expect(Math.max(...forces.slice(0, 15).map(Math.abs))).toBeLessThan(1e-3);
    expect(mean(forces.slice(35))).toBeCloseTo(1, 1);
    near(
      substructures[1].inertia.map(([force]) => -force),
      forces,
      1e-8,
    );
  });
});

describe('a staged solution', () => {
  const [{ mesh: block, at }, box] = [blockMesh([6, 2, 2]), stiffenedBox(2, 3)];
  const clamp = (mesh, nodes) => ({ ...mesh, supports: nodes.map((node) => ({ node, dofs: ALL })) });
  const cases = {
    'a free solid': [block, at(6, 0, 0), 5],
    'a solid held through its spider': [
      clamp(block, [at(0, 0, 0), at(0, 2, 2), at(0, 0, 2), at(3, 0, 0)]),
      at(5, 1, 2),
      4,
    ],
    'a clamped shell box': [clamp(box.mesh, [box.ends[0]]), box.ends[1], 6],
    'a beam with a hinge': [
      clamp(
        { ...wireMesh(9), elements: wireMesh(9).elements.with(4, { ...wireMesh(9).elements[4], pins: [[], [5]] }) },
        [0],
      ),
      7,
      2,
    ],
  };

  test.each(Object.keys(cases))('of %s is that of the assembled mesh', (name) => {
    const [mesh, node, count] = cases[name];
    const load = { ...push(node, [30, -20, 50]), gravity: [0, 2, -9.81] };
    const staged = stagedStatics(mesh, load, { division: { count } });
    const whole = inertiaRelief(mesh, load);
    near(staged.displacements, whole.displacements, 1e-7);
    expect([staged.rigidCount, staged.mechanisms.length]).toEqual([whole.rigidCount, whole.mechanisms.length]);
  });

  test('of a propped cantilever finds the redundant reaction, 5/16 of the load', () => {
    const supports = [
      { node: 0, dofs: ALL },
      { node: 8, dofs: [1] },
    ];
    const { cuts } = stagedStatics(wireMesh(8, { supports }), push(4, [0, -16, 0]), { division: { count: 2 } });
    const reactions = cuts.filter(({ neighbours }) => neighbours.length === 0);
    near(
      reactions.flatMap(({ total }) => [total[1], total[5]]),
      [11, 3, 5, 0],
    );
    expect(Math.abs(reactions[1].correction[1])).toBeGreaterThan(0.1);
  });
});

test('the partitioned equations of motion of two masses on a cut spring pair converge with second order', () => {
  const elements = [spring(0, 1, 0, 3), mass(0, 1, [0]), spring(0, 1, 0, 5), mass(1, 1, [0])];
  const elementSets = new Map([
    ['left', [0, 1]],
    ['right', [2, 3]],
  ]);
  const { structure } = cutMesh(
    meshOf(
      [
        [0, 0, 0],
        [1, 0, 0],
      ],
      elements,
      { elementSets },
    ),
    { sets: ['left', 'right'] },
    {},
  );
  const errors = [40, 80].map((steps) => {
    let error = 0;
    const loads = () => [new Float64Array(4), Float64Array.of(1, 0)];
    integratePartitioned(structure, loads, { timeStep: 2 / steps, steps }, ({ time, displacements }) => {
      error = Math.max(error, Math.abs(displacements[0] - (time ** 2 / 4 + (1 - Math.cos(4 * time)) / 32)));
    });
    return error;
  });
  expect(errors[1]).toBeLessThan(3e-4);
  expect(errors[0] / errors[1]).toBeCloseTo(4, 0);
});
