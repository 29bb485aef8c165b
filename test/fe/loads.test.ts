import { describe, expect, test } from 'vitest';
import { assemble } from '../../solver/fe/assembly';
import { facesOf } from '../../solver/fe/faces';
import { nodalLoads } from '../../solver/fe/loads';
import { box, cornersOf, deflect, distance, loadCase, pointOf, SOLIDS } from './fixtures';
import { block, LOAD, resultant } from './statics';

describe('loads', () => {
  test.each(SOLIDS)('a pressure that grows with depth gives %s its buoyancy', (type) => {
    const mesh = box(type, [1, 1, 1], [3, 2, 1]);
    const pressures = mesh.elements.flatMap((solid, element) =>
      facesOf(solid).map((face) => {
        const corners = cornersOf({ type: face.shape, nodes: face.nodes.map((place) => solid.nodes[place]) }).reverse();
        return { element, corners, values: corners.map((node) => 5 - pointOf(mesh, node)[2]) };
      }),
    );
    expect(
      distance(resultant(mesh, nodalLoads(assemble(mesh), loadCase({ pressures }))), [0, 0, 6, 6, -9, 0]),
    ).toBeLessThan(1e-11);
  });

  test('a traction acts along its direction', () => {
    const mesh = box('quad8', [1, 1], [3, 2, 0]);
    const pressures = [
      { element: 0, corners: cornersOf(mesh.elements[0]), values: [2, 2, 2, 2], direction: [5, 0, 0] },
    ];
    expect(
      distance(resultant(mesh, nodalLoads(assemble(mesh), loadCase({ pressures }))), [12, 0, 0, 0, 0, -12]),
    ).toBeLessThan(1e-12);
  });

  test('a moment on a node of a solid is refused', () => {
    const { mesh, end } = block();
    expect(() => deflect(mesh, { nodal: [{ node: end[0], ...LOAD }] })).toThrow(
      /Load case 1 acts on Rx of node 9, which no element resists/,
    );
  });
});
