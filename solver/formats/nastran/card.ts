import { InputError } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import type { Origin } from '../../fe/mesh';
import { dofsOfDigits, originOf } from '../meshes/builder';
import { quoted } from '../numbers';

/** A bulk data entry. Its fields count from 0 after the name, eight a line, without the continuation marks. */
export class Card {
  /** A blank field is `''`, and a word is in capitals. */
  fields: (number | string)[] = [];
  /** The fields that hold a whole number written as a real. Some cards tell `1` from `1.`. */
  wholeReals?: Set<number>;

  constructor(
    readonly name: string,
    readonly file: string,
    readonly line: number,
  ) {}

  get label(): string {
    return `${this.name} ${this.fields[0] ?? ''}`.trim();
  }

  fail(message: string): never {
    throw new InputError(`${this.label} ${message}`, { file: this.file, line: this.line });
  }

  origin(source: string): Origin {
    return originOf(this.integer(0), this.file === source ? { line: this.line } : this);
  }

  isBlank(at: number): boolean {
    return at >= this.fields.length || this.fields[at] === '';
  }

  isInteger(at: number): boolean {
    return Number.isInteger(this.fields[at]) && !this.wholeReals?.has(at);
  }

  /** Empty unless the field holds a word. */
  word(at: number): string {
    const field = this.fields[at];
    return typeof field === 'string' ? field : '';
  }

  real(at: number, fallback?: number): number {
    const field = this.fields[at];
    if (typeof field === 'number') return field;
    if (!this.isBlank(at)) this.fail(`has ${quoted(field)} in ${place(at)}, where a finite number belongs.`);
    return fallback ?? this.fail(`needs a number in ${place(at)}.`);
  }

  integer(at: number, fallback?: number): number {
    const value = this.real(at, fallback);
    return Number.isInteger(value) ? value : this.fail(`has ${value} in ${place(at)}, where a whole number belongs.`);
  }

  vector(at: number): Vector3 {
    return [this.real(at, 0), this.real(at + 1, 0), this.real(at + 2, 0)];
  }

  /** Component digits, as DOFs from 0. */
  dofs(at: number): number[] {
    return dofsOfDigits(this.integer(at, 0)) ?? this.fail(`needs component digits from 1 to 6 in ${place(at)}.`);
  }

  /** One component of a grid point. */
  dof(at: number): number {
    const dofs = this.dofs(at);
    return dofs.length === 1
      ? dofs[0]
      : this.fail(`needs one component in ${place(at)}: scalar points are not supported.`);
  }
}

function place(at: number): string {
  return `field ${(at % 8) + 2}${at < 8 ? '' : ` of continuation ${Math.floor(at / 8)}`}`;
}
