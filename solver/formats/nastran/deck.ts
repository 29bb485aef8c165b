import type { Axes, Material, MeshElement, NodeDofs, Origin } from '../../fe/mesh';
import { listIn, type MeshBuilder } from '../meshes/builder';
import { checkedMaterial, NO_MATERIAL } from '../meshes/properties';
import type { Card } from './card';
import { Frames } from './frames';

export type CardReader = (deck: Deck, card: Card) => void;

/** MAT4 and MAT5 are thermal, and may share an id with a structural material. */
const MATERIAL = /^MAT(?![45]$)(\d+|HE|HP|G|ORT)$/;
const PROPERTY =
  /^P(SHELL|SOLID|LSOLID|LPLANE|BARL?|BEAM[L3]?|BCOMP|BRSECT|BMSECT|BEND|ROD|TUBE|BUSH(1D|2D)?|WELD|FAST|COMP(G|S|LS)?|SHEAR|GAP)$/;
const COORDINATES = /^CORD[12][RCS]$/;
const MODULI_MISMATCH = 0.01;

/** The cards of a deck by name, and the look-ups that their readers share. Building it adds the nodes. */
export class Deck {
  readonly frames: Frames;
  /** PARAM WTMASS: turns the deck's masses and densities into consistent units. */
  massFactor = 1;
  private readonly byName = new Map<string, Card[]>();
  private readonly definitions = new Map<string, Map<number, Card>>();
  private readonly materials = new Map<Card, Material>();
  private readonly displacementAxes = new Map<number, Axes>();
  private readonly propertySets = new Map<number, number[]>();

  /** With `mayLackMaterials`, an element with no property or material is left for the options to complete. */
  constructor(
    readonly builder: MeshBuilder,
    cards: Card[],
    private readonly mayLackMaterials: boolean,
  ) {
    for (const card of cards) listIn(this.byName, card.name).push(card);
    this.define('material', this.take(MATERIAL));
    this.define('property', this.take(PROPERTY));
    const grids = this.take(/^GRID$/);
    this.frames = new Frames(this.take(COORDINATES), grids, this.take(/^GRDSET$/)[0]);
    for (const grid of grids) this.addGrid(grid);
  }

  /** Removes and returns the cards with these names, so that what is left over in the end is known. */
  take(names: RegExp): Card[] {
    const matches = [...this.byName].filter(([name]) => names.test(name));
    for (const [name] of matches) this.byName.delete(name);
    return matches.length === 1 ? matches[0][1] : matches.flatMap(([, cards]) => cards);
  }

  origin(card: Card): Origin {
    return card.origin(this.builder.source);
  }

  node(card: Card, at: number): number {
    return this.builder.node(card.integer(at), card);
  }

  /** The axes of a grid point's components (its CD field), where they are not the mesh's. */
  axesOf(node: number): Axes | undefined {
    return this.displacementAxes.get(node);
  }

  /** All three translations or rotations are the same in any axes. */
  nodeDofs(node: number, dofs: number[]): NodeDofs {
    const axes = this.axesOf(node);
    const whole = dofs.length % 3 === 0 && dofs.filter((dof) => dof < 3).length % 3 === 0;
    return axes && !whole ? { node, dofs, axes } : { node, dofs };
  }

  /** The things whose ids stand in these fields. A THRU range may have gaps. */
  listed(card: Card, from: number, to: number, kind: 'node' | 'element'): number[] {
    const { builder } = this;
    const filled = Array.from({ length: Math.max(to - from, 0) }, (_, at) => from + at).filter(
      (at) => !card.isBlank(at),
    );
    const found: number[] = [];
    for (let at = 0; at < filled.length; at++) {
      const first = card.integer(filled[at]);
      if (card.word(filled[at + 1]) === 'THRU') {
        at += 2;
        for (const index of this.range(card, first, card.integer(filled[at] ?? to), kind)) found.push(index);
      } else found.push(builder[kind](first, card));
    }
    return found;
  }

