import type { Vector3 } from '../../base/geometry';
import { add, norm, subtract } from '../../base/vector';
import type { BeamElement, BeamSection, BushElement, ShellElement } from '../../fe/mesh';
import { axesFromXZ, fromLowerTriangle, principalZ } from '../meshes/geometry';
import { isSolidType, NODE_COUNTS, positions, type ShellType, type SolidType } from '../meshes/topology';
import type { Entry } from './entries';
import { vectorAt, type Link } from './link';

export type EntryReader = (link: Link, entry: Entry) => void;

/** Fedem runs around each face, corner and mid-side in turn. This is the Nastran position of each of its nodes. */
const NODE_ORDERS: Partial<Record<SolidType | ShellType, number[]>> = {
  tri6: positions('1 4 2 5 3 6'),
  quad8: positions('1 5 2 6 3 7 4 8'),
  tet10: positions('1 5 2 6 3 7 8 9 10 4'),
  wedge15: positions('1 7 2 8 3 9 10 11 12 4 13 5 14 6 15'),
  hex20: positions('1 9 2 10 3 11 4 12 13 14 15 16 5 17 6 18 7 19 8 20'),
};

export const ELEMENT_READERS: Record<string, EntryReader> = {
  TET4: continuum('tet4'),
  TET10: continuum('tet10'),
  WEDG6: continuum('wedge6'),
  WEDG15: continuum('wedge15'),
  HEX8: continuum('hex8'),
  HEX20: continuum('hex20'),
  TRI3: continuum('tri3'),
  FFT3: continuum('tri3'),
  TRI6: continuum('tri6'),
  QUAD4: continuum('quad4'),
  FFQ4: continuum('quad4'),
  QUAD8: continuum('quad8'),
  BEAM2: (link, entry) => readBeams(link, entry, 2),
  BEAM3: (link, entry) => readBeams(link, entry, 3),
  BUSH: readBush,
  SPRING: (link, entry) => readSpring(link, entry, [0, 1, 2]),
  RSPRING: (link, entry) => readSpring(link, entry, [3, 4, 5]),
  CMASS: readMass,
};

function continuum(type: SolidType | ShellType): EntryReader {
  const order = NODE_ORDERS[type];
  const fromFedem = order?.map((_, position) => order.indexOf(position));
  return (link, entry) => {
    const { builder } = link;
    const { line } = entry;
    const id = entry.values[0];
    const listed = link.nodes(entry, NODE_COUNTS[type]);
    const nodes = fromFedem ? fromFedem.map((at) => listed[at]) : listed;
    const material = link.material(entry);
    if (isSolidType(type)) return void builder.addElement({ id, line, type, nodes, material });
    const shell: ShellElement = {
      id,
      line,
      type,
      nodes,
      material,
      thickness: link.values(entry, 'PTHICK')?.[0] ?? NaN,
    };
    const addedMass = link.values(entry, 'PNSM')?.[0];
    builder.addElement(addedMass ? { ...shell, addedMass } : shell);
  };
}

/** A three-node beam becomes two straight ones that meet at its middle node. */
function readBeams(link: Link, entry: Entry, nodeCount: 2 | 3): void {
  const { builder } = link;
  const nodes = link.nodes(entry, nodeCount);
  const { section, angle } = beamSection(link, entry);
  const eccentricities = link.values(entry, 'PBEAMECCENT', 3 * nodeCount);
  const pins = link.values(entry, 'PBEAMPIN', 2)?.map((digits) => link.dofs(entry, digits));
  const effectiveLength = link.values(entry, 'PEFFLENGTH')?.[0];
  if (nodeCount === 3) builder.note('warning', 'A BEAM3 is read as two straight beams.', entry);
  for (let span = 0; span < nodeCount - 1; span++) {
    const ends = nodes.slice(span, span + 2);
    const material = link.material(entry);
    const beam: BeamElement = { id: entry.values[0], line: entry.line, type: 'beam2', nodes: ends, material, section };
    if (eccentricities) beam.offsets = [vectorAt(eccentricities, 3 * span), vectorAt(eccentricities, 3 * span + 3)];
    if (pins) beam.pins = [span === 0 ? pins[0] : [], span === nodeCount - 2 ? pins[1] : []];
    if (effectiveLength) beam.effectiveLength = effectiveLength;
    const [from, to] = ends.map((node, end) => add(builder.position(node), beam.offsets?.[end] ?? [0, 0, 0]));
    const axis = subtract(to, from);
    const given = orientation(link, entry, span);
    if (norm(axis) > 0) {
      const axes = axesFromXZ(axis, given ?? defaultZ(axis));
      if (!axes) link.fail(entry, 'has an orientation vector along its own axis.');
      beam.zDirection = principalZ(axes, angle);
    }
    builder.addElement(beam, span > 0);
  }
}

