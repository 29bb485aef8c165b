/** Powers of mass, length, time and angle. */
export type Powers = readonly [mass: number, length: number, time: number, angle: number];

const FIXED = {
  none: [0, 0, 0, 0],
  time: [0, 0, 1, 0],
  frequency: [0, 0, -1, 0],
  length: [0, 1, 0, 0],
  area: [0, 2, 0, 0],
  areaMoment: [0, 4, 0, 0],
  velocity: [0, 1, -1, 0],
  acceleration: [0, 1, -2, 0],
  angle: [0, 0, 0, 1],
  angularVelocity: [0, 0, -1, 1],
  angularAcceleration: [0, 0, -2, 1],
  mass: [1, 0, 0, 0],
  massPerLength: [1, -1, 0, 0],
  density: [1, -3, 0, 0],
  inertia: [1, 2, 0, 0],
  inertiaPerLength: [1, 1, 0, 0],
  momentum: [1, 1, -1, 0],
  angularMomentum: [1, 2, -1, 0],
  force: [1, 1, -2, 0],
  moment: [1, 2, -2, 0],
  energy: [1, 2, -2, 0],
  stress: [1, -1, -2, 0],
  bendingStiffness: [1, 3, -2, 0],
  stiffness: [1, 0, -2, 0],
  rotationalStiffness: [1, 2, -2, -1],
  damping: [1, 0, -1, 0],
  rotationalDamping: [1, 2, -1, -1],
} as const satisfies Record<string, Powers>;

export type FixedDimension = keyof typeof FIXED;
export const DIMENSION_NAMES = Object.keys(FIXED) as FixedDimension[];

/** Dimensions that depend on the DOF a field belongs to: along a translation, and about a rotation. */
const BY_DOF = {
  dofPosition: ['length', 'angle'],
  dofVelocity: ['velocity', 'angularVelocity'],
  dofAcceleration: ['acceleration', 'angularAcceleration'],
  dofForce: ['force', 'moment'],
  dofStiffness: ['stiffness', 'rotationalStiffness'],
  dofDamping: ['damping', 'rotationalDamping'],
} as const satisfies Record<string, readonly [FixedDimension, FixedDimension]>;

export type Dimension = FixedDimension | keyof typeof BY_DOF;

export function resolveDimension(dimension: Dimension, isRotation: boolean): FixedDimension {
  return dimension in BY_DOF
    ? BY_DOF[dimension as keyof typeof BY_DOF][isRotation ? 1 : 0]
    : (dimension as FixedDimension);
}

export function powersOf(dimension: FixedDimension): Powers {
  return FIXED[dimension];
}

export const METRES_PER = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254, ft: 0.3048 } as const;

/** In m/s². */
export const STANDARD_GRAVITY = 9.80665;

const POUND = 0.45359237;
const SLUG = (POUND * STANDARD_GRAVITY) / METRES_PER.ft;
export const KILOGRAMS_PER = { kg: 1, t: 1000, g: 0.001, lb: POUND, slug: SLUG, slinch: 12 * SLUG } as const;

/** A consistent system: time is in seconds, angles in radians, and force is mass · length / s². */
export interface Units {
  length: keyof typeof METRES_PER;
  mass: keyof typeof KILOGRAMS_PER;
}

/** The size in SI of one unit of a dimension. */
export function siFactor(dimension: FixedDimension, units: Units): number {
  const [mass, length] = FIXED[dimension];
  return KILOGRAMS_PER[units.mass] ** mass * METRES_PER[units.length] ** length;
}
