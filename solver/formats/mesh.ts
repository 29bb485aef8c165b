import { InputError } from '../base/errors';
import type { Mesh } from '../fe/mesh';
import { scaleMesh } from '../fe/scale';
import { findFile, type FileSource } from './files';
import { readFtl } from './ftl/read';
import { MeshBuilder } from './meshes/builder';
import { mendHandedness } from './meshes/handedness';
import { completeProperties, type MeshOptions } from './meshes/properties';
import { Includes } from './meshes/includes';
import { readNastran } from './nastran/read';
import { decodeText } from './text';

export type { MeshOptions };

/** Reads a Fedem, Nastran, Abaqus, CalculiX or Gmsh mesh. */
export function readMesh(path: string, files: FileSource, options: MeshOptions = {}): Mesh {
  const file = findFile(files, path);
  if (!file) throw new InputError('There is no such mesh file. Check the path.', { file: path });
  const builder = new MeshBuilder(file.path);
  const text = decodeText(file.bytes, file.path);
  if (/\.ftl$/i.test(path)) readFtl(builder, text);
  else readNastran(builder, text, new Includes(builder, files), Boolean(options.material ?? options.materials));
  if (builder.elements.length === 0) builder.fail('The file holds no finite elements.', {});
  completeProperties(builder, options);
  mendHandedness(builder);
  return options.scale ? scaleMesh(builder.toMesh(), options.scale) : builder.toMesh();
}
