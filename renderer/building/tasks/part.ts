import { Box, FileInput } from '@lucide/vue';
import { z } from 'zod';
import type { Vector3 } from '../../../solver/base/geometry';
import { MATERIALS } from '../../../solver/fe/materials';
import { baseName } from '../../../solver/formats/files';
import { choice, described } from '../../../solver/model/fields';
import { meshSourceSchema, type BuiltinShape } from '../../../solver/model/mesh-source';
import type { Project } from '../../../solver/model/project';
import { addObject } from '../../project/objects';
import { shapedMass } from '../../project/shape-mass';
import { typical } from '../../properties/defaults';
import { listedMaterial } from '../../properties/new-references';

import { namedPlaces } from '../places';
import type { Task, TaskInput } from '../task';
import { ICONS } from './icons';

const schema = z.strictObject({
  name: described(z.string().min(1).max(1000), { title: 'Name' }),
  behaviour: choice(
    'Behaviour',
    ['flexible', 'rigid'],
    'A flexible part is a reduced FE mesh. This can be changed later.',
  ),
  mesh: described(meshSourceSchema, { title: 'Shape' }),
});
type Choices = z.infer<typeof schema>;

const LINK = { length: 0.3, width: 0.018, thickness: 0.009, eyeDiameter: 0.036, boreDiameter: 0.018 };
const CRANK = { length: 0.1, width: 0.03, thickness: 0.006, eyeDiameter: 0.05, boreDiameter: 0.018 };

/** Label, icon, behaviour, kind of shape, and its sizes in metres. */
const SHAPES = [
  ['Link', ICONS.link, 'flexible', 'link', LINK],
  ['Crank', ICONS.crank, 'rigid', 'link', CRANK],
  ['Block', Box, 'rigid', 'bar', { length: 0.06, width: 0.04, height: 0.03 }],
  ['Bar', ICONS.bar, 'flexible', 'bar', { length: 0.5, width: 0.03, height: 0.02 }],
  ['Tube', ICONS.tube, 'flexible', 'tube', { length: 0.5, diameter: 0.04, wall: 0.004 }],
  ['Plate', ICONS.plate, 'flexible', 'plate', { length: 0.5, width: 0.25, thickness: 0.005 }],
  ['Box girder', ICONS.boxGirder, 'flexible', 'boxGirder', { length: 1, width: 0.08, height: 0.12, wall: 0.005 }],
] as const;

export function usualMaterial(project: Project): string {
  return project.materials.at(-1)?.id ?? listedMaterial(MATERIALS[0].name);
}

/** Below the others, so that each can be picked. */
function freeSpot(project: Project, height: number): Vector3 {
  const positions = [...project.triads, ...project.parts.flatMap(namedPlaces).map(({ place }) => place)];
  if (positions.length === 0) return [0, 0, 0];
  const lowest = positions.reduce((least, { position }) => Math.min(least, position[1]), Infinity);
  return [0, Number((lowest - 2 * height).toPrecision(3)), 0];
}

function addPart(
  draft: Project,
  { choices: { name, behaviour, mesh }, geometry, project }: TaskInput<Choices>,
): string[] {
  if (!geometry) return [];
  const height = geometry.bounds.max[1] - geometry.bounds.min[1];
  // The coordinates of a file usually place it in its assembly.
  const position: Vector3 = mesh.kind === 'file' ? [0, 0, 0] : freeSpot(project, height);
  const part =
    behaviour === 'flexible'
      ? { kind: 'fe' as const, mesh, attachments: [] }
      : { kind: 'generic' as const, triads: [], ...shapedMass(mesh, geometry) };
  return [addObject(draft, 'parts', { name, position, ...part })];
}

export const partTask: Task<Choices> = {
  title: 'Part',
  action: 'Add part',
  icon: Box,
  shortcut: 'P',
  schema,
  presets: SHAPES.map(([label, icon, behaviour, kind, metres]) => ({
    label,
    icon,
    choices({ project }) {
      const sizes = Object.entries(metres).map(([key, size]) => [key, typical(size, 'length', project.units)]);
      const mesh = { kind, material: usualMaterial(project), ...Object.fromEntries(sizes) } as BuiltinShape;
      return { name: label, behaviour, mesh };
    },
  })),
  mesh: ({ mesh }) => mesh,
  finish: addPart,
};

export const importTask: Task<Choices> = {
  title: 'Import a mesh',
  action: 'Import',
  icon: FileInput,
  schema,
  presets: [
    {
      label: 'File',
      help: 'The size and mass below show whether the units of the file are right.',
      choices: ({ project, file = '' }) => ({
        name: baseName(file).replace(/(?<=.)\.\w+$/, ''),
        behaviour: 'flexible',
        mesh: { kind: 'file', path: file, units: project.units },
      }),
    },
  ],
  mesh: ({ mesh }) => mesh,
  finish: addPart,
};
