import { describe, expect, it } from 'vitest';
import { massProperties } from '../../solver/fe/mass-properties';
import { expectNear, ids, messages, point, read, SAMPLES, STEEL } from './meshes';

const GRIDS = 'GRID,1\nGRID,2,,2.\nGRID,3,,0.,2.\nGRID,4,,0.,0.,2.\nMAT1,1,260.,,.3,3.\n';
const TET = 'CTETRA,1,1,1,2,3,4\nPSOLID,1,1\n';
/** x along the mesh's y, y along its z. */
const TURNED = 'CORD2R,5,,0.,0.,0.,1.,0.,0.\n,0.,1.,0.\n';
const bulk = (cards, options?, others?) => read('a.bdf', GRIDS + cards, options, others);
const deck = (control, cards) => read('a.bdf', `SOL 103\nCEND\n${control}\nBEGIN BULK\n${GRIDS}${cards}\nENDDATA\n`);

describe('Nastran fields', () => {
  it.each([
    ['small', 'RBE2           9       1     123       2                                +A\n+A             3       4'],
    [
      'large',
      'RBE2*                  9               1             123               2\n*                      3               4',
    ],
    ['free', 'rbe2, 9, 1, 123, 2,,,,,+a\n+a,3,4'],
    ['one long line', 'RBE2,9,1,123,2,,,,,3,4,1.-5'],
    ['tabs', 'RBE2\t9\t1\t123\t2\n$ between\n\n\t3\t4 $ after'],
    ['a range', 'RBE2,9,1,123,2,THRU,400'],
  ])('reads %s', (_, card) => {
    expect(bulk(TET + card).constraints[0].dependents).toEqual([1, 2, 3].map((node) => ({ node, dofs: [0, 1, 2] })));
  });

  it('reads reals that touch, and every form of exponent', () => {
    expect(point(bulk(`${TET}GRID           5        -1.25-101.2500+31.500D-2`), 4)).toEqual([-1.25e-10, 1250, 0.015]);
  });

  it('follows includes written on Windows, and names the included file in errors', () => {
    const main = "INCLUDE 'Sub Földer\\\n  TET.blk'";
    expect(bulk(main, {}, { 'sub földer/tet.blk': TET }).elements[0]).toMatchObject({
      file: 'sub földer/tet.blk',
      line: 1,
    });
    expect(() => bulk(main, {}, { 'sub földer/tet.blk': '\nCGAP,7' })).toThrow(/tet.blk:2: CGAP 7 is not supported/);
    expect(() => bulk("INCLUDE 'b'", {}, { b: "INCLUDE 'a.bdf'" })).toThrow(/b:1: .* includes itself/);
  });
});

describe('Nastran coordinate systems', () => {
  it('places points in chained cylindrical and spherical systems', () => {
    const mesh = bulk(
      `${TET}${TURNED}CORD2C,6,5,0.,0.,1.,0.,0.,2.\n,1.,0.,1.\nCORD1S,7,1,4,2\nGRID,5,6,2.,90.,3.\nGRID,6,7,2.,90.,90.`,
    );
    expectNear([point(mesh, 4), point(mesh, 5)], [4, 0, 2, 0, 2, 0]);
  });

  it('applies GRDSET, and holds components in the axes of CD', () => {
    const { supports } = bulk(`${TET}CORD2C,6,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nGRDSET,,,,,,6,2`);
    expect(supports).toHaveLength(4);
    expectNear(supports[2].axes[supports[2].dofs[0]], [-1, 0, 0]);
  });
});

