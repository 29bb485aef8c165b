import type { Location } from '../../base/errors';
import { listIn, type MeshBuilder } from '../meshes/builder';
import { NO_MATERIAL } from '../meshes/properties';
import { isSolidType, NODE_COUNTS, positions, type ShellType, type SolidType } from '../meshes/topology';

export interface CellKind {
  dimension: number;
  nodeCount: number;
  /** Absent for points, lines and pyramids. */
  type?: SolidType | ShellType;
  /** Gmsh's position of each node in Nastran order, where they differ. */
  order?: number[];
}

/** Gmsh's word is element, but most of those on the boundary only mark groups. */
export interface Cell extends Location {
  id: number;
  kind: CellKind;
  nodes: number[];
  /** The tags of its physical groups. */
  groups: number[];
}

const HEX = positions('1 2 3 4 5 6 7 8 9 12 14 10 11 13 15 16 17 19 20 18');
const WEDGE = positions('1 2 3 4 5 6 7 10 8 9 11 12 13 15 14');

export const CELL_KINDS: Partial<Record<number, CellKind>> = {
  1: { dimension: 1, nodeCount: 2 },
  2: { dimension: 2, nodeCount: 3, type: 'tri3' },
  3: { dimension: 2, nodeCount: 4, type: 'quad4' },
  4: { dimension: 3, nodeCount: 4, type: 'tet4' },
  5: { dimension: 3, nodeCount: 8, type: 'hex8' },
  6: { dimension: 3, nodeCount: 6, type: 'wedge6' },
  8: { dimension: 1, nodeCount: 3 },
  9: { dimension: 2, nodeCount: 6, type: 'tri6' },
  10: { dimension: 2, nodeCount: 9, type: 'quad8' },
  11: { dimension: 3, nodeCount: 10, type: 'tet10', order: positions('1 2 3 4 5 6 7 8 10 9') },
  12: { dimension: 3, nodeCount: 27, type: 'hex20', order: HEX },
  13: { dimension: 3, nodeCount: 18, type: 'wedge15', order: WEDGE },
  15: { dimension: 0, nodeCount: 1 },
  16: { dimension: 2, nodeCount: 8, type: 'quad8' },
  17: { dimension: 3, nodeCount: 20, type: 'hex20', order: HEX },
  18: { dimension: 3, nodeCount: 15, type: 'wedge15', order: WEDGE },
};

/**
 * The cells of the highest dimension become elements, and so do surfaces in one of `shellSets`.
 * Every physical group becomes a node set. `names` is by "dimension tag".
 */
export function addCells(builder: MeshBuilder, cells: Cell[], names: Map<string, string>, shellSets: string[]): void {
  const highest = cells.reduce((most, { kind }) => Math.max(most, kind.dimension), 0);
  const groupsOf = ({ kind, groups }: Cell): string[] =>
    groups.map(
      (tag) =>
        names.get(`${kind.dimension} ${tag}`) ?? `${['point', 'curve', 'surface', 'volume'][kind.dimension]} ${tag}`,
    );
  const isShellSet = (name: string): boolean => shellSets.some((other) => other.toLowerCase() === name.toLowerCase());
  const used = new Uint8Array(builder.nodeIds.length);
  const markers: Cell[] = [];
  for (const cell of cells) {
    const { type, dimension } = cell.kind;
    if (type && (dimension === highest || groupsOf(cell).some(isShellSet))) {
      const index = addElement(builder, cell, type);
      for (const node of builder.elements[index].nodes) used[node] = 1;
      for (const name of groupsOf(cell)) listIn(builder.elementSets, name).push(index);
    } else markers.push(cell);
  }
  for (const marker of markers) {
    const isLoose =
      marker.kind.dimension > 0 && marker.nodes.slice(0, marker.kind.dimension + 1).some((node) => !used[node]);
    if (isLoose)
      builder.note(
        'warning',
        'Skipped a line or surface that bounds no element. A surface needs a thickness for its group.',
        marker,
      );
    else builder.note('note', 'A point, line or boundary surface serves only to define node sets.', marker);
  }
  for (const cell of cells) {
    for (const name of groupsOf(cell)) listIn(builder.nodeSets, name).push(...cell.nodes);
  }
  // The nodes in the middle of faces are not read, but a lone point may serve as an interface node.
  for (const { kind, nodes } of markers) if (kind.dimension === 0) used[nodes[0]] = 1;
  for (const [name, nodes] of builder.nodeSets)
    builder.nodeSets.set(
      name,
      [...new Set(nodes)].filter((node) => used[node]),
    );
}

function addElement(builder: MeshBuilder, cell: Cell, type: SolidType | ShellType): number {
  const { id, line, kind } = cell;
  const nodes = kind.order?.map((at) => cell.nodes[at]) ?? cell.nodes.slice(0, NODE_COUNTS[type]);
  if (nodes.length < kind.nodeCount) {
    builder.note(
      'note',
      `An element of ${kind.nodeCount} nodes is read without those in the middle of its faces.`,
      cell,
    );
  }
  const material = NO_MATERIAL;
  return builder.addElement(
    isSolidType(type) ? { id, line, type, nodes, material } : { id, line, type, nodes, material, thickness: NaN },
  );
}
