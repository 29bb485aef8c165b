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

/** An entry and those on the next lines that differ from it only in their values, as most of a file does. */
export class Run {
  constructor(
    readonly first: Entry,
    /** Of the later ones. */
    private readonly values: Float64Array,
  ) {}

  /** `visit` must copy what it keeps of an entry, which is overwritten by the next. */
  forEach(visit: (entry: Entry) => void): void {
    const { first, values } = this;
    const width = first.values.length;
    const entry = { ...first, values: [...first.values] };
    const load = (start: number): Entry => {
      for (let k = 0; k < width; k++) entry.values[k] = values[start + k];
      entry.line++;
      return entry;
    };
    visit(entry);
    for (let start = 0; start < values.length; start += width) visit(load(start));
  }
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
/** The most values of one run. */
const RUN_VALUES = 16_384;
const NONE: readonly Reference[] = [];
const NO_VALUES = new Float64Array(0);
const HOLDS_WORDS = new Set(['FTLVERSION', 'PSTRC', 'PBEAMVISUAL', 'VDETAIL', 'VAPPEARANCE']);

/** Splits a Fedem link file into its entries. */
export class EntryScanner {
  private at = 0;
  private line = 1;
  private lastEnding?: { text: string; references: readonly Reference[] };
  private readonly scratch = new Float64Array(RUN_VALUES);

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  next(): Run | undefined {
    if (Number.isNaN(this.skipBlanks())) return undefined;
    const { text, line, at: start } = this;
    this.skipWord();
    const entry: Entry = { label: text.slice(start, this.at).toUpperCase(), line, values: [], references: NONE };
    if (this.skipBlanks() !== OPEN)
      this.fail(`Expected an entry such as NODE{...}, but found ${quoted(entry.label)}.`, entry);
    const opening = text.slice(start, ++this.at);
    for (let code = this.skipBlanks(); code !== CLOSE && code !== OPEN; code = this.skipBlanks()) {
      const from = this.at;
      const value = this.value(entry);
      entry.values.push(value);
      if (Number.isNaN(value) && !HOLDS_WORDS.has(entry.label))
        this.fail(`${quoted(text.slice(from, this.at))} in ${entry.label} is not a finite number.`, entry);
    }
    const end = this.at;
    if (text.charCodeAt(end) === OPEN) entry.references = this.references(entry);
    else this.at++;
    const width = entry.values.length;
    let count = 0;
    if (this.line === line && width > 0) {
      const [before, after] = [`\n${opening}`, text.slice(end, this.at)];
      while (count + width <= RUN_VALUES && this.repeat(before, after, count, count + width)) count += width;
    }
    return new Run(entry, count > 0 ? this.scratch.slice(0, count) : NO_VALUES);
  }

  /** Reads a line of numbers between the given texts into a range of the scratch. Any other is left to `next`. */
  private repeat(before: string, after: string, first: number, end: number): boolean {
    const { text, scratch } = this;
    if (!text.startsWith(before, this.at)) return false;
    let at = this.at + before.length;
    for (let k = first; k < end; k++) {
      const start = at;
      let value = 0;
      let isPlain = true;
      let code = text.charCodeAt(at);
      for (; code > HASH && code !== OPEN && code !== CLOSE; code = text.charCodeAt(++at)) {
        isPlain &&= code >= ZERO && code <= ZERO + 9 && at - start < EXACT_DIGITS;
        if (isPlain) value = value * 10 + (code - ZERO);
      }
      scratch[k] = isPlain ? value : parseReal(text, start, at);
      if (at === start || Number.isNaN(scratch[k])) return false;
      if (code === SPACE) at++;
    }
    if (!text.startsWith(after, at)) return false;
    this.at = at + after.length;
    this.line++;
    return true;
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
