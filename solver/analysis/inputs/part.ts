import { InputError } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import { norm, subtract } from '../../base/vector';
import { attachSpider, faceNodesAt, nearestNode } from '../../fe/attach';
import type { Mesh } from '../../fe/mesh';
import type { PartMesh } from '../../fe/nonlinear/structure';
import type { Attachment, FePart } from '../../model/bodies';
import { DOF_NAMES } from '../../model/dofs';
import { DEFAULT_DERIVATIVES } from '../../model/nonlinear';
import { toLocalPoint } from '../../model/pose';
import { nameOf, type Project } from '../../model/project';
import { INTERFACE_REDUCTIONS } from '../../model/reduction';
import { positionOf } from '../../fe/vectors';
import { enhancePart } from '../../reduction/nonlinear/enhance';
import type { NonlinearSettings } from '../../reduction/nonlinear/terms';
import { reducePart } from '../../reduction/reduce';
import type { ReducedPart, ReductionContext, ReductionSettings } from '../../reduction/reduced-part';
import { meshRecipe, type MeshRecipe } from './mesh';
import { meshBounds, nodeWithId, nodesOfSet, type Fail } from './nodes';

/** Of the diagonal of the part's bounding box. */
const DEFAULT_TOLERANCE = 1e-3;
/** A run that chooses modal derivatives has this many more to choose from than it keeps. */
const SPARE_DERIVATIVES = 24;

interface PlacedAttachment extends Attachment {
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

/** The mesh with its spiders, and the node of each triad in the order of the attachments. `given` is left as it is. */
export function attachTriads(given: Mesh, recipe: PartRecipe): PartMesh {
  const { min, max } = meshBounds(given);
  const tolerance = recipe.tolerance ?? DEFAULT_TOLERANCE * norm(subtract(max, min));
  const holders = new Map<number, string>();
  let mesh = given;
  for (const attachment of recipe.attachments) {
    const { triad, label, spider, position } = attachment;
    const fail: Fail = (fault) => {
      throw new InputError(`On ${recipe.label}, ${label} ${fault}`, { object: triad });
    };
    let node: number;
    if (spider) ({ mesh, node } = attachSpider(mesh, spider.kind, position, spiderNodes(given, spider, fail)));
    else node = nodeAtTriad(given, attachment, tolerance, fail);
    if (holders.has(node))
      fail(`is at node ${mesh.nodeIds[node]}, as is ${holders.get(node)}. Use one triad for both.`);
    holders.set(node, label);
  }
  return { mesh, interfaceNodes: [...holders.keys()] };
}

/** Reduces a mesh with its spiders as the recipe says. That of a full nonlinear part gives its linear reduction. */
export function reduceByRecipe(
  { mesh, interfaceNodes }: PartMesh,
  { settings, nonlinear }: PartRecipe,
  context?: ReductionContext,
): ReducedPart {
  const linear = reducePart(mesh, { ...settings, interfaceNodes }, context);
  if (typeof nonlinear !== 'object') return linear;
  return enhancePart(mesh, linear, { ...settings, ...nonlinear, interfaceNodes }, context);
}

function spiderNodes(mesh: Mesh, { set, nodes = [], face }: NonNullable<Attachment['spider']>, fail: Fail): number[] {
  if (face) return faceNodesAt(mesh, face);
  return set === undefined ? nodes.map((id) => nodeWithId(mesh, id, fail)) : nodesOfSet(mesh, set, fail);
}

function nodeAtTriad(mesh: Mesh, { node: id, position }: PlacedAttachment, tolerance: number, fail: Fail): number {
  const node = id === undefined ? nearestNode(mesh, position, tolerance).node : nodeWithId(mesh, id, fail);
  const distance = norm(subtract(positionOf(mesh.coordinates, node), position));
  if (distance <= tolerance) return node;
  const [gap, allowed] = [distance, tolerance].map((length) => Number(length.toPrecision(3)));
  return fail(
    `is ${gap} from ${id === undefined ? 'the nearest' : 'its'} node, ${mesh.nodeIds[node]}, and the position tolerance is ` +
      `${allowed}. Move it to the node or attach it by a spider, and check the units of the mesh.`,
  );
}
