import { InputError } from '../../base/errors';
import { quoted } from '../numbers';

export interface Field {
  text: string;
  line: number;
}

/** `KIND { NAME = value; ... }`, with the kind and the names in capitals. */
export interface RawBlock {
  kind: string;
  file: string;
  line: number;
  fields: Map<string, Field>;
}

export interface ModelFile {
  /** Major, minor, patch and build of the program that saved it. */
  version: number[];
  blocks: RawBlock[];
}

const WORD = /[A-Za-z]\w*/y;
const VALUE_MARK = /["{};=]/g;

class Scanner {
  at = 0;
  line = 1;

  constructor(
    readonly text: string,
    readonly file: string,
  ) {}

  fail(message: string, line = this.line): never {
    throw new InputError(message, { file: this.file, line });
  }

  moveTo(end: number): void {
    for (; this.at < end; this.at++) if (this.text.charCodeAt(this.at) === 10) this.line++;
  }

  /** The next character after white space and comments; empty at the end of the file. */
  peek(): string {
    for (;;) {
      const character = this.text.charAt(this.at);
      if (character === '!' || character === '#') {
        const end = this.text.indexOf('\n', this.at);
        this.at = end < 0 ? this.text.length : end;
      } else if (character !== '' && character.trim() === '') this.moveTo(this.at + 1);
      else return character;
    }
  }

  unexpected(wanted: string): never {
    if (this.peek() === '') this.fail(`The file ends where ${wanted} should come, so it is cut short. Copy it again.`);
    const found = this.text.slice(this.at, this.at + 60).split('\n')[0];
    this.fail(`Expected ${wanted}, but found ${quoted(found)}. Mend the line, or save the model again in Fedem.`);
  }

  word(wanted: string): string {
    this.peek();
    WORD.lastIndex = this.at;
    const word = WORD.exec(this.text)?.[0] ?? this.unexpected(wanted);
    this.at += word.length;
    return word.toUpperCase();
  }

  expect(mark: string): void {
    if (this.peek() !== mark) this.unexpected(`"${mark}"`);
    this.at++;
  }

  /** Up to the next semicolon outside quotes. */
  value(name: string): string {
    VALUE_MARK.lastIndex = this.at;
    for (;;) {
      const mark = VALUE_MARK.exec(this.text);
      if (mark?.[0] === ';') {
        const value = this.text.slice(this.at, mark.index).trim();
        this.moveTo(mark.index + 1);
        return value;
      }
      const closing = mark?.[0] === '"' ? this.text.indexOf('"', mark.index + 1) : -1;
      if (closing < 0) this.fail(`The value of ${name} has no closing semicolon or quote. Mend the line.`);
      VALUE_MARK.lastIndex = closing + 1;
    }
  }
}

function readVersion(scanner: Scanner): number[] {
  scanner.peek();
  const heading = /^FEDEMMODELFILE\s*\{([^}\n]*)\}/i.exec(scanner.text.slice(scanner.at, scanner.at + 200));
  if (!heading) scanner.fail('This is not a Fedem model: it does not begin with FEDEMMODELFILE.');
  const numbers = /(\d+)\.(\d+)(?:\.(\d+))?(?:[^\d]+(\d+))?/.exec(heading[1]);
  if (!numbers) scanner.fail(`The heading names no Fedem version: ${quoted(heading[1])}.`);
  // A release, which has no build number, comes after its own builds.
  const version = [Number(numbers[1]), Number(numbers[2]), Number(numbers[3] ?? 0), Number(numbers[4] ?? Infinity)];
  if (version[0] < 7) scanner.fail(`Fedem R${version[0]} models are not read. Save the model again in R7 or later.`);
  scanner.moveTo(scanner.at + heading[0].length);
  return version;
}

function readBlock(scanner: Scanner, kind: string): RawBlock {
  const block: RawBlock = { kind, file: scanner.file, line: scanner.line, fields: new Map() };
  scanner.expect('{');
  while (scanner.peek() !== '}') {
    const name = scanner.word('a field or "}"');
    const line = scanner.line;
    const bare = scanner.peek() === ';';
    if (!bare) scanner.expect('=');
    block.fields.set(name, { text: scanner.value(name), line });
  }
  scanner.expect('}');
  return block;
}

/** Fedem closes every file with END, so one without it has lost objects. */
export function parseModelFile(text: string, file: string): ModelFile {
  const scanner = new Scanner(text, file);
  const version = readVersion(scanner);
  const blocks: RawBlock[] = [];
  for (;;) {
    const kind = scanner.word('a block or END');
    if (kind === 'END') return { version, blocks };
    blocks.push(readBlock(scanner, kind));
  }
}
