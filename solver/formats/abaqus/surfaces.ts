import type { Location } from '../../base/errors';
import { cross, norm, subtract } from '../../base/vector';
import { isShell, isSolid } from '../../fe/interpolation';
import type { MeshBuilder } from '../meshes/builder';
import { positionLists, shellCorners, SOLID_FACES } from '../meshes/topology';
import type { Row } from './blocks';
import type { Draft, Scope } from './scope';

/** The right-hand normal of the corners points into a solid, or away from the named side of a shell. */
export interface Face {
  element: number;
  corners: number[];
}

/** The corners that each mid-side node lies between, in Nastran order. */
const EDGES: Partial<Record<string, number[][]>> = {
  tri6: positionLists('1 2, 2 3, 3 1'),
  quad8: positionLists('1 2, 2 3, 3 4, 4 1'),
  tet10: positionLists('1 2, 2 3, 3 1, 1 4, 2 4, 3 4'),
  wedge15: positionLists('1 2, 2 3, 3 1, 1 4, 2 5, 3 6, 4 5, 5 6, 6 4'),
  hex20: positionLists('1 2, 2 3, 3 4, 4 1, 1 5, 2 6, 3 7, 4 8, 5 6, 6 7, 7 8, 8 5'),
};

/** The face `S1` to `S6` of a solid, or the side `SPOS` or `SNEG` of a shell. */
export function faceOf(builder: MeshBuilder, { made: [element], id }: Draft, label: string, row: Row): Face {
  const made = builder.elements.at(element ?? Infinity);
  if (made && isShell(made) && (label === 'SPOS' || label === 'SNEG')) {
    return { element, corners: label === 'SNEG' ? shellCorners(made) : shellCorners(made).toReversed() };
  }
  const face = made && isSolid(made) && /^S\d$/.test(label) ? SOLID_FACES[made.type][Number(label[1]) - 1] : undefined;
  if (!made || !face) row.fail(`Element ${id} has no face "${label}". Name a face S1 to S6, SPOS or SNEG.`);
  return { element, corners: face.map((at) => made.nodes[at]) };
}

export function surfaceFaces(user: Scope, name: string, where: Location): Face[] {
  const { scope, block } = user.surface(name, where);
  if ((block.word('TYPE') ?? 'ELEMENT') !== 'ELEMENT') block.fail('must be of TYPE=ELEMENT for this use.');
  return block.rows.flatMap((row) => {
    const [elements, label = ''] = row.words();
    return scope.elementsOf(elements ?? '', row).map((draft) => faceOf(scope.builder, draft, label, row));
  });
}

/** The nodes of a surface, each with its share of the area. */
export function surfaceWeights(user: Scope, name: string, where: Location): Map<number, number> {
  const { builder } = user;
  const { scope, block } = user.surface(name, where);
  const weights = new Map<number, number>();
  if (block.word('TYPE') === 'NODE') {
    for (const row of block.rows) {
      const [nodes, area] = row.words();
      for (const node of scope.nodesOf(nodes ?? '', row)) weights.set(node, row.number(area) || 1);
    }
    return weights;
  }
  for (const { element, corners } of surfaceFaces(user, name, where)) {
    const { type, nodes } = builder.elements[element];
    const edges = EDGES[type] ?? [];
    const middles = nodes
      .slice(nodes.length - edges.length)
      .filter((_, edge) => edges[edge].every((end) => corners.includes(nodes[end])));
    const points = corners.map((node) => builder.position(node));
    const area = norm(cross(subtract(points[2], points[0]), subtract(points[points.length - 1], points[1]))) / 2;
    for (const node of [...corners, ...middles])
      weights.set(node, (weights.get(node) ?? 0) + area / (corners.length + middles.length));
  }
  return weights;
}
