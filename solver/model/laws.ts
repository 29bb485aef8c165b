import { z } from 'zod';
import { described, flag, nonNegative, positive, real, reference, signal } from './fields';

const scale = signal('Scale', 'none', 'Multiplies the force.').optional();

/** Fedem Theory Guide, (5.1)-(5.8). The constant and the functions add up. Tension is positive. */
export const springLawFields = {
  stiffness: real('Stiffness', 'dofStiffness').optional(),
  stiffnessFunction: reference('Stiffness function', ['functions'], 'Tangent stiffness against deflection.').optional(),
  forceFunction: reference('Force function', ['functions'], 'Force against deflection.').optional(),
  scale,
  compressionScale: signal('Scale in compression', 'none', 'Replaces the scale at negative deflection.').optional(),
  freeLength: real('Stress-free length', 'dofPosition', 'Absent: the length as modelled.').optional(),
  initialDeflection: real('Initial deflection', 'dofPosition', 'Shortens the stress-free length.').optional(),
  freeLengthChange: signal('Length change', 'dofPosition', 'Adds to the stress-free length.').optional(),
  backlash: nonNegative('Backlash', 'dofPosition', 'Total play, centred on the stress-free length.').optional(),
  yield: described(
    z.strictObject({
      minForce: signal('In compression', 'dofForce', 'Negative.').optional(),
      maxForce: signal('In tension', 'dofForce').optional(),
      maxDeflection: positive('Fails at yield deflection', 'dofPosition').optional(),
    }),
    { title: 'Yield', description: 'The force is capped, and the spring lengthens for good.' },
  ).optional(),
  failure: described(
    z.strictObject({
      minDeflection: real('Least deflection', 'dofPosition').optional(),
      maxDeflection: real('Greatest deflection', 'dofPosition').optional(),
      minForce: real('Least force', 'dofForce').optional(),
      maxForce: real('Greatest force', 'dofForce').optional(),
      wholeJoint: flag('Whole joint', 'The other springs of the joint fail with it.').optional(),
    }),
    { title: 'Failure', description: 'Past any of these limits the spring carries nothing, for good.' },
  ).optional(),
};
export const springLawSchema = described(z.strictObject(springLawFields), { title: 'Spring' });
export type SpringLaw = z.infer<typeof springLawSchema>;

/** Fedem Theory Guide, (5.19)-(5.20). */
export const damperLawFields = {
  coefficient: real('Coefficient', 'dofDamping').optional(),
  coefficientFunction: reference(
    'Coefficient function',
    ['functions'],
    'Tangent coefficient against velocity.',
  ).optional(),
  forceFunction: reference('Force function', ['functions'], 'Force against velocity.').optional(),
  scale,
};
export const damperLawSchema = described(
  z.strictObject({
    ...damperLawFields,
    followsSpring: flag(
      'Follows the spring',
      "Uses the rate of the spring's deflection, not of its length.",
    ).optional(),
  }),
  { title: 'Damper' },
);
export type DamperLaw = z.infer<typeof damperLawSchema>;

export const stopsSchema = described(
  z.strictObject({
    lower: real('Lower stop', 'dofPosition').optional(),
    upper: real('Upper stop', 'dofPosition').optional(),
    stiffness: positive('Stiffness', 'dofStiffness'),
    damping: nonNegative('Damping', 'dofDamping', 'Acts in contact, and never pulls.').optional(),
  }),
  { title: 'End stops' },
);
export type Stops = z.infer<typeof stopsSchema>;

/** Fedem Theory Guide, (6.41)-(6.51). */
export const frictionSchema = described(
  z.strictObject({
    coefficient: nonNegative('Coulomb coefficient', 'none'),
    prestress: nonNegative('Prestress friction', 'dofForce', 'Friction at no load.').optional(),
    viscous: nonNegative('Viscous coefficient', 'dofDamping').optional(),
    stribeck: described(
      z.strictObject({
        magnitude: nonNegative('Magnitude', 'none', 'Static over sliding friction, less 1.'),
        speed: positive('Critical speed', 'dofVelocity'),
      }),
      { title: 'Stribeck effect', description: 'Friction falls as sliding speeds up, and recovers only at rest.' },
    ).optional(),
    radius: positive('Radius', 'length', 'Of the bearing, on a rotation; to the locking key, on a slider.').optional(),
    bearingSpacing: positive('Bearing spacing', 'length', 'Bending moments then load the bearings.').optional(),
    loadFactor: nonNegative('Load factor Y', 'none', 'Weight of the axial load, or of the load on the key.').optional(),
    normalLoad: signal('Normal load', 'force', 'Replaces the equivalent load found from the joint.').optional(),
  }),
  { title: 'Friction' },
);
export type Friction = z.infer<typeof frictionSchema>;

const dampingPoint = z.strictObject({
  frequency: positive('Frequency', 'frequency'),
  ratio: nonNegative('Damping ratio', 'none', '0.02 is 2% of critical.'),
});
const rayleighFactors = {
  massFactor: nonNegative('Mass factor', 'frequency', 'Also brakes rigid motion.').optional(),
  stiffnessFactor: nonNegative('Stiffness factor', 'time').optional(),
};

/** Fedem Theory Guide, (7.70)-(7.73). */
export const structuralDampingSchema = described(
  z.strictObject({
    ...rayleighFactors,
    ratios: described(z.array(dampingPoint).min(1).max(2), {
      title: 'Ratios',
      description: 'Instead of the factors. One point gives a stiffness factor; two give both.',
    }).optional(),
    modes: described(z.array(z.strictObject(rayleighFactors)), {
      title: 'By component mode',
      description: "Factors for the first internal modes; the others use the part's.",
    }).optional(),
  }),
  { title: 'Rayleigh damping' },
);
export type StructuralDamping = z.infer<typeof structuralDampingSchema>;
