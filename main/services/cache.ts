import { constants, copyFileSync, linkSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import type { Problem } from '../../solver/base/errors';
import { PARTIAL_NAME, hashOf, namesIn, statOf, writeAtomically } from './disk';
import { cacheFolder } from './installation';

const MOST_BYTES = 20 * 2 ** 30;
const ABANDONED_MILLISECONDS = 24 * 3600 * 1000;
const HASH_LENGTH = 64;
/** The folder may be the user's own, so only files with our names are ever removed. */
const ENTRY_NAME = /^[0-9a-f]{64}\.[a-z]+$/;

/** The contents of an entry's file, wherever it lies. Undefined where it is missing or damaged. */
export function readChecked(path: string): Uint8Array | undefined {
  let stored: Buffer;
  try {
    stored = readFileSync(path);
  } catch {
    return undefined;
  }
  const contents = stored.subarray(0, -HASH_LENGTH);
  return stored.subarray(-HASH_LENGTH).toString() === hashOf(contents) ? contents : undefined;
}

/** Undefined where the entry is missing or damaged. */
export function readEntry(name: string): Uint8Array | undefined {
  const path = join(cacheFolder(), name);
  const contents = readChecked(path);
  if (contents) markUsed(path);
  return contents;
}

/** Gives an entry a second home, which on the same disk takes no room. Entries are replaced, but never changed. */
export function copyEntry(name: string, to: string): void {
  const path = join(cacheFolder(), name);
  try {
    linkSync(path, to);
  } catch {
    copyFileSync(path, to, constants.COPYFILE_FICLONE);
  }
}

function markUsed(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // A read-only cache still serves.
  }
}

/** A cache that cannot be written costs only time, so that gives a warning and no error. */
export function writeEntry(name: string, ...contents: Uint8Array[]): Problem[] {
  try {
    writeAtomically(join(cacheFolder(), name), [...contents, Buffer.from(hashOf(...contents))], false);
    dropAbandoned();
    dropLeastUsed();
    return [];
  } catch (error) {
    const advice = 'Set LIMBER_CACHE to a folder that can be written.';
    return [{ severity: 'warning', message: `The reduction was not cached. ${(error as Error).message} ${advice}` }];
  }
}

/** What a kill left of a write. A recent one may be that of a run still at work. */
function dropAbandoned(): void {
  for (const name of namesIn(cacheFolder()).filter((name) => PARTIAL_NAME.test(name))) {
    const path = join(cacheFolder(), name);
    if (Date.now() - (statOf(path)?.mtimeMs ?? 0) > ABANDONED_MILLISECONDS) rmSync(path, { force: true });
  }
}

function dropLeastUsed(): void {
  const entries = namesIn(cacheFolder())
    .filter((name) => ENTRY_NAME.test(name))
    .map((name) => join(cacheFolder(), name))
    .map((path) => ({ path, stat: statOf(path) }))
    .sort((a, b) => (b.stat?.mtimeMs ?? 0) - (a.stat?.mtimeMs ?? 0));
  let total = 0;
  for (const { path, stat } of entries) if ((total += stat?.size ?? 0) > MOST_BYTES) rmSync(path, { force: true });
}
