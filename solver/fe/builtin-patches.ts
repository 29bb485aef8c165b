import type { Vector3 } from '../base/geometry';
import { digitsOf } from './interpolation';
import type { Material, Mesh, MeshElement } from './mesh';

/** A map from the unit square or cube into space. For a solid, u, v and w are right-handed. */
export type Patch = (u: number, v: number, w: number) => Vector3;

/** Each node's place in its element, in half element lengths along u, v and w. */
const PLACES = {
  quad4: digitsOf('000 200 220 020'),
  quad8: digitsOf('000 200 220 020 100 210 120 010'),
  hex20: digitsOf('000 200 220 020 002 202 222 022 100 210 120 010 001 201 221 021 102 212 122 012'),
};

/** Meshes mapped patches, and joins them where their nodes coincide. */
export class PatchMesher {
  private readonly points: Vector3[] = [];
  private readonly nodeAt = new Map<string, number>();
  private readonly mesh: Omit<Mesh, 'nodeIds' | 'coordinates'>;
  readonly tolerance: number;

  constructor(
    source: string,
    private readonly material: Material,
    size: number,
  ) {
    this.tolerance = 1e-8 * size;
    const sets = { nodeSets: new Map(), elementSets: new Map() };
    this.mesh = {
      source,
      elements: [],
      constraints: [],
      supports: [],
      interfaceDofs: [],
      ...sets,
      loadCases: [],
      notes: [],
    };
  }

  solid(counts: Vector3, patch: Patch): void {
    this.fill(PLACES.hex20, counts, patch, (id, nodes) => ({ id, type: 'hex20', nodes, material: this.material }));
  }

  shell(type: 'quad4' | 'quad8', thickness: number, [nu, nv]: [number, number], patch: Patch): void {
    this.fill(PLACES[type], [nu, nv, 1], patch, (id, nodes) => ({
      id,
      type,
      nodes,
      material: this.material,
      thickness,
    }));
  }

  /** Names the nodes on the boundaries of patches at which `distance` vanishes. */
  nameNodes(name: string, distance: (point: Vector3) => number): number[] {
    const nodes = [...this.nodeAt.values()].filter((node) => Math.abs(distance(this.points[node])) < this.tolerance);
    this.mesh.nodeSets.set(name, nodes);
    return nodes;
  }

  /** Names nodes, and ties them rigidly to a new interface node, which makes the set "NAME centre". */
  addInterface(name: string, centre: Vector3, distance: (point: Vector3) => number): void {
    const { constraints, elements, interfaceDofs, nodeSets } = this.mesh;
    const dofs = [0, 1, 2, 3, 4, 5];
    const tied = elements[0].type === 'hex20' ? dofs.slice(0, 3) : dofs;
    const dependents = this.nameNodes(name, distance).map((node) => ({ node, dofs: tied }));
    const reference = this.points.push(centre) - 1;
    constraints.push({ id: elements.length + constraints.length + 1, type: 'rigid', reference, dependents });
    interfaceDofs.push({ node: reference, dofs });
    nodeSets.set(`${name} centre`, [reference]);
  }

  toMesh(): Mesh {
    const nodeIds = Int32Array.from(this.points, (_, node) => node + 1);
    return { ...this.mesh, nodeIds, coordinates: new Float64Array(this.points.flat()) };
  }

  private fill(
    nodePlaces: number[][],
    [nu, nv, nw]: Vector3,
    patch: Patch,
    make: (id: number, nodes: number[]) => MeshElement,
  ): void {
    const { elements } = this.mesh;
    const [lastU, lastV, lastW] = [2 * nu, 2 * nv, 2 * nw];
    const lattice = new Int32Array((lastU + 1) * (lastV + 1) * (lastW + 1)).fill(-1);
    const nodeOf = (u: number, v: number, w: number): number => {
      const slot = (u * (lastV + 1) + v) * (lastW + 1) + w;
      if (lattice[slot] >= 0) return lattice[slot];
      const point = patch(u / lastU, v / lastV, w / lastW);
      const isInside = u % lastU > 0 && v % lastV > 0 && w % lastW > 0;
      return (lattice[slot] = isInside ? this.points.push(point) - 1 : this.sharedNode(point));
    };
    for (let cell = 0; cell < nu * nv * nw; cell++) {
      const [i, j, k] = [Math.floor(cell / (nv * nw)), Math.floor(cell / nw) % nv, cell % nw];
      const nodes = nodePlaces.map((place) => nodeOf(2 * i + place[0], 2 * j + place[1], 2 * k + place[2]));
      elements.push(make(elements.length + 1, nodes));
    }
  }

  /** On the boundary of a patch, where another may meet it. */
  private sharedNode(point: Vector3): number {
    // The shift keeps round coordinates away from the edges of the cells, where round-off would part two twins.
    const key = point.map((value) => Math.floor(value / this.tolerance + Math.SQRT1_2)).join();
    const node = this.nodeAt.get(key) ?? this.points.push(point) - 1;
    this.nodeAt.set(key, node);
    return node;
  }
}

/** How many elements of about this size fit in a length, within bounds. */
export function elementCount(length: number, size: number, least: number, most: number): number {
  return Math.min(Math.max(Math.round(length / size), least), most);
}

export function between(from: number, to: number, fraction: number): number {
  return from + (to - from) * fraction;
}
