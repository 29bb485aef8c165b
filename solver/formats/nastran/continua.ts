import type { Material, ShellElement } from '../../fe/mesh';
import { isShell, isSolid } from '../../fe/interpolation';
import type { MeshBuilder } from '../meshes/builder';
import { NO_MATERIAL } from '../meshes/properties';
import { NODE_COUNTS, type ShellType, type SolidType } from '../meshes/topology';
import type { Card } from './card';
import type { CardReader, Deck } from './deck';

/** The fields of a shell card's offset, thickness flag and first corner thickness. */
interface ShellFields {
  offset: number;
  flag: number;
  thickness: number;
}

const TRIA3 = shell('tri3', 'tri3', { offset: 6, flag: 9, thickness: 10 });
const QUAD4 = shell('quad4', 'quad4', { offset: 7, flag: 9, thickness: 10 });

export const CONTINUUM_READERS: Record<string, CardReader> = {
  CTETRA: solid('tet4', 'tet10'),
  CPENTA: solid('wedge6', 'wedge15'),
  CHEXA: solid('hex8', 'hex20'),
  CTRIA3: TRIA3,
  CTRIAR: TRIA3,
  CQUAD4: QUAD4,
  CQUADR: QUAD4,
  CTRIA6: shell('tri3', 'tri6', { offset: 9, flag: 13, thickness: 10 }),
  CQUAD8: shell('quad4', 'quad8', { offset: 15, flag: 16, thickness: 10 }),
};

/**
 * Fedem gives bending stiffness to a PSHELL with no MID2, and files written for it rely on that. They show in being
 * bulk data alone and all membranes, which as such could carry no load across their surface.
 */
export function settleMembranes(builder: MeshBuilder, hasCaseControl: boolean): void {
  const continua = builder.elements.filter((element) => isShell(element) || isSolid(element));
  const membranes = continua.filter(isShell).filter(({ bendingRatio }) => bendingRatio === 0);
  if (membranes.length === 0) return;
  if (hasCaseControl || membranes.length < continua.length) {
    return builder.note(
      'warning',
      'Shells whose PSHELL has no MID2 are membranes, with no bending stiffness.',
      membranes[0],
    );
  }
  for (const membrane of membranes) delete membrane.bendingRatio;
  builder.note(
    'warning',
    'No PSHELL has a MID2. The shells are read as plates, as Fedem does, not as membranes.',
    membranes[0],
  );
}

function elementNodes(deck: Deck, card: Card, corners: number, most: number): number[] {
  let midSide = 0;
  for (let at = corners; at < most; at++) if (card.integer(2 + at, 0) !== 0) midSide++;
  if (midSide > 0 && corners + midSide < most) {
    deck.builder.refuse(`${card.label}, with only some of its mid-side nodes,`, card, 'Give it all of them or none.');
  }
  const nodes = new Array<number>(corners + midSide);
  for (let at = 0; at < nodes.length; at++) nodes[at] = deck.node(card, 2 + at);
  return nodes;
}

function solid(linear: SolidType, quadratic: SolidType): CardReader {
  return (deck, card) => {
    const id = card.integer(0);
    const propertyId = card.integer(1, id);
    const nodes = elementNodes(deck, card, NODE_COUNTS[linear], NODE_COUNTS[quadratic]);
    const property = deck.optionalProperty(card, propertyId, ['PSOLID']);
    const material = property ? deck.material(property, 1) : NO_MATERIAL;
    const type = nodes.length === NODE_COUNTS[linear] ? linear : quadratic;
    deck.addElement(
      { id, line: card.line, file: card.file === deck.builder.source ? undefined : card.file, type, nodes, material },
      propertyId,
    );
  };
}

