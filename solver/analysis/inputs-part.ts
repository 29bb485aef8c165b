import { InputError } from '../base/errors';
import type { Vector3 } from '../base/geometry';
import { norm, subtract } from '../base/vector';
import { attachSpider, faceNodesAt, nearestNode } from '../fe/attach';
import type { Mesh } from '../fe/mesh';
import type { Attachment, FePart } from '../model/bodies';
import { DOF_NAMES } from '../model/dofs';
import { toLocalPoint } from '../model/pose';
import { nameOf, type Project } from '../model/project';
import { positionOf } from '../fe/vectors';
import type { ReductionSettings } from '../reduction/reduced-part';
import { meshRecipe, type MeshRecipe } from './inputs-mesh';
import { meshBounds, nodeWithId, nodesOfSet, type Fail } from './inputs-nodes';

/** Of the diagonal of the part's bounding box. */
const DEFAULT_TOLERANCE = 1e-3;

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
}

export function feParts(project: Project): FePart[] {
  return project.parts.filter((part) => part.kind === 'fe');
}

function modalInterfaceOf({ reduction, attachments }: FePart): ReductionSettings['modalInterface'] {
  if (reduction?.interface !== 'mixed') return reduction?.interface;
  return (reduction.held ?? []).flatMap(({ triad, dofs = DOF_NAMES }) => {
    const point = attachments.findIndex((attachment) => attachment.triad === triad);
    return dofs.map((dof) => 6 * point + DOF_NAMES.indexOf(dof));
  });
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
    settings: { method, massMatrix, modes, cutoffFrequency, modalInterface: modalInterfaceOf(part) },
  };
}

/** The mesh with its spiders, and the node of each triad in the order of the attachments. `given` is left as it is. */
export function attachTriads(given: Mesh, recipe: PartRecipe): { mesh: Mesh; interfaceNodes: number[] } {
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
