import { meshRecipe } from '../../../solver/analysis/inputs/mesh';
import { InputError } from '../../../solver/base/errors';
import type { Vector3 } from '../../../solver/base/geometry';
import { norm, scale } from '../../../solver/base/vector';
import { unit } from '../../../solver/fe/vectors';
import type { Part } from '../../../solver/model/bodies';
import { resolveDimension, type FixedDimension } from '../../../solver/model/dimensions';
import { toGlobalPoint } from '../../../solver/model/pose';
import { COLLECTIONS, displayName, projectSchema, type Project } from '../../../solver/model/project';
import { withUnit } from '../../../solver/model/quantity-labels';
import { walkFields } from '../../../solver/model/references';
import { formatNumber, unitLabel } from '../../../solver/model/units';
import type { ReductionReport } from '../../../solver/reduction/reduced-part';
import type { PartGeometry } from '../../api/types';
import { meshGeometry } from '../part-views';
import type { FinishedRun } from '../post/finished-run';
import { reductionOf } from '../results/run-parts';
import { table, type ReportBlock } from './document';
import { nameWithId } from './fatigue-tables';
import { pictureFigure, type Scene } from './pictures';

export const PLAIN_COLOUR = '#a9b6c6';

function upOf({ gravity }: Project): Vector3 {
  return norm(gravity) > 0 ? unit(scale(gravity, -1)) : [0, 0, 1];
}

/** Entries that are round-off beside the largest read as zero. */
function listed(values: number[]): string {
  const largest = Math.max(...values.map(Math.abs));
  return values.map((value) => formatNumber(Math.abs(value) < 1e-9 * largest ? 0 : value, 4)).join(', ');
}

