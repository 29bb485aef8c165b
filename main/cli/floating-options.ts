import { InputError } from '../../solver/base/errors';
import type { LoadCase, Mesh } from '../../solver/fe/mesh';
import { meshSurface } from '../../solver/fe/surface';
import { writeCsv } from '../../solver/formats/csv';
import type { Deformed } from '../api/floating-types';
import { writeAtomically } from '../services/disk';
import { deformedOf, loadCaseOf } from '../services/part-analyses';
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

export function loadOptions(mesh: Mesh, { 'load-case': text, force }: FloatingValues): LoadCase {
  const only = force === undefined && mesh.loadCases.length === 1 ? mesh.loadCases[0].id : undefined;
  const id = text === undefined ? only : countOption('load-case', text, 0, 2 ** 31 - 1);
  return loadCaseOf(
    mesh,
    id,
    (force ?? []).map((each) => forceOption(mesh, each)),
  );
}

export function heldOptions(mesh: Mesh, { hold = [] }: FloatingValues): Mesh['supports'] {
  return hold.flatMap((name) => namedNodes('hold', mesh, name)).map((node) => ({ node, dofs: [0, 1, 2, 3, 4, 5] }));
}

/** Writes the file of --out, and gives the peaks with their lines of text. */
export function reportDeformation(
  mesh: Mesh,
  displacements: Float64Array,
  out?: string,
): [Pick<Deformed, 'largestDisplacement' | 'largestStress'>, string[]] {
  const surface = meshSurface(mesh);
  const { largestDisplacement, largestStress, vonMises } = deformedOf(mesh, surface, displacements);
  if (out !== undefined) {
    const stresses = new Float64Array(mesh.nodeIds.length).fill(NaN);
    surface.nodes.forEach((node, vertex) => (stresses[node] = vonMises[vertex]));
    const motions = ['x', 'y', 'z', 'Rx', 'Ry', 'Rz'].map((name, dof) => ({
      name,
      values: stresses.map((_, node) => displacements[6 * node + dof]),
    }));
    writeAtomically(
      out,
      writeCsv([{ name: 'node', values: mesh.nodeIds }, ...motions, { name: 'von Mises', values: stresses }]),
    );
  }
  const peaks = { displacement: largestDisplacement, 'von Mises stress': largestStress };
  const lines = Object.entries(peaks).flatMap(([name, peak]) =>
    peak ? `Largest ${name}: ${peak.value.toPrecision(6)} at node ${peak.node}` : [],
  );
  return [{ largestDisplacement, largestStress }, lines];
}