function orientation(link: Link, entry: Entry, span: number): Vector3 | undefined {
  const each = link.values(entry, 'PORIENT3', 9);
  const one = link.values(entry, 'PORIENT', 3);
  const vector = each ? add(vectorAt(each, 3 * span), vectorAt(each, 3 * span + 3)) : one && vectorAt(one, 0);
  return vector && norm(vector) > 0 ? vector : undefined;
}

/** Fedem keeps an unoriented beam's z near the link's Z, or its y near Y if it runs more along Z than along Y. */
function defaultZ([x, y, z]: Vector3): Vector3 {
  return Math.abs(z) > Math.abs(y) ? [-z, 0, x] : [0, 0, 1];
}

/** Fedem's Iy is ∫y² dA, which resists bending about z. Its angle, in degrees, leads to the principal axes. */
function beamSection(link: Link, entry: Entry): { section: BeamSection; angle: number } {
  const values = link.required(entry, 'PBEAMSECTION', 4);
  const [area, inertiaZ, inertiaY, torsionConstant, shearY = 0, shearZ = 0, centreY = 0, centreZ = 0, degrees = 0] =
    values;
  if (!(area > 0) || Math.min(inertiaY, inertiaZ, torsionConstant) < 0) {
    link.fail(entry, 'has a section with no area, or a negative inertia.');
  }
  const section: BeamSection = {
    area,
    inertiaY,
    inertiaZ,
    torsionConstant,
    shearAreaY: Math.max(shearY, 0) * area,
    shearAreaZ: Math.max(shearZ, 0) * area,
    shearCentre: [centreY, centreZ],
  };
  const addedMass = link.values(entry, 'PNSM')?.[0];
  return { section: addedMass ? { ...section, addedMass } : section, angle: (degrees * Math.PI) / 180 };
}

function readBush(link: Link, entry: Entry): void {
  const nodes = link.nodes(entry, 2);
  const [from, to] = nodes.map((node) => link.builder.position(node));
  const position = add(from, vectorAt(link.values(entry, 'PBUSHECCENT', 3) ?? [0, 0, 0], 0));
  const bush: BushElement = { id: entry.values[0], line: entry.line, type: 'bush', nodes, position };
  const stiffness = link.values(entry, 'PBUSHCOEFF');
  if (stiffness) bush.stiffness = Array.from({ length: 6 }, (_, dof) => stiffness[dof] ?? 0);
  bush.axes = link.axes(entry);
  const inPlane = orientation(link, entry, 0);
  if (!bush.axes && inPlane) {
    bush.axes = axesFromXZ(subtract(to, from), inPlane);
    if (!bush.axes) link.fail(entry, 'has coincident nodes or an orientation along its axis. Give it a PCOORDSYS.');
  }
  link.builder.addElement(bush);
}

function readSpring(link: Link, entry: Entry, dofs: number[]): void {
  const nodes = link.nodes(entry, 2).flatMap((node) => [node, node, node]);
  const stiffness = fromLowerTriangle(link.required(entry, 'PSPRING', 2).slice(1));
  link.builder.addElement({
    id: entry.values[0],
    line: entry.line,
    type: 'spring',
    nodes,
    dofs: [...dofs, ...dofs],
    stiffness,
  });
}

function readMass(link: Link, entry: Entry): void {
  const lower = link.values(entry, 'PMASS');
  const matrix = lower && fromLowerTriangle(lower);
  link.builder.addElement({ id: entry.values[0], line: entry.line, type: 'mass', nodes: link.nodes(entry, 1), matrix });
}
