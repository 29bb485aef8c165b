import { dirname, resolve } from 'node:path';
import { makeMesh, type MeshRecipe } from '../../solver/analysis/inputs/mesh';
import type { PartRecipe } from '../../solver/analysis/inputs/part';
import { attachTriads, reduceByRecipe } from '../../solver/analysis/inputs/part-reduction';
import { blaming, type Problem, type Progress } from '../../solver/base/errors';
import type { PartMesh } from '../../solver/fe/nonlinear/structure';
import { baseName, extensionOf, findFile } from '../../solver/formats/files';
import type { ReducedPart, ReductionContext } from '../../solver/reduction/reduced-part';
import { decodeReducedPart, encodeReducedPart } from '../../solver/reduction/reduced-part-codec';
import type { Superelement } from '../../solver/reduction/superelement';
import { decodeMessage, encodeMessage } from '../api/wire';
import { readEntry, writeEntry } from './cache';
import { RecordingFiles, areUnchanged, diskFiles, hashOf, hashOfFile, statOf, type FileHash } from './disk';
import { REDUCTION_SOURCES_HASH } from './installation';
import { reductionContext, type Share } from './machine';

/** Moving a part with its triads changes their local positions by round-off, which must not change the key. */
const POSITION_QUANTUM = 1e-10;

/** What a run needs of a reduced part. The basis, which is far larger, has an entry of its own. */
export interface RunnablePart {
  /** Names the entries of this very reduction. Unlike the recipe's key, it covers included files too. */
  key: string;
  /** A full nonlinear part has its mesh instead. */
  superelement: Superelement | PartMesh;
  notes: Problem[];
  /** From the folder of the mesh. */
  files: FileHash[];
}

type StoredPart = Omit<RunnablePart, 'superelement'> & {
  superelement: Omit<Superelement, 'loadCases'> & { loadCases: [number, Float64Array][] };
};

/** As the disk spells it; undefined for a built-in shape. */
export function meshPath(mesh: MeshRecipe): string | undefined {
  if (!('path' in mesh)) return undefined;
  return statOf(mesh.path) ? mesh.path : (findFile(diskFiles, mesh.path)?.path ?? mesh.path);
}

export function meshFolder(mesh: MeshRecipe): string {
  return resolve(dirname(meshPath(mesh) ?? '.'));
}

function meshContent(mesh: MeshRecipe): object {
  const path = meshPath(mesh);
  if (path === undefined || !('path' in mesh)) return mesh;
  return { ...mesh, path: hashOfFile(path) + extensionOf(path), joined: mesh.joined?.map(meshContent) };
}

/** By content: no name, id or folder is in it, so equal parts share it, in any project. */
export function recipeKey({ mesh, attachments, tolerance, settings, nonlinear }: PartRecipe): string {
  const content = meshContent(mesh);
  const places = attachments.map(({ node, spider, position }) => [
    node,
    spider,
    position.map((value) => Math.round(value / POSITION_QUANTUM)),
  ]);
  return hashOf(JSON.stringify([REDUCTION_SOURCES_HASH, content, places, tolerance, settings, nonlinear]));
}

/** A full nonlinear part needs no more than reading. */
function meshPart(recipe: PartRecipe): RunnablePart {
  const source = new RecordingFiles();
  const superelement = blaming(recipe.id, () => attachTriads(makeMesh(recipe.mesh, source), recipe));
  const files = source.filesRead(meshFolder(recipe.mesh));
  const key = hashOf(recipeKey(recipe), ...files.map(({ hash }) => hash));
  return { key, superelement, files, notes: superelement.mesh.notes };
}

export function cachedPart(recipe: PartRecipe): RunnablePart | undefined {
  if (recipe.nonlinear === 'full') return meshPart(recipe);
  const bytes = readEntry(`${recipeKey(recipe)}.superelement`);
  if (!bytes) return undefined;
  const { superelement, files, ...stored } = decodeMessage(bytes) as StoredPart;
  // The key vouches for the mesh file itself, which may have had another name.
  const path = meshPath(recipe.mesh);
  const [own, ...included] = files;
  if (!areUnchanged(included, meshFolder(recipe.mesh))) return undefined;
  return {
    ...stored,
    files: path === undefined ? [] : [{ ...own, path: baseName(path) }, ...included],
    superelement: { ...superelement, loadCases: new Map(superelement.loadCases) },
  };
}

/** Reduces a part and stores it in the cache. */
export function reduceAnew(
  recipe: PartRecipe,
  context: ReductionContext,
): { part: RunnablePart; reduced: ReducedPart } {
  return blaming(recipe.id, () => {
    const source = new RecordingFiles();
    const entry = recipeKey(recipe);
    context.progress?.('Reading the mesh', 0);
    const { mesh, interfaceNodes } = attachTriads(makeMesh(recipe.mesh, source), recipe);
    const reduced = reduceByRecipe({ mesh, interfaceNodes }, recipe, context);
    const { superelement, report } = reduced;
    const files = source.filesRead(meshFolder(recipe.mesh));
    // Another machine may find a mode with the other sign, and the invariants would show that.
    const invariants = new Uint8Array(superelement.inertiaInvariants.slice().buffer);
    const key = hashOf(entry, ...files.map(({ hash }) => hash), invariants);
    const notes = [...mesh.notes, ...report.notes].map((note) => ({ ...note, file: note.file && baseName(note.file) }));
    const stored: StoredPart = {
      key,
      notes,
      files,
      superelement: { ...superelement, loadCases: [...superelement.loadCases] },
    };
    const isCurrent = recipeKey(recipe) === entry;
    const warnings = writeEntry(`${key}.part`, ...encodeReducedPart(reduced));
    if (isCurrent && warnings.length === 0)
      warnings.push(...writeEntry(`${entry}.superelement`, encodeMessage(stored)));
    return { reduced, part: { key, files, superelement, notes: [...notes, ...warnings] } };
  });
}

export function reduceForRun(recipe: PartRecipe, progress: Progress, share?: Share): RunnablePart {
  return reduceAnew(recipe, reductionContext(progress, share)).part;
}

/** With its basis, from the cache if it is there. */
export function wholePart(recipe: PartRecipe, progress?: Progress): { part: RunnablePart; reduced: ReducedPart } {
  const part = cachedPart(recipe);
  const bytes = part && readEntry(`${part.key}.part`);
  const reduced = bytes && decodeReducedPart(bytes);
  return part && reduced ? { part, reduced } : reduceAnew(recipe, reductionContext(progress));
}
