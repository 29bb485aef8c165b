import { norm, subtract } from '../base/vector';
import { constraintNodes } from './checks';
import type { Mesh } from './mesh';
import { extentOf, mean, positionOf } from './vectors';

/** Distances are whole numbers of this share of the mesh, so that round-off decides no tie. */
const RESOLUTION = 1e-6;

/** A mesh in compact, connected pieces. */
export interface Regions {
  count: number;
  /** The region of each node; -1 for one that nothing uses. */
  ofNode: Int32Array;
  ofElement: Int32Array;
  /** The pairs of regions that meet, each in both orders. */
  neighbours: [number, number][];
}

type Edge = [vertex: number, length: number];

/** Its vertices are the nodes, the elements and the constraints, in that order. */
function graphOf({ nodeIds, coordinates, elements, constraints }: Mesh): Edge[][] {
  const edges = Array.from(nodeIds, (): Edge[] => []);
  const unit = RESOLUTION * extentOf(coordinates) || 1;
  for (const nodes of [...elements.map((element) => element.nodes), ...constraints.map(constraintNodes)]) {
    const places = nodes.map((node) => positionOf(coordinates, node));
    const centre = mean(places);
    const own = nodes.map((node, a): Edge => [node, 1 + Math.round(norm(subtract(places[a], centre)) / unit)]);
    for (const [node, length] of own) edges[node].push([edges.length, length]);
    edges.push(own);
  }
  return edges;
}

/** Gives `region` every vertex that is nearer to its seed than to any other so far. */
function grow(edges: Edge[][], seed: number, region: number, distances: Float64Array, regions: Int32Array): void {
  [distances[seed], regions[seed]] = [0, region];
  for (let front = new Set([seed]); front.size > 0;) {
    const next = new Set<number>();
    for (const from of front) {
      for (const [to, length] of edges[from]) {
        if (distances[from] + length >= distances[to]) continue;
        distances[to] = distances[from] + length;
        regions[to] = region;
        next.add(to);
      }
    }
    front = next;
  }
}

function neighboursOf(edges: Edge[][], regions: Int32Array, count: number): Regions['neighbours'] {
  const pairs = new Set<number>();
  edges.forEach((own, from) => {
    for (const [to] of own) if (regions[from] !== regions[to]) pairs.add(regions[from] * count + regions[to]);
  });
  return Array.from(pairs, (pair) => [Math.floor(pair / count), pair % count]);
}

/**
 * Divides a mesh among up to `most` of the elements `seeds`, each as far as it can be from those before. Distance is
 * measured through the material, so two prongs of a fork never share a region.
 */
export function meshRegions(mesh: Mesh, seeds: number[], most: number): Regions {
  const edges = graphOf(mesh);
  const first = mesh.nodeIds.length;
  const distances = new Float64Array(edges.length).fill(Infinity);
  const regions = new Int32Array(edges.length).fill(-1);
  const count = Math.min(most, seeds.length);
  for (let region = 0; region < count; region++) {
    const farthest = seeds.reduce((best, seed) => (distances[first + seed] > distances[first + best] ? seed : best));
    grow(edges, first + farthest, region, distances, regions);
  }
  return {
    count,
    ofNode: regions.slice(0, first),
    ofElement: regions.slice(first, first + mesh.elements.length),
    neighbours: neighboursOf(edges, regions, count),
  };
}
