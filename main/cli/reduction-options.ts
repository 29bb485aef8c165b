import { nodeWithId, nodesOfSet } from '../../solver/analysis/inputs/nodes';
import { InputError } from '../../solver/base/errors';
import type { Mesh } from '../../solver/fe/mesh';
import { MOST_SUBSTRUCTURES, type Division } from '../../solver/fe/partition';
import { INTERFACE_REDUCTIONS } from '../../solver/model/reduction-methods';
import type { ReductionSettings, SubstructureSettings } from '../../solver/reduction/reduced-part';
import { choiceOption, countOption, positiveOption, type Values } from './command';
import { MESH_OPTIONS, massMatrixOption } from './mesh-options';

export const DIVISION_OPTION = {
  value: 'HOW',
  help: 'A number of pieces, element sets with commas, or "files" for one for each mesh file',
} as const;

export const REDUCTION_OPTIONS = {
  modes: { value: 'N', help: 'How many internal modes to keep; chosen automatically by default' },
  cutoff: { value: 'HZ', help: 'Keep the internal modes up to this frequency instead' },
  interface: { value: 'LIST', multiple: true, help: "Node ids or node sets, with commas; the file's ASET by default" },
  'modal-interface': { value: 'KIND', help: 'For herting and hintz-constraint: free (the default), fixed or mixed' },
  held: { value: 'NODE[:DOFS]', multiple: true, help: 'Held in the modes of a mixed interface, as in 12:123' },
  substructures: DIVISION_OPTION,
  'substructure-cutoff': { value: 'HZ', help: 'Five times the highest frequency that matters' },
  'interface-reduction': { value: 'KIND', help: `${INTERFACE_REDUCTIONS.join(', ')}; the first by default` },
  subsets: { value: 'N', help: 'How many groups of substructures ml1 and ml2 form' },
  ...MESH_OPTIONS,
} as const;

type ReductionValues = Values<typeof REDUCTION_OPTIONS>;

function failing(option: string, { source: file }: Mesh): (fault: string) => never {
  return (fault) => {
    throw new InputError(`--${option} ${fault}`, { file });
  };
}

/** The nodes of a node id or a set's name. */
export function namedNodes(option: string, mesh: Mesh, name: string): number[] {
  const fail = failing(option, mesh);
  return /^\d+$/.test(name) ? [nodeWithId(mesh, Number(name), fail)] : nodesOfSet(mesh, name, fail);
}

function interfaceOf(mesh: Mesh, lists?: string[]): number[] {
  const named = lists?.flatMap((list) => list.split(',')).flatMap((name) => namedNodes('interface', mesh, name.trim()));
  const nodes = named ?? mesh.interfaceDofs.map(({ node }) => node);
  if (nodes.length === 0)
    failing('interface', mesh)('is needed, since the file declares no interface (ASET). Give node ids or node sets.');
  return [...new Set(nodes)];
}

function modalInterfaceOf(
  mesh: Mesh,
  interfaceNodes: number[],
  values: ReductionValues,
): ReductionSettings['modalInterface'] {
  const { held, 'modal-interface': text = held && 'mixed' } = values;
  const kind = text === undefined ? undefined : choiceOption('modal-interface', text, ['free', 'fixed', 'mixed']);
  if ((kind === 'mixed') !== (held !== undefined)) throw new InputError('--held and a mixed interface go together.');
  if (kind !== 'mixed') return kind;
  const fail = failing('held', mesh);
  return (held ?? []).flatMap((entry) => {
    const [, id, dofs = '123456'] =
      /^(\d+)(?::([1-6]+))?$/.exec(entry) ?? fail(`needs a node id and DOFs from 1 to 6, not "${entry}".`);
    const point = interfaceNodes.indexOf(nodeWithId(mesh, Number(id), fail));
    return point < 0
      ? fail(`names node ${id}, which is not in the interface.`)
      : Array.from(dofs, (dof) => 6 * point + Number(dof) - 1);
  });
}

export function divisionOption(text: string): Division {
  if (text === 'files') return text;
  if (/^\d+$/.test(text)) return { count: countOption('substructures', text, 1, MOST_SUBSTRUCTURES) };
  // The final comma of "12," tells a set named by a number from a number of pieces.
  return {
    sets: text
      .replace(/,$/, '')
      .split(',')
      .map((name) => name.trim()),
  };
}

function substructuresOf(values: ReductionValues): SubstructureSettings | undefined {
  const { substructures, 'substructure-cutoff': cutoff, 'interface-reduction': kind, subsets } = values;
  if (substructures === undefined) {
    if ((cutoff ?? kind ?? subsets) === undefined) return undefined;
    throw new InputError('--substructure-cutoff, --interface-reduction and --subsets need --substructures.');
  }
  if (cutoff === undefined)
    throw new InputError('--substructures needs --substructure-cutoff: five times the highest frequency that matters.');
  const interfaceReduction = choiceOption('interface-reduction', kind ?? INTERFACE_REDUCTIONS[0], INTERFACE_REDUCTIONS);
  if (subsets !== undefined && !interfaceReduction.startsWith('ml'))
    throw new InputError('Only ml1 and ml2 have --subsets.');
  return {
    division: divisionOption(substructures),
    cutoffFrequency: positiveOption('substructure-cutoff', cutoff),
    interfaceReduction,
    subsets: subsets === undefined ? undefined : countOption('subsets', subsets, 1, MOST_SUBSTRUCTURES),
  };
}

/** Checks what it can at once, and gives what completes the settings when the mesh has been read. */
export function reductionOptions(values: ReductionValues): (mesh: Mesh) => Omit<ReductionSettings, 'method'> {
  if (values.modes !== undefined && values.cutoff !== undefined)
    throw new InputError('Give --modes or --cutoff, not both.');
  const settings = {
    modes: values.modes === undefined ? undefined : countOption('modes', values.modes, 0, 1000),
    cutoffFrequency: values.cutoff === undefined ? undefined : positiveOption('cutoff', values.cutoff),
    massMatrix: massMatrixOption(values),
    substructures: substructuresOf(values),
  };
  return (mesh) => {
    const interfaceNodes = interfaceOf(mesh, values.interface);
    return { ...settings, interfaceNodes, modalInterface: modalInterfaceOf(mesh, interfaceNodes, values) };
  };
}
