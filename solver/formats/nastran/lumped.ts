import { add, norm, scale, subtract } from '../../base/vector';
import type { Axes } from '../../fe/mesh';
import * as geometry from '../meshes/geometry';
import { orientationVector } from './beams';
import type { Card } from './card';
import type { CardReader, Deck } from './deck';

/** Springs and point masses. */
export function lumpedReaders(deck: Deck): Record<string, CardReader> {
  const springProperties = deck.take(/^PELAS$/);
  for (const card of springProperties) warnOfDamping(deck, card, [2, 6]);
  const stiffnessOf = scalarProperties(springProperties, [0, 4], 'PELAS');
  const massOf = scalarProperties(deck.take(/^PMASS$/), [0, 2, 4, 6], 'PMASS');
  return {
    CELAS1: (_, card) => readSpring(deck, card, stiffnessOf(card)),
    CELAS2: (_, card) => {
      warnOfDamping(deck, card, [6]);
      readSpring(deck, card, card.real(1, 0));
    },
    CMASS1: (_, card) => readScalarMass(deck, card, massOf(card)),
    CMASS2: (_, card) => readScalarMass(deck, card, card.real(1, 0)),
    CONM1: readMassMatrix,
    CONM2: readBody,
    CBUSH: readBush,
  };
}

function warnOfDamping(deck: Deck, card: Card, fields: number[]): void {
  if (fields.some((at) => card.real(at, 0) !== 0))
    deck.builder.note('warning', `Skipped the damping GE of a ${card.name}. Set damping on the part.`, card);
}

/** One card may define several properties, each an id and a value. */
function scalarProperties(cards: Card[], starts: number[], name: string): (user: Card) => number {
  const values = new Map(
    cards.flatMap((card) =>
      starts.filter((at) => !card.isBlank(at)).map((at) => [card.integer(at), card.real(at + 1, 0)] as const),
    ),
  );
  return (user) => {
    const id = user.integer(1, user.integer(0));
    return values.get(id) ?? user.fail(`uses ${name} ${id}, which is not defined.`);
  };
}

/** The two ends of a scalar element. An end on the ground is empty. */
function scalarEnds(deck: Deck, card: Card): geometry.DofShare[][] {
  const ends = [2, 4].map((at) => {
    if (card.integer(at, 0) === 0) return [];
    const dof = card.dof(at + 1);
    const node = deck.node(card, at);
    return geometry.dofShares(node, dof, deck.axesOf(node));
  });
  return ends.flat().length > 0 ? ends : card.fail('needs a grid point.');
}

function readSpring(deck: Deck, card: Card, stiffness: number): void {
  const [first, second] = scalarEnds(deck, card);
  deck.builder.addElement({ ...deck.origin(card), ...geometry.scalarSpring(stiffness, first, second) }, true);
}

function addMass(deck: Deck, card: Card, node: number, given: number[]): void {
  const matrix = given.map((entry) => entry * deck.massFactor);
  deck.builder.addElement({ ...deck.origin(card), type: 'mass', nodes: [node], matrix }, true);
}

function readScalarMass(deck: Deck, card: Card, mass: number): void {
  const ends = scalarEnds(deck, card);
  if (ends.every((end) => end.length > 0)) deck.builder.refuse(`${card.label}, which couples two DOFs,`, card);
  const shares = ends.flat();
  const matrix = new Array<number>(36).fill(0);
  for (const row of shares)
    for (const column of shares) matrix[6 * row.dof + column.dof] = mass * row.share * column.share;
  addMass(deck, card, shares[0].node, matrix);
}

function readMassMatrix(deck: Deck, card: Card): void {
  const node = deck.node(card, 1);
  const axes = deck.frames.axesAt(card.integer(2, 0), deck.builder.position(node), card);
  const lower = Array.from({ length: 21 }, (_, at) => card.real(3 + at, 0));
  addMass(deck, card, node, geometry.matrixInMeshAxes(geometry.fromLowerTriangle(lower), axes));
}

/** CONM2 gives products of inertia, which enter the tensor negated. With CID -1, X is the mass centre itself. */
function readBody(deck: Deck, card: Card): void {
  const node = deck.node(card, 1);
  const position = deck.builder.position(node);
  const system = card.integer(2, 0);
  const axes = deck.frames.axesAt(Math.max(system, 0), position, card);
  const offset = system < 0 ? subtract(card.vector(4), position) : geometry.fromAxes(axes, card.vector(4));
  const tensor = [1, -1, 1, -1, -1, 1].map((sign, at) => sign * card.real(8 + at, 0));
  const central = geometry.matrixInMeshAxes(geometry.centralMass(card.real(3, 0), tensor), axes);
  addMass(deck, card, node, geometry.offsetMass(central, offset));
}

function readBush(deck: Deck, card: Card): void {
  const propertyId = card.integer(1, card.integer(0));
  const property = deck.property(card, propertyId, ['PBUSH']);
  const rowOf = (flag: string): number => property.fields.indexOf(flag) + 1;
  const stiffness = Array.from({ length: 6 }, (_, dof) => (rowOf('K') ? property.real(rowOf('K') + dof, 0) : 0));
  if (rowOf('B') || rowOf('GE'))
    deck.builder.note('warning', "Skipped a PBUSH's damping. Set damping on the part.", property);
  const nodes = (card.integer(3, 0) === 0 ? [2] : [2, 3]).map((at) => deck.node(card, at));
  const [from, to = from] = nodes.map((node) => deck.builder.position(node));
  const offsetSystem = card.integer(9, -1);
  const share = card.real(8, 0.5);
  const arm =
    offsetSystem < 0
      ? scale(subtract(to, from), share)
      : geometry.fromAxes(deck.frames.axesAt(offsetSystem, from, card), card.vector(10));
  const axes = bushAxes(deck, card, nodes, stiffness);
  deck.addElement({ ...deck.origin(card), type: 'bush', nodes, stiffness, axes, position: add(from, arm) }, propertyId);
  const mass = rowOf('M') ? property.real(rowOf('M'), 0) : 0;
  if (mass === 0) return;
  nodes.forEach((node, end) =>
    addMass(deck, card, node, geometry.centralMass(mass * (end === 0 ? 1 - share : share), [])),
  );
}

/** With neither a system nor an orientation, only the line between the nodes is known. */
function bushAxes(deck: Deck, card: Card, nodes: number[], stiffness: number[]): Axes {
  const [from, to = from] = nodes.map((node) => deck.builder.position(node));
  if (!card.isBlank(7)) return deck.frames.axesAt(card.integer(7), from, card);
  const line = subtract(to, from);
  if (norm(line) === 0) card.fail('is grounded or has coincident nodes, so it needs a CID.');
  const isRound = stiffness[1] === stiffness[2] && stiffness[4] === stiffness[5];
  const axes =
    geometry.axesFromXY(line, orientationVector(deck, card, nodes[0])) ??
    (isRound ? geometry.axesAlong(line) : undefined);
  return axes ?? card.fail('needs a CID, or an orientation vector that is not along its axis.');
}
