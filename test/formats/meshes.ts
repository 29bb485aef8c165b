import { expect } from 'vitest';
import { memoryFiles } from '../../solver/formats/files';
import { readMesh } from '../../solver/formats/mesh';

export const STEEL = { youngsModulus: 210e9, poissonsRatio: 0.3, shearModulus: 210e9 / 2.6, density: 7850 };

export function read(name, content, options = {}, others = {}) {
  return readMesh(name, memoryFiles({ [name]: content, ...others }), options);
}

export function expectNear(actual, expected, digits = 10) {
  const flat = (values) => [...values].flat(2);
  expect(flat(actual)).toEqual(flat(expected).map((value) => expect.closeTo(value, digits)));
}

export function point(mesh, node) {
  return [...mesh.coordinates.subarray(3 * node, 3 * node + 3)];
}

export function ids(mesh, nodes) {
  return nodes.map((node) => mesh.nodeIds[node]);
}

export function messages(mesh) {
  return mesh.notes.map(({ message }) => message).join('\n');
}

const CORNERS = {
  tet10: '000 200 020 002',
  wedge15: '000 200 020 002 202 022',
  hex20: '000 200 220 020 002 202 222 022',
  tri6: '000 200 020',
  quad8: '000 200 220 020',
};

/** The places of an element's nodes, given as corner numbers from 1, or as pairs of them for mid-side nodes. */
export function places(type, order) {
  const corners = CORNERS[type].split(' ').map((digits) => [...digits].map(Number));
  return order.split(' ').map(([a, b = a]) => corners[a - 1].map((value, axis) => (value + corners[b - 1][axis]) / 2));
}

const NASTRAN_ORDER = {
  tet10: '1 2 3 4 12 23 31 14 24 34',
  wedge15: '1 2 3 4 5 6 12 23 31 14 25 36 45 56 64',
  hex20: '1 2 3 4 5 6 7 8 12 23 34 41 15 26 37 48 56 67 78 85',
  tri6: '1 2 3 12 23 31',
  quad8: '1 2 3 4 12 23 34 41',
};

export function expectNastranOrder(mesh, type) {
  expect(mesh.elements[0].type).toBe(type);
  expect(mesh.elements[0].nodes.map((node) => point(mesh, node))).toEqual(places(type, NASTRAN_ORDER[type]));
}

