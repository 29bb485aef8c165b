import { InputError, type Location } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import { parseReal, quoted } from '../numbers';
import type { Field, RawBlock } from './syntax';

/** An object named by its user id, within the subassemblies on its path. */
export interface Reference {
  path: number[];
  number: number;
  /** Absent where the field implies it. */
  kind?: string;
}

export const MAX_ASSEMBLY_DEPTH = 20;
const MAX_NAME_LENGTH = 1000;

const OLD_KINDS: Record<string, string> = {
  LINK: 'PART',
  SIMPLE_SENSOR: 'SENSOR',
  TRIAD_MOTION: 'DOF_MOTION',
  JOINT_LOAD: 'DOF_LOAD',
  BEAMMATERIAL_PROPERTY: 'MATERIAL_PROPERTY',
};

const OLD_FIELDS: Record<string, string> = {
  INIT_STIFFNESS: 'STIFFNESS',
  INIT_DAMPING: 'DAMPING_COEFF',
  INIT_LOAD: 'VALUE',
  INIT_MOTION: 'VALUE',
  PART_CS_POS_ALGORITHM: 'CS_POS_ALGORITHM',
  LINK_CS_POS_ALGORITHM: 'CS_POS_ALGORITHM',
  LINK_REPOSITORY: 'PART_REPOSITORY',
  CONTACT_SURFACE: 'MASTER',
};

const NOUNS: Record<string, string> = {
  REV_JOINT: 'revolute joint',
  PRISM_JOINT: 'prismatic joint',
  CYL_JOINT: 'cylindric joint',
  RACK_PINION: 'rack and pinion',
  BEAM_PROPERTY: 'section',
  MATERIAL_PROPERTY: 'material',
  ENGINE: 'function',
  CURVE_SET: 'curve',
};

/** `FcTRIAD`, `FcfRAMP` and `FccPID` stand for the blocks TRIAD, FUNC_RAMP and CONTROL_PID. */
function kindOfType(type: string): string {
  const prefix = type.startsWith('Fcf') ? 'FUNC_' : type.startsWith('Fcc') ? 'CONTROL_' : '';
  const kind = prefix + type.slice(prefix ? 3 : 2).toUpperCase();
  return OLD_KINDS[kind] ?? kind;
}

/** One object of a Fedem model. Its readers refuse a malformed value at its line. */
export class Block {
  readonly kind: string;
  /** The kind as the file spells it. */
  readonly savedKind: string;
  readonly fields = new Map<string, Field>();
  /** The user id, unique for a kind within a subassembly. */
  readonly userId: number = 0;
  /** The user ids of the subassemblies that hold it, outermost first. */
  readonly path: number[] = [];
  private readonly start: Location;

  constructor({ kind, file, line, fields }: RawBlock) {
    this.savedKind = kind;
    this.kind = OLD_KINDS[kind] ?? kind;
    this.start = { file, line };
    for (const [name, field] of fields) this.fields.set(OLD_FIELDS[name] ?? name, field);
    this.userId = this.number('ID', 0);
    const [parent] = this.references('PARENT_ASSEMBLY');
    if (parent) this.path = [...parent.path, parent.number];
    if (this.path.length > MAX_ASSEMBLY_DEPTH) this.fail(`is nested past the limit of ${MAX_ASSEMBLY_DEPTH} levels.`);
  }

  private get noun(): string {
    return NOUNS[this.kind] ?? this.kind.toLowerCase().replace('func_', '').replaceAll('_', ' ');
  }

  /** Its id in the project: "triad-6", or "triad-2.6" inside subassembly 2. */
  get id(): string {
    return `${this.noun.replaceAll(' ', '-')}-${[...this.path, this.userId].join('.')}`;
  }

  /** "Triad 6". */
  get title(): string {
    return `${this.noun[0].toUpperCase()}${this.noun.slice(1)} ${[...this.path, this.userId].join('.')}`;
  }

  get description(): string {
    return this.string('DESCR');
  }

