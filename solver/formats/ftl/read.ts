import { allDofs, listIn, type MeshBuilder } from '../meshes/builder';
import { CONSTRAINT_READERS } from './constraints';
import { ELEMENT_READERS, type EntryReader } from './elements';
import { EntryScanner, type Entry, type Run } from './entries';
import { Link } from './link';
import { LOAD_READERS } from './loads';

const PARTS = new Map(Object.entries({ ...ELEMENT_READERS, ...CONSTRAINT_READERS }));
const ON_PARTS = new Map<string, EntryReader>(Object.entries({ ...LOAD_READERS, GROUP: readGroup }));
/** Strain coats and their properties, and how elements are drawn. */
const COSMETIC = /^(STRC[TQ]\d|PSTRC|PFATIGUE|PHEIGHT|PTHICKREF|PBEAMVISUAL|VDETAIL|VAPPEARANCE)$/;
const EXTERNAL = 1;

/** Reads a Fedem link file. Entries may come in any order. */
export function readFtl(builder: MeshBuilder, text: string): void {
  const scanner = new EntryScanner(text, builder.source);
  const link = new Link(builder);
  const specialNodes: Entry[] = [];
  const [parts, onParts]: Run[][] = [[], []];
  const readNode = (entry: Entry): void => {
    const { values } = entry;
    if (values.length !== 5) link.fail(entry, 'needs a status and three coordinates.');
    builder.addNode(values[0], values[2], values[3], values[4], entry);
    if (values[1] !== 0) specialNodes.push({ ...entry, values: [...values] });
  };
  for (let run = scanner.next(); run; run = scanner.next()) {
    const { label, values } = run.first;
    if (values.length === 0) builder.fail(`${label} has no id.`, run.first);
    if (label === 'NODE') run.forEach(readNode);
    else if (PARTS.has(label)) parts.push(run);
    else if (ON_PARTS.has(label)) onParts.push(run);
    else if (COSMETIC.test(label)) run.forEach((entry) => builder.skip(label, entry));
    else if (label.startsWith('P')) run.forEach((entry) => link.addAttribute(entry));
    else if (label !== 'FTLVERSION') builder.refuse(`The entry ${label}`, run.first);
  }
  for (const entry of specialNodes) readStatus(link, entry);
  for (const run of [...parts, ...onParts]) {
    const read = PARTS.get(run.first.label) ?? ON_PARTS.get(run.first.label);
    run.forEach((entry) => read?.(link, entry));
  }
}

/** A negative status is a bit mask of held DOFs. */
function readStatus(link: Link, entry: Entry): void {
  const { builder } = link;
  const [id, status] = entry.values;
  const node = builder.node(id, entry);
  if (status === EXTERNAL) builder.interfaceDofs.push({ node, dofs: allDofs() });
  if (status < 0)
    builder.supports.push({ node, dofs: allDofs().filter((dof) => -status & (1 << dof)), axes: link.axes(entry) });
}

/** A group may also list spiders and strain coats, which are not elements here. */
function readGroup({ builder }: Link, { values: [id, ...members], references }: Entry): void {
  const name = references.find(({ label }) => label === 'NAME')?.text ?? `group ${id}`;
  const set = listIn(builder.elementSets, name);
  for (const member of members) {
    const index = builder.elementIndex.get(member);
    if (index !== undefined) set.push(index);
  }
}
