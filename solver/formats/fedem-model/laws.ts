import type { Signal } from '../../model/fields';
import type { DamperLaw, Friction, SpringLaw } from '../../model/laws';
import type { Block } from './block';
import { unless, unlessEmpty, type Context } from './context';
import { commandSignal, engineSignal, signalOrConstant } from './engines';
import { characteristicFunction } from './functions';

/** A function's use says whether it gives the force or its slope. */
function givesForce(curve: Block): boolean {
  return /_(FORCE|TORQUE)$/i.test(curve.string('FUNC_USE'));
}

function yieldOf(context: Context, characteristic: Block): SpringLaw['yield'] {
  const force = (field: string): Signal | undefined =>
    characteristic.flag(`${field}_IS_ON`)
      ? signalOrConstant(context, characteristic, `${field}_ENGINE`, field)
      : undefined;
  const forces = unlessEmpty({ minForce: force('YIELD_FORCE_MIN'), maxForce: force('YIELD_FORCE_MAX') });
  return forces && { ...forces, maxDeflection: limit(characteristic, 'YIELD_DEFLECTION_MAX') };
}

function limit(characteristic: Block, field: string): number | undefined {
  return characteristic.flag(`${field}_IS_ON`) ? characteristic.number(field, 0) : undefined;
}

function failureOf(characteristic: Block): SpringLaw['failure'] {
  const limits = unlessEmpty({
    minDeflection: limit(characteristic, 'DEFLECTION_MIN'),
    maxDeflection: limit(characteristic, 'DEFLECTION_MAX'),
    minForce: limit(characteristic, 'FORCE_MIN'),
    maxForce: limit(characteristic, 'FORCE_MAX'),
  });
  return limits && { ...limits, wholeJoint: characteristic.hasCommand('FailAll') || undefined };
}

/** `datum` is the length from which Fedem counts an initial deflection, where that is not the length as modelled. */
function restLength(spring: Block, datum?: number): Pick<SpringLaw, 'freeLength' | 'initialDeflection'> {
  const value = spring.number('INIT_LENGTH', 0);
  if (!spring.flag('USE_INIT_DEFLECTION', true)) return { freeLength: value };
  return datum === undefined ? { initialDeflection: unless(0, value) } : { freeLength: datum - value };
}

/** A characteristic replaces the spring's own stiffness, and a function replaces the constant. */
export function springLaw(context: Context, spring: Block, datum?: number): SpringLaw {
  const { model } = context;
  const characteristic = model.optional(spring, 'SPRING_CHAR', 'SPRING_CHAR');
  const curve = characteristic
    ? model.optional(characteristic, 'SPRING_FUNCTION')
    : model.optional(spring, 'STIFF_FUNCTION');
  const constant = characteristic ? characteristic.number('SPRING_STIFFNESS', 0) : spring.number('STIFFNESS', 0);
  const scale = engineSignal(context, spring, 'SCALE_ENGINE');
  const tension = commandSignal(context, spring, 'PosStiffScaleEngine');
  const compression = commandSignal(context, spring, 'NegStiffScaleEngine');
  return {
    ...(curve
      ? { [givesForce(curve) ? 'forceFunction' : 'stiffnessFunction']: characteristicFunction(context, curve) }
      : { stiffness: constant }),
    scale: tension ?? scale,
    compressionScale: compression ?? (tension && (scale ?? 1)),
    ...restLength(spring, datum),
    freeLengthChange: engineSignal(context, spring, 'ENGINE'),
    yield: characteristic && yieldOf(context, characteristic),
    failure: characteristic && failureOf(characteristic),
  };
}

/** For a DOF whose value as modelled is `modelled` in Fedem, and something else in Limber. */
export function asDeflection({ freeLength, ...spring }: SpringLaw, modelled: number): SpringLaw {
  return freeLength === undefined ? spring : { ...spring, initialDeflection: unless(0, modelled - freeLength) };
}

export function damperLaw(context: Context, damper: Block): Omit<DamperLaw, 'followsSpring'> {
  const curve = context.model.optional(damper, 'DAMPER_FUNCTION');
  return {
    ...(curve
      ? { [givesForce(curve) ? 'forceFunction' : 'coefficientFunction']: characteristicFunction(context, curve) }
      : { coefficient: damper.number('DAMPING_COEFF', 0) }),
    scale: engineSignal(context, damper, 'ENGINE'),
  };
}

function bearingOf(friction: Block): Pick<Friction, 'radius' | 'bearingSpacing' | 'loadFactor'> {
  const optional = (field: string, fallback: number): number | undefined => unless(0, friction.number(field, fallback));
  const loadFactor = optional('BEARING_CONSTANT', 0);
  switch (friction.kind) {
    case 'ROT_FRICTION':
      return { radius: friction.number('CONTACT_RADIUS', 0.1) };
    case 'BEARING_FRICTION':
      return {
        radius: friction.number('CONTACT_RADIUS', 0.1),
        bearingSpacing: optional('BENDING_CAPACITY_DISTANCE', 0.1),
        loadFactor,
      };
    case 'PRISMATIC_FRICTION':
      return { radius: optional('LOCING_DEVICE_RADIUS', 1), loadFactor };
    default:
      return {};
  }
}

export const FRICTION_KINDS = [
  'ROT_FRICTION',
  'BEARING_FRICTION',
  'TRANS_FRICTION',
  'PRISMATIC_FRICTION',
  'CAM_FRICTION',
];

export function frictionLaw(context: Context, joint: Block, friction: Block): Friction {
  if (friction.hasCommand('Kstick')) {
    context.tell(
      'warning',
      friction,
      "has #Kstick, which is left out: Limber's friction sticks without a spring.",
      'DESCR',
    );
  }
  const [magnitude, speed] = [friction.number('STRIBECK_MAGN', 0), friction.number('STRIBECK_SPEED', 0)];
  return {
    coefficient: friction.number('COULOMB_COEFF', 0),
    prestress: unless(0, friction.number('PRESTRESS_LOAD', 0)),
    stribeck: magnitude !== 0 && speed !== 0 ? { magnitude, speed } : undefined,
    ...bearingOf(friction),
    normalLoad: commandSignal(context, joint, 'FrictionForceEngine'),
  };
}
