import type { Location } from '../../base/errors';
import type { MeshBuilder } from '../meshes/builder';
import type { Includes } from '../meshes/includes';
import { parseReal, quoted } from '../numbers';
import { Lines } from '../text';
import { Card } from './card';

export interface ControlLine extends Location {
  text: string;
}

export function hasCaseControl(control: ControlLine[]): boolean {
  return control.some(({ text }) => text.startsWith('CEND'));
}

const KEYWORD_OR_BLANK = /^\s*(?:(?:INCLUDE|BEGIN|ENDDATA)\b|$)/i;
const SPACE = 32;
const NAME_WIDTH = 8;
const DATA_END = 72;
const LINES_IN_AN_INCLUDE = 20;

/** Splits a Nastran deck, with its includes, into control lines and bulk data cards. */
export class DeckScanner {
  readonly cards: Card[] = [];
  /** The executive and case control lines, in capitals. */
  readonly control: ControlLine[] = [];
  private section: 'control' | 'bulk' | 'ended' = 'bulk';
  private hasBeginBulk = false;
  /** The last line's continuation mark, without its first character. */
  private mark = '';

  constructor(
    private readonly builder: MeshBuilder,
    private readonly includes: Includes,
  ) {}

  scanDeck(text: string): void {
    if (/^[ \t]*(CEND|BEGIN[ \t]+BULK|SOL[ \t])/im.test(text)) this.section = 'control';
    const line = this.scan(text, this.builder.source);
    if (this.section === 'control') this.builder.fail('The deck has no BEGIN BULK line.', { line });
    if (this.section === 'ended' || !this.hasBeginBulk) return;
    const message = 'The deck has no ENDDATA line, so it may be cut short.';
    if (!text.endsWith('\n')) this.builder.fail(`${message} If it is whole, add one.`, { line });
    this.builder.note('warning', message, { line });
  }

  /** Returns the number of the last line read. */
  private scan(text: string, file: string): number {
    const lines = new Lines(text);
    while (this.section !== 'ended' && lines.next()) {
      const comment = lines.current.indexOf('$');
      const statement = comment < 0 ? lines.current : lines.current.slice(0, comment);
      const keyword = KEYWORD_OR_BLANK.test(statement) ? statement.trim().toUpperCase() : undefined;
      if (keyword === undefined) {
        if (this.section === 'bulk') this.addLine(statement, file, lines.number);
        else this.control.push({ text: statement.trim().toUpperCase(), file, line: lines.number });
      } else if (keyword.startsWith('INCLUDE')) this.include(lines, file);
      else if (keyword !== '') this.enterSection(keyword, { file, line: lines.number });
    }
    return lines.number;
  }

  private enterSection(text: string, where: Location): void {
    if (text.startsWith('ENDDATA')) this.section = 'ended';
    else if (/^BEGIN\s+BULK[^=]*$/.test(text)) [this.section, this.hasBeginBulk] = ['bulk', true];
    else this.builder.refuse(quoted(text), where, 'Export the part as one bulk data section.');
  }

