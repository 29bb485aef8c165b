import type { Progress } from '../../solver/base/errors';
import type { ReductionContext } from '../../solver/reduction/reduced-part';
import { computeResources } from '../workers/compute';
import { installedPath } from './installation';
import { cachingCondenser } from './substructures';

/** What one of several parts that are reduced at once has of the machine. */
export interface Share {
  /** It has one in so many of the cores. */
  sharedBy: number;
  /** Each hands a `Threads` setup to a thread that helps once its own work is done. */
  lateHelpers?: ((setup: unknown) => void)[];
}

/** All of this machine, or a share of it. */
export function reductionContext(
  progress?: Progress,
  { sharedBy, lateHelpers = [] }: Share = { sharedBy: 1 },
): ReductionContext {
  const { threads, memoryLimit } = computeResources(installedPath('dist/compute-worker.cjs'));
  const count = Math.max(1, Math.round(threads.count / sharedBy));
  const context = { progress, memoryLimit, threads: { ...threads, count } };
  const start = (setup: unknown, thread: number): void =>
    thread < count ? threads.start(setup, thread) : lateHelpers[thread - count](setup);
  return {
    ...context,
    threads: { count: Math.min(threads.count, count + lateHelpers.length), start },
    condenseAll: cachingCondenser(context),
  };
}
