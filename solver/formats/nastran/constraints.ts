import type { AveragingSpider, LinearEquation } from '../../fe/mesh';
import { allDofs, listIn } from '../meshes/builder';
import type { Card } from './card';
import type { CardReader, Deck } from './deck';
import { hasCaseControl, type ControlLine } from './scanner';

export const RIGID_READERS: Record<string, CardReader> = {
  RBE2: readRigidSpider,
  RBE3: readAveragingSpider,
  RBAR: readRigidBar,
};

/** The list of grid points ends at the first real, which is a coefficient of thermal expansion. */
function readRigidSpider(deck: Deck, card: Card): void {
  const end = card.fields.findIndex((field, at) => at > 2 && typeof field === 'number' && !card.isInteger(at));
  const reference = deck.node(card, 1);
  const dofs = card.dofs(2);
  const nodes = new Set(deck.listed(card, 3, end < 0 ? card.fields.length : end, 'node'));
  nodes.delete(reference);
  if (dofs.length === 0 || nodes.size === 0) card.fail('needs components and dependent grid points.');
  const dependents = [...nodes].map((node) => deck.nodeDofs(node, dofs));
  deck.builder.constraints.push({ ...deck.origin(card), type: 'rigid', reference, dependents });
}

/** Each real starts a group: a weight, its components and its grid points. */
function readAveragingSpider(deck: Deck, card: Card): void {
  if (card.fields.includes('UM'))
    deck.builder.refuse(`The UM field of ${card.label}`, card, 'Leave its reference point dependent.');
  const end = card.fields.includes('ALPHA') ? card.fields.indexOf('ALPHA') : card.fields.length;
  const filled = card.fields.map((_, at) => at).filter((at) => at >= 4 && at < end && !card.isBlank(at));
  const starts = filled
    .map((_, order) => order)
    .filter((order) => order === 0 || (card.word(filled[order]) === '' && !card.isInteger(filled[order])));
  const independents: AveragingSpider['independents'] = starts.flatMap((order, group) => {
    const [weight, componentsAt] = [card.real(filled[order]), filled[order + 1] ?? end];
    const nodes = deck.listed(card, componentsAt + 1, filled[starts[group + 1]] ?? end, 'node');
    const dofs = card.dofs(componentsAt);
    return nodes.map((node) => ({ ...deck.nodeDofs(node, dofs), weight }));
  });
  if (independents.length === 0) card.fail('needs a weight, components and grid points.');
  const reference = deck.nodeDofs(deck.node(card, 2), card.dofs(3));
  deck.builder.constraints.push({ ...deck.origin(card), type: 'averaging', reference, independents });
}

function readRigidBar(deck: Deck, card: Card): void {
  const ends = [1, 2].map((at) => deck.node(card, at)).map((node) => ({ node, axes: deck.axesOf(node) }));
  const dofs = [3, 4, 5, 6].map((at) => card.dofs(at));
  if (dofs[0].length + dofs[1].length === 0) dofs[0] = allDofs();
  deck.builder.addRigidBar(deck.origin(card), ends, dofs);
}

/** Supports, equations and the interface. */
export function readConstraintSets(deck: Deck, control: ControlLine[]): void {
  for (const card of chosenCards(deck, control, 'SPC')) readSupport(deck, card);
  for (const card of chosenCards(deck, control, 'MPC')) readEquation(deck, card);
  const byNode = new Map<number, number[]>();
  for (const card of deck.take(/^(ASET|BSET|CSET|BNDFIX|BNDFREE|BNDFRE)1?$/)) {
    for (const [node, dofs] of interfaceEntries(deck, card)) listIn(byNode, node).push(...dofs);
  }
  for (const [node, dofs] of byNode) deck.builder.interfaceDofs.push(deck.nodeDofs(node, [...new Set(dofs)].sort()));
}

/** An entry with no components names scalar points, which stand for modes. */
function interfaceEntries(deck: Deck, card: Card): [number, number[]][] {
  if (!card.name.endsWith('1')) {
    return [0, 2, 4, 6]
      .filter((at) => card.dofs(at + 1).length > 0)
      .map((at) => [deck.node(card, at), card.dofs(at + 1)]);
  }
  const dofs = card.dofs(0);
  return dofs.length === 0 ? [] : deck.listed(card, 1, card.fields.length, 'node').map((node) => [node, dofs]);
}

