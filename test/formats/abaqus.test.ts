import { describe, expect, it } from 'vitest';
import { expectNastranOrder, expectNear, ids, messages, places, point, read, SAMPLES } from './meshes';

const MATERIAL = '*MATERIAL,NAME=M\n*ELASTIC\n260,.3\n*DENSITY\n3\n';
const NODES = '*NODE,NSET=ALL\n1\n2,2\n3,0,2\n4,0,0,2\n5,9,9,9\n6,9,9,9\n';
const TET = '*ELEMENT,TYPE=C3D4,ELSET=E\n1,1,2,3,4\n*SOLID SECTION,ELSET=E,MATERIAL=M\n';
const inp = (body, others?) => read('a.inp', NODES + MATERIAL + body, {}, others);

describe('Abaqus and CalculiX files', () => {
  it.each([
    ['C3D10', 'tet10', '1 2 3 4 12 23 31 14 24 34'],
    ['C3D15', 'wedge15', '1 2 3 4 5 6 12 23 31 45 56 64 14 25 36'],
    ['C3D20R', 'hex20', '1 2 3 4 5 6 7 8 12 23 34 41 56 67 78 85 15 26 37 48'],
  ])('puts the nodes of %s in Nastran order', (name, type, order) => {
    const nodes = places(type, order).map((xyz, at) => [at + 1, ...xyz].join());
    const listed = nodes.map((_, at) => `${at + 1},${at === 6 ? '\n' : ''}`).join('');
    const text = `*NODE\n${nodes.join('\n')}\n*ELEMENT,TYPE=${name},ELSET=E\n1,${listed}\n*SOLID SECTION,ELSET=E,MATERIAL=M\n${MATERIAL}`;
    expectNastranOrder(read('a.inp', text), type);
  });

  it('moves an instance, then turns it, with its beams and sets', () => {
    const mesh = read('part.inp', SAMPLES['part.inp']);
    expectNear([point(mesh, 0), point(mesh, 4)], [0, 1, 0, -1, 2, 0]);
    expectNear(
      mesh.elements[2].zDirection,
      [1, -1, -2].map((value) => value / Math.sqrt(6)),
    );
    expect(mesh.nodeSets.get('I.BASE')).toEqual([0, 1, 2]);
    expect(mesh.supports).toHaveLength(3);
    expect(mesh.constraints[1].independents.map(({ node }) => node)).toEqual([1, 3, 2]);
    expect(mesh.loadCases[0]).toMatchObject({
      nodal: [{ node: 5, force: [0, 0, 10] }],
      pressures: [{ corners: [1, 3, 2], values: [5, 5, 5] }],
    });
  });

  it('keeps the ids of two instances of one part apart', () => {
    const instance = (name) => `*INSTANCE,NAME=${name},PART=P\n*END INSTANCE\n`;
    const mesh = read(
      'a.inp',
      `*PART,NAME=P\n${NODES}${TET}*END PART\n${instance('A')}${instance('B')}*NSET,NSET=S,INSTANCE=B\n2\n${MATERIAL}`,
    );
    expect(mesh.elements.map(({ id }) => id)).toEqual([1, 2]);
    expect(ids(mesh, mesh.nodeSets.get('S'))).toEqual([8]);
    expect(messages(mesh)).toMatch(/In instance B, 6 is added/);
  });

  it.each([
    ['', '1-3 2-4'],
    [',UNSORTED', '1-4 2-3'],
  ])('pairs the nodes of *NSET%s in an equation', (option, pairs) => {
    const mesh = inp(`${TET}*NSET,NSET=A\n2,1\n*NSET,NSET=B${option}\n4,3\n*EQUATION\n2\nA,1,1.,B,1,-1.`);
    const paired = mesh.constraints.map(({ terms }) => terms.map(({ node }) => mesh.nodeIds[node]).join('-'));
    expect(paired.join(' ')).toBe(pairs);
  });

  it.each([
    [MATERIAL, /"M" is defined more than once/],
    ['*STEP\n*LOAD CASE,NAME=A\n*CLOAD\n1,1,1.\n*END LOAD CASE\n*END STEP', /all cases in a step act together/],
  ])('warns of %j', (text, message) => {
    expect(inp(TET + text).notes.find(({ severity }) => severity === 'warning').message).toMatch(message);
  });

  it('reads data lines from an included file', () => {
    expect(inp(`${TET}*NSET,NSET=S\n*INCLUDE,INPUT="Sets\\s.txt"`, { 'sets/S.txt': '2,3,' }).nodeSets.get('S')).toEqual(
      [1, 2],
    );
  });

  it('reads shell offsets, beam sections, springs and inertias', () => {
    const [shell, general, round, spring, inertia] =
      inp(`*ELEMENT,TYPE=S3,ELSET=A\n1,1,2,3\n*SHELL SECTION,ELSET=A,MATERIAL=M,OFFSET=SPOS\n.2
*ELEMENT,TYPE=B33,ELSET=B\n2,1,2\n*BEAM GENERAL SECTION,ELSET=B,DENSITY=2\n1,2,0,3,4\n0,1,0\n260,100
*ELEMENT,TYPE=B31,ELSET=C\n3,1,4\n*BEAM SECTION,ELSET=C,MATERIAL=M,SECTION=CIRC\n1
*ELEMENT,TYPE=SPRINGA,ELSET=D\n4,1,3\n*SPRING,ELSET=D\n\n7.
*ELEMENT,TYPE=ROTARYI,ELSET=F\n5,1\n*ROTARY INERTIA,ELSET=F\n1,2,3,4`).elements;
    expect(shell.offset).toBe(-0.1);
    expect(general).toMatchObject({
      section: { inertiaY: 2, inertiaZ: 3, shearAreaY: 0 },
      material: { shearModulus: 100, density: 2 },
    });
    expect(round.section.area).toBeCloseTo(Math.PI, 12);
    expect(spring).toMatchObject({ nodes: [0, 2], dofs: [1, 1], stiffness: [7, -7, -7, 7] });
    expect(inertia.matrix.slice(21, 30)).toEqual([1, 4, 0, 0, 0, 0, 4, 2, 0]);
  });

  it('uses the supports in force in the frequency step', () => {
    const step = (body) => `*STEP\n${body}\n*END STEP\n`;
    const mesh = inp(
      `${TET}*BOUNDARY\n1,1\n${step('*STATIC\n*BOUNDARY,OP=NEW\n2,XSYMM')}${step('*FREQUENCY\n*BOUNDARY\n3,2,3')}${step('*BOUNDARY\n4,1')}`,
    );
    expect(mesh.supports).toEqual([
      { node: 1, dofs: [0, 4, 5] },
      { node: 2, dofs: [1, 2] },
    ]);
  });

  it("gives a rigid body's rotation node its meaning, and transformed nodes their axes", () => {
    const { supports } = inp(
      `${TET}*NSET,NSET=S\n3\n*RIGID BODY,NSET=S,REF NODE=5,ROT NODE=6\n*TRANSFORM,NSET=S,TYPE=C\n0,0,0,0,0,1\n*BOUNDARY\n6,1\n3,2`,
    );
    expect(supports[0]).toEqual({ node: 4, dofs: [3] });
    expectNear(supports[1].axes[1], [-1, 0, 0]);
  });

  it.each([
    ['*TIE,NAME=T', /a.inp:13: \*TIE is not supported/],
    ['*ELEMENT,TYPE=CAX4', /a.inp:13: The element type CAX4 is not supported/],
    ['*ELEMENT,TYPE=C3D4\n7,1,2,3,4', /a.inp:14: Element 7 has no material/],
    ['*ELEMENT,TYPE=C3D4\n7,1,2,3', /a.inp:14: Element 7 has 3 nodes/],
    [`*HYPERELASTIC\n${TET}`, /a.inp:13: \*HYPERELASTIC is not supported/],
    [`${TET}*STEP\n*BOUNDARY`, /a.inp:16: \*STEP has no \*END STEP/],
    [`${TET}*BOUNDARY\nFIXED,1`, /a.inp:17: There is no node or node set "FIXED"/],
  ])('refuses %j', (body, message) => expect(() => inp(body)).toThrow(message));
});

