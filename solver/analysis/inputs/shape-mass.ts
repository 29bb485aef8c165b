import { InputError } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import { builtinMesh } from '../../fe/builtin';
import { massProperties } from '../../fe/mass-properties';
import { applyParameters } from '../../model/apply-parameters';
import type { GenericPart } from '../../model/bodies';
import { nameOf, type Project } from '../../model/project';

export const MASS_FIELDS = ['mass', 'centreOfMass', 'inertia'] as const;
export type RigidMass = Pick<GenericPart, (typeof MASS_FIELDS)[number]>;

const ROUND_OFF = 1e-9;

/** The mass properties of a mesh, as a generic part holds them. */
export function rigidMassOf(mesh: { mass: number; centreOfMass: Vector3; inertia: readonly number[] }): RigidMass {
  const { mass, centreOfMass, inertia } = mesh;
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

/** For a part with "massFromShape". It throws where that cannot be honoured. */
export function massOfShape({ materials, bindings }: Project, part: GenericPart): RigidMass {
  const { id, shape } = part;
  const fault = (cause: string): InputError =>
    new InputError(`${nameOf('Part', part)} takes its mass from its shape. ${cause}`, { object: id });
  if (!shape || shape.kind === 'file') throw fault('Give it a built-in shape, or switch off "Mass from shape".');
  if (bindings.some(({ object, path }) => object === id && MASS_FIELDS.some((field) => field === path[0])))
    throw fault('Remove the binding of its mass, centre or inertia, or switch off "Mass from shape".');
  const material = materials.find((each) => each.id === shape.material);
  if (!material) throw fault(`There is no material "${shape.material}": choose another.`);
  try {
    const mesh = builtinMesh(shape, { shearModulus: material.youngsModulus, ...material });
    const { mass, centre, inertia } = massProperties(mesh);
    return rigidMassOf({ mass, centreOfMass: centre, inertia });
  } catch (error) {
    throw error instanceof InputError ? fault(error.message) : error;
  }
}

/** A copy of the project with the numbers that a run uses: those of its bindings, then the masses of its shapes. */
export function withDerivedValues(given: Project): Project {
  const project = applyParameters(given);
  for (const part of project.parts) {
    if (part.kind === 'generic' && part.massFromShape) Object.assign(part, massOfShape(project, part));
  }
  return project;
}
