import { buildSync } from 'esbuild';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { computeResources } from '../../main/workers/compute';
import { CancelledError } from '../../solver/base/errors';
import { Pencil } from '../../solver/linalg/pencil';
import { largestDifference, lattice, multiply, solve } from './grids';

const folder = mkdtempSync(join(tmpdir(), 'limber-threads-'));
const workerFile = join(folder, 'worker.mjs');
const threads = { ...computeResources(workerFile).threads, count: 3 };
const matrices = lattice(26);
const expected = Float64Array.from({ length: 4 * 26 ** 3 }, (_, at) => Math.sin(at));
const loads = multiply(matrices.stiffness, expected, 4);

beforeAll(() => {
  buildSync({
    entryPoints: ['main/workers/compute-worker.ts'],
    outfile: workerFile,
    bundle: true,
    platform: 'node',
    format: 'esm',
  });
});
afterAll(() => rmSync(folder, { recursive: true }));

/** Solves, after factoring again and again until `ready` accepts the share of tasks left to the calling thread. */
function solveWith(options, ready = () => true) {
  let ownTasks = 0;
  const progress = () => ownTasks++;
  return Pencil.use(matrices, { vectorCount: 8, progress, ...options }, (pencil) => {
    for (let round = 0; round < 100; round++) {
      ownTasks = 0;
      pencil.factorDefinite();
      if (ready(ownTasks / pencil.structure.taskFirst.length)) return solve(pencil, loads, 4);
    }
    throw new Error('No helper took a task');
  });
}

test('helpers take tasks and change no bit of the result, wherever the factor is kept', { timeout: 60_000 }, () => {
  const alone = solveWith({});
  expect(largestDifference(alone, expected)).toBeLessThan(1e-12);
  for (const residentBytes of [undefined, 4e6]) {
    expect(
      largestDifference(
        solveWith({ threads, residentBytes }, (share) => share < 0.9),
        alone,
      ),
    ).toBe(0);
  }
});

test('cancelling does not leave the calling thread waiting on its helpers', { timeout: 60_000 }, () => {
  const progress = (stage, fraction) => {
    if (stage === 'Counting modes' && fraction > 0.5) throw new CancelledError();
  };
  const work = (pencil) => [pencil.factorDefinite(), pencil.countBelow(1)];
  expect(() => Pencil.use(matrices, { vectorCount: 8, threads, progress }, work)).toThrow(CancelledError);
});

test('threads that never start only cost time', { timeout: 60_000 }, () => {
  expect(largestDifference(solveWith({ threads: { count: 4, start() {} } }), expected)).toBeLessThan(1e-12);
});

test('a small problem starts no thread', () => {
  let started = 0;
  Pencil.use(lattice(8), { vectorCount: 8, threads: { count: 4, start: () => started++ } }, (pencil) =>
    pencil.factorDefinite(),
  );
  expect(started).toBe(0);
});
