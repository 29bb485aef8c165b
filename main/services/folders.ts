import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { FolderListing } from '../api/types';
import { accessing, hashOf, statOf, writeAtomically } from './disk';
import { droppedFolder } from './user-data';

export function listFolder(given = '.'): FolderListing {
  const path = resolve(given);
  const collator = new Intl.Collator(undefined, { numeric: true });
  const entries = accessing('read', path, () => readdirSync(path, { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith('.'))
    .map((entry) => {
      const entryPath = join(path, entry.name);
      const isFolder = (entry.isSymbolicLink() ? statOf(entryPath) : entry)?.isDirectory() ?? false;
      return { name: entry.name, path: entryPath, isFolder };
    })
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || collator.compare(a.name, b.name));
  const places = [
    { name: 'Working folder', path: process.cwd() },
    { name: 'Home', path: homedir() },
    { name: 'Documents', path: join(homedir(), 'Documents') },
  ].filter((place) => statOf(place.path));
  return { path, parent: dirname(path) === path ? undefined : dirname(path), entries, places };
}

/** Files dropped together share a folder, so that a model finds the meshes that came with it. */
export function storeDropped(files: { name: string; bytes: Uint8Array }[]): string[] {
  const folder = join(droppedFolder(), hashOf(...files.flatMap(({ name, bytes }) => [name, bytes])).slice(0, 12));
  return files.map(({ name, bytes }) => {
    writeAtomically(join(folder, name), [bytes]);
    return join(folder, name);
  });
}
