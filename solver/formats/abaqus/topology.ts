import { vectorOf, type Block, type Row } from './blocks';
import { elementType } from './element-types';
import type { Catalogue, Draft, Scope } from './scope';

/** The greatest ids so far. Each instance numbers from 1, so a later one is shifted past them. */
export interface LastIds {
  node: number;
  element: number;
}

export const TOPOLOGY_KEYWORDS = /^(NODE|ELEMENT|NSET|ELSET|SURFACE)$/;

/** Reads a scope's nodes, elements, sets and surfaces. */
export function readTopology(scope: Scope, last: LastIds): void {
  const shift = { ...last };
  const named = (keyword: string): Block[] => scope.blocks.filter((block) => block.keyword === keyword);
  for (const block of named('NODE')) readNodes(scope, block, shift.node, last);
  for (const block of named('ELEMENT')) readElements(scope, block, shift.element, last);
  for (const block of named('ELSET'))
    readSet(
      scope,
      block,
      (own) => own.elements,
      (own, word, row) => own.elementsOf(word, row),
    );
  for (const block of named('NSET')) {
    if (block.has('UNSORTED')) scope.unsortedSets.add(block.required('NSET'));
    const ofElements = block.word('ELSET');
    const members = scope.nodes.set(block.required('NSET'));
    for (const { nodes } of ofElements ? scope.elementsOf(ofElements, block) : [])
      nodes.forEach((node) => members.add(node));
    readSet(
      scope,
      block,
      (own) => own.nodes,
      (own, word, row) => own.nodesOf(word, row),
    );
  }
  for (const block of named('SURFACE')) scope.surfaces.set(block.required('NAME'), block);
  if (shift.node > 0 && last.node > shift.node) {
    const owner = scope.name === '' ? 'the assembly' : `instance ${scope.name}`;
    const message = `In ${owner}, ${shift.node} is added to node ids and ${shift.element} to element ids, to keep them unique.`;
    scope.builder.note('note', message, named('NODE')[0]);
  }
}

function readNodes(scope: Scope, block: Block, shift: number, last: LastIds): void {
  const { builder } = scope;
  if ((block.word('SYSTEM') ?? 'R') !== 'R')
    builder.refuse('*NODE with SYSTEM', block, 'Give rectangular coordinates.');
  const members = block.has('NSET') ? scope.nodes.set(block.required('NSET')) : undefined;
  for (const row of block.rows) {
    const values = row.numbers();
    if (values.length === 0) continue;
    const [x, y, z] = scope.point(vectorOf(values, 1));
    const node = builder.addNode(values[0] + shift, x, y, z, row);
    last.node = Math.max(last.node, values[0] + shift);
    scope.nodes.byId.set(values[0], node);
    members?.add(node);
  }
}

function readElements(scope: Scope, block: Block, shift: number, last: LastIds): void {
  const type = block.required('TYPE');
  const { nodeCount, family } = elementType(type) ?? scope.builder.refuse(`The element type ${type}`, block);
  const members = block.has('ELSET') ? scope.elements.set(block.required('ELSET')) : undefined;
  const { rows } = block;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    const nodes = rowNodes(scope, row, 1);
    const id = row.number(row.text.split(',', 1)[0].trim());
    // A line that is full, or ends in a comma, goes on in the next.
    const goesOn = (): boolean => nodeCount > 8 || rows[at].text.endsWith(',');
    while (nodes.length < nodeCount && at + 1 < rows.length && goesOn())
      for (const node of rowNodes(scope, rows[++at], 0)) nodes.push(node);
    // A beam may end with a node that orients it.
    if (nodes.length !== nodeCount && !(family === 'beam' && nodes.length === nodeCount + 1)) {
      row.fail(`Element ${id} has ${nodes.length} nodes, but a ${type} needs ${nodeCount}.`);
    }
    if (scope.elements.byId.has(id)) row.fail(`Element ${id} is defined twice. Renumber one of them.`);
    const draft: Draft = { id: id + shift, file: row.file, line: row.line, type, nodes, scope, made: [] };
    last.element = Math.max(last.element, draft.id);
    scope.elements.byId.set(id, draft);
    members?.add(draft);
  }
}

/** Only an element of the assembly can name the nodes of an instance. */
function rowNodes(scope: Scope, row: Row, from: number): number[] {
  if (scope.instances.size > 0)
    return row
      .words()
      .slice(from)
      .map((word) => scope.oneNode(word, row));
  return row
    .numbers()
    .slice(from)
    .map((id) => scope.nodes.byId.get(id) ?? row.fail(`Node ${id} is used here but never defined.`));
}

function readSet<Item>(
  scope: Scope,
  block: Block,
  catalogue: (scope: Scope) => Catalogue<Item>,
  find: (scope: Scope, word: string, row: Row) => Item[],
): void {
  const members = catalogue(scope).set(block.required(block.keyword));
  const instance = block.word('INSTANCE');
  const owner = instance
    ? (scope.instances.get(instance) ?? block.fail(`uses instance ${instance}, which is not defined.`))
    : scope;
  const { byId } = catalogue(owner);
  for (const row of block.rows) {
    if (block.has('GENERATE')) {
      for (const item of generated(owner, byId, row)) members.add(item);
      continue;
    }
    for (const word of row.words().filter((cell) => cell !== '')) {
      const isUndefinedId = /^\d+$/.test(word) && !byId.has(Number(word)) && owner.instances.size === 0;
      if (isUndefinedId) scope.builder.note('warning', 'Skipped a member of a set that is never defined.', row);
      else for (const item of find(owner, word, row)) members.add(item);
    }
  }
}

/** First, last and step. The range may have gaps. */
function generated<Item>({ builder }: Scope, byId: Map<number, Item>, row: Row): Item[] {
  const [first, last = first, given] = row.numbers();
  const step = given || 1;
  if (!(last >= first && step > 0)) row.fail('GENERATE needs a first id, a last one no smaller, and a positive step.');
  const count = Math.min(Math.floor((last - first) / step) + 1, byId.size);
  builder.reserve(count, row);
  const ids = count < byId.size ? Array.from({ length: count }, (_, at) => first + at * step) : [...byId.keys()];
  return ids.flatMap((id) => (id >= first && id <= last && (id - first) % step === 0 ? (byId.get(id) ?? []) : []));
}
