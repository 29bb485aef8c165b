import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterEach, beforeEach, vi } from 'vitest';
import { writeProject } from '../../solver/formats/project';
import { projectOf } from '../model/projects';

/** These tests need `node scripts/build.mjs node`, which `npm run test:unit` runs first. */
export const LIMBER = resolve(__dirname, '../../dist/limber.cjs');

/** A fresh folder for each test, which also holds its cache and its user data. */
export function useScratch() {
  let folder = '';
  beforeEach(() => {
    folder = realpathSync(mkdtempSync(join(tmpdir(), 'limber test é-')));
    vi.stubEnv('LIMBER_CACHE', join(folder, 'cache'));
    vi.stubEnv('LIMBER_HOME', join(folder, 'home'));
  });
  afterEach(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });
  const path = (...names: string[]) => join(folder, ...names);
  return {
    path,
    /** An object is written as a project. */
    write(name: string, contents: string | object) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), typeof contents === 'string' ? contents : writeProject(projectOf(contents)));
      return path(name);
    },
    limber: (...args: string[]) => spawnSync(process.execPath, [LIMBER, ...args], { cwd: folder, encoding: 'utf8' }),
    curves(out: string) {
      const [header, ...lines] = readFileSync(path(out, 'curves.csv'), 'utf8').trim().split('\n');
      return { header, rows: lines.map((line) => line.split(',').map(Number)) };
    },
  };
}
