import { springTriples } from './discrete';
import { isSolid } from './interpolation';
import type { MeshElement } from './mesh';

/** The element's DOFs in threes: 2·node stands for a node's translations, and 2·node + 1 for its rotations. */
export function elementTriples(element: MeshElement): number[] {
  if (element.type === 'spring') return springTriples(element);
  if (isSolid(element)) return element.nodes.map((node) => 2 * node);
  const triples: number[] = [];
  for (const node of element.nodes) triples.push(2 * node, 2 * node + 1);
  return triples;
}
