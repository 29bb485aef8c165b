import type { Vector3 } from '../../base/geometry';
import type { Mesh } from '../../fe/mesh';

const NAMES_IN_A_MESSAGE = 20;

/** Throws. The fault is the end of a sentence about whatever names the nodes. */
export type Fail = (fault: string) => never;

export function nodeWithId({ nodeIds }: Mesh, id: number, fail: Fail): number {
  const node = nodeIds.indexOf(id);
  return node >= 0 ? node : fail(`names node ${id}, which the mesh does not have.`);
}

/** Letter case counts only where two sets differ in nothing else. */
export function nodesOfSet({ nodeSets }: Mesh, name: string, fail: Fail): number[] {
  const names = [...nodeSets.keys()];
  const alike = names.filter((other) => other.toLowerCase() === name.toLowerCase());
  const nodes = nodeSets.get(alike.length === 1 ? alike[0] : name);
  if (nodes) return nodes;
  const known = names.length
    ? `Its node sets are ${names.slice(0, NAMES_IN_A_MESSAGE).join(', ')}.`
    : 'It has no node sets.';
  return fail(`names the node set "${name}", which the mesh does not have. ${known}`);
}

/** The box around the nodes of the elements. */
export function meshBounds({ elements, coordinates }: Mesh): { min: Vector3; max: Vector3 } {
  const isUsed = new Uint8Array(coordinates.length / 3);
  elements.forEach(({ nodes }) => {
    for (let k = 0; k < nodes.length; k++) isUsed[nodes[k]] = 1;
  });
  const min: Vector3 = [Infinity, Infinity, Infinity];
  const max: Vector3 = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < coordinates.length; at++) {
    if (!isUsed[(at / 3) | 0]) continue;
    if (coordinates[at] < min[at % 3]) min[at % 3] = coordinates[at];
    if (coordinates[at] > max[at % 3]) max[at % 3] = coordinates[at];
  }
  return { min, max };
}
