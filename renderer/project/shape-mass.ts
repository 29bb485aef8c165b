import { produce } from 'immer';
import type { PartGeometry } from '../../main/api/types';
import { InputError } from '../../solver/base/errors';
import type { Vector3 } from '../../solver/base/geometry';
import { builtinMesh } from '../../solver/fe/builtin';
import { massProperties } from '../../solver/fe/mass-properties';
import type { GenericPart } from '../../solver/model/bodies';
import type { Project } from '../../solver/model/project';
import { findObject } from './objects';

type RigidMass = Pick<GenericPart, 'mass' | 'centreOfMass' | 'inertia'>;

const ROUND_OFF = 1e-9;
const SAME = 1e-6;

/** The mass properties of a mesh, as a generic part holds them. */
export function rigidMassOf({
  mass,
  centreOfMass,
  inertia,
}: Pick<PartGeometry, 'mass' | 'centreOfMass' | 'inertia'>): RigidMass {
  const rounded = (value: number, size = 0): number =>
    Math.abs(value) <= ROUND_OFF * size ? 0 : Number(value.toPrecision(9));
  const trace = inertia[0] + inertia[4] + inertia[8];
  const [xx, xy, xz, , yy, yz, , , zz] = inertia.map((value) => rounded(value, trace));
  return {
    mass: rounded(mass),
    centreOfMass: centreOfMass.map((value) => rounded(value, Math.sqrt(trace / mass))) as Vector3,
    inertia: { xx, yy, zz, ...Object.fromEntries(Object.entries({ xy, xz, yz }).filter(([, value]) => value !== 0)) },
  };
}

const materialOf = (project: Project, { shape }: GenericPart): Project['materials'][number] | undefined =>
  project.materials.find(({ id }) => id === shape?.material);

/** Undefined unless the part has a built-in shape that can be made. */
function massOfShape(project: Project, part: GenericPart): RigidMass | undefined {
  const material = materialOf(project, part);
  if (!material || !part.shape || part.shape.kind === 'file') return undefined;
  try {
    const { mass, centre, inertia } = massProperties(
      builtinMesh(part.shape, { shearModulus: material.youngsModulus, ...material }),
    );
    return rigidMassOf({ mass, centreOfMass: centre, inertia });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function areSame(a: RigidMass, b: RigidMass | undefined): boolean {
  const groups = ({ mass, centreOfMass = [0, 0, 0], inertia }: RigidMass): number[][] => [
    [mass],
    centreOfMass,
    (['xx', 'yy', 'zz', 'xy', 'xz', 'yz'] as const).map((key) => inertia?.[key] ?? 0),
  ];
  const isClose = (x: number[], y: number[]): boolean =>
    Math.hypot(...x.map((value, at) => value - y[at])) <= SAME * Math.hypot(...y);
  return b !== undefined && groups(a).every((group, index) => isClose(group, groups(b)[index]));
}

/** A rigid part that had the mass of its built-in shape still has it after the shape or its material is edited. */
export function settleMasses(before: Project, after: Project): Project {
  if (before.parts === after.parts && before.materials === after.materials) return after;
  const earlier = new Map(before.parts.map((part) => [part.id, part]));
  return produce(after, (draft) => {
    for (const part of after.parts) {
      const old = earlier.get(part.id);
      if (part.kind !== 'generic' || old?.kind !== 'generic') continue;
      const isReshaped = part.shape !== old.shape || materialOf(after, part) !== materialOf(before, old);
      if (!isReshaped || !areSame(part, old) || !areSame(old, massOfShape(before, old))) continue;
      Object.assign(findObject(draft, 'parts', part.id), massOfShape(after, part));
    }
  });
}
