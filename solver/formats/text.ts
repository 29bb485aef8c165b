import { InputError, type Problem } from '../base/errors';

/** The largest text file, in bytes: just under the longest string a JavaScript engine can hold. */
export const MAX_TEXT_BYTES = 500_000_000;

type Guess = 'Windows-1252' | 'damaged UTF-8';

const SAMPLE_BYTES = 4096;
const NOT_ASCII = /[\x80-\uffff]/;
/** Bytes 0x80-0x9F, where Windows-1252 differs from Latin-1. Some Node versions decode the one as the other. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * The text of a file, with no byte-order mark and every line ending in `\n`.
 * Reads UTF-8, UTF-16 with or without a mark, and anything else as Windows-1252. No file tells which legacy code page it
 * is in, so that guess adds a note to `doubts`.
 */
export function decodeText(bytes: Uint8Array, fileName: string, doubts: Problem[]): string {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new InputError(`The file is larger than the limit of ${MAX_TEXT_BYTES / 1e6} MB.`, { file: fileName });
  }
  const { text: decoded, guess } = decode(bytes, fileName);
  // Node keeps a long text outside the heap, where V8 reads a character up to ten times slower. Joining copies it in.
  let text = [decoded.slice(0, 1), decoded.slice(1)].join('');
  if (text.includes('\uFEFF')) text = text.replaceAll('\uFEFF', '');
  if (text.includes('\r')) text = text.replace(/\r{1,2}\n|\r/g, '\n');
  // DOS programs close a file with Ctrl-Z.
  if (text.includes('\x1a', text.length - 2)) text = text.slice(0, text.lastIndexOf('\x1a'));
  const nul = text.indexOf('\0');
  if (nul >= 0) {
    throw new InputError('The file holds binary data, so it is damaged or not a text file. Save it again as text.', {
      file: fileName,
      line: lineAt(text, nul),
    });
  }
  if (guess) doubts.push(doubtAbout(text, guess, fileName));
  return text;
}

/** Runs a reader, and adds its doubts to any refusal: a wrong code page can spoil a path, a name or a quote. */
export function withDoubts<Value>(read: (doubts: Problem[]) => Value): Value {
  const doubts: Problem[] = [];
  try {
    return read(doubts);
  } catch (error) {
    throw error instanceof InputError && doubts.length > 0 ? new InputError([...error.problems, ...doubts]) : error;
  }
}

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

function doubtAbout(text: string, guess: Guess, file: string): Problem {
  const at = text.search(guess === 'Windows-1252' ? NOT_ASCII : /\uFFFD/);
  const before = /[^\s"',;]*$/.exec(text.slice(Math.max(at - 20, 0), at))?.[0];
  const word = JSON.stringify(`${before}${/^[^ \t\n"',;]*/.exec(text.slice(at, at + 20))?.[0]}`);
  const message =
    guess === 'Windows-1252'
      ? `The file is not Unicode, so it was read in the Western code page, Windows-1252. That gives ${word}. If this is garbled, save the file as UTF-8.`
      : `The file is UTF-8 but for some bytes, as in ${word}. Type those characters again.`;
  return { severity: guess === 'Windows-1252' ? 'note' : 'warning', message, file, line: lineAt(text, at) };
}

/** The number, from 1, of the line that holds a character. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) line++;
  return line;
}

/** Walks the lines of a text without holding them all. */
export class Lines {
  current = '';
  /** Of the current line, from 1. */
  number = 0;
  private start = 0;

  constructor(private readonly text: string) {}

  /** False at the end. */
  next(): boolean {
    if (this.start >= this.text.length) return false;
    const found = this.text.indexOf('\n', this.start);
    const end = found < 0 ? this.text.length : found;
    this.current = this.text.slice(this.start, end);
    this.start = end + 1;
    this.number++;
    return true;
  }
}

function decode(bytes: Uint8Array, fileName: string): { text: string; guess?: Guess } {
  const mark = [...bytes.subarray(0, 4)].join();
  if (mark === '255,254,0,0' || mark === '0,0,254,255') {
    throw new InputError('The file is in UTF-32. Save it as UTF-8.', { file: fileName });
  }
  const wide = utf16Order(bytes);
  if (wide) return { text: new TextDecoder(wide).decode(bytes) };
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes) };
  } catch {
    const lenient = new TextDecoder().decode(bytes);
    if (isMostlyWhole(lenient)) return { text: lenient, guess: 'damaged UTF-8' };
    const body = mark.startsWith('239,187,191') ? bytes.subarray(3) : bytes;
    const text = new TextDecoder('latin1')
      .decode(body)
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
    return { text, guess: 'Windows-1252' };
  }
}

/** A stray byte in UTF-8 should spoil one character, and not every accent in the file. */
function isMostlyWhole(lenient: string): boolean {
  let lead = 0;
  for (const [character] of lenient.matchAll(/[\x80-\uffff]/g)) lead += character === '\uFFFD' ? -1 : 1;
  return lead > 0;
}

/** Without a mark, UTF-16 shows in the zero byte that goes with each digit and Latin letter. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const length = Math.min(bytes.length, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++;
  const [even, odd] = zeros;
  if (odd > length / 8 && even < odd / 8) return 'utf-16le';
  if (even > length / 8 && odd < even / 8) return 'utf-16be';
  return undefined;
}