  /** The description up to its first # command. */
  get label(): string {
    return this.description
      .split(/#[A-Za-z]/, 1)[0]
      .trim()
      .slice(0, MAX_NAME_LENGTH);
  }

  location(field?: string): Location {
    return { file: this.start.file, line: this.fields.get(field ?? '')?.line ?? this.start.line };
  }

  /** A sentence about this object: `rest` goes on from its name. */
  says(rest: string): string {
    return `${this.title}${this.label ? ` ${quoted(this.label)}` : ''} ${rest}`;
  }

  fail(rest: string, field?: string): never {
    throw new InputError(this.says(rest), this.location(field));
  }

  /** Empty where the field is absent. */
  raw(field: string): string {
    return this.fields.get(field)?.text ?? '';
  }

  string(field: string): string {
    const text = this.raw(field);
    return text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1) : text;
  }

  words(field: string): string[] {
    return this.raw(field).match(/\S+/g) ?? [];
  }

  parse(word: string, field: string): number {
    const value = parseReal(word);
    if (Number.isNaN(value)) this.fail(`has ${quoted(word)} in ${field}, which is not a finite number.`, field);
    return value;
  }

  numbers(field: string): number[] {
    return this.words(field).map((word) => this.parse(word, field));
  }

  /** As many numbers as `fallback` has. */
  tuple<T extends number[]>(field: string, fallback: [...T]): T {
    const values = this.numbers(field);
    if (values.length === 0) return fallback;
    if (values.length !== fallback.length) {
      this.fail(`has ${values.length} number(s) in ${field}, which takes ${fallback.length}.`, field);
    }
    return values as T;
  }

  number(field: string, fallback: number): number {
    return this.tuple(field, [fallback])[0];
  }

  vector(field: string): Vector3 {
    return this.tuple<Vector3>(field, [0, 0, 0]);
  }

  flag(field: string, fallback = false): boolean {
    return this.choice(field, ['FALSE', 'TRUE'], fallback ? 'TRUE' : 'FALSE') === 'TRUE';
  }

  /** Fedem saves a choice by its name or by its place in the list. */
  choice<const T extends string>(field: string, options: readonly T[], fallback = options[0], word?: string): T {
    const text = (word ?? this.string(field)).toUpperCase();
    if (text === '') return fallback;
    const option = options.find((name, index) => name === text || String(index) === text);
    return option ?? this.fail(`has ${quoted(text)} in ${field}; Limber knows ${options.join(', ')}.`, field);
  }

  /** `6`, `6 FcTRIAD` or `aID: 1 2 uID: 6 FcTRIAD`, one after another. A null reference keeps its place. */
  references(field: string): (Reference | undefined)[] {
    if (!this.fields.has(field)) return [];
    const words = this.raw(field).replaceAll(':', ': ').match(/\S+/g) ?? [];
    const references: (Reference | undefined)[] = [];
    for (let at = 0; at < words.length;) {
      const path: number[] = [];
      if (words[at] === 'aID:') {
        for (at++; at < words.length && words[at] !== 'uID:'; at++) path.push(this.parse(words[at], field));
        at++;
      }
      const number = this.parse(words[at++] ?? '', field);
      const kind = words[at]?.startsWith('Fc') ? kindOfType(words[at++]) : undefined;
      references.push(number === 0 ? undefined : { path, number, kind });
    }
    return references;
  }

  /** Fedem looks for a command anywhere in the description, so `#ramp` is also found in `#ramped`. */
  hasCommand(name: string): boolean {
    return this.description.includes(`#${name}`);
  }

  /** The numbers that follow a command; undefined without the command. */
  commandNumbers(name: string): number[] | undefined {
    const at = this.description.indexOf(`#${name}`);
    if (at < 0) return undefined;
    const words = this.description.slice(at + name.length + 1).match(/[^\s#]+|#/g) ?? [];
    const values = words.map((word) => parseReal(word));
    const end = values.findIndex(Number.isNaN);
    if (end === 0 || values.length === 0) this.fail(`has no number after #${name}. Add one.`, 'DESCR');
    return end < 0 ? values : values.slice(0, end);
  }
}