describe('What an Abaqus file gives and Limber does not use', () => {
  const warnings = ({ notes }) => notes.filter(({ severity }) => severity === 'warning');
  const spring = (type, rows) => inp(`*ELEMENT,TYPE=${type},ELSET=S\n1,1,2\n*SPRING,ELSET=S\n${rows}`);

  it.each([
    ['SPRINGA', ''],
    ['SPRINGA', ','],
    ['SPRING2', '1,1'],
  ])('warns of the further stiffnesses of a %s that starts with "%s"', (type, start) => {
    expect(warnings(spring(type, `${start}\n7.,,20.`))).toEqual([]);
    const mesh = spring(type, `${start}\n7.,,20.\n5.,,100.`);
    expect(mesh.elements[0].stiffness[0]).toBe(7);
    expect(warnings(mesh)).toMatchObject([
      { message: expect.stringMatching(/several stiffnesses/), file: 'a.inp', line: 18 },
    ]);
  });

  it('warns of an element in two sections', () => {
    const section = '*SHELL SECTION,ELSET=A,MATERIAL=M\n';
    const mesh = inp(`*ELEMENT,TYPE=S3,ELSET=A\n1,1,2,3\n${section}.1\n${section}.2`);
    expect(mesh.elements[0].thickness).toBe(0.2);
    expect(warnings(mesh)).toMatchObject([
      { message: expect.stringMatching(/two sections.*line 15\./), file: 'a.inp', line: 17 },
    ]);
  });

  it.each([
    ['MASS', 'MASS', 'ALPHA'],
    ['ROTARYI', 'ROTARY INERTIA', 'COMPOSITE'],
  ])('warns of the damping of a %s', (type, keyword, name) => {
    const damped = (value) =>
      warnings(inp(`*ELEMENT,TYPE=${type},ELSET=P\n1,1\n*${keyword},ELSET=P,${name}=${value}\n2`));
    expect(damped(0)).toEqual([]);
    expect(damped(0.1)).toMatchObject([{ message: expect.stringContaining(`damping ${name}`), line: 15 }]);
  });
});
