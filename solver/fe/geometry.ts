import type { Vector3 } from '../base/geometry';
import { cross, dot, norm, subtract } from '../base/vector';
import { invertLists, packLists } from '../linalg/lists';
import type { Mesh, MeshElement, ShellElement } from './mesh';
import { positionOf, unit } from './vectors';

/** What an element needs to know of its mesh. */
export interface MeshGeometry {
  coordinates: Float64Array;
  /** For each node, from 0 to 1: how much its drilling rotation strains the three- and four-node shells at it. */
  drillingShares: Float64Array;
  /** The same at the nodes of three-node shells, and zero elsewhere: only they need their edges to bulge. */
  bulgeShares: Float64Array;
}

/** Facets that meet at a larger angle are a real fold, and not a curved surface. */
const LEAST_SMOOTH_COSINE = Math.cos((50 * Math.PI) / 180);
const MOST_FACETING = 0.8;

function isFacet(element: MeshElement): element is ShellElement {
  return element.type === 'tri3' || element.type === 'quad4';
}

function facetOf(
  { nodes, thickness }: ShellElement,
  coordinates: Float64Array,
): { normal: Vector3; slenderness: number } {
  const [a, b, c, d = a] = nodes.map((node) => positionOf(coordinates, node));
  const area = cross(subtract(c, a), subtract(d, b));
  return { normal: unit(area), slenderness: Math.sqrt(nodes.length === 3 ? norm(area) : norm(area) / 2) / thickness };
}

/**
 * Where flat facets of size h stand for a curved shell and meet at an angle ψ, bending one turns the next about its
 * normal. The membrane energy of that, over the bending energy, grows as (hψ/t)², and a thin shell would lock. The
 * drilling strains are therefore scaled so that this faceting hψ/t counts for `MOST_FACETING` at most. They stay whole
 * on a plane, at a real fold, and in the limit of a fine mesh.
 */
export function meshGeometry({ elements, constraints, coordinates, nodeIds }: Mesh): MeshGeometry {
  const shells = elements.filter(isFacet);
  const facets = shells.map((shell) => facetOf(shell, coordinates));
  const { starts, items } = invertLists(
    packLists(shells.length, (index) => shells[index].nodes),
    nodeIds.length,
  );
  const drillingShares = new Float64Array(nodeIds.length).map((_, node) => {
    let faceting = 0;
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      for (let j = starts[node]; j < i; j++) {
        const [first, second] = [facets[items[i]], facets[items[j]]];
        if (Math.abs(dot(first.normal, second.normal)) < LEAST_SMOOTH_COSINE) continue;
        faceting = Math.max(
          faceting,
          (norm(cross(first.normal, second.normal)) * (first.slenderness + second.slenderness)) / 2,
        );
      }
    }
    return (1 + (faceting / MOST_FACETING) ** 4) ** -0.25;
  });
  const bulgeShares = new Float64Array(nodeIds.length);
  for (const { type, nodes } of shells)
    if (type === 'tri3') for (const node of nodes) bulgeShares[node] = drillingShares[node];
  // A load on a bulging edge needs end moments, which a spider that spreads forces does not give.
  for (const spider of constraints)
    if (spider.type === 'averaging') for (const { node } of spider.independents) bulgeShares[node] = 0;
  return { coordinates, drillingShares, bulgeShares };
}