function shell(linear: ShellType, quadratic: ShellType, fields: ShellFields): CardReader {
  return (deck, card) => {
    const { id, line, file } = deck.origin(card);
    const propertyId = card.integer(1, id);
    const nodes = elementNodes(deck, card, NODE_COUNTS[linear], NODE_COUNTS[quadratic]);
    const property = deck.optionalProperty(card, propertyId, ['PSHELL', 'PCOMP']);
    const laminate = property?.name === 'PCOMP' ? uniformLaminate(deck, property) : undefined;
    const thickness = meanThickness(
      deck,
      card,
      fields,
      NODE_COUNTS[linear],
      laminate?.thickness ?? property?.real(2, NaN) ?? NaN,
    );
    const type = nodes.length === NODE_COUNTS[linear] ? linear : quadratic;
    const element: ShellElement = { id, line, file, type, nodes, material: NO_MATERIAL, thickness };
    if (laminate) Object.assign(element, laminate, { thickness });
    else if (property) applyProperty(deck, property, element);
    const offset = card.real(fields.offset, 0) + (laminate?.offset ?? 0);
    if (offset !== 0) element.offset = offset;
    deck.addElement(element, propertyId);
  };
}

function meanThickness(deck: Deck, card: Card, fields: ShellFields, corners: number, nominal: number): number {
  if (card.fields.length <= fields.thickness) return nominal;
  const unit = card.integer(fields.flag, 0) === 1 ? nominal : 1;
  const given = Array.from(
    { length: corners },
    (_, corner) => card.real(fields.thickness + corner, nominal / unit) * unit,
  );
  if (given.every((thickness) => thickness === 0)) return nominal;
  if (Math.max(...given) > Math.min(...given))
    deck.builder.note('warning', 'A tapered shell is given its mean thickness.', card);
  return given.reduce((sum, thickness) => sum + thickness) / corners;
}

/** PSHELL names one material for stretching, one for bending and one for transverse shear. */
function applyProperty(deck: Deck, property: Card, element: ShellElement): void {
  const { builder } = deck;
  const [stretching, bending, shearing, coupling] = [1, 3, 5, 10].map((at) => property.integer(at, 0));
  if (bending < 0) builder.refuse(`Plane strain in ${property.label}`, property);
  if (coupling !== 0) builder.refuse(`The coupling material MID4 of ${property.label}`, property);
  if (stretching === 0)
    builder.note('warning', 'A PSHELL with no MID1 is given membrane stiffness from its MID2.', property);
  element.material = deck.material(property, stretching === 0 ? 3 : 1);
  let ratio = bending === 0 ? 0 : property.real(4, 1);
  if (bending > 0 && (shearing !== bending || Math.abs(property.real(6, 5 / 6) - 5 / 6) > 0.01)) {
    builder.note('note', "A PSHELL's MID3 and TS/T are not used: transverse shear is that of a solid plate.", property);
  }
  if (bending > 0 && stretching > 0 && bending !== stretching) {
    const other = deck.material(property, 3);
    if (other.poissonsRatio !== element.material.poissonsRatio) {
      builder.note(
        'warning',
        "A PSHELL bends with the plate modulus of its MID2, but the Poisson's ratio of its MID1.",
        property,
      );
    }
    ratio *= plateModulus(other) / plateModulus(element.material) || 1;
  }
  if (ratio < 0) property.fail('has a negative bending ratio.');
  if (ratio !== 1) element.bendingRatio = ratio;
  if (property.real(7, 0) !== 0) element.addedMass = property.real(7) * deck.massFactor;
}

/** Plies of one isotropic material make a plain plate. A ply's blank material or thickness repeats the one before. */
function uniformLaminate(
  deck: Deck,
  property: Card,
): Pick<ShellElement, 'material' | 'thickness' | 'offset' | 'addedMass'> {
  const material = deck.material(property, 8);
  let [stack, ply] = [0, property.real(9)];
  for (let at = 8; at < property.fields.length; at += 4) {
    if ([0, 1, 2, 3].every((field) => property.isBlank(at + field))) continue;
    if (property.integer(at, property.integer(8)) !== property.integer(8) || !['', 'SYM'].includes(property.word(7))) {
      deck.builder.refuse(`The laminate ${property.label}`, property, 'Use plies of one MAT1, or a PSHELL.');
    }
    ply = property.real(at + 1, ply);
    stack += ply;
  }
  const thickness = property.word(7) === 'SYM' ? 2 * stack : stack;
  return {
    material,
    thickness,
    offset: property.real(1, -thickness / 2) + thickness / 2,
    addedMass: property.real(2, 0) * deck.massFactor,
  };
}

function plateModulus({ youngsModulus, poissonsRatio }: Material): number {
  return youngsModulus / (1 - poissonsRatio ** 2);
}
