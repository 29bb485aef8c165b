import { InputError } from '../../base/errors';
import { norm, subtract } from '../../base/vector';
import { attachSpider, faceNodesAt, nearestNode } from '../../fe/attach';
import type { Mesh } from '../../fe/mesh';
import type { PartMesh } from '../../fe/nonlinear/structure';
import { positionOf } from '../../fe/vectors';
import type { Attachment } from '../../model/bodies';
import { enhancePart } from '../../reduction/nonlinear/enhance';
import { reducePart } from '../../reduction/reduce';
import type { ReducedPart, ReductionContext } from '../../reduction/reduced-part';
import { meshBounds, nodeWithId, nodesOfSet, type Fail } from './nodes';
import type { PartRecipe, PlacedAttachment } from './part';

/** Of the diagonal of the part's bounding box. */
const DEFAULT_TOLERANCE = 1e-3;

function defaultTolerance(mesh: Mesh): number {
  const { min, max } = meshBounds(mesh);
  return DEFAULT_TOLERANCE * norm(subtract(max, min));
}

/** The mesh with its spiders, and the node of each triad in the order of the attachments. `given` is left as it is. */
export function attachTriads(given: Mesh, recipe: PartRecipe): PartMesh {
  const tolerance = recipe.tolerance ?? defaultTolerance(given);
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
