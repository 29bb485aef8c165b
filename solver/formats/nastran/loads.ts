import type { Vector3 } from '../../base/geometry';
import { add, norm, scale, subtract } from '../../base/vector';
import type { LoadCase, SolidElement } from '../../fe/mesh';
import { isShell, isSolid } from '../../fe/interpolation';
import { fromAxes } from '../meshes/geometry';
import { shellCorners, SOLID_FACES } from '../meshes/topology';
import type { Card } from './card';
import type { Deck } from './deck';

const NONE: Vector3 = [0, 0, 0];

/** Each load set is a load case, and so is each LOAD that combines them. */
export function readLoads(deck: Deck): void {
  for (const card of deck.take(/^(FORCE|MOMENT)1?$/)) readNodalLoad(deck, card);
  for (const card of deck.take(/^GRAV$/)) {
    const direction = fromAxes(deck.frames.axesAt(card.integer(1, 0), NONE, card), card.vector(3));
    addGravity(deck.builder.loadCase(card.integer(0)), scale(direction, card.real(2, 0)));
  }
  for (const card of deck.take(/^PLOAD2$/)) {
    for (const element of deck.listed(card, 2, card.fields.length, 'element'))
      addPressure(deck, card, element, [card.real(1, 0)]);
  }
  for (const card of deck.take(/^PLOAD4$/)) readFacePressure(deck, card);
  for (const card of deck.take(/^LOAD$/)) combine(deck, card);
}

function addGravity(loadCase: LoadCase, gravity: Vector3): void {
  loadCase.gravity = add(loadCase.gravity ?? NONE, gravity);
}

function readNodalLoad(deck: Deck, card: Card): void {
  const { builder } = deck;
  const node = deck.node(card, 1);
  const vector = card.name.endsWith('1')
    ? scale(
        unit(card, subtract(builder.position(deck.node(card, 4)), builder.position(deck.node(card, 3)))),
        card.real(2, 0),
      )
    : scale(
        fromAxes(deck.frames.axesAt(card.integer(2, 0), builder.position(node), card), card.vector(4)),
        card.real(3, 0),
      );
  const [force, moment] = card.name.startsWith('FORCE') ? [vector, NONE] : [NONE, vector];
  builder.loadCase(card.integer(0)).nodal.push({ node, force, moment });
}

function unit(card: Card, vector: Vector3): Vector3 {
  return norm(vector) > 0 ? scale(vector, 1 / norm(vector)) : card.fail('has a direction of no length.');
}

function readFacePressure(deck: Deck, card: Card): void {
  if (card.word(12) === 'LINE') return deck.builder.skipLoad('PLOAD4 on an edge', card);
  const first = card.integer(1);
  const elements =
    card.word(6) === 'THRU' ? deck.range(card, first, card.integer(7), 'element') : [deck.builder.element(first, card)];
  const values = [2, 3, 4, 5].map((at) => card.real(at, card.real(2, 0)));
  for (const element of elements) {
    const position = deck.builder.position(deck.builder.elements[element].nodes[0]);
    const given = fromAxes(deck.frames.axesAt(card.integer(8, 0), position, card), card.vector(9));
    addPressure(deck, card, element, values, norm(given) > 0 ? unit(card, given) : undefined);
  }
}

/** On a solid, the values run from G1 around the outward normal, and press inward. */
function addPressure(deck: Deck, card: Card, element: number, given: number[], direction?: Vector3): void {
  const { builder } = deck;
  const target = builder.elements[element];
  const { pressures } = builder.loadCase(card.integer(0));
  if (isShell(target)) {
    const corners = shellCorners(target);
    pressures.push({ element, corners, values: corners.map((_, at) => given[at] ?? given[0]), direction });
  } else if (isSolid(target) && card.name === 'PLOAD4') {
    const { corners } = builder.inward({ element, corners: loadedFace(deck, card, target), values: [] });
    const first = corners.indexOf(deck.node(card, 6));
    pressures.push({
      element,
      corners,
      values: corners.map((_, at) => given[(first - at + corners.length) % corners.length]),
      direction,
    });
  } else builder.skipLoad(`${card.name} on a ${target.type} element`, card);
}

/** G1 is on the face. The second grid point is diagonally opposite, absent for a wedge's triangle, or off a tetrahedron's face. */
function loadedFace(deck: Deck, card: Card, { type, nodes }: SolidElement): number[] {
  const first = deck.node(card, 6);
  const second = card.integer(7, 0) === 0 ? undefined : deck.node(card, 7);
  const faces = SOLID_FACES[type].map((face) => face.map((at) => nodes[at])).filter((face) => face.includes(first));
  const face = faces.find((corners) => {
    if (type.startsWith('tet')) return second !== undefined && !corners.includes(second);
    return corners.length === 3 ? second === undefined : corners[(corners.indexOf(first) + 2) % 4] === second;
  });
  return face ?? card.fail(`names grid points that pick no face of element ${card.integer(1)}.`);
}

function combine(deck: Deck, card: Card): void {
  const { builder } = deck;
  const combined = builder.loadCase(card.integer(0));
  for (let at = 2; at < card.fields.length; at += 2) {
    if (card.isBlank(at + 1)) continue;
    const part = builder.loadCases.get(card.integer(at + 1));
    if (part === combined) card.fail('combines itself.');
    if (!part) {
      builder.note('warning', `${card.label} combines set ${card.integer(at + 1)}, which has no supported load.`, card);
      continue;
    }
    const factor = card.real(1) * card.real(at);
    builder.reserve(10 * (part.nodal.length + part.pressures.length), card);
    for (const { node, force, moment } of part.nodal)
      combined.nodal.push({ node, force: scale(force, factor), moment: scale(moment, factor) });
    for (const pressure of part.pressures)
      combined.pressures.push({ ...pressure, values: pressure.values.map((value) => value * factor) });
    if (part.gravity) addGravity(combined, scale(part.gravity, factor));
  }
}
