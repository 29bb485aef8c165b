import { InputError, type Location, type Problem } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import { cross, dot, subtract } from '../../base/vector';
import type { LoadCase, Mesh, MeshConstraint, MeshElement, NodeDofs, Origin } from '../../fe/mesh';
import { centreOf } from './geometry';
import { IdIndex } from './id-index';

const MAX_NODES = 10_000_000;
const MAX_ELEMENTS = 10_000_000;
/** Set members, supports and loads together: ranges and nested sets let a few lines ask for any number. */
const MAX_LISTED = 20_000_000;
const MAX_ID = 2 ** 31 - 1;
/** Far enough for any unit, and near enough that volumes and inertias do not overflow. */
const FARTHEST = 1e21;

export type Pressure = LoadCase['pressures'][number];

/** Collects a mesh from a reader: numbers its nodes, checks references, and keeps notes short. */
export class MeshBuilder {
  readonly elements: MeshElement[] = [];
  readonly constraints: MeshConstraint[] = [];
  readonly supports: NodeDofs[] = [];
  readonly interfaceDofs: NodeDofs[] = [];
  readonly nodeSets = new Map<string, number[]>();
  readonly elementSets = new Map<string, number[]>();

  readonly coordinates: number[] = [];
  /** Node indices by id. */
  readonly nodeIndex = new IdIndex();
  readonly nodeIds = this.nodeIndex.ids;
  /** Element indices by id. */
  readonly elementIndex = new IdIndex();
  readonly loadCases = new Map<number, LoadCase>();
  private readonly notes = new Map<string, { problem: Problem; count: number }>();
  private listed = 0;

  /** `doubts` collects those about the encoding of its files. */
  constructor(
    readonly source: string,
    readonly doubts: Problem[],
  ) {}

  fail(message: string, { file, line }: Location): never {
    throw new InputError(message, { file: file ?? this.source, line });
  }

  /** Each message is kept once, at its first place, with a count. */
  note(severity: 'warning' | 'note', message: string, { file, line }: Location): void {
    const known = this.notes.get(message);
    if (known) known.count++;
    else this.notes.set(message, { problem: { severity, message, file: file ?? this.source, line }, count: 1 });
  }

  skip(name: string, where: Location): void {
    this.note('note', `Skipped ${name}, which does not change stiffness or mass.`, where);
  }

  skipLoad(name: string, where: Location): void {
    this.note('warning', `Skipped the load ${name}, which is not supported: its load case is incomplete.`, where);
  }

  refuse(name: string, where: Location, advice = 'Remove it, or model it another way.'): never {
    this.fail(`${name} is not supported, and leaving it out could change stiffness or mass. ${advice}`, where);
  }

  /** Counts entries against `MAX_LISTED`, before they are made. */
  reserve(count: number, where: Location): void {
    this.listed += count;
    if (this.listed > MAX_LISTED)
      this.fail(`Sets and ranges list more than the limit of ${MAX_LISTED} entries.`, where);
  }

  addNode(id: number, x: number, y: number, z: number, where: Location): number {
    this.checkId(id, where);
    const known = this.nodeIndex.get(id);
    if (known !== undefined) {
      if (this.position(known).every((value, axis) => value === [x, y, z][axis])) return known;
      this.fail(`Node ${id} is defined twice, in different places. Renumber one of them.`, where);
    }
    if (!(Math.abs(x) + Math.abs(y) + Math.abs(z) < FARTHEST))
      this.fail(`Node ${id} needs three coordinates below ${FARTHEST}.`, where);
    if (this.nodeIds.length >= MAX_NODES) this.fail(`The mesh has more than the limit of ${MAX_NODES} nodes.`, where);
    this.nodeIndex.set(id, this.nodeIds.length);
    this.coordinates.push(x, y, z);
    return this.nodeIds.length - 1;
  }

  /** The index of the node with this id. */
  node(id: number, where: Location): number {
    return this.nodeIndex.get(id) ?? this.fail(`Node ${id} is used here but never defined.`, where);
  }

  /** The index of the element with this id. */
  element(id: number, where: Location): number {
    return this.elementIndex.get(id) ?? this.fail(`Element ${id} is used here but never defined.`, where);
  }

  position(node: number): Vector3 {
    return [this.coordinates[3 * node], this.coordinates[3 * node + 1], this.coordinates[3 * node + 2]];
  }

