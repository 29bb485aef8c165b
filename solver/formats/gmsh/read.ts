import type { MeshBuilder } from '../meshes/builder';
import { quoted } from '../numbers';
import { addCells, CELL_KINDS, type Cell, type CellKind } from './cells';
import { Cursor } from './cursor';

interface Reading {
  builder: MeshBuilder;
  cursor: Cursor;
  cells: Cell[];
  /** By "dimension tag" of the group. */
  names: Map<string, string>;
  /** By "dimension tag" of the entity. */
  groups: Map<string, number[]>;
}

type Sections = Map<string, (reading: Reading) => void>;

const MAX_GROUPS = 100;

const VERSION_2: Sections = new Map([
  ['$PhysicalNames', readNames],
  ['$Nodes', readNodes2],
  ['$Elements', readElements2],
]);

const VERSION_4: Sections = new Map([
  ['$PhysicalNames', readNames],
  ['$Entities', readEntities],
  ['$Nodes', readNodes4],
  ['$Elements', readElements4],
]);

/** Reads Gmsh's formats 2.2 and 4.1, as text or binary. The surfaces in `shellSets` are shells even beside solids. */
export function readGmsh(builder: MeshBuilder, bytes: Uint8Array, shellSets: string[]): void {
  const cursor: Cursor = new Cursor(bytes, builder.source, builder.doubts);
  const reading: Reading = { builder, cursor, cells: [], names: new Map(), groups: new Map() };
  let sections: Sections | undefined;
  for (let name = cursor.word(); name !== ''; name = cursor.word()) {
    if (!/^\$\w+$/.test(name)) cursor.fail(`Expected a Gmsh section such as $Nodes, but found ${quoted(name)}.`);
    const end = `$End${name.slice(1)}`;
    const read = sections?.get(name);
    if (name === '$MeshFormat') sections = readFormat(cursor);
    else if (read) read(reading);
    else if (name === '$PartitionedEntities') cursor.fail('The mesh is partitioned. Save it in one piece.');
    else if (!sections && name !== '$Comments')
      cursor.fail('The file does not start with $MeshFormat. Save it as version 4.1 or 2.2.');
    else {
      if (name === '$Periodic')
        builder.note('note', 'Skipped $Periodic: the matching nodes are not tied together.', cursor.where);
      else builder.skip(name, cursor.where);
      cursor.skipTo(end);
    }
    cursor.packed = false;
    if (cursor.word() !== end)
      cursor.fail(`Expected ${end}. The section does not hold as many entries as it announces.`);
  }
  addCells(builder, reading.cells, reading.names, shellSets);
}

function readFormat(cursor: Cursor): Sections {
  const [version, , sizeBytes] = [cursor.real(), cursor.integer(), cursor.integer()];
  if (Math.floor(version) !== 2 && version !== 4.1)
    cursor.fail(`Gmsh format ${version} is not supported. Save it as version 4.1 or 2.2.`);
  cursor.readByteOrder(sizeBytes);
  return version < 3 ? VERSION_2 : VERSION_4;
}

function readNames({ cursor, names }: Reading): void {
  cursor.list(cursor.integer(), () =>
    names.set(`${cursor.integer()} ${cursor.integer()}`, cursor.restOfLine().replace(/^"|"$/g, '')),
  );
}

function kindOf({ builder, cursor }: Reading, type: number): CellKind {
  const advice = 'Mesh with first- or second-order elements, and without pyramids.';
  return CELL_KINDS[type] ?? builder.refuse(`Gmsh element type ${type}`, cursor.where, advice);
}

function readNodes2({ builder, cursor }: Reading): void {
  const count = cursor.integer();
  cursor.pack();
  cursor.list(count, () =>
    builder.addNode(cursor.integer(), cursor.real(), cursor.real(), cursor.real(), cursor.where),
  );
}

/** Version 2 writes an element again for each further group that it is in. */
function readElements2(reading: Reading): void {
  const { builder, cursor, cells } = reading;
  const count = cursor.integer();
  cursor.pack();
  const byNodes = new Map<string, Cell>();
  const readCell = (id: number, kind: CellKind, tagCount: number): void => {
    const { where } = cursor;
    const [group] = cursor.list(tagCount, () => cursor.integer());
    const nodes = cursor.list(kind.nodeCount, () => builder.node(cursor.integer(), where));
    const key = `${kind.dimension} ${nodes.join()}`;
    const cell: Cell = byNodes.get(key) ?? { id, line: where.line, kind, nodes, groups: [] };
    if (!byNodes.has(key)) cells.push(cell);
    byNodes.set(key, cell);
    if (group) cell.groups.push(group);
  };
  if (!cursor.packed)
    return void cursor.list(count, () =>
      readCell(cursor.integer(), kindOf(reading, cursor.integer()), cursor.integer()),
    );
  for (let done = 0; done < count;) {
    const [kind, blockCount, tagCount] = [kindOf(reading, cursor.integer()), cursor.integer(), cursor.integer()];
    done += cursor.list(blockCount, () => readCell(cursor.integer(), kind, tagCount)).length;
  }
}

function readEntities({ cursor, groups }: Reading): void {
  cursor.pack();
  const tags = (): number[] => cursor.list(cursor.size(), () => Math.abs(cursor.integer()));
  const counts = cursor.list(4, () => cursor.size());
  counts.forEach((count, dimension) => {
    cursor.list(count, () => {
      const tag = cursor.integer();
      // A point has its place; the others have a bounding box, and end with their boundary.
      cursor.list(dimension === 0 ? 3 : 6, () => (cursor.packed ? cursor.real() : cursor.word()));
      const own = tags();
      if (own.length > MAX_GROUPS) cursor.fail(`An entity is in more than the limit of ${MAX_GROUPS} physical groups.`);
      groups.set(`${dimension} ${tag}`, own);
      if (dimension > 0) tags();
    });
  });
}

/** After the count of blocks come the count of entries and their least and greatest tags. */
function blockCount(cursor: Cursor): number {
  cursor.pack();
  return cursor.list(4, () => cursor.size())[0];
}

function readNodes4({ builder, cursor }: Reading): void {
  cursor.list(blockCount(cursor), () => {
    const [dimension, , parametric] = [cursor.integer(), cursor.integer(), cursor.integer()];
    for (const id of cursor.list(cursor.size(), () => cursor.size())) {
      builder.addNode(id, cursor.real(), cursor.real(), cursor.real(), cursor.where);
      if (parametric) cursor.list(dimension, () => cursor.real());
    }
  });
}

function readElements4(reading: Reading): void {
  const { builder, cursor, cells } = reading;
  cursor.list(blockCount(cursor), () => {
    const groups = reading.groups.get(`${cursor.integer()} ${cursor.integer()}`) ?? [];
    const kind = kindOf(reading, cursor.integer());
    cursor.list(cursor.size(), () => {
      const id = cursor.size();
      const { where } = cursor;
      builder.reserve(groups.length, where);
      cells.push({
        id,
        line: where.line,
        kind,
        groups,
        nodes: cursor.list(kind.nodeCount, () => builder.node(cursor.size(), where)),
      });
    });
  });
}