  /** A quoted path may run over several lines. */
  private include(lines: Lines, file: string): void {
    const where = { file, line: lines.number };
    let statement = lines.current.trim().slice('INCLUDE'.length);
    while (/^[^'$]*'[^']*$/.test(statement) && lines.number < where.line + LINES_IN_AN_INCLUDE && lines.next())
      statement += lines.current.trim();
    const match = /^[ \t,]*(?:'([^']+)'|"([^"]+)"|([^\s'"$,]+))/.exec(statement);
    if (!match) this.builder.fail("INCLUDE needs a path in quotes, as in INCLUDE 'part.bdf'.", where);
    this.includes.read((match[1] ?? match[2] ?? match[3]).trim(), where, (text, path) => this.scan(text, path));
  }

  private addLine(raw: string, file: string, line: number): void {
    const comma = raw.indexOf(',');
    const isFree = comma >= 0 && comma < DATA_END;
    const text = !isFree && raw.includes('\t') ? expandTabs(raw) : raw;
    const tokens = isFree ? freeTokens(text) : undefined;
    const head = tokens ? tokens[0] : text.slice(0, NAME_WIDTH).trim();
    // A free-field line that ends in a comma may be carried on by bare numbers.
    if (tokens && /^[\d.-]/.test(head)) return this.carryOn(tokens, { file, line });
    const isContinuation = head === '' || head[0] === '+' || head[0] === '*';
    const perLine = (isContinuation ? head[0] === '*' : head.endsWith('*')) ? 4 : 8;
    const card = isContinuation ? this.continued(head, perLine, { file, line }) : this.started(head, file, line);
    if (tokens) {
      if (tokens.at(-1) === '') tokens.pop();
      const last = tokens.length === perLine + 2 ? tokens[perLine + 1] : '';
      if (/^[+*A-Za-z]/.test(last) || (tokens.length > 1 && /^\+([A-Za-z]\w*)?$/.test(tokens.at(-1) ?? '')))
        tokens.pop();
      this.mark = /^[+*]/.test(last) ? last.slice(1) : '';
      for (const token of tokens.length > 1 ? tokens.slice(1) : ['']) addField(card, token, 0, token.length);
    } else {
      const width = (DATA_END - NAME_WIDTH) / perLine;
      const end = Math.min(text.length, DATA_END);
      const before = card.fields.length;
      for (let at = NAME_WIDTH; at < end; at += width) addField(card, text, at, Math.min(at + width, end));
      if (card.fields.length === before) card.fields.push('');
      this.mark = text.length > DATA_END + 1 ? text.slice(DATA_END + 1, DATA_END + NAME_WIDTH).trim() : '';
    }
  }

  private started(head: string, file: string, line: number): Card {
    const last = this.cards.at(-1);
    // A copy has no spare capacity, which halves the memory of a large deck.
    if (last) last.fields = last.fields.slice();
    const previous = last?.name;
    const name = head === previous ? previous : head.replace(/\s*\*$/, '').toUpperCase();
    if (name !== previous && !/^[A-Z][A-Z0-9]*$/.test(name)) {
      const advice = 'Fields stand in columns 8 wide, or between commas; replication with = is not supported.';
      this.builder.fail(`${quoted(head)} is not the name of a Nastran card. ${advice}`, { file, line });
    }
    const card = new Card(name, file, line);
    this.cards.push(card);
    return card;
  }

  private continued(head: string, perLine: number, where: Location): Card {
    const card = this.cards.at(-1) ?? this.builder.fail('This continuation line follows no card.', where);
    const mark = head.slice(1).trim().toUpperCase();
    if (mark && this.mark && mark !== this.mark.toUpperCase()) {
      this.builder.fail(`The continuation ${quoted(head)} does not follow its card. Move it there.`, where);
    }
    while (card.fields.length % perLine !== 0) card.fields.push('');
    return card;
  }

  private carryOn(tokens: string[], where: Location): void {
    const card = this.cards.at(-1) ?? this.builder.fail('These numbers follow no card.', where);
    for (const token of tokens.at(-1) === '' ? tokens.slice(0, -1) : tokens) addField(card, token, 0, token.length);
  }
}

/** Blanks may also part the name from the first fields, as in `PARAM  POST,-1`. */
function freeTokens(text: string): string[] {
  const [head, ...others] = text.split(',').map((token) => token.trim());
  return head.split(/\s+/).concat(others);
}

function expandTabs(text: string): string {
  const pieces = text.split('\t', DATA_END);
  return pieces.reduce((line, piece) => line + ' '.repeat(NAME_WIDTH - (line.length % NAME_WIDTH)) + piece);
}

function addField(card: Card, text: string, from: number, to: number): void {
  let start = from;
  let end = to;
  while (start < end && text.charCodeAt(start) === SPACE) start++;
  while (start < end && text.charCodeAt(end - 1) === SPACE) end--;
  if (start === end) return void card.fields.push('');
  let value = parseReal(text, start, end, true);
  if (Number.isNaN(value)) {
    const word = text.slice(start, end).toUpperCase();
    // Fortran may print a blank for the exponent's plus sign.
    value = parseReal(word.replace(/(?<=\.\d{0,16}) ?E (?=\d)/, 'E'));
    if (Number.isNaN(value)) return void card.fields.push(word);
  }
  if (card.name !== 'GRID' && Number.isInteger(value) && !onlyDigits(text, start + 1, end)) {
    (card.wholeReals ??= new Set()).add(card.fields.length);
  }
  card.fields.push(value);
}

function onlyDigits(text: string, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code < 48 || code > 57) return false;
  }
  return true;
}
