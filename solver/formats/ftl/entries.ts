import { InputError } from '../../base/errors';
import { parseReal, quoted } from '../numbers';

/** `LABEL{values {REFERENCE ids} {NAME "name"}}`. The first value is the id. */
export interface Entry {
  label: string;
  line: number;
  /** NaN for a word. */
  values: number[];
  references: Reference[];
}

export interface Reference {
  label: string;
  values: number[];
  /** The last word or quoted text. */
  text?: string;
}

const [LINE_END, SPACE, QUOTE, HASH, OPEN, CLOSE] = Array.from('\n "#{}', (mark) => mark.charCodeAt(0));
const HOLDS_WORDS = new Set(['FTLVERSION', 'PSTRC', 'PBEAMVISUAL', 'VDETAIL', 'VAPPEARANCE']);

/** Splits a Fedem link file into its entries. */
export class EntryScanner {
  private at = 0;
  private line = 1;
  private lastLabels = ['', ''];

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  next(): Entry | undefined {
    if (Number.isNaN(this.skipBlanks())) return undefined;
    const entry: Entry = { line: this.line, label: this.label(0), values: [], references: [] };
    if (this.skipBlanks() !== OPEN)
      this.fail(`Expected an entry such as NODE{...}, but found ${quoted(entry.label)}.`, entry);
    this.at++;
    for (let code = this.skipBlanks(); code !== CLOSE; code = this.skipBlanks()) {
      if (code === OPEN) entry.references.push(this.reference(entry));
      else {
        const word = this.value(entry.values, entry);
        if (word !== undefined && !HOLDS_WORDS.has(entry.label)) {
          this.fail(`${quoted(word)} in ${entry.label} is not a finite number.`, entry);
        }
      }
    }
    this.at++;
    return entry;
  }

  private reference(entry: Entry): Reference {
    this.at++;
    this.skipBlanks();
    const reference: Reference = { label: this.label(1), values: [] };
    while (this.skipBlanks() !== CLOSE) reference.text = this.value(reference.values, entry) ?? reference.text;
    this.at++;
    return reference;
  }

  /** Entries come in long runs, so the last label at each depth is likely to serve again. */
  private label(depth: number): string {
    const start = this.at;
    this.skipWord();
    const last = this.lastLabels[depth];
    if (this.at - start === last.length && this.text.startsWith(last, start)) return last;
    return (this.lastLabels[depth] = this.text.slice(start, this.at).toUpperCase());
  }

  /** Adds the next value to a list, and returns its text if it is no number. */
  private value(values: number[], entry: Entry): string | undefined {
    const start = this.at;
    const end = this.text.charCodeAt(start) === QUOTE ? this.text.indexOf('"', start + 1) : -1;
    if (end >= 0) {
      this.at = end + 1;
      values.push(NaN);
      return this.text.slice(start + 1, end);
    }
    this.skipWord();
    if (this.at === start) this.fail(`${entry.label} is not closed. The file may be cut short.`, entry);
    const value = parseReal(this.text, start, this.at);
    values.push(value);
    return Number.isNaN(value) ? this.text.slice(start, this.at) : undefined;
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
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === LINE_END) this.line++;
      else if (code === HASH) {
        const end = text.indexOf('\n', this.at);
        this.at = (end < 0 ? text.length : end) - 1;
      } else if (code > SPACE) return code;
    }
    return NaN;
  }

  private fail(message: string, { line }: Entry): never {
    throw new InputError(message, { file: this.file, line });
  }
}
