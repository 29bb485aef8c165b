import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assemble } from '../../solver/fe/assembly';
import { describeEquation, expand } from '../../solver/fe/equations';
import { loadVector, nodalLoads } from '../../solver/fe/loads';
import {
  ALL,
  axesOf,
  beamMesh,
  box,
  deflect,
  dense,
  distance,
  dotOf,
  eigenvalues,
  energy,
  hold,
  largest,
  loadCase,
  onEquations,
  pointOf,
  RIGID_FIELDS,
  SECTION,
  STEEL,
  withNodes,
} from './fixtures';
import { block, expectSixRigidModes, LOAD, resultant, sixOf } from './statics';

const XYZ = [0, 1, 2];
const rigid = (id, reference, nodes, dofs = ALL) => ({
  type: 'rigid',
  id,
  line: id,
  reference,
  dependents: hold(nodes, dofs),
});
const average = (id, node, nodes, dofs = XYZ) => ({
  type: 'averaging',
  id,
  line: id,
  reference: { node, dofs: ALL },
  independents: nodes.map((other, k) => ({ node: other, dofs, weight: 1 + k })),
});
const equation = (id, ...terms) => ({
  type: 'equation',
  id,
  terms: terms.map(([node, dof, coefficient]) => ({ node, dof, coefficient })),
});

describe('constraints', () => {
  const { mesh, root, end, a, b, c } = block();
  const bar = { type: 'rigidBar', id: 3, independents: hold([b]), dependents: hold([c]) };
  const solve = (constraints, options) => deflect({ ...mesh, constraints }, { nodal: [{ node: c, ...LOAD }] }, options);

  test('a chain in any order, with any node of it as the interface, acts as one spider', () => {
    const expected = solve([rigid(1, c, end)]);
    const chain = [rigid(1, a, end), rigid(2, b, [a]), { ...bar, independents: hold([c]), dependents: hold([b]) }];
    fc.assert(
      fc.property(
        fc.shuffledSubarray(chain, { minLength: 3 }),
        fc.constantFrom([], [a], [b], [c], [end[0]]),
        (constraints, interfaceNodes) => {
          const found = solve(constraints, { interfaceNodes });
          for (const node of [c, ...end])
            expect(distance(sixOf(found, node), sixOf(expected, node))).toBeLessThan(1e-13);
        },
      ),
      { seed: 1, numRuns: 30 },
    );
  });

  test('a rigid bar may share its independent DOFs between its ends', () => {
    const shared = {
      ...bar,
      independents: [...hold([b], [0, 1, 2, 5]), ...hold([c], [0, 2])],
      dependents: [...hold([b], [3, 4]), ...hold([c], [1, 3, 4, 5])],
    };
    expect(distance(solve([rigid(1, b, end), shared]), solve([rigid(1, b, end), bar]))).toBeLessThan(1e-13);
  });

  test('a chain of 20,000 spiders resolves', () => {
    const count = 20_000;
    const points = Array.from({ length: count }, (_, k) => [1 + k / count, 0, 0]);
    const beam = withNodes(beamMesh(1, 1, {}, { supports: hold([0]) }), points);
    beam.constraints = points.map((_, k) => rigid(k, k + 1, [k + 2], [0])).reverse();
    expect(
      deflect(beam, { nodal: [{ node: count + 1, force: [STEEL.youngsModulus * SECTION.area, 0, 0] }] })[6],
    ).toBeCloseTo(1, 10);
  });

  test('an averaging spider shares a load as a bolt pattern does', () => {
    const assembly = assemble({ ...mesh, constraints: [average(1, c, end)] });
    const loads = loadCase({ nodal: [{ node: c, ...LOAD }] });
    const shared = new Float64Array(6 * 15);
    loadVector(assembly, loads).forEach((value, k) => (shared[assembly.equationDofs[k]] = value));
    expect(distance(resultant(mesh, shared), resultant(mesh, nodalLoads(assembly, loads)))).toBeLessThan(1e-7);
    // The force over the weight is a rigid field: no two nodes' values differ along the line between them.
    const perWeight = end.map((node, k) => sixOf(shared, node).map((value) => value / (1 + k)));
    end.forEach((node, k) => {
      const line = pointOf(mesh, node).map((x, axis) => x - pointOf(mesh, end[0])[axis]);
      expect(dotOf(line, perWeight[k]) - dotOf(line, perWeight[0])).toBeCloseTo(0, 7);
    });
  });

  test('the reference of an averaging spider can be the interface', () => {
    const constraints = [average(1, c, end, ALL)];
    const assembly = assemble({ ...mesh, constraints }, { interfaceNodes: [c], supports: false });
    expect(Array.from(assembly.interfaceEquations, (k) => describeEquation(assembly, k))).toEqual(
      ['x', 'y', 'z', 'Rx', 'Ry', 'Rz'].map((dof) => `${dof} of node 15`),
    );
    expectSixRigidModes(assembly);
    expect(distance(solve(constraints, { interfaceNodes: [c] }), solve(constraints))).toBeLessThan(1e-13);
  });

  test('two interface nodes on one spider are joined by a stiff spring, with a note', () => {
    const constraints = [rigid(1, a, [...end, c])];
    const assembly = assemble({ ...mesh, constraints }, { interfaceNodes: [a, c], supports: false });
    expect(assembly.notes[0].message).toMatch(/Constraint 1 joins interface nodes/);
    expectSixRigidModes(assembly);
    const exact = solve(constraints);
    expect(distance(solve(constraints, { interfaceNodes: [a, c] }), exact) / largest(exact)).toBeLessThan(1e-3);
  });

  test('a spider on translations alone leaves a hinge, and does not hold it', () => {
    const beam = withNodes(beamMesh(1, 1), [[0, 0, 1]]);
    beam.constraints = [rigid(1, 2, [0], XYZ)];
    beam.supports = hold([2]);
    const values = eigenvalues(dense(assemble(beam).stiffness));
    expect(values.filter((value) => value < 1e-12 * values.at(-1))).toHaveLength(3);
  });

  test('spiders of one reference node may share dependents', () => {
    expect(
      distance(solve([rigid(1, c, end.slice(1)), rigid(2, c, end.slice(0, 2))]), solve([rigid(1, c, end)])),
    ).toBeLessThan(1e-13);
  });

  test('supports on the rotations of a solid do not clamp its spider', () => {
    const held = { ...mesh, constraints: [rigid(1, c, end)], supports: [...mesh.supports, ...hold(end, [3, 4, 5])] };
    expect(distance(deflect(held, { nodal: [{ node: c, ...LOAD }] }), solve(held.constraints))).toBeLessThan(1e-13);
  });

  test('supports, spiders and equations hold in turned axes', () => {
    const axes = axesOf([0.3, -0.8, 0.5]);
    const beam = withNodes(beamMesh(3, 3), [[2, 0, 0]]);
    beam.supports = [...hold([0, 4]), { node: 3, dofs: [1], axes }];
    beam.constraints = [
      { ...rigid(1, 4, []), dependents: [{ node: 2, dofs: [5], axes }] },
      equation(2, [1, 1, 2], [2, 2, -3]),
    ];
    const found = deflect(beam, { nodal: [{ node: 3, ...LOAD }] });
    expect(largest(found)).toBeGreaterThan(1e-3);
    expect(
      largest([dotOf(axes[1], found.subarray(18)), dotOf(axes[2], found.subarray(15)), 2 * found[7] - 3 * found[14]]),
    ).toBeLessThan(1e-15);
  });

  test.each([
    [
      'a cycle',
      [rigid(5, a, [...end, b]), rigid(6, b, [c]), rigid(7, c, [a])],
      {},
      /part.bdf:\d: Constraints [567], [567], [567] form a cycle/,
    ],
    [
      'a DOF that is dependent twice',
      [rigid(5, a, end), rigid(6, b, end)],
      {},
      /part.bdf:6: x of node 9 is dependent in both constraint 5 and constraint 6/,
    ],
    [
      'an average over a line',
      [average(5, a, end.slice(0, 2))],
      {},
      /part.bdf:5: The independent DOFs of constraint 5 do not fix/,
    ],
    ['a supported interface node', [], { interfaceNodes: [root[0]] }, /support on x of node 1 holds interface node 1/],
    ['an unused interface node', [], { interfaceNodes: [a] }, /Interface node 13 is not joined/],
  ])('refuses %s', (_, constraints, options, message) => {
    expect(() => assemble({ ...mesh, constraints }, options)).toThrow(message);
  });
});

