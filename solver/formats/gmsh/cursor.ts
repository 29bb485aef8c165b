import { InputError, type Location, type Problem } from '../../base/errors';
import { parseReal, quoted } from '../numbers';
import { decodeText } from '../text';

const LINE_END = 10;
const SPACE = 32;

/** Reads a Gmsh file's words and numbers. A binary file has text between its sections, and in some of them. */
export class Cursor {
  /** Whether numbers are bytes just here. */
  packed = false;
  readonly isBinary: boolean;
  private readonly text: string;
  private readonly view: DataView;
  private at = 0;
  private line = 1;
  private littleEndian = true;
  private sizeBytes = 8;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly file: string,
    private readonly doubts: Problem[],
  ) {
    const oneToOne = new TextDecoder('latin1');
    this.isBinary = /\$MeshFormat\s+[\d.]+ +1 /.test(oneToOne.decode(bytes.subarray(0, 1024)));
    this.text = this.isBinary ? oneToOne.decode(bytes) : decodeText(bytes, file, doubts);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  /** A binary file has no lines to speak of. */
  get where(): Location {
    return this.isBinary ? {} : { line: this.line };
  }

  fail(message: string): never {
    throw new InputError(this.isBinary ? `${message} (near byte ${this.at})` : message, {
      file: this.file,
      ...this.where,
    });
  }

  /** Empty at the end of the file. */
  word(): string {
    const start = this.skipToWordEnd();
    return this.text.slice(start, this.at);
  }

  restOfLine(): string {
    const start = this.at;
    const end = this.text.indexOf('\n', start);
    this.at = end < 0 ? this.text.length : end;
    return (
      this.isBinary
        ? decodeText(this.bytes.subarray(start, this.at), this.file, this.doubts)
        : this.text.slice(start, this.at)
    ).trim();
  }

  /** Turns to bytes, from the next line on, if the file is binary. */
  pack(): void {
    if (!this.isBinary) return;
    this.restOfLine();
    this.at++;
    this.packed = true;
  }

  /** A binary file's header ends in the integer 1, which shows the byte order. */
  readByteOrder(sizeBytes: number): void {
    if (sizeBytes !== 4 && sizeBytes !== 8) this.fail(`The header gives a data size of ${sizeBytes}, not 4 or 8.`);
    this.sizeBytes = sizeBytes;
    this.pack();
    if (this.isBinary) this.littleEndian = this.integer() === 1;
  }

  skipTo(word: string): void {
    const end = this.text.indexOf(word, this.at);
    if (end < 0) this.fail(`${quoted(word)} is missing. The file may be cut short.`);
    for (; this.at < end; this.at++) if (this.text.charCodeAt(this.at) === LINE_END) this.line++;
  }

  real(): number {
    if (this.packed) return this.view.getFloat64(this.advance(8), this.littleEndian);
    const start = this.skipToWordEnd();
    if (start === this.at) this.fail('The file is cut short.');
    const value = parseReal(this.text, start, this.at);
    return Number.isNaN(value)
      ? this.fail(`Expected a number, but found ${quoted(this.text.slice(start, this.at))}.`)
      : value;
  }

  integer(): number {
    if (this.packed) return this.view.getInt32(this.advance(4), this.littleEndian);
    const value = this.real();
    return Number.isInteger(value) ? value : this.fail(`Expected a whole number, but found ${value}.`);
  }

  /** What version 4 stores as a `size_t`. */
  size(): number {
    if (!this.packed || this.sizeBytes === 4) return this.integer();
    const [first, second] = [this.integer() >>> 0, this.integer() >>> 0];
    return this.littleEndian ? first + second * 2 ** 32 : second + first * 2 ** 32;
  }

  /** Reads `count` things, once it is plain that the file is long enough to hold them. */
  list<Item>(count: number, read: (at: number) => Item): Item[] {
    if (count < 0 || count > this.text.length - this.at)
      this.fail(`The file announces ${count} entries, but is too short for them.`);
    const items: Item[] = [];
    for (let at = 0; at < count; at++) items.push(read(at));
    return items;
  }

  private advance(count: number): number {
    if (this.at + count > this.view.byteLength) this.fail('The file is cut short.');
    return (this.at += count) - count;
  }

  /** Returns where the word starts. */
  private skipToWordEnd(): number {
    const { text } = this;
    let { at } = this;
    for (; text.charCodeAt(at) <= SPACE; at++) if (text.charCodeAt(at) === LINE_END) this.line++;
    const start = at;
    while (text.charCodeAt(at) > SPACE) at++;
    this.at = at;
    return start;
  }
}
