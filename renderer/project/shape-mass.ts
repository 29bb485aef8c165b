import { produce } from 'immer';
import { MASS_FIELDS, massOfShape, rigidMassOf, type RigidMass } from '../../solver/analysis/inputs/shape-mass';
import { InputError } from '../../solver/base/errors';
import type { GenericPart } from '../../solver/model/bodies';
import type { MeshSource } from '../../solver/model/mesh-source';
import type { Project } from '../../solver/model/project';
import { findObject } from './objects';

/** The fields that give a rigid part the mass of its shape. Only a built-in shape keeps it up to date. */
export function shapedMass(
  shape: MeshSource,
  geometry: Parameters<typeof rigidMassOf>[0],
): RigidMass & Pick<GenericPart, 'shape' | 'massFromShape'> {
  return { shape, ...rigidMassOf(geometry), ...(shape.kind !== 'file' && { massFromShape: true }) };
}

const materialOf = (project: Project, { shape }: GenericPart): Project['materials'][number] | undefined =>
  project.materials.find(({ id }) => id === shape?.material);

/** Undefined where the shape is faulty, which the check reports. */
function knownMass(project: Project, part: GenericPart): RigidMass | undefined {
  try {
    return massOfShape(project, part);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function isMassBound({ bindings }: Project, { id }: GenericPart): boolean {
  return bindings.some(({ object, path }) => object === id && MASS_FIELDS.some((field) => field === path[0]));
}

/** Keeps the numbers of parts with "massFromShape" up to date. Typing or binding one of them switches that off. */
export function settleMasses(before: Project, after: Project): Project {
  const earlier = new Map(before.parts.map((part) => [part.id, part]));
  return produce(after, (draft) => {
    for (const part of after.parts) {
      const old = earlier.get(part.id);
      if (part.kind !== 'generic' || !part.massFromShape) continue;
      const wasFollowing = old?.kind === 'generic' && old.massFromShape;
      const isReshaped =
        !wasFollowing || part.shape !== old.shape || materialOf(after, part) !== materialOf(before, old);
      const target = (): GenericPart => findObject(draft, 'parts', part.id) as GenericPart;
      if (isReshaped) Object.assign(target(), knownMass(after, part));
      else if (isMassBound(after, part) || MASS_FIELDS.some((field) => part[field] !== old[field]))
        delete target().massFromShape;
    }
  });
}
