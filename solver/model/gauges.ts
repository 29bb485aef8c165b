import { z } from 'zod';
import { choice, count, described, direction, flag, identity, positive, real, reference, vector } from './fields';
import type { ResultField } from './result-fields';
import { PLANE_MEASURES, normalAlong, principalAngle, type PlaneMeasure } from './plane-tensor';

/** The angle of each leg from the gauge's direction, anticlockwise about the normal, in degrees. */
const LEG_ANGLES = { single: [0], tee: [0, 90], rectangular: [0, 45, 90], delta: [0, 60, 120] };

const patchSchema = described(
  z.strictObject({
    nodes: described(
      z
        .array(count('Node', 0, 2 ** 31 - 1))
        .min(3)
        .max(4),
      { title: 'Nodes' },
    ),
    height: real('Height', 'length', 'Above the nodes of a shell, along the right-hand normal of their order.'),
    youngsModulus: positive("Young's modulus", 'stress'),
    poissonsRatio: described(z.number().gt(-1).lt(0.5), { title: "Poisson's ratio", dimension: 'none' }),
  }),
  { title: 'Between nodes', description: 'Reads the mean strain between three or four nodes, as Fedem does.' },
);

export const gaugeSchema = described(
  z.strictObject({
    ...identity,
    part: reference('Part', ['parts']),
    position: vector('Position', 'length', "On the surface, in the part's axes."),
    direction: direction('Direction', "Of the first leg, in the part's axes. It is projected on the surface."),
    legs: choice(
      'Legs',
      ['single', 'tee', 'rectangular', 'delta'],
      'At 0°; 0° and 90°; 0°, 45° and 90°; or 0°, 60° and 120°. Absent: single.',
    ).optional(),
    side: choice('Side of a shell', ['top', 'bottom'], 'Absent: the top, which its normal points to.').optional(),
    zeroAtStart: flag('Zero at the start', 'Subtracts the strain at the start of the run.').optional(),
    patch: patchSchema.optional(),
  }),
  { title: 'Strain gauge', description: 'Reads strain and stress at a point on the surface of an FE part.' },
);
export type Gauge = z.infer<typeof gaugeSchema>;

const TENSORS = [
  { name: 'strain', label: 'Strain', dimension: 'none' },
  { name: 'stress', label: 'Stress', dimension: 'stress' },
] as const;
const COMPONENTS = ['xx', 'yy', 'xy'];

/** Only what is linear in the deformation is stored, so that the frequency-domain analyses give it rightly. */
export const GAUGE_FIELDS: ResultField[] = TENSORS.flatMap(({ name, label, dimension }) =>
  COMPONENTS.map((component) => ({ name: `${name}.${component}`, label: `${label} ${component}`, dimension })),
);

export interface GaugeQuantity extends ResultField {
  /** The stored fields that `value` takes. */
  fields: string[];
  value: PlaneMeasure;
  isLinear: boolean;
}

/** What is derived from the stored fields. */
export function gaugeQuantities({ legs = 'single' }: Gauge): GaugeQuantity[] {
  return TENSORS.flatMap(({ name, label, dimension }): GaugeQuantity[] => {
    const common = { dimension, fields: COMPONENTS.map((component) => `${name}.${component}`), isLinear: false };
    const angle = { name: 'principalAngle', label: 'Angle of the largest principal stress', value: principalAngle };
    return [
      ...LEG_ANGLES[legs].map((degrees, leg) => ({
        ...common,
        name: `${name}.leg${leg + 1}`,
        label: `${label} along leg ${leg + 1}`,
        value: normalAlong((degrees * Math.PI) / 180),
        isLinear: true,
      })),
      ...Object.entries(PLANE_MEASURES).map(([measure, { title, value }]) => ({
        ...common,
        name: `${name}.${measure}`,
        label: `${label}, ${title}`,
        value,
      })),
      ...(name === 'stress' ? [{ ...common, ...angle, dimension: 'angle' as const }] : []),
    ];
  });
}
