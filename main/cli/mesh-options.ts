import { InputError } from '../../solver/base/errors';
import { joinMeshes } from '../../solver/fe/join';
import type { Material, Mesh } from '../../solver/fe/mesh';
import { readMesh } from '../../solver/formats/mesh';
import { diskFiles } from '../services/disk';
import { choiceOption, numberOption, positiveOption, type Values } from './command';
import { printProblem, showProgress } from './terminal';

export const MESH_OPTIONS = {
  material: { value: 'E,NU,RHO', help: "For elements to which the file gives none, in the file's units" },
  thickness: { value: 'T', help: 'For shells to which the file gives none' },
  join: { value: 'FILE', multiple: true, help: 'A mesh to join at coincident nodes; may be repeated' },
  'mass-matrix': { value: 'KIND', help: 'consistent (the default) or lumped' },
} as const;

type MeshValues = Values<typeof MESH_OPTIONS>;

function materialOption(text: string): Material {
  const numbers = text.split(',').map((part) => numberOption('material', part));
  const [youngsModulus, poissonsRatio, density] = numbers;
  if (numbers.length !== 3 || !(youngsModulus > 0 && poissonsRatio > -1 && poissonsRatio < 0.5 && density >= 0)) {
    throw new InputError(`--material needs Young's modulus, Poisson's ratio and density, as in 2.1e11,0.3,7850.`);
  }
  return { youngsModulus, poissonsRatio, density, shearModulus: youngsModulus / (2 + 2 * poissonsRatio) };
}

export function massMatrixOption(values: MeshValues): 'consistent' | 'lumped' {
  return choiceOption('mass-matrix', values['mass-matrix'] ?? 'consistent', ['consistent', 'lumped']);
}

/** Reads a mesh in its own units, and prints the reader's notes. */
export function meshFromOptions(
  path: string,
  { material, thickness, join = [] }: MeshValues,
  heldSets?: string[],
): Mesh {
  const options = {
    material: material === undefined ? undefined : materialOption(material),
    thickness: thickness === undefined ? undefined : positiveOption('thickness', thickness),
    heldSets,
  };
  showProgress('Reading the mesh', 0);
  const mesh = join.reduce(
    (joined, file) => joinMeshes(joined, readMesh(file, diskFiles, { ...options, heldSets: undefined })),
    readMesh(path, diskFiles, options),
  );
  mesh.notes.forEach(printProblem);
  return mesh;
}

export function frequencyTable(frequencies: number[], errors?: number[]): string {
  const lines = frequencies.map((frequency, mode) => {
    const error = errors?.[mode] === undefined ? '' : `${(100 * errors[mode]).toFixed(2)}%`.padStart(17);
    return `${String(mode + 1).padStart(4)}${frequency.toPrecision(7).padStart(16)}${error}`;
  });
  return [`Mode  Frequency (Hz)${errors ? '  Estimated error' : ''}`, ...lines].join('\n');
}
