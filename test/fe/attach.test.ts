import { describe, expect, test } from 'vitest';
import { assemble } from '../../solver/fe/assembly';
import { attachSpider, faceNodesAt, nearestNode } from '../../solver/fe/attach';
import { findBores } from '../../solver/fe/bores';
import { meshSurface, triangleCorners, triangleNormal } from '../../solver/fe/surface';
import {
  axesOf,
  beamMesh,
  box,
  deflect,
  distance,
  dotOf,
  grid,
  hold,
  material,
  pointOf,
  pointsOf,
  SHELLS,
  SOLIDS,
  turn,
  withNodes,
} from './fixtures';

const sorted = (nodes) => [...nodes].sort((a, b) => a - b);
const lengthOf = ({ coordinates }, pairs) =>
  pairs.reduce(
    (sum, vertex, k) =>
      k % 2
        ? sum +
          Math.hypot(...pointOf({ coordinates }, vertex).map((x, axis) => x - coordinates[3 * pairs[k - 1] + axis]))
        : sum,
    0,
  );

const AXES = axesOf([0.4, -0.3, 0.2]);

/** A tube of radii 1 and 2, 3 long about the turned z axis, or its inner surface for a shell. */
function tube(type, straight = false) {
  const map = (u, v, w) => {
    const radius = 1 + w;
    return turn(AXES, [radius * Math.cos(2 * Math.PI * u), radius * Math.sin(2 * Math.PI * u), 3 * v]).map(
      (x) => x + 5,
    );
  };
  const mesh = grid(type, [16, 2], map, {}, straight);
  const [first, last] = [0, 1].map((side) => mesh.where((u) => u === side));
  const twin = (node) => first.find((other) => distance(pointOf(mesh, other), pointOf(mesh, node)) < 1e-9);
  for (const element of mesh.elements)
    element.nodes = element.nodes.map((node) => (last.includes(node) ? twin(node) : node));
  return mesh;
}

describe('meshSurface', () => {
  test.each(SOLIDS)('closes a box of %s with outward triangles, six faces and twelve edges', (type) => {
    const surface = meshSurface(box(type, [2, 2, 2], [3, 2, 1]));
    const corners = Array.from(surface.elements, (_, triangle) => triangleCorners(surface, triangle));
    expect(corners.reduce((sum, triangle) => sum + dotOf(triangle[0], triangleNormal(triangle)) / 6, 0)).toBeCloseTo(
      6,
      12,
    );
    expect(new Set(surface.faceOf).size).toBe(6);
    expect(lengthOf(surface, surface.featureEdges)).toBeCloseTo(24, 12);
    expect(surface.freeEdges).toHaveLength(0);
    expect(findBores(surface)).toEqual([]);
  });

  test('sees one face in a plate whose elements face either way, and no diagonals', () => {
    const mesh = box('quad4', [2, 2], [3, 2, 0]);
    mesh.elements[1].nodes.reverse();
    const surface = meshSurface(mesh);
    expect([...surface.elements]).toEqual([0, 0, 1, 1, 2, 2, 3, 3]);
    expect(new Set(surface.faceOf).size).toBe(1);
    expect([surface.featureEdges, surface.meshEdges].map((pairs) => lengthOf(surface, pairs))).toEqual([10, 15]);
  });

  test('draws beams and the legs of spiders', () => {
    const surface = meshSurface(attachSpider(beamMesh(2, 6), 'rigid', [3, 4, 0], [0, 2]).mesh);
    expect([surface.lines, surface.spiderLines].map((pairs) => lengthOf(surface, pairs))).toEqual([6, 10]);
  });
});

describe('bores', () => {
  const middle = turn(AXES, [0, 0, 1.5]).map((x) => x + 5);

  test.each([
    ['hex8', false],
    ['tet4', false],
    ['tet10', false],
    ['tet10', true],
  ])('are fitted in a tube of %s', (type, straight) => {
    const bores = findBores(meshSurface(tube(type, straight))).sort((a, b) => a.radius - b.radius);
    expect(bores).toHaveLength(2);
    bores.forEach(({ centre, axis, radius, length }, k) => {
      expect(distance([...centre, ...axis, radius, length], [...middle, ...AXES[2], 1 + k, 3])).toBeLessThan(1e-9);
    });
  });

  test('are picked by their centre or by a point on them', () => {
    const mesh = tube('hex8');
    const inner = mesh.where((u, v, w) => u < 1 && w === 0);
    expect(sorted(faceNodesAt(mesh, middle))).toEqual(inner);
    expect(
      sorted(
        faceNodesAt(
          mesh,
          turn(AXES, [0.6, 0.8, 1]).map((x) => x + 5),
        ),
      ),
    ).toEqual(inner);
    expect(() => faceNodesAt(mesh, [0, 0, 0])).toThrow(/No face of the mesh passes through \(0, 0, 0\)/);
  });

  test('include the round end of a shell', () => {
    const mesh = tube('quad4');
    expect(sorted(faceNodesAt(mesh, [5, 5, 5]))).toEqual(mesh.where((u, v) => u < 1 && v === 0));
  });
});

