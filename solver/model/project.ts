import { z } from 'zod';
import { analysisSchema } from './analysis';
import { blockSchema } from './blocks';
import { beamSchema, materialSchema, partSchema, sectionSchema, triadSchema } from './bodies';
import { dutyCycleSchema, fatigueCheckSchema } from './fatigue';
import { described, positive, signal, vector, type Collection } from './fields';
import { damperSchema, loadSchema, springSchema } from './forces';
import { functionSchema } from './functions';
import { gaugeSchema } from './gauges';
import { graphSchema, sensorSchema } from './graphs';
import { jointSchema, transmissionSchema } from './joints';
import { unitsSchema } from './mesh-source';
import { bindingSchema, parameterSchema } from './parameters';
import { studySchema } from './studies';

export const FORMAT_VERSION = 1;

function list<T extends z.ZodType>(title: string, item: T): z.ZodDefault<z.ZodArray<T>> {
  return described(z.array(item), { title }).default(() => []);
}

const collections = {
  parameters: list('Parameters', parameterSchema),
  materials: list('Materials', materialSchema),
  sections: list('Beam sections', sectionSchema),
  triads: list('Triads', triadSchema),
  parts: list('Parts', partSchema),
  beams: list('Beams', beamSchema),
  joints: list('Joints', jointSchema),
  transmissions: list('Transmissions', transmissionSchema),
  springs: list('Springs', springSchema),
  dampers: list('Dampers', damperSchema),
  loads: list('Loads', loadSchema),
  sensors: list('Sensors', sensorSchema),
  functions: list('Functions', functionSchema),
  blocks: list('Control blocks', blockSchema),
  gauges: list('Strain gauges', gaugeSchema),
  fatigueChecks: list('Fatigue checks', fatigueCheckSchema),
  dutyCycles: list('Duty cycles', dutyCycleSchema),
  graphs: list('Graphs', graphSchema),
  studies: list('Studies', studySchema),
} satisfies Record<Collection, z.ZodType>;

export const COLLECTIONS = Object.keys(collections) as Collection[];

export const projectSchema = described(
  z.strictObject({
    $schema: z.string().optional(),
    format: z.literal('limber'),
    version: z.literal(FORMAT_VERSION),
    name: described(z.string(), { title: 'Name' }).optional(),
    description: described(z.string(), { title: 'Description' }).optional(),
    units: unitsSchema,
    gravity: vector('Gravity', 'acceleration').default(() => [0, 0, 0] as [number, number, number]),
    gravityScale: signal('Gravity scale', 'none').optional(),
    positionTolerance: positive(
      'Position tolerance',
      'length',
      'How far a triad may be from its node. Absent: 0.1% of the size of the part.',
    ).optional(),
    analysis: analysisSchema.prefault({}),
    ...collections,
    bindings: list('Bindings', bindingSchema),
  }),
  { title: 'Limber project' },
);

/** For `safeParse`. zod would compile a parser for each kind of object, which pays only over many projects. */
export const PARSED_ONCE = { jitless: true };

/** A project that has passed the schema, with its defaults filled in. */
export type Project = z.output<typeof projectSchema>;
/** A project as a file or a script may give it. */
export type ProjectInput = z.input<typeof projectSchema>;
export type ProjectObject = Project[Collection][number];

/** An object together with the list it is in. */
export type Located = { [C in Collection]: { collection: C; object: Project[C][number] } }[Collection];

export function indexObjects(project: Project): Map<string, Located> {
  const entries = COLLECTIONS.flatMap((collection) =>
    project[collection].map((object) => [object.id, { collection, object } as Located] as const),
  );
  return new Map(entries);
}

export function displayName(object: { id: string; name?: string }): string {
  return object.name || object.id;
}

/** For messages: "triad 'Wheel'". */
export function nameOf(noun: string, object: { id: string; name?: string }): string {
  return `${noun} '${displayName(object)}'`;
}
