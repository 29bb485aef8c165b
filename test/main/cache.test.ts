import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { FinishedRun } from '../../main/services/post/finished-run';
import { runnableParts } from '../../main/services/reductions';
import { feParts, partRecipe } from '../../solver/analysis/inputs/part';
import { CancelledError } from '../../solver/base/errors';
import { toGlobalPoint } from '../../solver/model/pose';
import type { Project } from '../../solver/model/project';
import { beamDeck, cantilever, projectOf } from '../model/projects';
import { useScratch } from './support';

const scratch = useScratch();
const withMesh = (path: string) => projectOf(cantilever({ kind: 'file', path }));
const recipeOf = (project: Project) => partRecipe(project, scratch.path(), feParts(project)[0]);

async function reduce(project: Project) {
  const progress = vi.fn();
  const [part] = await runnableParts([recipeOf(project)], progress);
  return { ...part, wasCached: progress.mock.calls.length === 0 };
}

test('an entry serves the same content under any name and in any pose', async () => {
  scratch.write('a.nas', beamDeck());
  scratch.write('other/b.nas', beamDeck());
  const first = await reduce(withMesh('a.nas'));
  const moved = withMesh('other/b.nas');
  const part = Object.assign(moved.parts[0], { name: 'New', position: [3, 1, 4], orientation: { z: [1, 5, 9] } });
  for (const triad of moved.triads) triad.position = toGlobalPoint(part, triad.position);
  const second = await reduce(moved);
  expect([first.wasCached, second.wasCached]).toEqual([false, true]);
  expect(second.superelement).toEqual(first.superelement);
  expect(second.files[0].path).toBe('b.nas');
});

test('a change to the settings or to an included file reduces again', async () => {
  scratch.write('a.nas', beamDeck({ material: false }));
  scratch.write('material.inc', 'MAT1,1,2.E11,,0.3,7850.');
  const project = withMesh('a.nas');
  const stiff = await reduce(project);
  scratch.write('material.inc', 'MAT1,1,1.00E11,,0.3,7850.');
  const soft = await reduce(project);
  expect(soft.superelement.stiffness[0] / stiff.superelement.stiffness[0]).toBeCloseTo(0.5, 9);
  expect(soft.key).not.toBe(stiff.key);
  feParts(project)[0].reduction = { modes: 4 };
  expect((await reduce(project)).superelement.modeCount).toBe(4);
});

test('a damaged entry is rebuilt', async () => {
  scratch.write('a.nas', beamDeck());
  const first = await reduce(withMesh('a.nas'));
  for (const name of readdirSync(scratch.path('cache'))) {
    const bytes = readFileSync(scratch.path('cache', name));
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(scratch.path('cache', name), bytes);
  }
  expect(await reduce(withMesh('a.nas'))).toEqual(first);
  expect((await reduce(withMesh('a.nas'))).wasCached).toBe(true);
});

test('a cache that cannot be written gives a warning', async () => {
  scratch.write('a.nas', beamDeck());
  scratch.write('cache', 'a file in its place');
  const { notes } = await reduce(withMesh('a.nas'));
  expect(notes).toContainEqual({ severity: 'warning', message: expect.stringContaining('LIMBER_CACHE') });
});

test('large files are reduced side by side, in order, and can be cancelled', async () => {
  const padding = '$ Long enough to get a thread of its own.\n'.repeat(100_000);
  const recipes = [false, true].map((millimetres, index) => {
    const project = withMesh(scratch.write(`${index}.nas`, padding + beamDeck({ millimetres })));
    project.triads[1].position[0] = millimetres ? 1000 : 1;
    return recipeOf(project);
  });
  const cancel = () => {
    throw new CancelledError();
  };
  await expect(runnableParts(recipes, cancel)).rejects.toThrow(CancelledError);
  const parts = await runnableParts(recipes, () => undefined);
  expect(parts.map(({ superelement }) => superelement.points[3])).toEqual([1, 1000]);
});

test('a run keeps its parts without the cache, gives them up when run again, and refuses an edited mesh', () => {
  const kept = () => readdirSync(scratch.path('out/results')).filter((name) => name.endsWith('.part'));
  const runWith = (modes) => {
    const project = withMesh('a.nas');
    feParts(project)[0].reduction = { modes };
    expect(scratch.limber('run', scratch.write('m.limber', project), '--out', 'out').status).toBe(0);
    rmSync(scratch.path('cache'), { recursive: true });
    return new FinishedRun({ folder: scratch.path('out/results') });
  };
  scratch.write('a.nas', beamDeck());
  runWith(2);
  const run = runWith(3);
  const { id } = run.parts[0].recipe;
  expect(kept()).toHaveLength(1);
  expect(run.surface(id).basis.count).toBe(15);
  scratch.write('a.nas', beamDeck().replace('2.1E11', '1.05E11'));
  expect(() => run.stressField(id)).toThrow(/is not as it was in this run/);
});
