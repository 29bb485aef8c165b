import type { Location } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import { add } from '../../base/vector';
import type { Axes } from '../../fe/mesh';
import { MESH_AXES } from '../../fe/vectors';
import type { MeshBuilder } from '../meshes/builder';
import { fromAxes } from '../meshes/geometry';
import { quoted } from '../numbers';
import type { Block } from './blocks';

/** An element as listed, before a section gives it properties. */
export interface Draft extends Location {
  id: number;
  type: string;
  nodes: number[];
  scope: Scope;
  section?: Block;
  /** The mesh elements made of it. */
  made: number[];
}

export interface Placement {
  axes: Axes;
  origin: Vector3;
}

/** The things of one kind in a scope, by id and in named sets. */
export class Catalogue<Item> {
  readonly byId = new Map<number, Item>();
  readonly sets = new Map<string, Set<Item>>();

  set(name: string): Set<Item> {
    const members = this.sets.get(name) ?? new Set<Item>();
    this.sets.set(name, members);
    return members;
  }

  /** By id or by set name. */
  find(word: string): Item[] | undefined {
    const one = /^\d+$/.test(word) ? this.byId.get(Number(word)) : undefined;
    const members = this.sets.get(word);
    return one === undefined ? members && [...members] : [one];
  }
}

/** The names and ids of one part instance, or of the whole model. */
export class Scope {
  readonly nodes = new Catalogue<number>();
  readonly elements = new Catalogue<Draft>();
  /** The names of the node sets that keep the order of the file. */
  readonly unsortedSets = new Set<string>();
  readonly surfaces = new Map<string, Block>();
  readonly instances = new Map<string, Scope>();

  constructor(
    readonly builder: MeshBuilder,
    /** Empty for the whole model. */
    readonly name: string,
    readonly blocks: Block[],
    readonly placement: Placement = { axes: MESH_AXES, origin: [0, 0, 0] },
  ) {}

  point(local: Vector3): Vector3 {
    return this.name === '' ? local : add(this.placement.origin, this.direction(local));
  }

  direction(local: Vector3): Vector3 {
    return fromAxes(this.placement.axes, local);
  }

  /** The nodes that an id or a set name stands for. */
  nodesOf(word: string, where: Location): number[] {
    return this.counted(
      this.lookUp(word, where, 'node or node set', (scope, name) => scope.nodes.find(name)),
      where,
    );
  }

  /** As `nodesOf`, in the order of their ids unless the set is UNSORTED. */
  orderedNodesOf(word: string, where: Location): number[] {
    const nodes = this.nodesOf(word, where);
    const { nodeIds } = this.builder;
    const owner = this.lookUp(word, where, 'node or node set', (scope, name) =>
      scope.nodes.find(name) ? { isUnsorted: scope.unsortedSets.has(name) } : undefined,
    );
    return owner.isUnsorted ? nodes : nodes.sort((a, b) => nodeIds[a] - nodeIds[b]);
  }

  oneNode(word: string, where: Location): number {
    const nodes = this.nodesOf(word, where);
    return nodes.length === 1
      ? nodes[0]
      : this.builder.fail(`${quoted(word)} must name one node, not ${nodes.length}.`, where);
  }

  elementsOf(word: string, where: Location): Draft[] {
    return this.counted(
      this.lookUp(word, where, 'element or element set', (scope, name) => scope.elements.find(name)),
      where,
    );
  }

  surface(word: string, where: Location): { scope: Scope; block: Block } {
    return this.lookUp(word, where, 'surface', (scope, name) => {
      const block = scope.surfaces.get(name);
      return block && { scope, block };
    });
  }

  private counted<Item>(items: Item[], where: Location): Item[] {
    this.builder.reserve(items.length, where);
    return items;
  }

  /** `INSTANCE.NAME` looks into an instance, and so does a bare name when there is only one. */
  private lookUp<Found>(
    word: string,
    where: Location,
    kind: string,
    find: (scope: Scope, name: string) => Found | undefined,
  ): Found {
    const dot = word.indexOf('.');
    const named = dot > 0 ? this.instances.get(word.slice(0, dot)) : undefined;
    const only = this.instances.size === 1 ? [...this.instances.values()][0] : undefined;
    const found = find(this, word) ?? (named ? find(named, word.slice(dot + 1)) : only && find(only, word));
    return found ?? this.builder.fail(`There is no ${kind} ${quoted(word)}.`, where);
  }
}