/**
 * The cards of the set that case control chooses. Without a choice, every equation applies, since they hold the part
 * together; supports then apply only in a file that is bulk data alone.
 */
function chosenCards(deck: Deck, control: ControlLine[], kind: 'SPC' | 'MPC'): Card[] {
  const { builder } = deck;
  const cards = deck.take(new RegExp(`^${kind}1?$`));
  const unions = deck.take(new RegExp(`^${kind}ADD$`));
  const choice = chosenSet(deck, control, kind);
  if (!choice) {
    if (cards.length === 0) return [];
    const hasCases = hasCaseControl(control);
    const applies = kind === 'MPC' || !hasCases;
    if (hasCases || cards.some((card) => card.integer(0, 0) !== cards[0].integer(0, 0))) {
      builder.note(
        'warning',
        `No "${kind} =" line chooses a set, so ${applies ? 'every' : 'no'} ${kind} set is applied.`,
        cards[0],
      );
    }
    return applies ? cards : [];
  }
  const ids = new Set([choice.id]);
  for (const union of unions.filter((card) => card.integer(0, 0) === choice.id)) {
    union.fields.forEach((_, at) => ids.add(union.integer(at, choice.id)));
  }
  const chosen = cards.filter((card) => ids.has(card.integer(0, 0)));
  if (chosen.length === 0)
    builder.note('warning', `Case control chooses ${kind} set ${choice.id}, which has no cards.`, choice.where);
  const unused = cards.find((card) => !ids.has(card.integer(0, 0)));
  if (unused) builder.note('note', `Skipped the ${kind} sets that case control does not choose.`, unused);
  return chosen;
}

/** The choice of the first subcase that asks for modes, or else of the first subcase. */
function chosenSet(deck: Deck, control: ControlLine[], kind: string): { id: number; where: ControlLine } | undefined {
  const cases: ControlLine[][] = [[]];
  for (const line of control) {
    if (/^SUBC(ASE)?\b/.test(line.text)) cases.push([]);
    cases[cases.length - 1].push(line);
  }
  const choice = new RegExp(`^${kind}\\s*=\\s*(\\d+)`);
  const choiceOf = (lines: ControlLine[]): ControlLine | undefined => lines.findLast(({ text }) => choice.test(text));
  const idOf = (line?: ControlLine): number => Number(choice.exec(line?.text ?? '')?.[1] ?? 0);
  const [shared, ...subcases] = cases;
  const common = choiceOf(shared);
  const modal = subcases.find((lines) => lines.some(({ text }) => text.startsWith('METH'))) ?? subcases[0] ?? [];
  const where = choiceOf(modal) ?? common;
  if (subcases.some((lines) => idOf(choiceOf(lines) ?? common) !== idOf(where))) {
    deck.builder.note(
      'warning',
      `The subcases choose different ${kind} sets. That of ${modal[0].text} is applied.`,
      modal[0],
    );
  }
  return where && { id: idOf(where), where };
}

function readSupport(deck: Deck, card: Card): void {
  const { builder } = deck;
  const hold = (nodes: () => number[], dofs: number[]): void => {
    // No components means scalar points, which no supported element uses.
    for (const node of dofs.length > 0 ? nodes() : []) {
      builder.supports.push(deck.nodeDofs(node, dofs));
      listIn(builder.nodeSets, `SPC ${card.integer(0, 0)}`).push(node);
    }
  };
  if (card.name === 'SPC1') return hold(() => deck.listed(card, 2, card.fields.length, 'node'), card.dofs(1));
  for (const at of [1, 4]) {
    hold(() => [deck.node(card, at)], card.dofs(at + 1));
    if (card.real(at + 2, 0) !== 0)
      builder.note('warning', 'An SPC with an enforced displacement is held at zero.', card);
  }
}

/** Each line holds two terms, in its second to seventh data fields. */
function readEquation(deck: Deck, card: Card): void {
  const terms: LinearEquation['terms'] = [];
  for (let at = 1; at < card.fields.length; at += at % 8 === 1 ? 3 : 5) {
    if (card.isBlank(at)) continue;
    const dof = card.dof(at + 1);
    const node = deck.node(card, at);
    terms.push({ node, dof, coefficient: card.real(at + 2, 0), axes: deck.axesOf(node) });
  }
  if (!terms[0]?.coefficient) card.fail('needs a first term whose coefficient is not zero.');
  deck.builder.constraints.push({ ...deck.origin(card), type: 'equation', terms });
}
