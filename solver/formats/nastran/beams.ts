import type { Vector3 } from '../../base/geometry';
import { add, norm, subtract } from '../../base/vector';
import type { Axes, BeamElement, RodElement } from '../../fe/mesh';
import type { PlacedSection } from '../../fe/sections';
import { MESH_AXES } from '../../fe/vectors';
import { axesAlong, axesFromXY, fromAxes, principalZ } from '../meshes/geometry';
import { beamProperty } from './beam-properties';
import type { Card } from './card';
import type { CardReader, Deck } from './deck';

const ORIENTATION = 4;
const OFFSET_FLAGS = 7;

/** BAROR and BEAMOR hold defaults in the same fields as the elements. */
export function beamReaders(deck: Deck): Record<string, CardReader> {
  const [barDefaults] = deck.take(/^BAROR$/);
  const [beamDefaults] = deck.take(/^BEAMOR$/);
  const sections = new Map<Card, PlacedSection>();
  return {
    CBAR: (_, card) => readBeam(deck, card, barDefaults, ['PBAR', 'PBARL'], sections),
    CBEAM: (_, card) => readBeam(deck, card, beamDefaults, ['PBEAM', 'PBEAML'], sections),
    CROD: readRod,
    CTUBE: readTube,
    CONROD: (_, card) => void deck.builder.addElement(rod(deck, card, 1, card, 3)),
  };
}

function readBeam(
  deck: Deck,
  card: Card,
  defaults: Card | undefined,
  names: string[],
  sections: Map<Card, PlacedSection>,
): void {
  const origin = deck.origin(card);
  const propertyId = card.integer(1, defaults?.integer(1, origin.id) ?? origin.id);
  const property = deck.property(card, propertyId, names);
  const placed = sections.get(property) ?? beamProperty(deck, property);
  sections.set(property, placed);
  const nodes = [deck.node(card, 2), deck.node(card, 3)];
  const flags = card.word(OFFSET_FLAGS) || defaults?.word(OFFSET_FLAGS) || 'GGG';
  if (!/^[GB][GO][GO]$/.test(flags)) card.fail(`has the offset flags ${flags}, which are not valid.`);
  const oriented = defaults && [0, 1, 2].every((at) => card.isBlank(ORIENTATION + at)) ? defaults : card;
  const grids = nodes.map((node) => deck.builder.position(node));
  const given = orientationVector(deck, oriented, nodes[0], flags[0] === 'B');
  const isRound = placed.section.inertiaY === placed.section.inertiaZ && norm([0, ...placed.section.shearCentre]) === 0;
  const vector = norm(given) === 0 && isRound ? (axesAlong(subtract(grids[1], grids[0]))?.[1] ?? given) : given;
  const toAxis = nodes.map((node, end) => {
    const axes = flags[1 + end] === 'O' ? elementAxes(card, grids, vector) : (deck.axesOf(node) ?? MESH_AXES);
    return fromAxes(axes, card.vector(10 + 3 * end));
  });
  const axes = elementAxes(card, [add(grids[0], toAxis[0]), add(grids[1], toAxis[1])], vector);
  const { section, centroid, shearCentre, principalAngle } = placed;
  const material = deck.material(property, 1);
  const beam: BeamElement = {
    ...origin,
    type: 'beam2',
    nodes,
    material,
    section,
    zDirection: principalZ(axes, principalAngle),
  };
  // Nastran's offsets lead to the shear centre.
  const toCentroid = fromAxes(axes, [0, centroid[0] - shearCentre[0], centroid[1] - shearCentre[1]]);
  const [first, second] = toAxis.map((offset) => add(offset, toCentroid));
  if (norm(first) + norm(second) > 0) beam.offsets = [first, second];
  if (card.dofs(8).length + card.dofs(9).length > 0) beam.pins = [card.dofs(8), card.dofs(9)];
  if (card.integer(16, 0) !== 0 || card.integer(17, 0) !== 0)
    deck.builder.refuse(`Warping in ${card.label}`, card, 'Blank SA and SB.');
  deck.addElement(beam, propertyId);
}

/** Towards the grid point G0, or from components in the first grid point's axes. */
export function orientationVector(deck: Deck, card: Card, from: number, inBasic = false): Vector3 {
  const { builder } = deck;
  if (card.isInteger(ORIENTATION) && card.real(ORIENTATION + 1, 0) === 0 && card.real(ORIENTATION + 2, 0) === 0) {
    const isGrid = card.isBlank(ORIENTATION + 1) && card.integer(ORIENTATION) > 0;
    if (isGrid) return subtract(builder.position(deck.node(card, ORIENTATION)), builder.position(from));
  }
  return fromAxes((inBasic ? undefined : deck.axesOf(from)) ?? MESH_AXES, card.vector(ORIENTATION));
}

function elementAxes(card: Card, [from, to]: Vector3[], vector: Vector3): Axes {
  if (norm(subtract(to, from)) === 0) card.fail('has no length.');
  return axesFromXY(subtract(to, from), vector) ?? card.fail('needs an orientation vector that is not along its axis.');
}

/** PROD and CONROD both list MID, A, J, C and NSM. */
function rod(deck: Deck, card: Card, nodesAt: number, property: Card, at: number): RodElement {
  const area = property.real(at + 1, 0);
  const torsionConstant = property.real(at + 2, 0);
  if (area < 0 || torsionConstant < 0) property.fail('has a negative area or torsion constant.');
  return {
    ...deck.origin(card),
    type: 'rod2',
    nodes: [deck.node(card, nodesAt), deck.node(card, nodesAt + 1)],
    material: deck.material(property, at),
    area,
    torsionConstant,
    addedMass: property.real(at + 4, 0) * deck.massFactor,
  };
}

function readRod(deck: Deck, card: Card): void {
  const propertyId = card.integer(1, card.integer(0));
  deck.addElement(rod(deck, card, 2, deck.property(card, propertyId, ['PROD']), 1), propertyId);
}

/** A blank wall makes a solid rod. */
function readTube(deck: Deck, card: Card): void {
  const propertyId = card.integer(1, card.integer(0));
  const property = deck.property(card, propertyId, ['PTUBE']);
  const outer = (property.real(2) + (property.real(5, 0) || property.real(2))) / 4;
  const inner = outer - (property.real(3, 0) || outer);
  if (!(inner >= 0 && inner < outer)) property.fail('needs a positive diameter, and a wall of at most half of it.');
  const tube: RodElement = {
    ...deck.origin(card),
    type: 'rod2',
    nodes: [deck.node(card, 2), deck.node(card, 3)],
    material: deck.material(property, 1),
    area: Math.PI * (outer ** 2 - inner ** 2),
    torsionConstant: (Math.PI * (outer ** 4 - inner ** 4)) / 2,
    addedMass: property.real(4, 0) * deck.massFactor,
  };
  deck.addElement(tube, propertyId);
}
