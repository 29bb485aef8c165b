import type { Units } from '../../solver/model/dimensions';
import { parseEntry } from '../../solver/model/units-entry';

/** An end of the colour scale as typed, in the legend's unit. Undefined for an empty box. */
export function readLimit(typed: string, units: Units): number | undefined {
  if (typed.trim() === '') return undefined;
  return parseEntry(typed, { units, dimension: 'none', parameters: new Map() }).value;
}
