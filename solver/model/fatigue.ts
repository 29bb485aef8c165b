import { z } from 'zod';
import { choice, described, identity, nonNegative, positive, real, reference } from './fields';
import { STANDARD_SN_CURVES, snFault } from './sn-curves';

export const RESIDUES = ['closed', 'half'] as const;
export type Residue = (typeof RESIDUES)[number];

const slope = positive('Slope m', 'none', 'The cycles to failure go as the stress range to the power −m.');

const snCurveSchema = described(
  z.discriminatedUnion('kind', [
    described(
      z.strictObject({
        kind: z.literal('standard'),
        name: choice('Curve', Object.keys(STANDARD_SN_CURVES), 'Eurocode 3, or DNV-RP-C203 of 2016.'),
      }),
      { title: 'From a standard' },
    ),
    described(
      z.strictObject({
        kind: z.literal('own'),
        stressRange: positive('Stress range', 'stress', 'Maximum less minimum: twice the amplitude.'),
        cycles: positive('At cycles', 'none', 'To failure at that range.'),
        slope,
        knees: described(z.array(z.strictObject({ cycles: positive('From cycles', 'none'), slope })).max(20), {
          title: 'Further slopes',
        }).optional(),
        cutoffCycles: positive('Cut-off at cycles', 'none', 'Smaller ranges do no damage.').optional(),
      }),
      { title: 'Own curve' },
    ),
  ]),
  { title: 'S-N curve' },
);

const meanStressSchema = described(
  z.strictObject({
    method: choice('Method', ['goodman', 'gerber']),
    ultimateStrength: positive('Ultimate strength', 'stress'),
  }),
  { title: 'Mean-stress correction', description: 'A compressive mean earns no credit.' },
);
export type MeanStress = z.infer<typeof meanStressSchema>;

export const fatigueCheckSchema = described(
  z.strictObject({
    ...identity,
    part: reference('Part', ['parts'], 'Absent: every FE part.').optional(),
    set: described(z.string().min(1), { title: 'Element set', description: 'Absent: the whole surface.' }).optional(),
    snCurve: snCurveSchema,
    stress: choice(
      'Stress',
      ['signedAbsMax', 'signedVonMises', 'criticalPlane', 'criticalShear'],
      'In the plane of the surface. The critical ones take the worst of all directions, 10° apart. ' +
        'Absent: the principal stress of largest size, with its sign.',
    ).optional(),
    residue: choice(
      'Residue',
      RESIDUES,
      '"closed" counts the run as repeating; "half" follows ASTM E1049. Absent: closed.',
    ).optional(),
    gate: nonNegative('Gate', 'stress', 'Smaller ranges, before the concentration factor, are dropped.').optional(),
    stressConcentration: positive('Stress concentration factor', 'none', 'Multiplies range and mean.').optional(),
    meanStress: meanStressSchema.optional(),
    from: real('From time', 'time', 'Absent: the start of the run.').optional(),
    to: real('To time', 'time', 'Absent: its end.').optional(),
  }),
  { title: 'Fatigue check', description: 'Damage and life over a surface, from the stored results of a run.' },
);
export type FatigueCheck = z.infer<typeof fatigueCheckSchema>;

export const dutyCycleSchema = described(
  z.strictObject({
    ...identity,
    events: described(
      z.array(
        z.strictObject({
          run: described(z.string().regex(/^(?!\.+$)[^/\\]+$/), {
            title: 'Run',
            description: "The name of its folder among the project's results.",
          }),
          repeats: positive('Repeats', 'none'),
        }),
      ),
      { title: 'Events' },
    ),
    duration: positive('Stands for', 'time', 'The service time of it all. Absent: that of the repeats.').optional(),
  }),
  { title: 'Duty cycle', description: 'Sums the damage of several runs.' },
);

export function* fatigueFaults(check: FatigueCheck): Generator<string, void> {
  const { snCurve, stress, set, part, from = -Infinity, to = Infinity } = check;
  const fault = snCurve.kind === 'own' && snFault(snCurve);
  if (fault) yield fault;
  if (snCurve.kind === 'standard' && Boolean(STANDARD_SN_CURVES[snCurve.name].isShear) !== (stress === 'criticalShear'))
    yield 'a standard\'s shear curves go with the stress "criticalShear", and its other curves do not.';
  if (set !== undefined && part === undefined) yield 'an element set needs its part.';
  if (to <= from) yield 'it must end after it starts.';
}
