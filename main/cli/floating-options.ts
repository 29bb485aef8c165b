import type { FloatingRequest } from '../../solver/analysis/floating/solve';
import { InputError } from '../../solver/base/errors';
import type { LoadCase, Mesh } from '../../solver/fe/mesh';
import { countOption, numberOption, type Values } from './command';
import { MESH_OPTIONS } from './mesh-options';
import { namedNodes } from './reduction-options';

export const FLOATING_OPTIONS = {
  'load-case': { value: 'ID', help: "One of the file's; needless if it has just one and no --force is given" },
  force: { value: 'NODE:FX,FY,FZ[,MX,MY,MZ]', multiple: true, help: 'A load on a node; may be repeated' },
  hold: { value: 'NODE|SET', multiple: true, help: 'Holds all six DOFs there; may be repeated' },
  out: { value: 'FILE', help: 'Write the displacements and von Mises stress of each node as CSV' },
  ...MESH_OPTIONS,
} as const;

type FloatingValues = Values<typeof FLOATING_OPTIONS>;

function forceOption(mesh: Mesh, text: string): LoadCase['nodal'][number] {
  const [, name, list] = /^(.+):([^:]*)$/.exec(text) ?? [];
  const values = list?.split(',').map((value) => numberOption('force', value)) ?? [];
  if (values.length !== 3 && values.length !== 6)
    throw new InputError(`--force needs a node and three or six numbers, as in 12:0,0,-500, not "${text}".`);
  const nodes = namedNodes('force', mesh, name);
  if (nodes.length !== 1) throw new InputError(`--force needs one node, and the set "${name}" has ${nodes.length}.`);
  const [fx, fy, fz, mx = 0, my = 0, mz = 0] = values;
  return { node: nodes[0], force: [fx, fy, fz], moment: [mx, my, mz] };
}

export function loadOptions(
  mesh: Mesh,
  { 'load-case': text, force, hold = [] }: FloatingValues,
): Pick<FloatingRequest, 'loadCase' | 'nodal' | 'held'> {
  const only = force === undefined && mesh.loadCases.length === 1 ? mesh.loadCases[0].id : undefined;
  return {
    loadCase: text === undefined ? only : countOption('load-case', text, 0, 2 ** 31 - 1),
    nodal: (force ?? []).map((each) => forceOption(mesh, each)),
    held: hold.flatMap((name) => namedNodes('hold', mesh, name)),
  };
}
