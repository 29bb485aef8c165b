const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/**
 * The finite number spelt from `start` to `end`, or NaN. The exponent's letter is E or Fortran's D; with
 * `bareExponent` it may be left out, as in Nastran's `2.1+11`.
 *
 * Up to 15 digits and a power of ten up to 22 are both exact, so one operation rounds correctly (Clinger, "How to
 * read floating point numbers accurately", 1990). This spares a substring for nearly every number of a mesh.
 */
export function parseReal(text: string, start = 0, end = text.length, bareExponent = false): number {
  const first = text.charCodeAt(start);
  let at = first === MINUS || first === PLUS ? start + 1 : start;
  let mantissa = 0;
  let digits = 0;
  let digitsBeforePoint = -1;
  for (; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      mantissa = mantissa * 10 + (code - ZERO);
      digits++;
    } else if (code === POINT && digitsBeforePoint < 0) digitsBeforePoint = digits;
    else break;
  }
  const exponent = at < end ? parseExponent(text, at, end, bareExponent) : 0;
  if (digits === 0 || Number.isNaN(exponent)) return NaN;
  const power = exponent - (digitsBeforePoint < 0 ? 0 : digits - digitsBeforePoint);
  if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(power) > 22) {
    const value = Number(`${text.slice(start, at)}e${exponent}`);
    return Number.isFinite(value) ? value : NaN;
  }
  const size = power === 0 ? mantissa : power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
  return first === MINUS ? 0 - size : size;
}

function parseExponent(text: string, start: number, end: number, bare: boolean): number {
  const lettered = 'eEdD'.includes(text[start]);
  let at = lettered ? start + 1 : start;
  const sign = text.charCodeAt(at);
  if (sign === PLUS || sign === MINUS) at++;
  if (at === start || at >= end || !(lettered || bare)) return NaN;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    exponent = Math.min(exponent * 10 + digit, 1e9);
  }
  return sign === MINUS ? -exponent : exponent;
}

/** A piece of the user's file, quoted and short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