describe('Nastran properties', () => {
  it.each(['260.,100.', ',100.,.3', '260.,,.3'])('completes MAT1 from %s', (constants) => {
    const { material } = bulk(`CTETRA,1,1,1,2,3,4\nPSOLID,1,2\nMAT1,2,${constants}`).elements[0];
    expectNear([material.youngsModulus, material.shearModulus, material.poissonsRatio], [260, 100, 0.3]);
  });

  it('multiplies every mass by WTMASS', () => {
    const mesh = deck(
      '',
      `${TET}PARAM,WTMASS,.5\nCONM2,2,1,,6.\nCONROD,3,1,2,1,1.,,,2.\nCTRIA3,4,4,1,2,3\nPSHELL,4,1,1.,1,,1,,1.`,
    );
    expect(massProperties(mesh).mass).toBeCloseTo((4 + 6 + 10 + 8) / 2, 10);
  });

  it('reads shells: bending ratio, membranes, offsets, corner thicknesses and plain laminates', () => {
    const { elements } = bulk(`CTRIA3,1,1,1,2,3,,.2\n,,1,.5,1.,3.\nPSHELL,1,1,.1,2,3.,2\nMAT1,2,520.,,.3
CTRIA3,2,2,1,2,4\nPSHELL,2,1,.1\nCTRIA3,3,3,1,3,4\nPCOMP,3,0.,,,,,,SYM\n,1,.1,,,,,45.\nCQUAD4,4,1,2,3,4,4`);
    expectNear([elements[0].thickness, elements[0].bendingRatio, elements[0].offset], [0.15, 6, 0.2]);
    expect(elements.slice(1)).toMatchObject([{ bendingRatio: 0 }, { thickness: 0.4, offset: 0.2 }, { type: 'tri3' }]);
  });

  it('reads a file of nothing but membranes as plates, unless it is a whole Nastran deck', () => {
    const cards = 'CTRIA3,1,1,1,2,3\nPSHELL,1,1,.1';
    expect([bulk(cards), deck('', cards)].map(({ elements }) => elements[0].bendingRatio)).toEqual([undefined, 0]);
    expect(messages(bulk(cards))).toMatch(/read as plates/);
  });

  it('puts I1 in the plane of the orientation vector, and knows the defaults of K', () => {
    const [bar, beam] = bulk(
      'BAROR,,7,,,4\nCBAR,1,,1,2\nPBAR,7,1,2.,3.,4.,5.\nCBEAM,2,8,1,2,0.,1.\nPBEAM,8,1,2.,3.,4.,,5.',
    ).elements;
    expect(bar.section).toMatchObject({ inertiaZ: 3, inertiaY: 4, torsionConstant: 5, shearAreaY: 0, shearAreaZ: 0 });
    expect(beam.section).toMatchObject({ inertiaZ: 3, inertiaY: 4, torsionConstant: 5, shearAreaY: 2, shearAreaZ: 2 });
    expectNear([bar.zDirection, beam.zDirection], [0, -1, 0, 0, 0, 1]);
  });

  it('turns a section with a product of inertia to its principal axes', () => {
    const [{ section, zDirection }] = bulk('CBAR,1,1,1,2,0.,1.\nPBAR,1,1,1.,3.,3.,1.\n+\n,,,1.').elements;
    expectNear([section.inertiaZ, section.inertiaY, zDirection], [4, 2, 0, -Math.SQRT1_2, Math.SQRT1_2]);
  });

  it("adds a PBEAM's neutral axis to offsets given in the element's axes", () => {
    const [beam] = bulk(
      'CBEAM,1,1,1,2,0.,0.,1.,GOO\n,,56,0.,1.,0.,0.,1.\nPBEAM,1,1,1.,2.,3.,,1.\n+\n,.5,.6\n,,,,,.1,.2',
    ).elements;
    expectNear([beam.offsets, beam.section.shearCentre], [0, -0.2, 1.1, 0, -0.2, 1.1, -0.1, -0.2]);
    expect(beam).toMatchObject({ pins: [[], [4, 5]], section: { shearAreaY: 0.5, shearAreaZ: 0.6 } });
  });

  it('draws library shapes with y up, a PBEAML on its shear centre and a PBARL on its centroid', () => {
    const [bar, beam] = bulk(
      'CBAR,1,1,1,2,0.,1.\nPBARL,1,1,,T\n,3.,4.,1.,1.\nCBEAM,2,2,1,2,0.,1.\nPBEAML,2,1,,T\n,3.,4.,1.,1.',
    ).elements;
    expectNear([bar.section.area, bar.section.inertiaZ, bar.section.inertiaY], [6, 8.5, 2.5]);
    expect(bar.offsets).toBeUndefined();
    expectNear(beam.offsets, [0, -1, 0, 0, -1, 0]);
  });

  it('keeps the mass of a tapered beam', () => {
    const mesh = bulk('CBEAM,1,1,1,2,0.,1.\nPBEAML,1,1,,ROD\n,1.,,YES,1.,2.');
    expect(mesh.elements[0].section.area).toBeCloseTo((7 * Math.PI) / 3, 12);
    expect(messages(mesh)).toMatch(/tapered/);
  });

  it('reads rods and tubes', () => {
    const [rod, tube] = bulk('CROD,1,,1,2\nPROD,1,1,2.,3.\nCTUBE,2,2,1,3\nPTUBE,2,1,4.,1.').elements;
    expectNear([rod.area, rod.torsionConstant, tube.area, tube.torsionConstant], [2, 3, 3 * Math.PI, 7.5 * Math.PI]);
  });
});

