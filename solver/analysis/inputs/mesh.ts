import { InputError } from '../../base/errors';
import { builtinMesh, type BuiltinSizes } from '../../fe/builtin';
import { joinMeshes } from '../../fe/join';
import type { Material, Mesh } from '../../fe/mesh';
import { joinPath, type FileSource } from '../../formats/files';
import { readMesh, type MeshOptions } from '../../formats/mesh';
import { siFactor } from '../../model/dimensions';
import type { MeshSource } from '../../model/mesh-source';
import type { Project } from '../../model/project';

interface FileRecipe {
  path: string;
  options: MeshOptions;
}

/** All that makes a mesh, free of the project's ids. It is plain data, so it can be hashed or sent to a thread. */
export type MeshRecipe = (FileRecipe & { joined?: FileRecipe[] }) | { shape: BuiltinSizes; material: Material };

function materialOf(project: Project, id: string): Material {
  const material = project.materials.find((candidate) => candidate.id === id);
  if (!material) throw new InputError(`There is no material "${id}". Choose one for the mesh.`);
  const { youngsModulus, poissonsRatio, density, shearModulus = youngsModulus / (2 + 2 * poissonsRatio) } = material;
  return { youngsModulus, poissonsRatio, shearModulus, density };
}

export function meshRecipe(project: Project, folder: string, source: MeshSource): MeshRecipe {
  if (source.kind !== 'file') {
    const { material, ...shape } = source;
    return { shape, material: materialOf(project, material) };
  }
  const joined = source.joined?.map((file) => fileRecipe(project, folder, file));
  return { ...fileRecipe(project, folder, source), ...(joined && { joined }) };
}

function fileRecipe(
  project: Project,
  folder: string,
  source: Omit<Extract<MeshSource, { kind: 'file' }>, 'kind'>,
): FileRecipe {
  const { units = project.units, material, thickness, sets = [] } = source;
  const ratio = (dimension: 'length' | 'mass'): number =>
    siFactor(dimension, units) / siFactor(dimension, project.units);
  const scale = { length: ratio('length'), mass: ratio('mass') };
  const options: MeshOptions = {
    scale: scale.length === 1 && scale.mass === 1 ? undefined : scale,
    material: material === undefined ? undefined : materialOf(project, material),
    thickness,
    materials: Object.fromEntries(sets.flatMap((s) => (s.material ? [[s.set, materialOf(project, s.material)]] : []))),
    thicknesses: Object.fromEntries(sets.flatMap((s) => (s.thickness ? [[s.set, s.thickness]] : []))),
  };
  return { path: joinPath(folder, source.path), options };
}

/** In the project's units. */
export function makeMesh(recipe: MeshRecipe, files: FileSource): Mesh {
  if (!('path' in recipe)) return builtinMesh(recipe.shape, recipe.material);
  return [recipe, ...(recipe.joined ?? [])]
    .map(({ path, options }) => readMesh(path, files, options))
    .reduce(joinMeshes);
}