describe('attachSpider', () => {
  function bar(type) {
    const mesh = grid(type, [2, 2, SOLIDS.includes(type) ? 2 : 1], (u, v, w) => [4 * u, v, w], {
      material: material(1e3, 0),
      thickness: 1,
    });
    return { ...mesh, supports: hold(mesh.where((u) => u === 0)) };
  }

  test.each(SOLIDS)('spreads a pull over a face of %s as a uniform stress', (type) => {
    const solid = bar(type);
    const { mesh, node } = attachSpider(solid, 'spreading', [4, 0.5, 0.5], faceNodesAt(solid, [4, 0.3, 0.3]));
    const displacements = deflect(mesh, { nodal: [{ node, force: [1e3, 0, 0] }] }, { interfaceNodes: [node] });
    pointsOf(mesh).forEach(([x], other) =>
      expect(distance(displacements.subarray(6 * other, 6 * other + 3), [x, 0, 0])).toBeLessThan(1e-9),
    );
  });

  test.each(SHELLS)('spreads a pull along an edge of %s as a uniform stress', (type) => {
    const plate = bar(type);
    const { mesh, node } = attachSpider(
      plate,
      'spreading',
      [4, 0.5, 0],
      plate.where((u) => u === 1),
    );
    const displacements = deflect(mesh, { nodal: [{ node, force: [1e3, 0, 0] }] });
    pointsOf(mesh).forEach(([x], other) =>
      expect(distance(displacements.subarray(6 * other, 6 * other + 6), [x, 0, 0, 0, 0, 0])).toBeLessThan(1e-9),
    );
  });

  test.each(SHELLS)('carries a moment about a straight edge of %s', (type) => {
    const plate = bar(type);
    const { mesh, node } = attachSpider(
      plate,
      'spreading',
      [4, 0.5, 0],
      plate.where((u) => u === 1),
    );
    expect(
      deflect(mesh, { nodal: [{ node, moment: [0, 1e3 / 12, 0] }] }, { interfaceNodes: [node] })[6 * node + 4],
    ).toBeCloseTo(4, 8);
  });

  test('makes a face rigid, also one that has a spider already', () => {
    const solid = bar('hex8');
    const end = solid.where((u) => u === 1);
    const { mesh, node } = attachSpider(attachSpider(solid, 'rigid', [4, 0, 0], end).mesh, 'rigid', [5, 0.5, 0.5], end);
    expect(solid.constraints).toEqual([]);
    expect(deflect(mesh, { nodal: [{ node, moment: [0, 1e3 / 12, 0] }] })[6 * node + 4]).toBeCloseTo(4, 9);
  });

  test('leaves the shared edge of two faces to the first rigid spider, with a warning', () => {
    const solid = bar('hex8');
    const first = attachSpider(
      solid,
      'rigid',
      [4, 0, 0],
      solid.where((u) => u === 1),
    );
    const second = attachSpider(
      first.mesh,
      'rigid',
      [2, 1, 0],
      solid.where((u, v) => v === 1),
    );
    expect(second.mesh.notes[0].message).toMatch(/leaves out 3 nodes/);
    expect(assemble(second.mesh, { interfaceNodes: [first.node, second.node], supports: false }).notes).toEqual([]);
  });

  test('refuses an edge of a solid, and nothing', () => {
    const solid = bar('hex8');
    expect(() =>
      attachSpider(
        solid,
        'rigid',
        [4, 0, 0],
        solid.where((u, v) => u === 1 && v === 0),
      ),
    ).toThrow(/one line of a solid/);
    expect(() => attachSpider(solid, 'rigid', [4, 0, 0], [])).toThrow(/no node/);
  });

  test('refuses a spreading spider that would make the matrices dense', () => {
    const plate = box('quad4', [50, 50], [1, 1, 0]);
    const { mesh, node } = attachSpider(plate, 'spreading', [0.3, 0.2, 1], [...plate.nodeIds.keys()]);
    mesh.elements.push({ type: 'mass', id: 0, nodes: [node], matrix: new Array(36).fill(0).with(0, 1) });
    expect(() => assemble(mesh)).toThrow(/couples \d+ DOFs, and the limit is 7500/);
  });
});

test('nearestNode prefers interface and reference nodes, and passes over unused ones', () => {
  const beam = withNodes(beamMesh(2, 2), [[0.1, 0, 0]]);
  expect(nearestNode(beam, [0.1, 0, 0])).toEqual({ node: 0, distance: 0.1 });
  const { mesh, node } = attachSpider(beam, 'rigid', [2, 0, 0.001], [2]);
  expect([0, 0.01].map((tolerance) => nearestNode(mesh, [2, 0, 0], tolerance).node)).toEqual([2, node]);
  expect(nearestNode({ ...mesh, interfaceDofs: hold([2]) }, [2, 0, 0.001], 0.01).node).toBe(2);
});