  range(card: Card, from: number, to: number, kind: 'node' | 'element'): number[] {
    const indices = kind === 'node' ? this.builder.nodeIndex : this.builder.elementIndex;
    const [first, last] = [Math.min(from, to), Math.max(from, to)];
    const { ids: known } = indices;
    const count = Math.min(last - first + 1, known.length);
    this.builder.reserve(count, card);
    const ids = count < known.length ? Array.from({ length: count }, (_, at) => first + at) : known;
    return ids.flatMap((id) => (id >= first && id <= last ? (indices.get(id) ?? []) : []));
  }

  /** Adds an element, and puts it in the set "property N". */
  addElement(element: MeshElement, property: number): void {
    let set = this.propertySets.get(property);
    if (!set) this.propertySets.set(property, (set = listIn(this.builder.elementSets, `property ${property}`)));
    set.push(this.builder.addElement(element));
  }

  /** The property card of a solid or a shell, which the options may replace. */
  optionalProperty(user: Card, id: number, names: string[]): Card | undefined {
    return this.mayLackMaterials && !this.definitions.get('property')?.has(id)
      ? undefined
      : this.property(user, id, names);
  }

  property(user: Card, id: number, names: string[]): Card {
    const card =
      this.definitions.get('property')?.get(id) ?? user.fail(`uses ${names[0]} ${id}, which is not defined.`);
    if (!names.includes(card.name))
      this.builder.refuse(`${card.label}, used by ${user.label},`, card, `Use ${names.join(' or ')}.`);
    return card;
  }

  material(user: Card, at: number): Material {
    const id = user.integer(at);
    const card = this.definitions.get('material')?.get(id);
    if (!card)
      return this.mayLackMaterials ? NO_MATERIAL : user.fail(`uses material ${id}, but there is no MAT1 ${id}.`);
    if (card.name !== 'MAT1')
      this.builder.refuse(`${card.label}, used by ${user.label},`, card, 'Use an isotropic MAT1.');
    const material = this.materials.get(card) ?? this.isotropic(card);
    this.materials.set(card, material);
    return material;
  }

  /** Any one of E, G and NU may be blank, and follows from the others. */
  private isotropic(card: Card): Material {
    const [e, g, nu] = [1, 2, 3].map((at) => card.real(at, 0));
    const youngsModulus = e || 2 * g * (1 + nu);
    const poissonsRatio = card.isBlank(3) && g > 0 ? youngsModulus / (2 * g) - 1 : nu;
    if (card.isBlank(3) && !(e && g)) {
      this.builder.note(
        'warning',
        `${card.label} gives only one elastic constant. Poisson's ratio is taken as 0.`,
        card,
      );
    } else if (g && Math.abs(youngsModulus / (2 * g * (1 + poissonsRatio)) - 1) > MODULI_MISMATCH) {
      this.builder.note(
        'warning',
        `In ${card.label}, G differs from E / (2 + 2 NU). Solids and shells use E and NU.`,
        card,
      );
    }
    if (card.real(7, 0) !== 0)
      this.builder.note('warning', `Skipped the damping GE of ${card.label}. Set damping on the part.`, card);
    const density = card.real(4, 0) * this.massFactor;
    return checkedMaterial(this.builder, card.label, { youngsModulus, shearModulus: g, poissonsRatio, density }, card);
  }

  private define(kind: string, cards: Card[]): void {
    const byId = new Map<number, Card>();
    for (const card of cards) {
      const known = byId.get(card.integer(0));
      if (known && (known.name !== card.name || known.fields.join() !== card.fields.join())) {
        card.fail(`has the id of another ${kind}, on line ${known.line}.`);
      }
      byId.set(card.integer(0), card);
    }
    this.definitions.set(kind, byId);
  }

  private addGrid(grid: Card): void {
    const position = this.frames.gridPosition(grid);
    const node = this.builder.addNode(grid.integer(0), position[0], position[1], position[2], grid);
    const system = this.frames.gridField(grid, 5);
    if (system !== 0) this.displacementAxes.set(node, this.frames.axesAt(system, position, grid));
    const held = this.frames.gridField(grid, 6);
    if (held === 0) return;
    grid.fields[6] = held;
    this.builder.supports.push(this.nodeDofs(node, grid.dofs(6)));
  }
}
