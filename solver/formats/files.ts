/** Where the solver gets its files. Paths have forward slashes. */
export interface FileSource {
  /** Undefined where there is no such file, or the path is a folder. */
  read(path: string): Uint8Array | undefined;
  /** The names of the files and folders in a folder; none where there is no such folder. */
  list(folder: string): string[];
}

export interface FoundFile {
  /** The path as the source spells it. */
  path: string;
  bytes: Uint8Array;
}

function rootOf(path: string): string {
  return /^(?:[A-Za-z]:\/|\/\/(?=[^/])|\/)/.exec(path)?.[0] ?? '';
}

export function isAbsolutePath(path: string): boolean {
  return rootOf(path.replaceAll('\\', '/')) !== '';
}

/** Forward slashes, with `.` and `..` resolved. The current folder is `.`. */
export function normalizePath(path: string): string {
  const slashed = path.replaceAll('\\', '/');
  const root = rootOf(slashed);
  const names: string[] = [];
  for (const name of slashed.slice(root.length).split('/')) {
    if (name === '' || name === '.') continue;
    if (name !== '..') names.push(name);
    else if (names.length > 0 && names.at(-1) !== '..') names.pop();
    else if (root === '') names.push(name);
  }
  return root + names.join('/') || '.';
}

/** `path` as seen from `folder`. An absolute path stays as it is. */
export function joinPath(folder: string, path: string): string {
  return normalizePath(isAbsolutePath(path) || folder === '' ? path : `${folder.replace(/[\\/]$/, '')}/${path}`);
}

export function folderOf(path: string): string {
  return joinPath(normalizePath(path), '..');
}

/** The last name of a path, with its extension. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** In lower case and with its dot; empty where there is none. */
export function extensionOf(path: string): string {
  const name = baseName(path);
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(dot).toLowerCase() : '';
}

/** Reads a file named on any system: separators, letter case and the Unicode form of accents may differ. */
export function findFile(files: FileSource, path: string): FoundFile | undefined {
  const exact = normalizePath(path);
  const bytes = files.read(exact);
  if (bytes) return { path: exact, bytes };
  const spelled = spellAsStored(files, exact);
  const respelled = spelled === exact ? undefined : files.read(spelled);
  return respelled && { path: spelled, bytes: respelled };
}

function spellAsStored(files: FileSource, path: string): string {
  const fold = (name: string): string => name.normalize('NFC').toLowerCase();
  let folder = rootOf(path);
  for (const name of path.slice(folder.length).split('/')) {
    const stored = files.list(folder || '.');
    const matches = stored.filter((other) => fold(other) === fold(name));
    folder = joinPath(folder, matches.length === 1 ? matches[0] : name);
  }
  return folder;
}

/** Files held in memory, by path. Text is stored as UTF-8. */
export function memoryFiles(contents: Record<string, Uint8Array | string>): FileSource {
  const stored = new Map(
    Object.entries(contents).map(([path, content]) => [
      normalizePath(path),
      typeof content === 'string' ? new TextEncoder().encode(content) : content,
    ]),
  );
  return {
    read: (path) => stored.get(normalizePath(path)),
    list(folder) {
      const normal = normalizePath(folder);
      const prefix = normal === '.' ? '' : normal.replace(/\/?$/, '/');
      const inside = [...stored.keys()].filter((path) => path.startsWith(prefix));
      return [...new Set(inside.map((path) => path.slice(prefix.length).split('/')[0]))];
    },
  };
}