describe('Nastran masses, springs and constraints', () => {
  it.each([
    ['5,2.,1.,2.,3.\n,10.,1.,20.,,,30.', [30, 0, 0, 0, 10, -1, 0, -1, 20]],
    ['-1,2.,5.,1.,2.\n,10.,1.,20.,,,30.', [10, -1, 0, -1, 20, 0, 0, 0, 30]],
  ])('places and turns CONM2 with CID %s', (fields, inertia) => {
    const body = massProperties(bulk(`${TURNED}CONM2,1,2,${fields}`));
    expectNear([body.mass, body.centre, body.inertia], [2, 5, 1, 2, ...inertia], 8);
  });

  it("puts a scalar spring along its grid point's own axis", () => {
    const [spring] = bulk(`${TURNED}GRID,5,,,,,5\nCELAS1,1,7,5,1,2,6\nPELAS,6,1.,,,7,9.`).elements;
    expect(spring).toMatchObject({ nodes: [4, 1], dofs: [1, 5], stiffness: [9, -9, -9, 9] });
  });

  it('places and orients a bush', () => {
    const [bush] = bulk('CBUSH,1,1,1,3,4\n,.25\nPBUSH,1,B,1.\n,,K,1.,2.,3.').elements;
    expectNear([bush.stiffness, bush.position, bush.axes], [1, 2, 3, 0, 0, 0, 0, 0.5, 0, 0, 1, 0, 0, 0, 1, 1, 0, 0]);
  });

  it('makes a weld a beam between two spiders', () => {
    const mesh =
      bulk(`GRID,5,,2.,0.,2.\nGRID,6,,0.,2.,2.\nGRID,7,,.5,.5,9.\nCTRIA3,1,1,1,2,3\nCTRIA3,2,1,4,5,6\nPSHELL,1,1,.1,1,,1
CWELD,3,3,7,ELEMID\n,1,2\nPWELD,3,1,.2`);
    expectNear(
      mesh.elements[2].nodes.map((node) => point(mesh, node)),
      [0.5, 0.5, 0, 0.5, 0.5, 2],
    );
    expect(mesh.elements[2].effectiveLength).toBe(1);
    expect(mesh.constraints.map(({ independents }) => independents.map(({ node }) => node))).toEqual([
      [0, 1, 2],
      [3, 4, 5],
    ]);
  });

  it.each(['CSET,2,12', 'CSET1,12,2', 'BSET1,12,2', 'BNDFREE,2,12'])('takes %s for the interface', (card) => {
    expect(bulk(TET + card).interfaceDofs).toEqual([{ node: 1, dofs: [0, 1] }]);
  });

  it.each(['PARAM,G,.04', 'PARAM,ALPHA2,1.-4', 'MAT1,2,260.,,.3,3.,,,.04\nCONROD,3,1,2,2,1.'])(
    'warns of the damping in %j',
    (cards) => {
      expect(bulk(TET + cards).notes).toMatchObject([
        { severity: 'warning', message: expect.stringMatching(/damping/) },
      ]);
    },
  );

  it('warns that a thickness chosen for a set does not replace that of the file', () => {
    const mesh = bulk('CTRIA3,4,4,1,2,3\nPSHELL,4,1,1.,1,,1', { thicknesses: { 'property 4': 2 } });
    expect(mesh.elements[0].thickness).toBe(1);
    expect(messages(mesh)).toMatch(/already has a thickness/);
  });

  it('reads weighted groups, long equations and the interface', () => {
    const mesh = bulk(
      `${TET}RBE3,2,,1,123,1.,123,2,3\n,2.,3,4\n,ALPHA,1.-5\nMPC,1,2,1,1.,3,2,2.\n,,4,3,3.\nASET,1,12,1,3\nASET1,456,2`,
    );
    expect(mesh.constraints[0].independents.map(({ node, dofs, weight }) => [node, dofs.length, weight])).toEqual([
      [1, 3, 1],
      [2, 3, 1],
      [3, 1, 2],
    ]);
    expect(mesh.constraints[1].terms.map(({ node, dof, coefficient }) => [node, dof, coefficient])).toEqual([
      [1, 0, 1],
      [2, 1, 2],
      [3, 2, 3],
    ]);
    expect(mesh.interfaceDofs).toEqual([
      { node: 0, dofs: [0, 1, 2] },
      { node: 1, dofs: [3, 4, 5] },
    ]);
  });

  it.each([
    ['SPC = 1', [1]],
    ['SPC = 9', [1, 3]],
    ['SPC = 1\nSUBCASE 1\nSUBCASE 2\nMETHOD = 1\nSPC = 2', [2]],
    ['SPCFORCES = 1', []],
  ])('holds the set chosen by %j', (control, held) => {
    const mesh = deck(control, `${TET}SPC,1,1,123\nSPC1,2,1,2\nSPC1,3,1,3\nSPCADD,9,1,3`);
    expect(
      ids(
        mesh,
        mesh.supports.map(({ node }) => node),
      ),
    ).toEqual(held);
  });

  it('combines loads, and presses into a solid', () => {
    const mesh = read('part.bdf', SAMPLES['part.bdf']);
    expect(mesh.loadCases[1].nodal[0].force).toEqual([0, 0, 20]);
    expect(mesh.loadCases[1].pressures).toEqual([{ element: 0, corners: [0, 1, 2], values: [10, 10, 10] }]);
  });
});

