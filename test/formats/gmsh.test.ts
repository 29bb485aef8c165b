import { describe, expect, it } from 'vitest';
import { binaryGmsh, expectNastranOrder, places, read, SAMPLES, STEEL } from './meshes';

const HEX = '1 2 3 4 5 6 7 8 12 14 15 23 26 34 37 48 56 58 67 78';

describe('Gmsh files', () => {
  it.each([
    [11, 'tet10', '1 2 3 4 12 23 13 14 34 24'],
    [18, 'wedge15', '1 2 3 4 5 6 12 13 14 23 25 36 45 46 56'],
    [17, 'hex20', HEX],
    [12, 'hex20', `${HEX} 13 16 18 27 38 57 17`],
    [10, 'quad8', '1 2 3 4 12 23 34 41 13'],
  ])('puts the nodes of type %i in Nastran order', (code, type, order) => {
    const nodes = places(type, order).map((xyz, at) => [at + 1, ...xyz].join(' '));
    const text = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${nodes.length}\n${nodes.join('\n')}\n$EndNodes
$Elements\n1\n1 ${code} 0 ${nodes.map((_, at) => at + 1).join(' ')}\n$EndElements`;
    expectNastranOrder(read('a.msh', text, { material: STEEL, thickness: 1 }), type);
  });

  it.each(['old.msh', 'new.msh'])('reads %s alike as text and as binary in both byte orders', (name) => {
    for (const content of [SAMPLES[name], binaryGmsh(name), binaryGmsh(name, false)]) {
      const mesh = read(name, content, { materials: { skærm: STEEL }, heldSets: ['Base'] });
      expect([...mesh.coordinates]).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1]);
      expect(mesh.elements).toMatchObject([{ type: 'tet4', nodes: [0, 1, 2, 3], material: STEEL }]);
      expect(Object.fromEntries(mesh.elementSets)).toEqual({ skærm: [0], all: [0] });
      expect(mesh.supports.map(({ node }) => node)).toEqual([0, 1, 2]);
    }
  });

  it('makes shells of a surface group that is given a thickness, in the new units', () => {
    const mesh = read('new.msh', SAMPLES['new.msh'], {
      material: STEEL,
      thicknesses: { base: 0.002 },
      scale: { length: 0.001, mass: 1000 },
    });
    expect(mesh.elements[0]).toMatchObject({
      type: 'tri3',
      thickness: 0.002,
      material: { density: expect.closeTo(7850, 8) },
    });
    expect(mesh.coordinates[3]).toBe(0.001);
  });

  it('names a missing material, an unknown set and an impossible count', () => {
    const text = SAMPLES['old.msh'];
    expect(() => read('a.msh', text)).toThrow(/a.msh:20: Element 2 has no material/);
    expect(() => read('a.msh', text, { materials: { bulk: STEEL } })).toThrow(/no element set "bulk".*"skærm", "all"/);
    expect(() => read('a.msh', text.replace('$Nodes\n4', '$Nodes\n4000000000'))).toThrow(/a.msh:11: .*too short/);
  });
});
