import { describe, expect, test } from 'vitest';
import { assemble } from '../../solver/fe/assembly';
import { massProperties } from '../../solver/fe/mass-properties';
import {
  ALL,
  beamMesh,
  box,
  deflect,
  dense,
  distance,
  energy,
  grid,
  hold,
  largest,
  meshOf,
  onEquations,
  RIGID_FIELDS,
  SHELLS,
  SOLIDS,
  withNodes,
} from './fixtures';
import { sixOf } from './statics';

describe('springs and masses', () => {
  test('a bush acts at its position, in its axes', () => {
    const axes = [
      [0, 1, 0],
      [0, 0, 1],
      [1, 0, 0],
    ];
    const mesh = meshOf(
      [
        [0, 0, 0],
        [3, 0, 0],
      ],
      [{ type: 'bush', nodes: [0, 1], stiffness: [2, 4, 5, 7, 8, 9], axes, position: [1, 0, 0] }],
      { supports: hold([0]) },
    );
    expect(
      distance(sixOf(deflect(mesh, { nodal: [{ node: 1, force: [0, 1, 0] }] }), 1), [0, 1 / 2 + 4 / 8, 0, 0, 0, 2 / 8]),
    ).toBeLessThan(1e-13);
  });

  test('scalar springs and a mass make an oscillator on the DOFs they touch', () => {
    const mesh = meshOf(
      [
        [0, 0, 0],
        [1, 0, 0],
      ],
      [
        { type: 'spring', nodes: [0], dofs: [4], stiffness: [3] },
        { type: 'spring', nodes: [1, 0], dofs: [0, 4], stiffness: [6, -6, -6, 6] },
        { type: 'mass', nodes: [1], matrix: new Array(36).fill(0).with(0, 5) },
      ],
    );
    const { stiffness, mass } = assemble(mesh);
    expect(dense(stiffness).to1DArray()).toEqual([9, -6, -6, 6]);
    expect(dense(mass).to1DArray()).toEqual([0, 0, 0, 5]);
  });

  test('a bush and a mass without values take them from the mesh', () => {
    const plain = withNodes(beamMesh(2, 2), [[2, 0, 0]]);
    const added = assemble({
      ...plain,
      elements: [...plain.elements, { type: 'bush', id: 8, nodes: [2, 3] }, { type: 'mass', id: 9, nodes: [3] }],
    });
    for (const [matrix, factor] of [
      ['stiffness', 100],
      ['mass', 1e-9],
    ]) {
      const diagonal = dense(assemble(plain)[matrix]).diag();
      const expected = ALL.map((dof) => factor * largest(diagonal.filter((_, k) => k % 6 < 3 === dof < 3)));
      dense(added[matrix])
        .diag()
        .slice(18)
        .forEach((value, dof) => expect(value / expected[dof]).toBeCloseTo(1, 12));
    }
  });

  // A mass of 2 at (0, 0, 3) from its node, with moments of inertia 4, 5 and 6.
  const matrix = [
    2, 0, 0, 0, 6, 0, 0, 2, 0, -6, 0, 0, 0, 0, 2, 0, 0, 0, 0, -6, 0, 22, 0, 0, 6, 0, 0, 0, 23, 0, 0, 0, 0, 0, 0, 6,
  ];

  test('an offset mass has its centre and inertia', () => {
    const { mass, centre, inertia } = massProperties(meshOf([[1, 1, 1]], [{ type: 'mass', nodes: [0], matrix }]));
    expect(distance([mass, ...centre, ...inertia], [2, 1, 1, 4, 4, 0, 0, 0, 5, 0, 0, 0, 6])).toBeLessThan(1e-13);
  });

  test('a mass on a node of a solid loses its rotary inertia, with a warning', () => {
    const solid = box('hex8', [1, 1, 1], [1, 1, 1]);
    const assembly = assemble({ ...solid, elements: [...solid.elements, { type: 'mass', id: 9, nodes: [0], matrix }] });
    expect(assembly.size).toBe(24);
    expect(energy(assembly.mass, onEquations(assembly, RIGID_FIELDS[0]))).toBeCloseTo(7802, 8);
    expect(assembly.notes).toMatchObject([
      { severity: 'warning', message: expect.stringMatching(/Mass 9 is on a node without rotations/) },
    ]);
  });
});

test.each([...SOLIDS, ...SHELLS])('a warped mesh of %s assembles the mass that is integrated directly', (type) => {
  const mesh = grid(type, [2, 2, 1], (u, v, w = 0) => [5 + 2 * u + 0.2 * v * v, v + 0.3 * u * w, w + 0.1 * u * v], {
    thickness: 0.1,
  });
  const [assembled, direct] = [assemble(mesh).massProperties, massProperties(mesh)].map(({ mass, centre, inertia }) => [
    Math.log(mass),
    ...centre,
    ...inertia.map((value) => value / mass),
  ]);
  expect(distance(assembled, direct)).toBeLessThan(1e-12);
});
