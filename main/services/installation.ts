import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Set by scripts/build.mjs; absent when the sources run as they are, in tests. */
declare const LIMBER_BUILD: { version: string; reductionHash: string } | undefined;

const build = typeof LIMBER_BUILD === 'undefined' ? undefined : LIMBER_BUILD;
const root = resolve(__dirname, build ? '..' : '../..');

export const VERSION = build?.version ?? 'unbuilt';
export const REDUCTION_SOURCES_HASH = build?.reductionHash ?? 'unbuilt';

/** A file of the installed program, such as "dist/renderer". */
export function installedPath(path: string): string {
  // The desktop app keeps only its code in an archive. A stored run must name an example's mesh by a real path.
  return join(root.endsWith('.asar') && !path.startsWith('dist') ? `${root}.unpacked` : root, path);
}

export function cacheFolder(): string {
  const { LIMBER_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (LIMBER_CACHE) return resolve(LIMBER_CACHE);
  if (process.platform === 'win32') return join(LOCALAPPDATA || homedir(), 'Limber', 'Cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'Limber');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'limber');
}

/** Holds the settings, the autosaves and the runs of unsaved projects. */
export function homeFolder(): string {
  const { LIMBER_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (LIMBER_HOME) return resolve(LIMBER_HOME);
  if (process.platform === 'win32') return join(APPDATA || homedir(), 'Limber');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Limber');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'limber');
}
