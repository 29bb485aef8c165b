import { InputError } from '../base/errors';
import { KILOGRAMS_PER, METRES_PER, STANDARD_GRAVITY, powersOf, type FixedDimension, type Units } from './dimensions';
import { compileExpression, parseExpression } from './expression';
import { inferredPowers, powersAgree } from './expression-dimension';
import { NAMED_UNITS, unitLabel } from './units';

/** What a user typed into a number field. */
export interface Entry {
  /** In the project's units. */
  value: number;
  /** Present if it names parameters. Its units are already converted. */
  expression?: string;
}

export interface EntryContext {
  units: Units;
  /** Absent: any unit is accepted, and converted to the project's. */
  dimension?: FixedDimension;
  parameters: ReadonlyMap<string, number>;
  /** The size of the unit in which the field is shown, in the project's units. */
  shownIn?: number;
}

/** A number with a unit, or the text between two of them. */
type Piece = string | { value: number; powers: number[] };

const NUMBER = /(?<![\w.])(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/gi;
const UNIT = /^\s*([*·/]?)\s*([A-Za-zµ°]+)(?:\^(-?\d)|([234²³⁴]))?(?![\w(])/;
const SUPERSCRIPTS = '  ²³⁴';

/** Reads as much of a unit such as "kN·m/rad" as starts the text. "/" divides by the next name alone. */
function readUnit(
  text: string,
  { units, parameters }: EntryContext,
): { length: number; size: number; powers: number[] } {
  const isBracketed = /^\s*\[/.test(text);
  const unit = { length: isBracketed ? text.indexOf('[') + 1 : 0, size: 1, powers: [0, 0, 0, 0] };
  for (let match; (match = UNIT.exec(text.slice(unit.length))); unit.length += match[0].length) {
    const [, operator, name, caret, digit = '1'] = match;
    const named = NAMED_UNITS.get(name);
    if (!named || (!isBracketed && unit.length === 0 && operator && parameters.has(name))) break;
    if (!isBracketed && parameters.has(name)) {
      throw new InputError(`"${name}" is a unit and a parameter. Write 2 [${name}] or 2*${name}.`);
    }
    const power = (operator === '/' ? -1 : 1) * (Number(caret ?? digit) || SUPERSCRIPTS.indexOf(digit));
    const projectUnit = KILOGRAMS_PER[units.mass] ** named.powers[0] * METRES_PER[units.length] ** named.powers[1];
    unit.size *= (named.factor / projectUnit) ** power;
    unit.powers = unit.powers.map((sum, index) => sum + power * named.powers[index]);
  }
  if (!isBracketed) return unit;
  if (text[unit.length] !== ']') throw new InputError('The unit in brackets is not known.');
  return { ...unit, length: unit.length + 1 };
}

/** The size in the project's units of one such as "kN" or "deg/s". Undefined where it is not known. */
export function sizeOfUnit(text: string, units: Units): number | undefined {
  if (text.includes('[')) return undefined;
  const { length, size } = readUnit(text.trim().replaceAll('μ', 'µ'), { units, parameters: new Map() });
  return length > 0 && length === text.trim().length ? size : undefined;
}

function splitUnits(text: string, context: EntryContext): Piece[] {
  const pieces: Piece[] = [];
  let done = 0;
  for (const { 0: digits, index } of text.matchAll(NUMBER)) {
    if (index < done) continue;
    const { length, size, powers } = readUnit(text.slice(index + digits.length), context);
    if (length === 0) continue;
    pieces.push(text.slice(done, index), { value: Number((Number(digits) * size).toPrecision(15)), powers });
    done = index + digits.length + length;
  }
  return [...pieces, text.slice(done)];
}

function evaluateConstant(expression: string, parameters: ReadonlyMap<string, number>): number {
  const { root } = compileExpression(expression, (name) => parameters.get(name), { label: 'this field' });
  root.evaluate(false);
  return root.value;
}

function normalised(text: string): string {
  const plain = text.trim().replaceAll('−', '-').replaceAll('μ', 'µ');
  if (/^[-+]?[1-9]\d{0,2},\d{3}(?![\d,.])/.test(plain)) {
    throw new InputError('The comma may mark decimals or thousands. Use a point, or leave it out.');
  }
  return plain.replace(/^([-+]?\d+),(\d+)(?![\d,.])/, '$1.$2');
}

/** With `doubled`, as it would read if that base unit were half its size. */
function written(pieces: Piece[], doubled?: number): string {
  const text = (piece: Piece): string =>
    typeof piece === 'string' ? piece : String(piece.value * 2 ** (doubled === undefined ? 0 : piece.powers[doubled]));
  return pieces.map(text).join('');
}

function hasUnit(piece: Piece): boolean {
  return typeof piece !== 'string';
}

function namesParameter(pieces: Piece[], { parameters }: EntryContext): boolean {
  const names =
    written(pieces)
      .replace(NUMBER, ' ')
      .match(/[A-Za-z_]\w*/g) ?? [];
  return names.some((name) => parameters.has(name));
}

function wrongDimension(dimension: FixedDimension, units: Units, advice = ''): InputError {
  const label = unitLabel(dimension, units);
  return new InputError((label ? `That does not convert to ${label}.` : 'This number has no unit.') + advice);
}

/** A parameter may have any dimension, so this checks what the units that are written tell. */
function checkWithParameters(pieces: Piece[], { dimension, units }: EntryContext): void {
  const named = pieces.map((piece, at) => (typeof piece === 'string' ? piece : `($${at})`)).join('');
  const powers = inferredPowers(parseExpression(named), {
    gravity: STANDARD_GRAVITY / METRES_PER[units.length],
    powersOfName(name) {
      const piece = name.startsWith('$') ? pieces[Number(name.slice(1))] : undefined;
      return typeof piece === 'object' ? piece.powers : undefined;
    },
  });
  if (dimension && !powersAgree(powers, powersOf(dimension)))
    throw wrongDimension(dimension, units, ' Check each unit, and give one to any factor that has one.');
}

/** A result has the right dimension when it scales with each base unit as that dimension does. */
function checkDimension(pieces: Piece[], { dimension, units }: EntryContext): void {
  if (!dimension) return;
  const value = evaluateConstant(written(pieces), new Map());
  // Radians vanish inside a sine, and where an arc is an angle times a radius. In a frequency, they would cost 2π.
  const mayDropRadians =
    dimension !== 'frequency' && (pieces.filter(hasUnit).length > 1 || written(pieces).includes('('));
  const fits = powersOf(dimension).every((power, base) => {
    const scaled = evaluateConstant(written(pieces, base), new Map());
    return (
      (base === 3 && power === 0 && mayDropRadians) || Math.abs(scaled - value * 2 ** power) <= 1e-9 * Math.abs(scaled)
    );
  });
  if (!fits) throw wrongDimension(dimension, units);
}

/** Reads "25", "25 mm", "2 kN/mm", "1 m - 3 in" or "stroke/2 + 5 mm". */
export function parseEntry(text: string, context: EntryContext): Entry {
  const isPercent = context.dimension === 'none' && /\d\s*%\s*$/.test(text);
  const pieces = splitUnits(normalised(isPercent ? text.replace(/%\s*$/, '/100') : text), context);
  const expression = written(pieces);
  const value = evaluateConstant(expression, context.parameters);
  if (!Number.isFinite(value)) throw new InputError('That is not a finite number.');
  if (namesParameter(pieces, context)) {
    checkWithParameters(pieces, context);
    return { value, expression };
  }
  if (pieces.length === 1) return { value: value * (context.shownIn ?? 1) };
  checkDimension(pieces, context);
  return { value };
}
