import { InputError } from '../../solver/base/errors';
import { readTable, unbrokenValues, type TableColumn } from '../../solver/formats/table';
import type { Units } from '../../solver/model/dimensions';
import { formatNumber } from '../../solver/model/units';
import { sizeOfUnit } from '../../solver/model/units-entry';

export type Point = [number, number];

/** What takes a column to the project's units, and what the user must know of that. */
function conversionOf({ name, unit }: TableColumn, units: Units): { factor: number; message?: string } {
  const asTheyAre = {
    factor: 1,
    message: `The numbers of "${name}" were not converted${unit ? ` from ${unit}` : ''}: check that they are in the project's units.`,
  };
  if (unit === undefined) {
    // Outside brackets, a word may be a unit or a symbol. "t" is nearly always the time.
    const words = name.split(/[\s_,/]+/).filter((word) => word !== 't');
    return words.some((word) => (sizeOfUnit(word, units) ?? 1) !== 1) ? asTheyAre : { factor: 1 };
  }
  if (unit === '-' || unit === '1') return { factor: 1 };
  // "g" is a gram, or the acceleration of gravity.
  const factor = /\bg\b/.test(unit) ? undefined : sizeOfUnit(unit, units);
  if (factor === undefined) return asTheyAre;
  if (Math.abs(factor - 1) < 1e-12) return { factor: 1 };
  return {
    factor,
    message: `"${name}" was converted from ${unit} to the project's units: times ${formatNumber(factor)}.`,
  };
}

/** Two columns from a spreadsheet, in the project's units. */
export function pastedPoints(text: string, units: Units): { points: Point[]; messages: string[] } {
  const table = readTable(new TextEncoder().encode(text), 'The pasted text');
  if (table.columns.length !== 2) throw new InputError(`Paste two columns, not ${table.columns.length}.`);
  const conversions = table.columns.map((column) => conversionOf(column, units));
  const [xs, ys] = table.columns.map((column, index) => {
    const { factor } = conversions[index];
    return unbrokenValues(table, column).map((value) =>
      factor === 1 ? value : Number((factor * value).toPrecision(15)),
    );
  });
  if (xs.length !== ys.length) throw new InputError(`Paste columns of one length, not ${xs.length} and ${ys.length}.`);
  return {
    points: Array.from(xs, (x, row): Point => [x, ys[row]]),
    messages: [...conversions, ...table.notes].flatMap(({ message }) => message ?? []),
  };
}
