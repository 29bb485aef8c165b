import type { TableColumn } from '../../solver/formats/table';
import { powersOf, siFactor, type FixedDimension, type Units } from '../../solver/model/dimensions';
import { NAMED_UNITS, unitLabel } from '../../solver/model/units';

/** What multiplies values in `unit`, such as "mm" or "deg/s", to give the project's. Undefined if it cannot be told. */
export function conversionFactor(unit: string, dimension: FixedDimension, units: Units): number | undefined {
  if (unit === unitLabel(dimension, units)) return 1;
  const [, name, perSecond, squared] = /^(.*?)(\/s(²|\^?2)?)?$/.exec(unit) ?? [];
  const named = NAMED_UNITS.get(name);
  if (!named) return undefined;
  const [mass, length, time, angle] = named.powers;
  const powers = [mass, length, time - (squared ? 2 : perSecond ? 1 : 0), angle];
  const fits = powersOf(dimension).every((power, index) => power === powers[index]);
  return fits ? Number((named.factor / siFactor(dimension, units)).toPrecision(12)) : undefined;
}

/** The rows in which both columns have a value, scaled. */
export function pairedValues(
  x: TableColumn,
  y: TableColumn,
  [xFactor, yFactor]: number[],
): { x: Float64Array; y: Float64Array } {
  const isWhole = (_: number, row: number): boolean => Number.isFinite(x.values[row] + y.values[row]);
  return {
    x: x.values.filter(isWhole).map((value) => xFactor * value),
    y: y.values.filter(isWhole).map((value) => yFactor * value),
  };
}
