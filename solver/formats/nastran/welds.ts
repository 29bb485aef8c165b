import type { Vector3 } from '../../base/geometry';
import { cross, dot, norm, scale, subtract } from '../../base/vector';
import type { BeamElement } from '../../fe/mesh';
import { placeSection } from '../../fe/sections';
import { isShell } from '../../fe/interpolation';
import { allDofs } from '../meshes/builder';
import { centreOf } from '../meshes/geometry';
import { shellCorners } from '../meshes/topology';
import type { Card } from './card';
import type { Deck } from './deck';

/** The nodes of a welded surface, corners first. */
interface Patch {
  nodes: number[];
  corners: number[];
}

/** Nastran keeps the length that gives the stiffness between these multiples of the diameter. */
const [SHORTEST, LONGEST] = [0.2, 5];

/** Each CWELD is a round beam, spread over each welded surface by an averaging spider. */
export function readWelds(deck: Deck, cards: Card[]): void {
  const { builder } = deck;
  let lastId = builder.nodeIds.reduce((most, id) => Math.max(most, id), 0);
  for (const card of cards) {
    const origin = deck.origin(card);
    const nodes = patchesOf(deck, card).map((patch, end) => {
      const given = card.isBlank(4 + end) ? undefined : deck.node(card, 4 + end);
      if (!patch) return given ?? deck.node(card, 2);
      const point = builder.position(card.isBlank(2) ? deck.node(card, 4) : deck.node(card, 2));
      const node = given ?? builder.addNode(++lastId, ...projected(deck, card, point, patch), card);
      const independents = patch.nodes.map((other) => ({ node: other, dofs: [0, 1, 2], weight: 1 }));
      builder.constraints.push({ ...origin, type: 'averaging', reference: { node, dofs: allDofs() }, independents });
      return node;
    });
    const propertyId = card.integer(1, origin.id);
    const property = deck.property(card, propertyId, ['PWELD']);
    const diameter = property.real(2);
    const { section } = placeSection({ shape: 'rod', diameter }) ?? property.fail('needs a positive diameter.');
    const length = norm(subtract(builder.position(nodes[1]), builder.position(nodes[0])));
    if (length === 0)
      builder.refuse(`${card.label}, between surfaces that touch,`, card, 'Mesh the sheets at their mid-surfaces.');
    if (property.word(7) === 'SPOT')
      builder.note('warning', "A SPOT weld's length is taken from its ends, not from the sheets.", property);
    const effectiveLength = Math.min(Math.max(length, SHORTEST * diameter), LONGEST * diameter);
    const beam: BeamElement = {
      ...origin,
      type: 'beam2',
      nodes,
      material: deck.material(property, 1),
      section,
      effectiveLength,
    };
    deck.addElement(beam, propertyId);
  }
}

/** The surface at each end; none for an end at a grid point. */
function patchesOf(deck: Deck, card: Card): (Patch | undefined)[] {
  const { builder } = deck;
  const type = card.word(3);
  if (type === 'ALIGN') return [undefined, undefined];
  if (type === 'ELEMID') {
    return [8, 9].map((at) => {
      if (at === 9 && card.isBlank(at)) return undefined;
      const shell = builder.elements[builder.element(card.integer(at), card)];
      return isShell(shell)
        ? { nodes: shell.nodes, corners: shellCorners(shell) }
        : card.fail('must join shell elements.');
    });
  }
  if (type !== 'GRIDID') builder.refuse(`The type ${type} of ${card.label}`, card, 'Use ELEMID, GRIDID or ALIGN.');
  if (!/^[QT]{1,2}$/.test(card.word(6))) card.fail('needs a patch type such as QQ or QT.');
  return [0, 1].map((end) => {
    const kind = card.word(6).at(end);
    if (!kind) return undefined;
    const from = 8 + 8 * end;
    const corners = Array.from({ length: kind === 'Q' ? 4 : 3 }, (_, at) => deck.node(card, from + at));
    return { nodes: deck.listed(card, from, from + 8, 'node'), corners };
  });
}

function projected(deck: Deck, card: Card, point: Vector3, { corners }: Patch): Vector3 {
  const points = corners.map((node) => deck.builder.position(node));
  const normal = cross(subtract(points[2], points[0]), subtract(points[points.length - 1], points[1]));
  if (norm(normal) === 0) card.fail('lies on a patch with no area.');
  return subtract(point, scale(normal, dot(subtract(point, centreOf(points)), normal) / dot(normal, normal)));
}
