import { z } from 'zod';
import { fatigueCheckSchema } from './fatigue';
import { count, described, filePath, flag, identity, positive, quantitySchema, real, reference } from './fields';
import type { Located } from './project';
import { snFault } from './sn-curves';

export const MOST_CASES = 100_000;

const parameter = reference('Parameter', ['parameters']);
const tableFunction = reference('Table function', ['functions'], 'It reads the load file in place of its own.');

function listOf<T extends z.ZodType>(title: string, item: T, least = 0): z.ZodArray<T> {
  return described(z.array(item).min(least).max(MOST_CASES), { title });
}

function entry<Shape extends z.ZodRawShape>(title: string, shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return described(z.strictObject(shape), { title });
}

const caseSchema = entry('Case', {
  name: identity.name,
  probability: described(z.number().min(0).max(1), {
    title: 'Probability',
    description: 'Its share of the service life. Absent: equal shares.',
    dimension: 'none',
  }).optional(),
  parameters: listOf('Parameters', entry('Parameter', { parameter, value: real('Value', 'none') })).optional(),
  files: listOf('Load files', entry('Load file', { function: tableFunction, path: filePath('File') })).optional(),
});
export type CaseRow = z.infer<typeof caseSchema>;

const fileChoices = listOf(
  'Load files',
  entry('Load file', { function: tableFunction, paths: listOf('Files', filePath('File'), 1) }),
).optional();

const casesSchema = described(
  z.discriminatedUnion('kind', [
    described(
      z.strictObject({
        kind: z.literal('grid'),
        parameters: listOf(
          'Parameters',
          entry('Parameter', { parameter, values: listOf('Values', z.number(), 1) }),
        ).optional(),
        files: fileChoices,
      }),
      { title: 'Grid', description: 'Every combination. The last list varies fastest.' },
    ),
    described(
      z.strictObject({
        kind: z.literal('latinHypercube'),
        count: count('Cases', 1, MOST_CASES),
        seed: count('Seed', 0, 2 ** 31 - 1, 'The same seed gives the same cases.').default(1),
        parameters: listOf(
          'Parameters',
          entry('Parameter', {
            parameter,
            from: real('From', 'none'),
            to: real('To', 'none'),
            logarithmic: flag('Logarithmic').optional(),
          }),
        ).optional(),
        files: fileChoices,
      }),
      {
        title: 'Latin hypercube',
        description: 'Each range is cut into as many strata as cases, with one case in each.',
      },
    ),
    described(z.strictObject({ kind: z.literal('table'), rows: listOf('Rows', caseSchema, 1) }), { title: 'Table' }),
    described(z.strictObject({ kind: z.literal('file'), path: filePath('File') }), {
      title: 'CSV file',
      description: 'A row for each case. Columns: "case", "probability", parameters and table functions, by name.',
    }),
  ]),
  { title: 'Cases' },
);
export type CaseSource = z.infer<typeof casesSchema>;

const { snCurve, residue, gate, stressConcentration, meanStress } = fatigueCheckSchema.shape;

const outputSchema = entry('Output', {
  name: described(z.string().min(1).max(1000), { title: 'Name' }),
  y: quantitySchema,
  scale: real('Scale', 'none', 'Such as the stress of a unit force.').optional(),
  fatigue: described(z.strictObject({ snCurve, gate, stressConcentration, meanStress }), {
    title: 'Damage',
    description: "Takes the scaled quantity for a stress, in the project's units.",
  }).optional(),
  equivalentSlope: positive(
    'Equivalent-load slope',
    'none',
    'Gives the range that does equal damage at 1 Hz.',
  ).optional(),
  residue,
});
export type StudyOutput = z.infer<typeof outputSchema>;

export const studySchema = described(
  z.strictObject({
    ...identity,
    cases: casesSchema,
    outputs: described(z.array(outputSchema).max(1000), {
      title: 'Outputs',
      description: "Absent: the curves of the project's graphs.",
    }).optional(),
    from: real(
      'From time',
      'time',
      'Leaves the start-up out of every result. Absent: the start of the run.',
    ).optional(),
    serviceLife: positive('Service life', 'time', 'The damage is summed over this time. Absent: a year.').optional(),
  }),
  { title: 'Study', description: 'Runs the model many times, with other parameters and load files.' },
);
export type Study = z.infer<typeof studySchema>;

/** How many settings each list of a grid has. */
export function gridSizes({ parameters = [], files = [] }: Extract<CaseSource, { kind: 'grid' }>): number[] {
  return [...parameters.map(({ values }) => values.length), ...files.map(({ paths }) => paths.length)];
}

function repeated(names: string[]): string | undefined {
  return names.find((name, index) => names.indexOf(name) < index);
}

function* caseFaults(cases: CaseSource, objects: Map<string, Located>): Generator<string, void> {
  if (cases.kind === 'file') return;
  const size = cases.kind === 'grid' ? gridSizes(cases).reduce((total, length) => total * length, 1) : 0;
  if (size > MOST_CASES) yield `its grid has ${size} cases, and the limit is ${MOST_CASES}. Use a Latin hypercube.`;
  for (const { parameters = [], files = [] } of cases.kind === 'table' ? cases.rows : [cases]) {
    const twice = repeated([...parameters.map((item) => item.parameter), ...files.map((item) => item.function)]);
    if (twice !== undefined) yield `it sets "${twice}" twice. Keep one.`;
    for (const { function: id } of files) {
      const target = objects.get(id);
      if (target?.collection === 'functions' && target.object.kind !== 'table')
        yield `function "${id}" reads no file. Choose a function of the kind "table".`;
    }
  }
  for (const { parameter: id, from, to, logarithmic } of (cases.kind === 'latinHypercube' && cases.parameters) || []) {
    if (to <= from) yield `the range of "${id}" must end above its start.`;
    else if (logarithmic && from <= 0) yield `the logarithmic range of "${id}" must start above zero.`;
  }
}

export function* studyFaults({ cases, outputs = [] }: Study, objects: Map<string, Located>): Generator<string, void> {
  yield* new Set(caseFaults(cases, objects));
  const twice = repeated(outputs.map(({ name }) => name));
  if (twice !== undefined) yield `two outputs are named '${twice}'. Rename one.`;
  for (const { fatigue } of outputs) {
    const fault = fatigue?.snCurve.kind === 'own' && snFault(fatigue.snCurve);
    if (fault) yield fault;
  }
}