test('eliminating spiders and supports leaves the energies that the unconstrained mesh has in the same motion', () => {
  const free = box('tet10', [2, 1, 1], [2, 1, 1]);
  const [near, far] = [0, 1].map((end) => free.where((u) => u === end));
  const whole = assemble(free);
  const tied = assemble({
    ...free,
    constraints: [
      {
        type: 'averaging',
        id: 1,
        reference: { node: near[0], dofs: [0, 1, 2] },
        independents: near.slice(1).map((node) => ({ node, dofs: [0, 1, 2], weight: node })),
      },
      { type: 'rigid', id: 2, reference: far[2], dependents: hold(far.slice(3), [0, 1, 2]) },
    ],
    supports: hold([far[0]], [1]),
  });
  const motion = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: tied.size, maxLength: tied.size });
  const property = fc.property(motion, motion, (...pair) => {
    const [a, b] = pair.map((values) => Float64Array.from(values, (value, k) => value + Math.sin(k)));
    const [wholeA, wholeB] = [a, b].map((values) => {
      const dofs = expand(tied, values);
      return Float64Array.from(whole.equationDofs, (dof) => dofs[dof]);
    });
    for (const matrix of ['stiffness', 'mass'])
      expect(energy(tied[matrix], a, b) / energy(whole[matrix], wholeA, wholeB)).toBeCloseTo(1, 11);
  });
  fc.assert(property, { seed: 1, numRuns: 10 });
});

test('expand gives several vectors as it gives each', () => {
  const { mesh, end, c } = block();
  const assembly = assemble({ ...mesh, constraints: [rigid(1, c, end)] }, { supports: false });
  const columns = [RIGID_FIELDS[3], RIGID_FIELDS[4]].map((field) => onEquations(assembly, field));
  const both = expand(
    assembly,
    Float64Array.from({ length: 2 * assembly.size }, (_, k) => columns[k % 2][k >> 1]),
    2,
  );
  expect(
    distance(
      both.filter((_, k) => k % 2).subarray(6 * end[3], 6 * end[3] + 6),
      RIGID_FIELDS[4](...pointOf(mesh, end[3])),
    ),
  ).toBeLessThan(1e-14);
});
