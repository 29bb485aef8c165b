import { KILOGRAMS_PER, METRES_PER, siFactor, type FixedDimension, type Powers, type Units } from './dimensions';

export interface NamedUnit {
  /** Its size in SI. */
  factor: number;
  powers: Powers;
}

const POUND_FORCE = KILOGRAMS_PER.slug * METRES_PER.ft;
const PSI = POUND_FORCE / METRES_PER.in ** 2;
const DEGREE = Math.PI / 180;

const FORCES = { µN: 1e-6, dyn: 1e-5, mN: 1e-3, N: 1, kN: 1e3, MN: 1e6, lbf: POUND_FORCE, kip: 1e3 * POUND_FORCE };
const STRESSES = { Pa: 1, kPa: 1e3, MPa: 1e6, GPa: 1e9, bar: 1e5, psi: PSI, ksi: 1e3 * PSI };
const ENERGIES = { µJ: 1e-6, mJ: 1e-3, J: 1, kJ: 1e3 };

function family(powers: Powers, factors: Record<string, number>): [string, NamedUnit][] {
  return Object.entries(factors).map(([name, factor]) => [name, { factor, powers }]);
}

/** The units that may follow a number. */
export const NAMED_UNITS: ReadonlyMap<string, NamedUnit> = new Map([
  ...family([0, 1, 0, 0], { ...METRES_PER, km: 1e3, µm: 1e-6, um: 1e-6 }),
  ...family([1, 0, 0, 0], KILOGRAMS_PER),
  ...family([0, 0, 1, 0], { s: 1, ms: 1e-3, µs: 1e-6, us: 1e-6, min: 60, h: 3600 }),
  ...family([0, 0, 0, 1], { rad: 1, mrad: 1e-3, deg: DEGREE, '°': DEGREE, rev: 2 * Math.PI }),
  ...family([0, 0, -1, 0], { Hz: 1, kHz: 1e3 }),
  ...family([0, 0, -1, 1], { rpm: Math.PI / 30 }),
  ...family([1, 1, -2, 0], FORCES),
  ...family([1, -1, -2, 0], STRESSES),
  ...family([1, 2, -2, 0], { ...ENERGIES, Nm: 1, kNm: 1e3, Nmm: 1e-3 }),
  ...family([1, 1, -1, 0], { Ns: 1, kNs: 1e3 }),
  ...family([1, 2, -1, 0], { Nms: 1 }),
]);

/** M, L and F stand for the units of mass, length and force. */
const PATTERNS: Record<FixedDimension, string> = {
  none: '',
  time: 's',
  frequency: 'Hz',
  length: 'L',
  area: 'L²',
  areaMoment: 'L⁴',
  velocity: 'L/s',
  acceleration: 'L/s²',
  angle: 'rad',
  angularVelocity: 'rad/s',
  angularAcceleration: 'rad/s²',
  mass: 'M',
  massPerLength: 'M/L',
  density: 'M/L³',
  inertia: 'M·L²',
  inertiaPerLength: 'M·L',
  momentum: 'M·L/s',
  angularMomentum: 'M·L²/s',
  force: 'F',
  moment: 'F·L',
  energy: 'F·L',
  stress: 'F/L²',
  bendingStiffness: 'F·L²',
  stiffness: 'F/L',
  rotationalStiffness: 'F·L/rad',
  damping: 'F·s/L',
  rotationalDamping: 'F·L·s/rad',
};

function nameOfSize(names: Record<string, number>, factor: number): string | undefined {
  return Object.keys(names).find((name) => Math.abs(names[name] / factor - 1) < 1e-9);
}

/** Such as "N/mm" or "MPa". Empty for a pure number. */
export function unitLabel(dimension: FixedDimension, units: Units): string {
  const names = dimension === 'stress' ? STRESSES : dimension === 'energy' ? ENERGIES : {};
  const force = nameOfSize(FORCES, siFactor('force', units)) ?? `${units.mass}·${units.length}/s²`;
  const symbols: Record<string, string> = { M: units.mass, L: units.length, F: force };
  const own = nameOfSize(names, siFactor(dimension, units));
  return own ?? PATTERNS[dimension].replace(/[MLF]/g, (symbol) => symbols[symbol]);
}

/** At most `digits` significant digits, with an exponent only where it saves reading zeros. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '–' : `${value < 0 ? '-' : ''}∞`;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-4 && size < 1e6) ? String(rounded) : rounded.toExponential().replace('+', '');
}
