import type { Progress } from '../../solver/base/errors';
import type { ReductionContext } from '../../solver/reduction/reduced-part';
import { computeResources } from '../workers/compute';
import { installedPath } from './installation';
import { cachingCondenser } from './substructures';

/** All of this machine, or its share of it where several parts are reduced at once. */
export function reductionContext(progress?: Progress, sharedBy = 1): ReductionContext {
  const { threads, memoryLimit } = computeResources(installedPath('dist/compute-worker.cjs'));
  const context = {
    progress,
    memoryLimit,
    threads: { ...threads, count: Math.max(1, Math.round(threads.count / sharedBy)) },
  };
  return { ...context, condenseAll: cachingCondenser(context) };
}
