import type { MeshBuilder } from '../meshes/builder';
import type { Includes } from '../meshes/includes';
import { parseReal } from '../numbers';
import { beamReaders } from './beams';
import type { Card } from './card';
import { readConstraintSets, RIGID_READERS } from './constraints';
import { CONTINUUM_READERS, settleMembranes } from './continua';
import { Deck } from './deck';
import { readLoads } from './loads';
import { lumpedReaders } from './lumped';
import { DeckScanner, hasCaseControl, type ControlLine } from './scanner';
import { readWelds } from './welds';

function anyOf(...groups: string[]): RegExp {
  return new RegExp(`^(${groups.join(' ').replaceAll(' ', '|')})$`);
}

const HARMLESS = anyOf(
  'EIG[RBCP]L? FREQ\\d? TSTEP(NL|1)? NL(PARM|PCI|STEP|CTRL|CNTL\\w?) ITER MDLPRM NXSTRAT SWLDPRM ECHO(ON|OFF) DTI',
  'TAB(LE[DMS]\\w|DMP1|RND\\w) D(LOAD|AREA|ELAY|PHASE) [RT]LOAD[12] LSEQ RAND(PS|T1) TIC NOLIN\\d',
  'USET1? QSET1? OMIT1? SUPORT1? SEQGP SPOINT EPOINT SET[13] PLOTEL\\d? GROUP MON(PNT|DSP)\\d',
  'DESVAR DLINK DRESP\\d DCON(STR|ADD) DOPTPRM DSCREEN DTABLE DDVAL DV[PMC]REL\\d DVGRID DEQATN TOPVAR',
  '[CP]AERO\\d AERO[SF]? SPLINE\\d AE[A-Z]{3,6} TRIM2? FLUTTER FLFACT MKAERO\\d GUST DIVERG DMI RVDOF1? CBARAO',
  'BSURFS? BCPROPS? BLSEG BC[TG]PAR[AM] PDAMPT? PVISC PHBDY PCONV CHBDY[EGP] CONV RAD(BC|M) TEMPD MAT[45]',
);
const LOADS = anyOf(
  'PLOAD(1|X1|B3)? (FORCE|MOMENT)2 RFORCE\\d? ACCEL1? [CS]LOAD SPCD DEFORM TEMP(P1|RB|BC)? Q(VOL|BDY\\d|HBDY) BOLT(LD|FOR)',
);
const DAMPERS = anyOf('CDAMP\\d CVISC');
const NONLINEAR = anyOf('MAT(S1|T\\d|EP) CREEP PELAST PBUSHT');
const DAMPING_FACTORS = anyOf('G ALPHA[12]');
const MATRIX_FACTORS = anyOf('CK[123] CM[12]');

/** Reads Nastran bulk data, with or without its control sections. */
export function readNastran(builder: MeshBuilder, text: string, includes: Includes, mayLackMaterials: boolean): void {
  const scanner = new DeckScanner(builder, includes);
  scanner.scanDeck(text);
  const deck = new Deck(builder, scanner.cards, mayLackMaterials);
  readParameters(deck, scanner.control);
  const readers = { ...CONTINUUM_READERS, ...beamReaders(deck), ...lumpedReaders(deck), ...RIGID_READERS };
  for (const [name, read] of Object.entries(readers)) {
    for (const card of deck.take(anyOf(name))) read(deck, card);
  }
  // An unsupported element explains the references to it, so it is refused before they are followed.
  for (const card of deck.take(/^C(?!(WELD|SET1?)$)/)) skipOrRefuse(builder, card);
  readWelds(deck, deck.take(/^CWELD$/));
  settleMembranes(builder, hasCaseControl(scanner.control));
  readConstraintSets(deck, scanner.control);
  readLoads(deck);
  for (const card of deck.take(/./)) skipOrRefuse(builder, card);
}

function skipOrRefuse(builder: MeshBuilder, card: Card): void {
  const { name } = card;
  if (HARMLESS.test(name)) builder.skip(name, card);
  else if (LOADS.test(name)) builder.skipLoad(name, card);
  else if (DAMPERS.test(name)) builder.note('warning', `Skipped the damper ${name}. Set damping on the part.`, card);
  else if (NONLINEAR.test(name))
    builder.note('warning', `Skipped ${name}: the linear, nominal properties are used.`, card);
  else builder.refuse(card.label, card);
}

/** A PARAM in case control overrides one in the bulk data. */
function readParameters(deck: Deck, control: ControlLine[]): void {
  const { builder } = deck;
  const parameters = [
    ...deck.take(/^PARAM$/).map((card) => ({ where: card, words: card.fields.join(' ') })),
    ...control
      .filter(({ text }) => /^PARAM\b/.test(text))
      .map((where) => ({ where, words: where.text.slice('PARAM'.length) })),
  ];
  for (const { where, words } of parameters) {
    const [name, given = ''] = words.split(/[\s,=]+/).filter((word) => word !== '');
    const value = parseReal(given, 0, given.length, true);
    if (name === 'WTMASS') {
      deck.massFactor = value > 0 ? value : builder.fail('PARAM WTMASS needs a positive number.', where);
      if (value !== 1) builder.note('note', `PARAM WTMASS multiplies every mass and density by ${value}.`, where);
    } else if (MATRIX_FACTORS.test(name) && value !== 1) builder.refuse(`PARAM ${name}`, where);
    else if (DAMPING_FACTORS.test(name) && value !== 0)
      builder.note('warning', `Skipped the damping PARAM ${name}. Set damping on the part.`, where);
    else builder.skip('PARAM', where);
  }
}
