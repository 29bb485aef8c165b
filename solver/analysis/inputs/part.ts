import { InputError } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import type { Attachment, FePart } from '../../model/bodies';
import { DOF_NAMES } from '../../model/dofs';
import { DEFAULT_DERIVATIVES } from '../../model/nonlinear';
import { toLocalPoint } from '../../model/pose';
import { nameOf, type Project } from '../../model/project';
import { INTERFACE_REDUCTIONS } from '../../model/reduction-methods';
import type { NonlinearSettings } from '../../reduction/nonlinear/terms';
import type { ReductionSettings } from '../../reduction/reduced-part';
import { meshRecipe, type MeshRecipe } from './mesh';

/** A run that chooses modal derivatives has this many more to choose from than it keeps. */
const SPARE_DERIVATIVES = 24;

export interface PlacedAttachment extends Attachment {
  /** For messages: "triad 'Wheel'". */
  label: string;
  /** Of the triad, in the part's axes. */
  position: Vector3;
}

/** All that a part's reduction depends on, but for its files. It is plain data. */
export interface PartRecipe {
  id: string;
  /** For messages: "part 'Arm'". */
  label: string;
  mesh: MeshRecipe;
  attachments: PlacedAttachment[];
  tolerance?: number;
  settings: Omit<ReductionSettings, 'interfaceNodes'>;
  /** Absent: the part is linear. A full nonlinear part is not reduced. */
  nonlinear?: NonlinearSettings | 'full';
}

export function feParts(project: Project): FePart[] {
  return project.parts.filter((part) => part.kind === 'fe');
}

function modalInterfaceOf({ reduction, attachments }: FePart): ReductionSettings['modalInterface'] {
  if (reduction?.interface !== 'mixed') return reduction?.interface;
  return (reduction.held ?? []).flatMap(({ triad, directions = DOF_NAMES }) => {
    const point = attachments.findIndex((attachment) => attachment.triad === triad);
    return directions.map((dof) => 6 * point + DOF_NAMES.indexOf(dof));
  });
}

function substructuresOf({ reduction }: FePart): ReductionSettings['substructures'] {
  if (!reduction?.substructures) return undefined;
  const {
    count,
    sets,
    interfaceReduction = INTERFACE_REDUCTIONS[0],
    cutoffFrequency,
    subsets,
  } = reduction.substructures;
  return { division: sets ? { sets } : count ? { count } : 'files', interfaceReduction, cutoffFrequency, subsets };
}

function nonlinearOf({ deformation, nonlinear = {} }: FePart): PartRecipe['nonlinear'] {
  if (deformation !== 'nonlinearReduced') return deformation === 'fullNonlinear' ? 'full' : undefined;
  const { frame = 'meanAxis', derivatives = DEFAULT_DERIVATIVES, selection } = nonlinear;
  return { frame, derivatives: derivatives + (selection === 'interaction' ? SPARE_DERIVATIVES : 0) };
}

export function partRecipe(project: Project, folder: string, part: FePart): PartRecipe {
  const label = nameOf('part', part);
  const { method = 'craig-bampton', massMatrix = 'consistent', modes, cutoffFrequency } = part.reduction ?? {};
  const attachments = part.attachments.map((attachment) => {
    const triad = project.triads.find(({ id }) => id === attachment.triad);
    if (!triad) throw new InputError(`There is no triad "${attachment.triad}" for ${label}.`, { object: part.id });
    return { ...attachment, label: nameOf('triad', triad), position: toLocalPoint(part, triad.position) };
  });
  return {
    id: part.id,
    label,
    mesh: meshRecipe(project, folder, part.mesh),
    attachments,
    tolerance: project.positionTolerance,
    nonlinear: nonlinearOf(part),
    settings: {
      method,
      massMatrix,
      modes,
      cutoffFrequency,
      modalInterface: modalInterfaceOf(part),
      substructures: substructuresOf(part),
    },
  };
}
