import { describe, expect, it } from 'vitest';
import { expectNastranOrder, expectNear, ids, messages, places, read, SAMPLES } from './meshes';

const BASE = 'NODE{1 0 0 0 0}\nNODE{2 0 2 0 0}\nNODE{3 0 0 2 0}\nPMAT{1 260 0 0.3 1}\nPTHICK{1 0.1}\n';
const ftl = (body) => read('a.ftl', BASE + body);

describe('Fedem link files', () => {
  it.each([
    ['TET10', 'tet10', '1 12 2 23 3 31 14 24 34 4'],
    ['WEDG15', 'wedge15', '1 12 2 23 3 31 14 25 36 4 45 5 56 6 64'],
    ['HEX20', 'hex20', '1 12 2 23 3 34 4 41 15 26 37 48 5 56 6 67 7 78 8 85'],
    ['TRI6', 'tri6', '1 12 2 23 3 31'],
    ['QUAD8', 'quad8', '1 12 2 23 3 34 4 41'],
  ])('puts the nodes of %s in Nastran order', (label, type, order) => {
    const nodes = places(type, order).map((xyz, at) => `NODE{${at + 1} 0 ${xyz.join(' ')}}`);
    const element = `${label}{1 ${nodes.map((_, at) => at + 1).join(' ')} {PMAT 1} {PTHICK 1}}`;
    expectNastranOrder(read('a.ftl', [...nodes, element, 'PMAT{1 1 0 0.3 1} PTHICK{1 1}'].join('\n')), type);
  });

  it('reads statuses, groups and loads', () => {
    const mesh = read('part.ftl', SAMPLES['part.ftl']);
    expect(mesh.interfaceDofs).toEqual([{ node: 0, dofs: [0, 1, 2, 3, 4, 5] }]);
    expect(mesh.supports).toEqual([{ node: 2, dofs: [0, 1, 2] }]);
    expect(mesh.elementSets.get('skærm')).toEqual([0, 1]);
    expect(mesh.loadCases[0].nodal).toEqual([{ node: 5, force: [0, 0, 10], moment: [0, 0, 0] }]);
    // Face 2 lies in y = 0, and its pressure pushes towards +y.
    expect(ids(mesh, mesh.loadCases[0].pressures[0].corners)).toEqual([4, 2, 1]);
  });

  it("takes Fedem's Iy as resisting bending about z, and turns the axes by its angle", () => {
    const [beam] = ftl(`BEAM2{1 1 2 {PMAT 1} {PBEAMSECTION 1} {PORIENT 1} {PBEAMPIN 1} {PBEAMECCENT 1} {PNSM 1}}
      PBEAMSECTION{1 2 3 4 5 0.5 0 0.1 0.2 30} PORIENT{1 1 0 1} PBEAMPIN{1 0 56} PBEAMECCENT{1 0 1 0 0 1 0} PNSM{1 7 0}`).elements;
    expect(beam.section).toMatchObject({
      inertiaZ: 3,
      inertiaY: 4,
      shearAreaY: 1,
      shearAreaZ: 0,
      shearCentre: [0.1, 0.2],
      addedMass: 7,
    });
    expect(beam).toMatchObject({ pins: [[], [4, 5]], material: { shearModulus: 100 } });
    expectNear(beam.zDirection, [0, -0.5, Math.sqrt(0.75)]);
    expectNear(beam.offsets, [0, 1, 0, 0, 1, 0]);
  });

  it('reads springs, bushes and masses, leaving the automatic ones open', () => {
    const [spring, bush, automatic, mass] = ftl(`RSPRING{1 1 2 {PSPRING 1}} PSPRING{1 2 9 0 0 0 0 0 -9 0 0 9}
      BUSH{2 1 3 {PBUSHCOEFF 1} {PORIENT 1}} PBUSHCOEFF{1 1 2 3 4 5 6} PORIENT{1 0 0 1} BUSH{3 1 2} CMASS{4 1}`).elements;
    expect(spring.dofs).toEqual([3, 4, 5, 3, 4, 5]);
    expect([0, 3, 18, 21].map((at) => spring.stiffness[at])).toEqual([9, -9, -9, 9]);
    expectNear(bush.axes, [0, 1, 0, -1, 0, 0, 0, 0, 1]);
    expect([automatic.stiffness, mass.matrix]).toEqual([undefined, undefined]);
  });

  it('reads weighted averages, explicit equations and rigid bars', () => {
    const { constraints } = ftl(`CMASS{9 1} WAVGM{1 1 2 3 {PWAVGM 1}} PWAVGM{1 123 1 1 3 0 0 0 1 2 5 0}
      WAVGM{2 1 2 3 {PWAVGM 2}} PWAVGM{2 -2 0 1 0 0 0 0 0 0.25 0.75 0} RBAR{3 1 2 {PRBAR 1}} PRBAR{1 123456 0 0 0}`);
    expect(constraints[0].independents.map(Object.values)).toEqual([
      [1, [0, 1], 1],
      [1, [2], 5],
      [2, [0, 1], 2],
    ]);
    expect(constraints[1].terms.map(Object.values)).toEqual([
      [0, 1, 1],
      [1, 1, -0.25],
      [2, 0, -0.75],
    ]);
    expect(constraints[2].dependents).toEqual([{ node: 1, dofs: [0, 1, 2, 3, 4, 5] }]);
  });

  it('reads a long run of like lines as it reads each alone, and knows their line numbers', () => {
    const spellings = ['7', '-0.25', '1.5e-3', '+2.', '12345678901', '1D2'];
    const nodes = Array.from({ length: 4000 }, (_, k) => `NODE{${k + 4} ${+(k === 3500)} ${k} ${spellings[k % 6]} 1}`);
    const shells = nodes.map((_, k) => `TRI3{${k + 1} 1 2 ${k + 4} {PMAT 1} {PTHICK ${k < 10 ? 1 : 2}}}`);
    const lines = [...nodes, ...shells, 'PTHICK{2 0.2}'];
    const mesh = ftl(lines.join('\n'));
    expect(mesh).toEqual(ftl(lines.join(' # apart\n')));
    expect(mesh.elements.at(-1)).toMatchObject({ id: 4000, line: 8005, thickness: 0.2 });
    expect(mesh.interfaceDofs.map(({ node }) => mesh.nodeIds[node])).toEqual([3504]);
    expect(() => ftl(lines.with(3999, 'NODE{4003 0 1 x 1}').join('\n'))).toThrow(/a.ftl:4005: "x" in NODE/);
    expect(() => ftl(lines.with(20, 'NODE{24 0 1 1 1 1}').join('\n'))).toThrow(/a.ftl:26: NODE 24 needs/);
  });

  it('reports what it skips', () => {
    expect(messages(ftl('TRI3{1 1 2 3 {PMAT 1} {PTHICK 1}} STRCT3{2 1 2 3} STRCT3{3 1 2 3}'))).toMatch(
      /Skipped STRCT3.*2 times/,
    );
  });

  it.each([
    ['TRI3{7 1 2 3 {PCOMP 1}}', /a.ftl:6: PCOMP, used by element 7, is not supported/],
    ['TRI3{7 1 2 3 {PTHICK 1}}', /a.ftl:6: Element 7 has no material/],
    ['TRI3{7 1 2 3 {PMAT 2}}', /a.ftl:6: TRI3 7 uses PMAT 2/],
    ['\nTRI3{7 1 2 9 {PMAT 1}}', /a.ftl:7: Node 9/],
    ['TRI3{7 1 2 3 {PMAT 1', /a.ftl:6: TRI3 is not closed/],
    ['NODE{4 0 nan 0 0}', /a.ftl:6: "nan" in NODE is not a finite number/],
    ['SHEAR4{1 1 2 3}', /a.ftl:6: The entry SHEAR4 is not supported/],
  ])('refuses %s', (body, message) => expect(() => ftl(body)).toThrow(message));
});
