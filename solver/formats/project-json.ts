import { findNodeAtLocation, parseTree, printParseErrorCode, visit, type Node } from 'jsonc-parser';
import { InputError } from '../base/errors';
import type { FieldPath } from '../model/references';
import { lineAt } from './text';

const MOST_DEPTH = 64;

const ADVICE: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'this is no number, quoted text, true, false or null',
  InvalidNumberFormat: 'a number is malformed',
  PropertyNameExpected: 'a name in double quotes is missing, or there is a comma too many',
  ValueExpected: 'a value is missing, or there is a comma too many',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing',
  CloseBraceExpected: 'a } is missing; the file may be cut short',
  CloseBracketExpected: 'a ] is missing; the file may be cut short',
  EndOfFileExpected: 'there is text after the last }',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfString: 'a closing quote is missing',
  InvalidEscapeCharacter: 'a backslash must be doubled; paths may use / instead',
};

/** JSON whose faults, and the faults of its values, can be given a line. */
export class JsonText {
  readonly value: unknown;
  private tree?: Node;

  constructor(
    private readonly text: string,
    file: string,
  ) {
    checkSyntax(text, file);
    try {
      this.value = JSON.parse(text);
    } catch (error) {
      throw new InputError(`The file is not valid JSON: ${(error as Error).message}`, { file });
    }
  }

  /** The line of the value at `path`, or of the nearest one around it. */
  lineOf(path: FieldPath): number {
    this.tree ??= parseTree(this.text);
    for (let length = path.length; this.tree && length >= 0; length--) {
      const node = findNodeAtLocation(this.tree, path.slice(0, length));
      if (node) return lineAt(this.text, node.offset);
    }
    return 1;
  }
}

/** Also refuses a key given twice, of which JSON.parse would drop one in silence. */
function checkSyntax(text: string, file: string): void {
  const open: Set<string>[] = [];
  function fail(message: string, offset: number): never {
    throw new InputError(message, { file, line: lineAt(text, offset) });
  }
  function begin(offset: number): void {
    if (open.push(new Set()) > MOST_DEPTH) fail(`Values are nested more than ${MOST_DEPTH} deep.`, offset);
  }
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(key, offset) {
        const keys = open[open.length - 1];
        if (keys.has(key)) fail(`"${key}" is given twice. Remove one.`, offset);
        keys.add(key);
      },
      onError(code, offset) {
        fail(
          `The file is not valid JSON: ${ADVICE[printParseErrorCode(code)] ?? 'a character is out of place'}.`,
          offset,
        );
      },
    },
    { disallowComments: true },
  );
}
