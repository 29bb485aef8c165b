import { rm, rmSync } from 'node:fs';
import { uptime } from 'node:os';
import { basename, join } from 'node:path';
import { z } from 'zod';
import type { RecentFile, Recovery } from '../api/types';
import { isAlive, namesIn, readJson, statOf, writeAtomically } from './disk';
import { homeFolder } from './installation';

const MOST_RECENT = 12;
const LEFTOVER_MILLISECONDS = 30 * 24 * 3600 * 1000;

const recentSchema = z.array(z.object({ path: z.string(), title: z.string(), openedAt: z.number() })).catch([]);
const settingsSchema = z.record(z.string(), z.unknown()).catch({});
const autosaveSchema = z.object({
  pid: z.number(),
  savedAt: z.number(),
  title: z.string(),
  path: z.string().optional(),
  folder: z.string(),
  resultsFolder: z.string(),
  project: z.unknown(),
});

export type Autosave = z.infer<typeof autosaveSchema>;

function inHome(...names: string[]): string {
  return join(homeFolder(), ...names);
}

export function readSettings(): Record<string, unknown> {
  return settingsSchema.parse(readJson(inHome('settings.json')));
}

export function writeSetting(key: string, value: unknown): void {
  writeAtomically(inHome('settings.json'), JSON.stringify({ ...readSettings(), [key]: value }, undefined, 2), false);
}

function storedRecent(): RecentFile[] {
  return recentSchema.parse(readJson(inHome('recent.json')));
}

export function recentFiles(): RecentFile[] {
  return storedRecent().filter(({ path }) => statOf(path));
}

export function noteRecent(path: string, title: string): void {
  const recent = [{ path, title, openedAt: Date.now() }, ...storedRecent().filter((other) => other.path !== path)];
  try {
    writeAtomically(inHome('recent.json'), JSON.stringify(recent.slice(0, MOST_RECENT)), false);
  } catch {
    // The list is a convenience: opening and saving must work without it.
  }
}

function autosavePath(id: string): string {
  return inHome('autosave', `${basename(id)}.json`);
}

export function writeAutosave(id: string, autosave: Omit<Autosave, 'pid' | 'savedAt'>): void {
  writeAtomically(autosavePath(id), JSON.stringify({ ...autosave, pid: process.pid, savedAt: Date.now() }));
}

export function readAutosave(id: string): Autosave | undefined {
  return autosaveSchema.safeParse(readJson(autosavePath(id))).data;
}

export function dropAutosave(id: string): void {
  rmSync(autosavePath(id), { force: true });
}

/** Those of this process count too: a window that asks for them has just started, so it has lost its document. */
export function recoveries(): Recovery[] {
  const bootedAt = Date.now() - 1000 * uptime();
  const ids = namesIn(inHome('autosave')).map((name) => basename(name, '.json'));
  return ids
    .flatMap((id) => {
      const autosave = readAutosave(id);
      if (!autosave) return [];
      const { pid, savedAt, title, path } = autosave;
      return pid !== process.pid && savedAt > bootedAt && isAlive(pid) ? [] : [{ id, title, path, savedAt }];
    })
    .sort((a, b) => b.savedAt - a.savedAt);
}

/** For the runs of a document that has no project file. */
export function unsavedRunsFolder(name: string): string {
  return inHome('runs', name);
}

export function droppedFolder(): string {
  return inHome('dropped');
}

/** Drops month-old copies of dropped files, and runs of unsaved projects, unless an autosave may still need them. */
export function dropLeftovers(): void {
  if (namesIn(inHome('autosave')).length > 0) return;
  for (const folder of [droppedFolder(), inHome('runs')]) {
    for (const path of namesIn(folder).map((name) => join(folder, name))) {
      const age = Date.now() - (statOf(path)?.mtimeMs ?? Infinity);
      if (age > LEFTOVER_MILLISECONDS) rm(path, { recursive: true, force: true }, () => undefined);
    }
  }
}
