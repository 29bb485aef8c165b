import { readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { useScratch } from './support';

const scratch = useScratch();

function expectToStart() {
  expect(scratch.limber('--help')).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('Usage') });
}

test('compiled bundles are stored once, and again when damaged', () => {
  vi.stubEnv('NODE_COMPILE_CACHE', scratch.path('code'));
  expectToStart();
  const stored = readdirSync(scratch.path('code'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.includes('limber-'))
    .map((name) => scratch.path('code', name));
  expect(stored).toHaveLength(2);
  const times = () => stored.map((path) => statSync(path).mtimeMs);
  const first = times();
  expectToStart();
  expect(times()).toEqual(first);

  const damaged = stored.map((path) => readFileSync(path).fill(255, 1000, 100_000));
  stored.forEach((path, at) => writeFileSync(path, damaged[at]));
  expectToStart();
  stored.forEach((path, at) => expect(readFileSync(path).equals(damaged[at])).toBe(false));
});

test('Limber starts where no compiled bundle can be stored', () => {
  vi.stubEnv('NODE_COMPILE_CACHE', scratch.write('a file', ''));
  expectToStart();
});
