import { describe, expect, test } from 'vitest';
import { InputError } from '../../solver/base/errors';
import { assemble } from '../../solver/fe/assembly';
import { beamMesh, box, hold, meshOf, STEEL } from './fixtures';
import { expectSixRigidModes } from './statics';

describe('checks', () => {
  const changed = (mesh, change) => ({
    ...mesh,
    elements: mesh.elements.with(1, { ...mesh.elements[1], ...change(mesh.elements[1].nodes) }),
  });
  const swap = (i, j) => (nodes) => ({ nodes: nodes.with(i, nodes[j]).with(j, nodes[i]) });
  const solid = (type) => box(type, [2, 1, 1], [2, 1, 1]);

  test.each([
    ['an inverted solid', changed(solid('tet4'), swap(0, 1)), /part.bdf:102: Element 2 \(TET4\) is inverted/],
    ['mid-side nodes in the wrong order', changed(solid('tet10'), swap(8, 9)), /Element 2 \(TET10\) is inverted/],
    ['a twisted brick', changed(solid('hex8'), swap(0, 1)), /Element 2 \(HEX8\) is inverted/],
    ['a bow tie', changed(solid('quad4'), swap(0, 1)), /Element 2 \(QUAD4\) is inverted/],
    [
      'an incompressible solid',
      changed(solid('hex8'), () => ({ material: { ...STEEL, poissonsRatio: 0.5 } })),
      /Poisson's ratio of 0.5/,
    ],
    ['a beam of no length', changed(beamMesh(2, 1), () => ({ nodes: [1, 1] })), /Element 2 \(BEAM2\) has no length/],
    ['a beam oriented along itself', changed(beamMesh(2, 1), () => ({ zDirection: [1, 0, 0] })), /along its axis/],
    ['a flat bar without orientation', changed(beamMesh(2, 1), () => ({ zDirection: undefined })), /no orientation/],
    ['a loose piece', changed(beamMesh(3, 1), () => ({ nodes: [3, 2] })), /part.bdf:101: Element 1 is a loose piece/],
    ['an empty mesh', meshOf([[0, 0, 0]], []), /no elements/],
  ])('refuses %s', (_, mesh, message) => {
    expect(() => assemble(mesh)).toThrow(InputError);
    expect(() => assemble(mesh)).toThrow(message);
  });

  test('accepts pieces that are each held, while the supports are on', () => {
    const mesh = changed(beamMesh(3, 1, {}, { supports: hold([0, 3]) }), () => ({ nodes: [3, 2] }));
    expect(assemble(mesh).size).toBe(12);
    expect(() => assemble(mesh, { supports: false })).toThrow(/loose piece/);
  });

  test('accepts a brick collapsed to a wedge', () => {
    const brick = box('hex8', [1, 1, 1], [1, 1, 1]);
    brick.elements[0].nodes = [0, 1, 2, 2, 4, 5, 6, 6];
    const assembly = assemble(brick);
    expect(assembly.massProperties.mass).toBeCloseTo(3900, 9);
    expectSixRigidModes(assembly);
  });
});
