import { DOF_NAMES, dofLabel } from '../../solver/model/dofs';
import type { Quantity, Signal } from '../../solver/model/fields';
import { jointDofNames } from '../../solver/model/joints';
import { displayName, type Project } from '../../solver/model/project';
import { listQuantities } from '../../solver/model/quantities-list';
import type { FieldPath } from '../../solver/model/references';

/** Something of an object of the mechanism, as a menu offers it. */
interface Choice {
  owner: string;
  ownerName: string;
  section: string;
  title: string;
}

export interface Target extends Choice {
  path: FieldPath;
  value(signal: Signal): unknown;
}

type Field = Pick<Target, 'title' | 'path' | 'value'>;

function field(title: string, ...path: FieldPath): Field {
  return { title, path, value: (signal) => signal };
}

function springFields(prefix: string, ...path: FieldPath): Field[] {
  return [
    field(`${prefix}length change`, ...path, 'freeLengthChange'),
    field(`${prefix}stiffness scale`, ...path, 'scale'),
  ];
}

function dofFields(dof: (typeof DOF_NAMES)[number], settings: object = {}): Field[] {
  const label = dofLabel(dof);
  return [
    field(`${label} load`, 'dofs', dof, 'load'),
    ...['displacement', 'velocity', 'acceleration'].map((of) => ({
      ...field(`${label} ${of}`, 'dofs', dof, 'motion'),
      value: (value: Signal) => ({ of, value }),
    })),
    ...('spring' in settings ? springFields(`${label} spring `, 'dofs', dof, 'spring') : []),
    ...('damper' in settings ? [field(`${label} damping scale`, 'dofs', dof, 'damper', 'scale')] : []),
  ];
}

function offered<T extends { id: string; name?: string }, F>(
  section: string,
  objects: readonly T[],
  fields: (object: T) => F[],
): (F & Omit<Choice, 'title'>)[] {
  return objects.flatMap((object) =>
    fields(object).map((each) => ({ ...each, section, owner: object.id, ownerName: displayName(object) })),
  );
}

/** The fields of the mechanism that a signal is most often sent to. The Properties panel reaches the others. */
export function targets({ loads, joints, springs, dampers, triads }: Project): Target[] {
  const dofs = (joint: Project['joints'][number]): Record<string, object | undefined> =>
    ('dofs' in joint && joint.dofs) || {};
  return [
    ...offered('loads', loads, () => [field('Magnitude', 'magnitude')]),
    ...offered('joints', joints, (joint) => jointDofNames(joint).flatMap((dof) => dofFields(dof, dofs(joint)[dof]))),
    ...offered('springs', springs, ({ kind }) => (kind === 'axial' ? springFields('Spring ') : [])),
    ...offered('dampers', dampers, () => [field('Damping scale', 'scale')]),
    ...offered('triads', triads, ({ grounded }) => (grounded ? [] : DOF_NAMES.flatMap((dof) => dofFields(dof)))),
  ];
}

const SELDOM_MEASURED = /quaternion|magnitude|Energy|Loss/;

/** The quantities that a sensor is most often put on. */
export function measurables(project: Project): (Choice & { measures: Quantity })[] {
  return (['joints', 'springs', 'dampers', 'triads'] as const).flatMap((collection) =>
    offered<{ id: string; name?: string }, { title: string; measures: Quantity }>(
      collection,
      project[collection],
      ({ id }) =>
        listQuantities(project, id)
          .filter(({ name, relativeTo }) => relativeTo !== 'required' && !SELDOM_MEASURED.test(name))
          .map(({ name, label }) => ({ title: label, measures: { object: id, quantity: name } })),
    ),
  );
}
