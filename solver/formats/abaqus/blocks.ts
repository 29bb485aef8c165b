import { InputError } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import type { MeshBuilder } from '../meshes/builder';
import type { Includes } from '../meshes/includes';
import { parseReal, quoted } from '../numbers';

/** The keywords whose INPUT= names a file of lines, and not one of results. */
const HOLDS_LINES = /^(INCLUDE|NODE|ELEMENT|NSET|ELSET|EQUATION|MPC|BOUNDARY)$/;

const MAX_KEYWORD_LINE = 10_000;

/** A data line. */
export class Row {
  constructor(
    readonly text: string,
    readonly file: string,
    readonly line: number,
  ) {}

  fail(message: string): never {
    throw new InputError(message, { file: this.file, line: this.line });
  }

  /** In the form of `nameOf`, without empty cells at the end. */
  words(): string[] {
    const words = this.text.split(',').map(nameOf);
    while (words.at(-1) === '') words.pop();
    return words;
  }

  /** An empty cell is 0. */
  numbers(): number[] {
    const cells = this.text.split(',');
    while (cells.at(-1)?.trim() === '') cells.pop();
    return cells.map((cell) => this.number(cell.trim()));
  }

  number(word = ''): number {
    const value = word === '' ? 0 : parseReal(word);
    return Number.isNaN(value) ? this.fail(`${quoted(word)} is not a finite number.`) : value;
  }
}

/** A keyword line with its data lines. */
export class Block {
  readonly rows: Row[] = [];
  /** As written, for messages. */
  readonly label: string;
  /** Like the parameters' names, in capitals and without blanks or the star. */
  readonly keyword: string;
  readonly file: string;
  readonly line: number;
  private readonly parameters = new Map<string, string>();

  constructor(private readonly head: Row) {
    if (head.text.length > MAX_KEYWORD_LINE)
      head.fail(`The keyword line is longer than the limit of ${MAX_KEYWORD_LINE} characters.`);
    const [keyword, ...parameters] = head.text.match(/(?:"[^"]*"|[^,])+/g) ?? [''];
    this.label = keyword.trim().toUpperCase().slice(0, 60);
    this.keyword = squeezed(keyword).slice(1);
    this.file = head.file;
    this.line = head.line;
    for (const parameter of parameters) {
      const [name, ...value] = parameter.split('=');
      this.parameters.set(squeezed(name), value.join('=').trim());
    }
  }

  fail(message: string): never {
    this.head.fail(`${this.label} ${message}`);
  }

  has(parameter: string): boolean {
    return this.parameters.has(parameter);
  }

  path(parameter: string): string | undefined {
    return this.parameters.get(parameter)?.replaceAll('"', '');
  }

  word(parameter: string): string | undefined {
    const value = this.parameters.get(parameter);
    return value ? nameOf(value) : undefined;
  }

  required(parameter: string): string {
    return this.word(parameter) ?? this.fail(`needs ${parameter}=.`);
  }

  /** 0 where it is absent. */
  number(parameter: string): number {
    return this.head.number(this.word(parameter));
  }

  row(at: number): Row {
    return this.rows[at] ?? this.fail(`needs ${at + 1} data line(s).`);
  }
}

function squeezed(text: string): string {
  return text.replace(/\s/g, '').toUpperCase();
}

/** Names ignore letter case. */
function nameOf(text: string): string {
  return text.replaceAll('"', '').trim().toUpperCase();
}

export function vectorOf(values: number[], at = 0): Vector3 {
  return [values[at] ?? 0, values[at + 1] ?? 0, values[at + 2] ?? 0];
}

/** The blocks of a file, with those of its includes in their place. */
export function scanBlocks(builder: MeshBuilder, mainText: string, includes: Includes): Block[] {
  const blocks: Block[] = [];
  const scan = (text: string, file: string): void => {
    const lines = text.split('\n');
    for (let index = 0; index < lines.length; index++) {
      const [start, line] = [lines[index].trim(), index + 1];
      if (start === '' || start === '*' || start.startsWith('**')) continue;
      if (!start.startsWith('*')) {
        const row = new Row(start, file, line);
        if (blocks.length > 0) blocks[blocks.length - 1].rows.push(row);
        else builder.note('note', 'Skipped text before the first keyword.', row);
        continue;
      }
      // Some writers end a keyword line in a comma without going on.
      let head = start;
      while (lines[index].trimEnd().endsWith(',') && /^\s*[A-Za-z][\w ]*=/.test(lines[index + 1] ?? ''))
        head += lines[++index];
      const block = new Block(new Row(head, file, line));
      const input = HOLDS_LINES.test(block.keyword) ? block.path('INPUT') : undefined;
      if (block.keyword !== 'INCLUDE') blocks.push(block);
      else if (!input) block.fail('needs INPUT=.');
      if (input) includes.read(input, block, scan);
    }
  };
  scan(mainText, builder.source);
  return blocks;
}