/** One small part in each format, with a set name that needs an encoding where the format has names. */
export const SAMPLES = {
  'part.ftl': `FTLVERSION{7 ASCII}
# Træskærm
NODE{1 1 0 0 0}
NODE{2 0 1 0 0}
NODE{3 -7 0 1 0}
NODE{4 0 0 0 1}
NODE{5 0 1 1 0}
NODE{6 0 2 2 2}
TET4{1 1 2 3 4 {PMAT 1}}
TRI3{2 2 5 3 {PTHICK 1} {PMAT 1}}
BEAM2{3 5 6 {PMAT 1} {PORIENT 1} {PBEAMSECTION 1}}
RGD{4 6 4}
WAVGM{5 5 1 2 3 {PWAVGM 1}}
CMASS{6 6 {PMASS 1}}
GROUP{1 1 2 {NAME "skærm"}}
PMAT{1 2.1e+11 8e10 0.3 7850}
PTHICK{1 0.01}
PORIENT{1 0 0 1}
PBEAMSECTION{1 0.01 1e-5 2e-5 3e-5 0.8 0.8 0 0}
PWAVGM{1 123456 1 1 1 0 0 0 1 1 1}
PMASS{1 2 0 2 0 0 2}
CFORCE{1 0 0 10 {TARGET 6}}
FACELOAD{1 5 {TARGET 1 2}}
`,
  'part.bdf': `SOL 103
CEND
SPC = 1
BEGIN BULK
$ Træskærm
CORD2C,1,,0.,0.,0.,0.,0.,1.
,1.,0.,0.
GRID           1              0.      0.      0.
GRID           2              1.      0.      0.
GRID,3,1,1.,90.,0.,1
GRID*                  4                              0.              0.
*                     1.
GRID,5,,1.,1.,0.
GRID,6,,2.,2.,2.
CTETRA         1       1       1       2       3       4
CTRIA3,2,2,2,5,3
CBEAM,3,3,5,6,0.,0.,1.
CBUSH,7,4,4,6,,,,0
CONM2,6,6,,2.
RBE2,4,6,123,4
RBE3,5,,5,123456,1.,123,1,2,+
+,3
MPC,1,2,1,1.,3,1,-1.
PSOLID,1,1
PSHELL,2,1,.01,1,,1
PBEAML,3,1,,L
,.1,.2,.01,.01
PBUSH,4,K,1.,2.,3.
MAT1           1  2.1+11              .3   7850.
SPC1,1,123,1,THRU,2
FORCE,1,6,,10.,0.,0.,1.
PLOAD4,1,1,5.,,,,1,4
LOAD,2,1.,2.,1
ENDDATA
`,
  'part.inp': `*Heading
** Træskærm
*Part, name=P
*Node, nset=all
1, 0, 0, 0
2, 1, 0, 0
3, 0, 1, 0
4, 0, 0, 1
5, 1, 1, 0
*Element, type=C3D4, elset=skærm
1, 1, 2, 3, 4
*Element, type=S3, elset=skin
2, 2, 5, 3
*Element, type=B31, elset=strut
3, 4, 5
*Nset, nset=base, generate
1, 3, 1
*Solid Section, elset=skærm, material=steel
*Shell Section, elset=skin, material=steel
0.01, 5
*Beam Section, elset=strut, material=steel, section=RECT
0.1, 0.2
1, -1, 0
*End Part
*Assembly, name=A
*Instance, name=I, part=P
1, 0, 0
0, 0, 0, 0, 0, 1, 90
*End Instance
*Node
1, 3, 3, 3
*Surface, name=top
I.skærm, S3
*Coupling, ref node=1, surface=top
*Distributing
*Equation
2
I.5, 1, 1., I.4, 1, -1.
*End Assembly
*Material, name=steel
*Elastic
210e9, 0.3
*Density
7850
*Step
*Boundary
I.base, 1, 3
*Cload
1, 3, 10.
*Dsload
top, P, 5.
*End Step
`,
  'old.msh': `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
3
2 1 "base"
3 2 "skærm"
3 3 "all"
$EndPhysicalNames
$Nodes
4
1 0 0 0
2 1 0 0
3 0 1 0
4 0 0 1
$EndNodes
$Elements
3
1 2 2 1 1 1 2 3
2 4 2 2 1 1 2 3 4
3 4 2 3 1 1 2 3 4
$EndElements
`,
  'new.msh': `$MeshFormat
4.1 0 8
$EndMeshFormat
$PhysicalNames
3
2 1 "base"
3 2 "skærm"
3 3 "all"
$EndPhysicalNames
$Entities
0 0 1 1
1 0 0 0 1 1 0 1 1 0
1 0 0 0 1 1 1 2 2 3 1 1
$EndEntities
$Nodes
1 4 1 4
3 1 0 4
1
2
3
4
0 0 0
1 0 0
0 1 0
0 0 1
$EndNodes
$Elements
2 2 1 2
2 1 2 1
1 1 2 3
3 1 4 1
2 1 2 3 4
$EndElements
`,
};

/** A Gmsh sample in binary. Each letter types the next number: i an int, s a size_t, d a double, t a line of text. */
export function binaryGmsh(name, littleEndian = true) {
  const layouts = {
    'old.msh': { Nodes: `t${'iddd'.repeat(4)}`, Elements: `t${'i'.repeat(29)}` },
    'new.msh': {
      Entities: 'ssss' + 'iddddddsis' + 'iddddddsiisi',
      Nodes: `ssssiiisssss${'d'.repeat(12)}`,
      Elements: 'ssss' + 'iiisssss' + 'iiissssss',
    },
  }[name];
  const bytes = [];
  const text = (words) => bytes.push(...new TextEncoder().encode(words));
  const number = (kind, value) => {
    const view = new DataView(new ArrayBuffer(kind === 'i' ? 4 : 8));
    if (kind === 'i') view.setInt32(0, value, littleEndian);
    else if (kind === 's') view.setBigUint64(0, BigInt(value), littleEndian);
    else view.setFloat64(0, value, littleEndian);
    bytes.push(...new Uint8Array(view.buffer));
  };
  // Version 2 moves each element's type and tag count into the header of a block.
  const source =
    name === 'old.msh' ? SAMPLES[name].replace(/^(\d) ([24]) 2 (?=\d \d \d)/gm, '$2 1 2 $1 ') : SAMPLES[name];
  for (const [, section, body] of source.matchAll(/\$(\w+)\n([^$]*)\$End\w+/g)) {
    text(`$${section}\n`);
    if (section === 'MeshFormat') {
      text(body.replace(' 0 ', ' 1 '));
      number('i', 1);
    } else if (section === 'PhysicalNames') text(body);
    else
      body
        .trim()
        .split(/\s+/)
        .forEach((word, at) =>
          layouts[section][at] === 't' ? text(`${word}\n`) : number(layouts[section][at], Number(word)),
        );
    text(`\n$End${section}\n`);
  }
  return Uint8Array.from(bytes);
}
