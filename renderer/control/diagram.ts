import { portCount } from '../../solver/model/blocks';
import { dofLabel, DOF_NAMES } from '../../solver/model/dofs';
import { ARGUMENT_NAMES } from '../../solver/model/expression';
import { TIME, type FieldMeta } from '../../solver/model/fields';
import { displayName, type Located, type Project } from '../../solver/model/project';
import { describeQuantity } from '../../solver/model/quantities-list';
import { locate, type FieldPath, type Use } from '../../solver/model/references';
import { formatNumber } from '../../solver/model/units';
import { usesOf } from '../project/relations';
import { kindNamed } from './kinds';

export type Point = [x: number, y: number];
export type SourceObject = Extract<Located, { collection: 'sensors' | 'functions' | 'blocks' }>;

/** A field that a wire sets: the object's id ('' for the project) and the path in it. */
export interface Slot {
  owner: string;
  path: FieldPath;
}

export interface Port extends Slot {
  label: string;
  source?: string;
}

export interface DiagramNode {
  id: string;
  /** An output stands for a field of the mechanism that a signal drives. */
  role: SourceObject['collection'] | 'time' | 'output';
  /** The object that a click selects. */
  object?: string;
  title: string;
  law: string;
  values?: string;
  ports: Port[];
  position?: Point;
}

export function sourceObjects({ sensors, functions, blocks }: Project): SourceObject[] {
  return [
    ...sensors.map((object) => ({ collection: 'sensors', object }) as const),
    ...functions.map((object) => ({ collection: 'functions', object }) as const),
    ...blocks.map((object) => ({ collection: 'blocks', object }) as const),
  ];
}

/** "K 2, Ti 0.5": each number under the symbol that ends its title. */
function summary(object: { kind: string }): string {
  const shape = kindNamed(object.kind)?.schema.shape ?? {};
  const entries = Object.entries(object as object).flatMap(([key, value]: [string, unknown]) => {
    if (key === 'numerator' || key === 'denominator') return `[${(value as number[]).join(' ')}]`;
    if (key === 'limits') return 'limited';
    if (typeof value !== 'number') return [];
    const { title } = (shape[key].meta() ?? shape[key].unwrap().meta()) as FieldMeta;
    const last = title.split(' ').at(-1) ?? '';
    return `${last.length <= 3 ? last : title.toLowerCase()} ${formatNumber(value, 4)}`;
  });
  return entries.join(', ');
}

function portsOf({ collection, object }: SourceObject): Port[] {
  const owner = object.id;
  if (collection === 'sensors') return [];
  if (collection === 'blocks') {
    const count = portCount(object);
    const labels = object.kind === 'comparator' ? ['+', '−'] : [];
    return Array.from({ length: count }, (_, port) => ({
      owner,
      path: ['inputs', port],
      label: labels[port] ?? (count > 1 ? `${port + 1}` : ''),
      source: object.inputs[port] ?? undefined,
    }));
  }
  const given = object.arguments ?? [];
  const count = object.kind === 'expression' ? Math.max(given.length, 1) + 1 : Number(object.kind !== 'constant');
  return ARGUMENT_NAMES.slice(0, count).map((label, port) => ({
    owner,
    path: ['arguments', port],
    label,
    source: given[port] === TIME ? undefined : given[port],
  }));
}

function sourceNode(project: Project, located: SourceObject): DiagramNode {
  const { collection, object } = located;
  const { id, position } = object;
  const node = { id, role: collection, object: id, title: displayName(object), ports: portsOf(located), position };
  if (collection === 'sensors') {
    const target = locate(project, object.measures.object ?? '');
    const law = describeQuantity(project, object.measures)?.label ?? object.measures.quantity;
    return { ...node, law, values: target ? displayName(target.object) : 'The system' };
  }
  if (object.kind === 'expression') return { ...node, law: object.expression };
  const { law = '', title = '' } = kindNamed(object.kind) ?? {};
  // The formulas of functions are too long for a node.
  return { ...node, law: collection === 'functions' ? title : law, values: summary(object) };
}

/** "Rz load", from dofs.rz.load.source. */
function fieldLabel(path: FieldPath): string {
  const words = path
    .map(String)
    .filter((key) => !['dofs', 'source', 'value', 'analysis'].includes(key))
    .map((key) => {
      const dof = DOF_NAMES.find((name) => name === key);
      return dof ? dofLabel(dof) : key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    });
  return words.join(' ');
}

function outputNode({ id, owner, path }: Use): DiagramNode {
  const object = owner?.object.id;
  return {
    id: JSON.stringify([object, path]),
    role: 'output',
    object,
    title: owner ? displayName(owner.object) : 'The project',
    law: fieldLabel(path),
    ports: [{ owner: object ?? '', path, label: '', source: id }],
  };
}

function isLaw({ refersTo }: Use): boolean {
  return !refersTo.includes('sensors');
}

function drivesMechanism(use: Use): boolean {
  return !isLaw(use) && !['sensors', 'functions', 'blocks', 'graphs'].includes(use.owner?.collection ?? '');
}

/** A function that only shapes a spring or damper carries no signal, and is left out. */
function carriesSignal(project: Project, { object }: SourceObject): boolean {
  const uses = usesOf(project, object.id);
  return object.position !== undefined || uses.length === 0 || !uses.every(isLaw);
}

export function diagramNodes(project: Project): DiagramNode[] {
  const sources = sourceObjects(project).filter((located) => carriesSignal(project, located));
  const nodes = sources.map((located) => sourceNode(project, located));
  if (project.blocks.some(({ inputs }) => inputs.includes(TIME)))
    nodes.push({ id: TIME, role: 'time', title: 'Time', law: 't', ports: [] });
  return [...nodes, ...nodes.flatMap(({ id }) => usesOf(project, id).filter(drivesMechanism).map(outputNode))];
}
