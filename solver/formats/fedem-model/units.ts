import { KILOGRAMS_PER, METRES_PER, STANDARD_GRAVITY, type Units } from '../../model/dimensions';
import { parseReal } from '../numbers';
import type { Block } from './block';
import type { Context } from './context';

const SI: Units = { length: 'm', mass: 'kg' };
/** The mass unit that engineers use with each length. */
const USUAL_MASS: Record<Units['length'], Units['mass']> = { m: 'kg', cm: 'g', mm: 't', in: 'slinch', ft: 'slug' };

function nearest<Unit extends string>(sizes: Record<Unit, number>, size: number, tolerance: number): Unit | undefined {
  return (Object.keys(sizes) as Unit[]).find((unit) => Math.abs(sizes[unit] / size - 1) < tolerance);
}

/** From a list such as `<"name","from","to",<"LENGTH",0.001,"mm","m">, ...>`. */
function conversionFactor(block: Block, field: string, dimension: string): number | undefined {
  const entry = new RegExp(`<\\s*"${dimension}"\\s*,\\s*"?([^,"\\s]+)`).exec(block.raw(field));
  return entry ? parseReal(entry[1]) : undefined;
}

/** The units that a conversion turns into `target`; undefined if the field holds no conversion. */
export function unitsBefore(block: Block, field: string, target: Units): Units | undefined {
  const [length, mass, time] = ['LENGTH', 'MASS', 'TIME'].map((name) => conversionFactor(block, field, name));
  if (length === undefined && mass === undefined && time === undefined) return undefined;
  const lengthUnit = nearest(METRES_PER, (length ?? 1) * METRES_PER[target.length], 1e-3);
  const massUnit = nearest(KILOGRAMS_PER, (mass ?? 1) * KILOGRAMS_PER[target.mass], 1e-3);
  if (lengthUnit && massUnit && (time ?? 1) === 1) return { length: lengthUnit, mass: massUnit };
  const known = [...Object.keys(METRES_PER), ...Object.keys(KILOGRAMS_PER)].join(', ');
  return block.fail(`has units in ${field} that Limber lacks. It has seconds and ${known}.`, field);
}

/** No number is converted: the units only label results and scale meshes. */
export function modelUnits(context: Context, gravity: number): Units {
  const { mechanism } = context.model;
  const declared = unitsBefore(mechanism, 'MODEL_DATABASE_UNITS', SI);
  if (declared) return declared;
  const length = nearest(METRES_PER, STANDARD_GRAVITY / gravity, 0.05);
  const units = length ? { length, mass: USUAL_MASS[length] } : SI;
  const reason = length ? `as gravity is ${Number(gravity.toPrecision(4))}` : 'by default';
  const message = `The model declares no units: ${units.length}, ${units.mass} and s are assumed, ${reason}.`;
  context.report({ severity: 'note', message, ...mechanism.location('GRAVITY') });
  return units;
}