  /** With `sharedId`, another element may have the same id, and keeps it for look-up. */
  addElement(element: MeshElement, sharedId = false): number {
    const { id } = element;
    this.checkId(id, element);
    if (this.elementIndex.get(id) === undefined) this.elementIndex.set(id, this.elements.length);
    else if (!sharedId) this.fail(`Element ${id} is defined twice. Renumber one of them.`, element);
    if (this.elements.length >= MAX_ELEMENTS) {
      this.fail(`The mesh has more than the limit of ${MAX_ELEMENTS} elements.`, element);
    }
    if (element.type === 'quad4') {
      const corners = element.nodes.filter((node, corner, nodes) => node !== nodes[(corner + 1) % 4]);
      if (corners.length === 3) return this.elements.push({ ...element, type: 'tri3', nodes: corners }) - 1;
    }
    return this.elements.push(element) - 1;
  }

  /** `dofs` lists the independent DOFs of both ends, then the dependent ones: by default, all the others. */
  addRigidBar(origin: Origin, ends: Omit<NodeDofs, 'dofs'>[], dofs: number[][]): void {
    if (dofs[0].length + dofs[1].length !== 6) this.fail(`Rigid bar ${origin.id} needs six independent DOFs.`, origin);
    const listed = dofs[2].length + dofs[3].length > 0;
    const dependent = listed ? dofs.slice(2) : dofs.map((own) => allDofs().filter((dof) => !own.includes(dof)));
    const atEnds = (lists: number[][]): NodeDofs[] =>
      ends.map((end, at) => ({ ...end, dofs: lists[at] })).filter((end) => end.dofs.length > 0);
    this.constraints.push({ ...origin, type: 'rigidBar', independents: atEnds(dofs), dependents: atEnds(dependent) });
  }

  loadCase(id: number): LoadCase {
    const loadCase = this.loadCases.get(id) ?? { id, nodal: [], pressures: [] };
    this.loadCases.set(id, loadCase);
    return loadCase;
  }

  /** A pressure on a solid's face with its corners ordered to push inward, whichever way they came. */
  inward(pressure: Pressure): Pressure {
    const corners = pressure.corners.map((node) => this.position(node));
    const inside = centreOf(this.elements[pressure.element].nodes.map((node) => this.position(node)));
    const normal = cross(subtract(corners[2], corners[0]), subtract(corners[corners.length - 1], corners[1]));
    if (dot(normal, subtract(inside, centreOf(corners))) >= 0) return pressure;
    return { ...pressure, corners: pressure.corners.toReversed(), values: pressure.values.toReversed() };
  }

  /** The mesh shares this builder's lists. */
  toMesh(): Mesh {
    const { source, elements, constraints, supports, interfaceDofs, nodeSets, elementSets } = this;
    return {
      source,
      nodeIds: Int32Array.from(this.nodeIds),
      coordinates: new Float64Array(this.coordinates),
      elements,
      constraints,
      supports,
      interfaceDofs,
      nodeSets,
      elementSets,
      loadCases: [...this.loadCases.values()].sort((a, b) => a.id - b.id),
      notes: [...this.notes.values()].map(({ problem, count }) =>
        count > 1 ? { ...problem, message: `${problem.message} (${count} times)` } : problem,
      ),
    };
  }

  private checkId(id: number, where: Location): void {
    if (!Number.isInteger(id) || id < 0 || id > MAX_ID) {
      this.fail(`${id} is not an id: ids are whole numbers up to ${MAX_ID}.`, where);
    }
  }
}

/** The list under a key, made if need be. */
export function listIn<Key, Item>(lists: Map<Key, Item[]>, key: Key): Item[] {
  const known = lists.get(key);
  if (known) return known;
  const list: Item[] = [];
  lists.set(key, list);
  return list;
}

/** DOFs from 0 for component digits from 1, as in `1246`; undefined for any other digit. */
export function dofsOfDigits(digits: number): number[] | undefined {
  if (digits === 0) return [];
  if (!/^[1-6]{1,6}$/.test(String(digits))) return undefined;
  return [...new Set(Array.from(String(digits), (digit) => Number(digit) - 1))].sort();
}

export function allDofs(): number[] {
  return [0, 1, 2, 3, 4, 5];
}

export function originOf(id: number, { file, line }: Location): Origin {
  return file === undefined ? { id, line } : { id, line, file };
}