describe('faults in a Nastran mesh', () => {
  it('mirrors a left-handed solid with a warning, but refuses one pushed through its neighbour', () => {
    const second = (z) => bulk(`${TET}GRID,5,,.1,.1,${z}\nCTETRA,2,1,1,2,3,5`);
    expect(second('-1.').notes).toMatchObject([
      { severity: 'warning', line: 9, message: expect.stringMatching(/Element 2 is inverted/) },
    ]);
    expect(second('-1.').elements[1].nodes).toEqual([0, 2, 1, 4]);
    expect(() => bulk(`${TET}GRID,5,,.1,.1,1.\nCTETRA,2,1,1,3,2,5`)).toThrow(
      /a.bdf:9: Element 2 is inverted: it overlaps element 1/,
    );
  });

  it('takes a missing material from the options', () => {
    expect(bulk('CTETRA,1,8,1,2,3,4', { materials: { 'property 8': STEEL } }).elements[0].material).toEqual(STEEL);
  });

  it.each([
    ['CTETRA,1,8,1,2,3,4', /a.bdf:6: CTETRA 1 uses PSOLID 8/],
    ['PSOLID,1,2\nCTETRA,1,1,1,2,3,4', /a.bdf:6: PSOLID 1 uses material 2/],
    ['MAT8,2\nPSHELL,1,2,1.\nCTRIA3,1,1,1,2,3', /a.bdf:6: MAT8 2, used by PSHELL 1, is not supported/],
    ['CTETRA,1,1,1,2,3,4,4\nPSOLID,1,1', /a.bdf:6: .*only some of its mid-side nodes/],
    ['CBAR,1,1,1,2,1.,0.\nPBAR,1,1,1.,1.,2.', /a.bdf:6: CBAR 1 needs an orientation vector/],
    ['GRID,5,,1.,NaN', /a.bdf:6: GRID 5 has "NAN" in field 5/],
    ['GRID,1,,1.', /a.bdf:6: Node 1 is defined twice/],
    ['CORD2R,1,1\nGRID,5,1', /a.bdf:6: CORD2R 1 rests on itself/],
    [`${TET}DMIG,K`, /a.bdf:8: DMIG K is not supported/],
  ])('refuses %j', (cards, message) => expect(() => bulk(cards)).toThrow(message));
});

describe('The damping of a Nastran spring', () => {
  it.each(['CELAS2,1,9.,1,1,2,1,GE,.5', 'PELAS,7,9.,GE,.5\nCELAS1,1,7,1,1', 'PELAS,6,1.,,,7,9.,GE,.5\nCELAS1,1,7,1,1'])(
    'gives a warning in %s',
    (cards) => {
      expect(messages(bulk(cards.replace('GE', '0.')))).not.toMatch(/damping/);
      expect(bulk(cards.replace('GE', '.02')).notes).toMatchObject([
        { severity: 'warning', message: expect.stringMatching(/damping GE/), file: 'a.bdf', line: 6 },
      ]);
    },
  );
});
