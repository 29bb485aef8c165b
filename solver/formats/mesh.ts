import { InputError } from '../base/errors';
import type { Mesh } from '../fe/mesh';
import { scaleMesh } from '../fe/scale';
import { readAbaqus } from './abaqus/read';
import { extensionOf, findFile, type FileSource } from './files';
import { readFtl } from './ftl/read';
import { readGmsh } from './gmsh/read';
import { MeshBuilder } from './meshes/builder';
import { mendHandedness } from './meshes/handedness';
import { Includes } from './meshes/includes';
import { completeProperties, type MeshOptions } from './meshes/properties';
import { readNastran } from './nastran/read';
import { decodeText, isAscii, MAX_TEXT_BYTES, withDoubts } from './text';

export type { MeshOptions };

interface Format {
  name: 'ftl' | 'gmsh' | 'abaqus' | 'nastran';
  extensions: string[];
  /** A line that only this format has. */
  sign: RegExp;
}

const FORMATS: Format[] = [
  { name: 'gmsh', extensions: ['.msh'], sign: /^\$MeshFormat\b/m },
  { name: 'ftl', extensions: ['.ftl'], sign: /^[ \t]*(FTLVERSION|NODE) ?\{/im },
  {
    name: 'nastran',
    extensions: ['.nas', '.bdf', '.dat', '.blk', '.bulk'],
    sign: /^(BEGIN +BULK|CEND\b|GRID\*?[ ,\t]+\d)/im,
  },
  { name: 'abaqus', extensions: ['.inp'], sign: /^\*(HEADING|NODE|PART|INCLUDE)\b/im },
];
const HEAD_BYTES = 65_536;

/** Reads a Fedem, Nastran, Abaqus, CalculiX or Gmsh mesh. */
export function readMesh(path: string, files: FileSource, options: MeshOptions = {}): Mesh {
  const file = findFile(files, path);
  if (!file) throw new InputError('There is no such mesh file. Check the path.', { file: path });
  const mesh = withDoubts((doubts) => buildMesh(new MeshBuilder(file.path, doubts), file.bytes, files, options));
  return options.scale ? scaleMesh(mesh, options.scale) : mesh;
}

function buildMesh(builder: MeshBuilder, bytes: Uint8Array, files: FileSource, options: MeshOptions): Mesh {
  if (bytes.length > MAX_TEXT_BYTES)
    builder.fail(`The file is larger than the limit of ${MAX_TEXT_BYTES / 1e6} MB.`, {});
  const format = formatOf(builder, bytes);
  const text = (): string => decodeText(bytes, builder.source, builder.doubts);
  if (format === 'gmsh') readGmsh(builder, bytes, Object.keys(options.thicknesses ?? {}));
  else if (format === 'ftl') readFtl(builder, text());
  else {
    const mayLackMaterials = options.material !== undefined || Object.keys(options.materials ?? {}).length > 0;
    const read = format === 'nastran' ? readNastran : readAbaqus;
    read(builder, text(), new Includes(builder, files), mayLackMaterials);
  }
  if (builder.elements.length === 0) builder.fail('The file holds no solid, shell, beam or other finite elements.', {});
  completeProperties(builder, options);
  mendHandedness(builder);
  const mesh = builder.toMesh();
  // Of all the text in a mesh, only the names of sets are kept: a garbled comment harms nothing.
  if (![...mesh.nodeSets.keys(), ...mesh.elementSets.keys()].every(isAscii)) mesh.notes.push(...builder.doubts);
  return mesh;
}

/** The content decides before the extension, since several programs use `.dat` and `.inp`. */
function formatOf(builder: MeshBuilder, bytes: Uint8Array): Format['name'] {
  // Dropping zero bytes and byte-order marks is enough to find ASCII keywords in any encoding.
  const head = new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES)).replace(/[\0\uFFFD]/g, '');
  const signed = FORMATS.filter(({ sign }) => sign.test(head));
  const named = FORMATS.find(({ extensions }) => extensions.includes(extensionOf(builder.source)));
  const format = signed.find((other) => other === named) ?? signed[0] ?? named;
  return (
    format?.name ??
    builder.fail('The file is not a mesh in a known format: Fedem .ftl, Nastran, Abaqus .inp or Gmsh .msh.', {})
  );
}