/** Undefined for a generic part with no shape, or one whose file has gone: it is only a drawing. */
function geometryOf(run: FinishedRun, part: Part): PartGeometry | undefined {
  if (part.kind === 'fe') return run.surface(part.id).geometry;
  try {
    return part.shape && meshGeometry(meshRecipe(run.project, run.reader.folder, part.shape));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function modelScene(run: FinishedRun): Scene {
  const { triads, parts, beams, springs, dampers } = run.project;
  const positions = new Map(triads.map(({ id, position }) => [id, position]));
  const at = (id?: string): Vector3[] => [positions.get(id ?? '')].filter((position) => position !== undefined);
  const between = (links: { start?: string; end?: string }[], colour: string): Scene['struts'] =>
    links
      .map(({ start, end }) => ({ ends: [...at(start), ...at(end)], colour }))
      .filter(({ ends }) => ends.length === 2);
  const struts = [...between(beams, '#4d6f99'), ...between(springs, '#2b9348'), ...between(dampers, '#d9620f')];
  const bodies = parts.flatMap((part) => {
    const [geometry, colour] = [geometryOf(run, part), part.colour ?? PLAIN_COLOUR];
    if (geometry) return { geometry, pose: part, colour };
    if (part.kind === 'generic') {
      const centre = toGlobalPoint(part, part.centreOfMass ?? [0, 0, 0]);
      struts.push(...part.triads.flatMap(at).map((end) => ({ ends: [centre, end], colour })));
    }
    return [];
  });
  return { bodies, struts, marks: triads.map(({ position }) => ({ position })), up: upOf(run.project) };
}

export function modelSection(run: FinishedRun): ReportBlock[] {
  const { project } = run;
  const { units, materials, parameters, joints } = project;
  const unitOf = (dimension: FixedDimension): string => unitLabel(dimension, units);
  const counts = COLLECTIONS.filter((collection) => project[collection].length > 0).map(
    (collection) => `${projectSchema.shape[collection].unwrap().meta()?.title}: ${project[collection].length}`,
  );
  const caption = 'The model as built. Dots are triads; beams are blue, springs green and dampers orange.';
  const triadName = (id?: string): string => (id ? nameWithId(project, id) : 'Ground');
  return [
    { kind: 'heading', text: 'Model' },
    ...(project.triads.length ? [{ kind: 'figure', caption, ...pictureFigure(modelScene(run)) } as const] : []),
    table(undefined, [
      ['Units', (['length', 'mass', 'time', 'force', 'stress'] as const).map(unitOf).join(', ')],
      [withUnit('Gravity', unitOf('acceleration')), listed(project.gravity)],
      ['Contents', counts.join('; ')],
    ]),
    table(
      [
        'Material',
        withUnit("Young's modulus", unitOf('stress')),
        "Poisson's ratio",
        withUnit('Density', unitOf('density')),
      ],
      materials.map((one) => [
        displayName(one),
        ...[one.youngsModulus, one.poissonsRatio, one.density].map((value) => formatNumber(value)),
      ]),
    ),
    table(
      ['Joint', 'Kind', 'Follower'],
      joints.map((joint) => [displayName(joint), joint.kind, triadName(joint.follower)]),
    ),
    table(
      ['Parameter', 'Value'],
      parameters.map((one) => [displayName(one), String(one.value)]),
    ),
  ];
}

function massSection(run: FinishedRun, reports: Map<string, ReductionReport>): ReportBlock[] {
  const { project } = run;
  const { units } = project;
  const parts = project.parts.map((part) => {
    const name = displayName(part);
    if (part.kind === 'generic') {
      const { xx = 0, yy = 0, zz = 0 } = part.inertia ?? {};
      return {
        name,
        mass: part.mass,
        centre: toGlobalPoint(part, part.centreOfMass ?? [0, 0, 0]),
        inertia: [xx, yy, zz],
      };
    }
    const { mass, centreOfMass, inertia } = reports.get(part.id) ?? run.surface(part.id).geometry;
    const factor = part.massScale ?? 1;
    return {
      name,
      mass: factor * mass,
      centre: toGlobalPoint(part, centreOfMass),
      inertia: [0, 4, 8].map((k) => factor * inertia[k]),
    };
  });
  const points = project.triads.flatMap(({ mass, inertia: { xx, yy, zz } = { xx: 0, yy: 0, zz: 0 }, ...triad }) =>
    mass ? { name: displayName(triad), mass, centre: triad.position, inertia: [xx, yy, zz] } : [],
  );
  const bodies = [...parts, ...points];
  if (bodies.length === 0) return [];
  const total = formatNumber(
    bodies.reduce((sum, { mass }) => sum + mass, 0),
    5,
  );
  return [
    { kind: 'heading', text: 'Mass properties' },
    table(
      [
        'Body',
        withUnit('Mass', units.mass),
        withUnit('Centre of mass', units.length),
        withUnit('Ixx, Iyy, Izz', unitLabel('inertia', units)),
      ],
      [
        ...bodies.map(({ name, mass, centre, inertia }) => [
          name,
          formatNumber(mass, 5),
          listed(centre),
          listed(inertia),
        ]),
        [project.beams.length ? 'Total, without the beams' : 'Total', total, '', ''],
      ],
    ),
    { kind: 'paragraph', text: "Centres are global, as built. Inertias are about the centre, in the body's own axes." },
  ];
}

function reductionSection(run: FinishedRun, reports: Map<string, ReductionReport>): ReportBlock[] {
  const rows = [...reports].map(([id, { fixedInterfaceFrequencies: kept, freeFrequencies, freeFrequencyErrors }]) => {
    const { nodeCount, elementCount } = run.surface(id).geometry;
    const first = freeFrequencies.findIndex((frequency) => frequency > 0);
    const errors = freeFrequencyErrors.slice(first, first + 3);
    return [
      nameWithId(run.project, id),
      run.part(id).recipe.settings.method,
      ...[nodeCount, elementCount, kept.length].map(String),
      formatNumber(kept.at(-1) ?? NaN, 4),
      first < 0 ? '–' : listed(freeFrequencies.slice(first, first + 3)),
      first < 0 || errors.length === 0 ? '–' : `${formatNumber(100 * Math.max(...errors), 2)}%`,
    ];
  });
  const header = [
    'Part',
    'Method',
    'Nodes',
    'Elements',
    'Internal modes',
    'Highest (Hz)',
    'Lowest free modes (Hz)',
    'Their error',
  ];
  const isScaled = run.project.parts.some(
    (part) => part.kind === 'fe' && (part.massScale ?? 1) !== (part.stiffnessScale ?? 1),
  );
  const text =
    "The error is the largest estimated excess of those frequencies over the full mesh's." +
    (isScaled ? " The frequencies are those of the mesh, before a part's mass and stiffness scales." : '');
  return rows.length ? [{ kind: 'heading', text: 'Reduction' }, table(header, rows), { kind: 'paragraph', text }] : [];
}

export function partSections(run: FinishedRun): ReportBlock[] {
  const reports = new Map(run.reducedParts.map((part) => [part.recipe.id, reductionOf(part, run.progress).report]));
  return [...massSection(run, reports), ...reductionSection(run, reports)];
}

/** Every value that is set, under the titles of its schema. */
export function describedRows(project: Project, schema: Parameters<typeof walkFields>[0], object: object): string[][] {
  const rows: string[][] = [];
  const groups = new Map<unknown, string>();
  walkFields(schema, object, ({ value, path, meta: { title, dimension = 'none', refersTo } }) => {
    if (path.length === 0 || ['id', 'name', 'group'].includes(String(path))) return;
    const group = path.length > 1 ? `${groups.get(path[0])}: ` : '';
    const isNumbers = Array.isArray(value) && value.every((item) => typeof item === 'number');
    if (typeof value === 'object' && !isNumbers) {
      if (!groups.has(path[0])) groups.set(path[0], title);
      else if (path.length === 1) rows.push([groups.get(path[0]) ?? '', title]);
      return;
    }
    const shown =
      typeof value === 'boolean' ? (value ? 'yes' : 'no') : refersTo ? nameWithId(project, String(value)) : value;
    const suffix = unitLabel(resolveDimension(dimension, false), project.units);
    rows.push([group + title, `${typeof shown === 'number' ? formatNumber(shown) : String(shown)} ${suffix}`.trim()]);
  });
  return rows;
}
