import { availableParallelism, totalmem } from 'node:os';
import type { PartRecipe } from '../../solver/analysis/inputs/part';
import type { Progress } from '../../solver/base/errors';
import { hasQuickCompiler, withQuickCompiler } from '../workers/quick-compiler';
import { TaskThread } from '../workers/task-thread';
import { statOf } from './disk';
import { cachedPart, meshPath, recipeKey, reduceForRun, type RunnablePart } from './parts';

/** A smaller mesh file is reduced sooner than a thread starts and warms up. */
const LEAST_PARALLEL_BYTES = 400_000;
/** With a smaller one, V8 spends so long compiling a thread's code that this needs a core, or the quick compiler. */
const LEAST_ONE_CORE_BYTES = 4_000_000;
/** A generous guess at the memory that a reduction takes for each byte of its mesh file. */
const MEMORY_PER_BYTE = 200;

function meshBytes({ mesh }: PartRecipe): number {
  const path = meshPath(mesh);
  return (path && statOf(path)?.size) || 0;
}

/** Reading, assembly and ordering use one core each, so parts gain from going side by side while memory lasts. */
function laneCount(recipes: PartRecipe[], coresPerSmallPart: number): number {
  const sizes = recipes.map(meshBytes).filter((size) => size >= LEAST_PARALLEL_BYTES);
  const fitting = Math.floor(totalmem() / 2 / (MEMORY_PER_BYTE * Math.max(1, ...sizes)));
  const large = sizes.filter((size) => size >= LEAST_ONE_CORE_BYTES).length;
  const cores = availableParallelism();
  return Math.max(1, Math.min(sizes.length, cores, Math.max(large, Math.floor(cores / coresPerSmallPart)), fitting));
}

/** The first lane has the largest part. Each has a share of the cores like its share of the meshes. */
function shareOut(recipes: PartRecipe[], count: number): { recipes: PartRecipe[]; sharedBy: number }[] {
  if (count === 1) return [{ recipes, sharedBy: 1 }];
  const lanes = Array.from({ length: count }, () => ({ recipes: [] as PartRecipe[], bytes: 0 }));
  for (const recipe of [...recipes].sort((a, b) => meshBytes(b) - meshBytes(a))) {
    const lightest = lanes.reduce((least, lane) => (lane.bytes < least.bytes ? lane : least));
    lightest.recipes.push(recipe);
    lightest.bytes += meshBytes(recipe);
  }
  const total = lanes.reduce((sum, { bytes }) => sum + bytes, 0);
  return lanes.map(({ recipes, bytes }) => ({ recipes, sharedBy: total / bytes }));
}

/** This thread takes the first lane, since it need not start. The others help it when they are done. */
async function reduceInLanes(
  recipes: PartRecipe[],
  lanes: number,
  progress: Progress,
): Promise<Map<PartRecipe, RunnablePart>> {
  const reduced = new Map<PartRecipe, RunnablePart>();
  const report = (recipe: PartRecipe): Progress => {
    const count = (): string => (recipes.length > 1 ? ` (${reduced.size} of ${recipes.length} done)` : '');
    return (stage, fraction) => progress(`Reducing ${recipe.label}${count()}: ${stage.toLowerCase()}`, fraction);
  };
  const [own, ...others] = shareOut(recipes, lanes);
  const threads = others.map(() => new TaskThread());
  const elsewhere = others.flatMap(({ recipes, sharedBy }, lane) =>
    recipes.map(async (recipe) => {
      reduced.set(recipe, await threads[lane].run('reduceForRun', { recipe, sharedBy }, { progress: report(recipe) }));
    }),
  );
  async function here(): Promise<void> {
    // A helper's failure shows in the job that it fails in.
    const lateHelpers = threads.map(
      (thread) => (setup: unknown) => void thread.run('helpKernels', setup).catch(() => {}),
    );
    const share = { sharedBy: own.sharedBy, lateHelpers };
    for (const recipe of own.recipes) reduced.set(recipe, reduceForRun(recipe, report(recipe), share));
  }
  try {
    await Promise.all([here(), ...elsewhere]);
  } finally {
    for (const thread of threads) thread.stop();
  }
  return reduced;
}

function reduceAll(recipes: PartRecipe[], progress: Progress): Promise<Map<PartRecipe, RunnablePart>> {
  const [roomy, crowded] = [laneCount(recipes, 2), laneCount(recipes, 1)];
  const areSmall = recipes.every((recipe) => meshBytes(recipe) < LEAST_ONE_CORE_BYTES);
  if (crowded > roomy && areSmall && hasQuickCompiler())
    return withQuickCompiler(() => reduceInLanes(recipes, crowded, progress));
  return reduceInLanes(recipes, roomy, progress);
}

/** Each part from the cache, or reduced now, in the order given. Equal parts are reduced once. */
export async function runnableParts(recipes: PartRecipe[], progress: Progress): Promise<RunnablePart[]> {
  const cached = recipes.map(cachedPart);
  if (cached.every((part) => part !== undefined)) return cached;
  const identity = (recipe: PartRecipe): string => `${recipeKey(recipe)} ${meshPath(recipe.mesh)}`;
  const missing = new Map(recipes.filter((_, index) => !cached[index]).map((recipe) => [identity(recipe), recipe]));
  const reduced = await reduceAll([...missing.values()], progress);
  return recipes.map((recipe, index) => {
    const part = cached[index] ?? reduced.get(missing.get(identity(recipe)) ?? recipe);
    return part ?? reduceForRun(recipe, progress);
  });
}
