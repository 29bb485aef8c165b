import { InputError } from '../../base/errors';
import { parseReal, quoted } from '../numbers';

/** `LABEL{values {REFERENCE ids} {NAME "name"}}`. The first value is the id. */
export interface Entry {
  label: string;
  line: number;
  /** NaN for a word. */
  values: number[];
  references: readonly Reference[];
}

export interface Reference {
  label: string;
  values: number[];
  /** The last word or quoted text. */
  text?: string;
}

const LINE_END = 10;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const ZERO = 48;
const OPEN = 123;
const CLOSE = 125;
const EXACT_DIGITS = 9;
const NONE: readonly Reference[] = [];
const HOLDS_WORDS = new Set(['FTLVERSION', 'PSTRC', 'PBEAMVISUAL', 'VDETAIL', 'VAPPEARANCE']);

/** Splits a Fedem link file into its entries. */
export class EntryScanner {
  private at = 0;
  private line = 1;
  private lastLabel = '';
  private lastEnding?: { text: string; references: readonly Reference[] };
  private readonly scratch: number[] = [];

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  next(): Entry | undefined {
    if (Number.isNaN(this.skipBlanks())) return undefined;
    const { line } = this;
    const entry: Entry = { label: this.label(), line, values: this.scratch, references: NONE };
    if (this.skipBlanks() !== OPEN)
      this.fail(`Expected an entry such as NODE{...}, but found ${quoted(entry.label)}.`, entry);
    this.at++;
    let count = this.leadingIntegers();
    for (let code = this.skipBlanks(); code !== CLOSE && code !== OPEN; code = this.skipBlanks()) {
      const start = this.at;
      const value = (this.scratch[count++] = this.value(entry));
      if (Number.isNaN(value) && !HOLDS_WORDS.has(entry.label)) {
        this.fail(`${quoted(this.text.slice(start, this.at))} in ${entry.label} is not a finite number.`, entry);
      }
    }
    entry.values = this.scratch.slice(0, count);
    if (this.text.charCodeAt(this.at) === OPEN) entry.references = this.references(entry);
    else this.at++;
    return entry;
  }

  /** Most of a file is ids with one space after each. These go to the scratch list in one pass; returns how many. */
  private leadingIntegers(): number {
    const { text, scratch } = this;
    let { at: start } = this;
    let count = 0;
    let value = 0;
    for (let at = start; at < text.length; at++) {
      const digit = text.charCodeAt(at) - ZERO;
      if (digit >= 0 && digit <= 9 && at - start < EXACT_DIGITS) value = value * 10 + digit;
      else if (digit === SPACE - ZERO && at > start) {
        scratch[count++] = value;
        value = 0;
        start = at + 1;
      } else break;
    }
    this.at = start;
    return count;
  }

  /** Reads to the end of the entry. Neighbours that end alike share one list. */
  private references(entry: Entry): readonly Reference[] {
    const { text, at: start, line, lastEnding } = this;
    if (lastEnding && text.startsWith(lastEnding.text, start)) {
      this.at += lastEnding.text.length;
      return lastEnding.references;
    }
    const references: Reference[] = [];
    while (this.skipBlanks() === OPEN) references.push(this.reference(entry));
    if (text.charCodeAt(this.at++) !== CLOSE)
      this.fail(`${entry.label} is not closed. The file may be cut short.`, entry);
    if (this.line === line) this.lastEnding = { text: text.slice(start, this.at), references };
    return references;
  }

  private reference(entry: Entry): Reference {
    this.at++;
    this.skipBlanks();
    const start = this.at;
    this.skipWord();
    const reference: Reference = { label: this.text.slice(start, this.at).toUpperCase(), values: [] };
    while (this.skipBlanks() !== CLOSE) {
      const from = this.at;
      const value = this.value(entry);
      reference.values.push(value);
      if (Number.isNaN(value)) reference.text = this.text.slice(from, this.at).replaceAll('"', '');
    }
    this.at++;
    return reference;
  }

  /** Entries come in long runs, so the last label is likely to serve again. */
  private label(): string {
    const start = this.at;
    this.skipWord();
    const isSame = this.at - start === this.lastLabel.length && this.text.startsWith(this.lastLabel, start);
    return isSame ? this.lastLabel : (this.lastLabel = this.text.slice(start, this.at).toUpperCase());
  }

  /** NaN for a word or a quoted text. */
  private value(entry: Entry): number {
    const start = this.at;
    const end = this.text.charCodeAt(start) === QUOTE ? this.text.indexOf('"', start + 1) : -1;
    if (end >= 0) {
      this.at = end + 1;
      return NaN;
    }
    this.skipWord();
    if (this.at === start) this.fail(`${entry.label} is not closed. The file may be cut short.`, entry);
    return parseReal(this.text, start, this.at);
  }

  private skipWord(): void {
    let { at } = this;
    let code = this.text.charCodeAt(at);
    while (code > HASH && code !== OPEN && code !== CLOSE) code = this.text.charCodeAt(++at);
    this.at = at;
  }

  /** Returns the next character's code, or NaN at the end. */
  private skipBlanks(): number {
    const { text } = this;
    let { at } = this;
    let code = text.charCodeAt(at);
    while (code <= SPACE || code === HASH) {
      if (code === LINE_END) this.line++;
      at = code === HASH ? text.indexOf('\n', at) : at + 1;
      if (at < 0) at = text.length;
      code = text.charCodeAt(at);
    }
    this.at = at;
    return code;
  }

  private fail(message: string, { line }: Entry): never {
    throw new InputError(message, { file: this.file, line });
  }
}
