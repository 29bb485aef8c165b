import { makeMesh, type MeshRecipe } from '../../solver/analysis/inputs/mesh';
import type { Mesh } from '../../solver/fe/mesh';
import { RecordingFiles, areUnchanged, type FileHash } from './disk';

const MOST_ELEMENTS = 2_000_000;
const MOST_MESHES = 200;

const recent = new Map<string, { mesh: Mesh; files: FileHash[] }>();

/** The live check and the 3D view ask for the same meshes after every edit. Callers must not change the mesh. */
export function rememberedMesh(recipe: MeshRecipe): Mesh {
  const key = JSON.stringify(recipe);
  let entry = recent.get(key);
  recent.delete(key);
  if (!entry || !areUnchanged(entry.files, '.')) {
    const files = new RecordingFiles();
    entry = { mesh: makeMesh(recipe, files), files: files.filesRead('.') };
  }
  let elements = entry.mesh.elements.length;
  [...recent].reverse().forEach(([older, { mesh }], age) => {
    if ((elements += mesh.elements.length) > MOST_ELEMENTS || age >= MOST_MESHES) recent.delete(older);
  });
  recent.set(key, entry);
  return entry.mesh;
}
