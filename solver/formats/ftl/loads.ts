import type { Vector3 } from '../../base/geometry';
import { norm, scale } from '../../base/vector';
import { isShell, isSolid } from '../../fe/interpolation';
import type { Pressure } from '../meshes/builder';
import { positionLists, shellCorners, type SolidType } from '../meshes/topology';
import type { EntryReader } from './elements';
import type { Entry } from './entries';
import { vectorAt, type Link } from './link';

const WEDGE_FACES = positionLists('1 2 5 4, 2 3 6 5, 1 4 6 3, 1 3 2, 4 5 6');

/** The corners of each face, as Fedem numbers the faces. */
const FACES: Record<SolidType, number[][]> = {
  tet4: positionLists('1 3 2, 1 2 4, 2 3 4, 1 4 3'),
  tet10: positionLists('1 3 2, 2 3 4, 1 4 3, 1 2 4'),
  wedge6: WEDGE_FACES,
  wedge15: WEDGE_FACES,
  hex8: positionLists('2 3 7 6, 3 4 8 7, 1 5 8 4, 1 2 6 5, 5 6 7 8, 1 4 3 2'),
  hex20: positionLists('1 2 6 5, 2 3 7 6, 3 4 8 7, 1 5 8 4, 5 6 7 8, 1 4 3 2'),
};

export const LOAD_READERS: Record<string, EntryReader> = {
  CFORCE: (link, entry) => readNodalLoad(link, entry, 'force'),
  CMOMENT: (link, entry) => readNodalLoad(link, entry, 'moment'),
  SURFLOAD: readShellPressure,
  FACELOAD: readSolidPressure,
};

function targets({ references }: Entry): number[] {
  return references.filter(({ label }) => label === 'TARGET').flatMap(({ values }) => values);
}

function readNodalLoad(link: Link, entry: Entry, kind: 'force' | 'moment'): void {
  if (entry.values.length < 4) link.fail(entry, 'needs three components.');
  const { nodal } = link.builder.loadCase(entry.values[0]);
  for (const id of targets(entry)) {
    const none: Vector3 = [0, 0, 0];
    nodal.push({ node: link.builder.node(id, entry), force: none, moment: none, [kind]: vectorAt(entry.values, 1) });
  }
}

function readShellPressure(link: Link, entry: Entry): void {
  const { builder } = link;
  for (const id of targets(entry)) {
    const element = builder.element(id, entry);
    const shell = builder.elements[element];
    if (!isShell(shell)) link.fail(entry, `acts on element ${id}, which is not a shell.`);
    builder.loadCase(entry.values[0]).pressures.push(pressure(link, entry, element, shellCorners(shell)));
  }
}

function readSolidPressure(link: Link, entry: Entry): void {
  const { builder } = link;
  const pairs = targets(entry);
  if (pairs.length % 2 !== 0) link.fail(entry, 'needs an element and a face for each target.');
  for (let at = 0; at < pairs.length; at += 2) {
    const element = builder.element(pairs[at], entry);
    const solid = builder.elements[element];
    const face = isSolid(solid) ? FACES[solid.type][pairs[at + 1] - 1] : undefined;
    if (!face) link.fail(entry, `acts on element ${pairs[at]}, which has no solid face ${pairs[at + 1]}.`);
    const corners = face.map((corner) => solid.nodes[corner]);
    builder.loadCase(entry.values[0]).pressures.push(builder.inward(pressure(link, entry, element, corners)));
  }
}

/** One value, one a corner, or one a node of a quadratic face. An orientation vector scales it by its length. */
function pressure(link: Link, entry: Entry, element: number, corners: number[]): Pressure {
  const given = entry.values.slice(1);
  if (given.length === 0) link.fail(entry, 'has no pressure value.');
  const stride = given.length >= 2 * corners.length ? 2 : 1;
  const values = corners.map((_, corner) => given[stride * corner] ?? given[0]);
  const vector = link.values(entry, 'PORIENT', 3);
  if (!vector) return { element, corners, values };
  const length = norm(vectorAt(vector, 0));
  if (length === 0) link.fail(entry, 'has a direction of no length.');
  return {
    element,
    corners,
    values: values.map((value) => value * length),
    direction: scale(vectorAt(vector, 0), 1 / length),
  };
}
