import { chmodSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test, vi } from 'vitest';
import { useScratch } from './support';

const scratch = useScratch();

function expectToStart() {
  expect(scratch.limber('--help')).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('Usage') });
}

function storedFiles() {
  const names = readdirSync(scratch.path('code'), { recursive: true, encoding: 'utf8' });
  return names.filter((name) => name.includes('commands-')).map((name) => scratch.path('code', name));
}

test('compiled code is stored once, and again when damaged', () => {
  vi.stubEnv('NODE_COMPILE_CACHE', scratch.path('code'));
  expectToStart();
  expect(storedFiles()).toHaveLength(1);
  const [path] = storedFiles();
  const first = statSync(path).mtimeMs;
  expectToStart();
  expect(statSync(path).mtimeMs).toBe(first);

  const damaged = readFileSync(path).fill(255, 1000, 10_000);
  writeFileSync(path, damaged);
  expectToStart();
  expect(readFileSync(path).equals(damaged)).toBe(false);
});

test('the stored code grows by what a new input needs', () => {
  vi.stubEnv('NODE_COMPILE_CACHE', scratch.path('code'));
  scratch.limber('check', '--help');
  const [path] = storedFiles();
  const first = statSync(path).size;
  expect(
    scratch.limber(
      'check',
      scratch.write('mass.limber', { triads: [{ id: 'mass', position: [0, 0, 0], grounded: true }] }),
    ).status,
  ).toBe(0);
  expect(statSync(path).size).toBeGreaterThan(first + 100_000);
});

test.skipIf(!process.getuid)('no code is kept in a folder that others can write', () => {
  vi.stubEnv('NODE_COMPILE_CACHE', scratch.path('code'));
  expectToStart();
  const [path] = storedFiles();
  rmSync(path);
  chmodSync(dirname(path), 0o777);
  expectToStart();
  expect(storedFiles()).toEqual([]);
});

test('Limber starts where no compiled bundle can be stored', () => {
  vi.stubEnv('NODE_COMPILE_CACHE', scratch.write('a file', ''));
  expectToStart();
});
