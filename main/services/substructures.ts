import type { ReductionContext } from '../../solver/reduction/reduced-part';
import type { Condensation, CondensationOutcome } from '../../solver/reduction/substructures/condensation';
import { condense } from '../../solver/reduction/substructures/condense';
import { decodeMessage, encodeMessage } from '../api/wire';
import { condenseInParallel } from '../workers/condensers';
import { readEntry, writeEntry } from './cache';
import { hashOf } from './disk';
import { REDUCTION_SOURCES_HASH, installedPath } from './installation';

/** Fewer stiffness entries in all are condensed sooner than a thread starts. */
const LEAST_PARALLEL_ENTRIES = 200_000;

/** By the job's own matrices, so an edit elsewhere in the part leaves it as it is. */
function entryOf(job: Condensation): string {
  return `${hashOf(REDUCTION_SOURCES_HASH, encodeMessage(job))}.substructure`;
}

/** Takes each substructure or subset from the cache, and reduces the others side by side. */
export function cachingCondenser(context: ReductionContext): NonNullable<ReductionContext['condenseAll']> {
  return (jobs, report) => {
    const entries = jobs.map(entryOf);
    const outcomes: CondensationOutcome[] = [];
    const missing = [...jobs.keys()].filter((job) => {
      const bytes = readEntry(entries[job]);
      if (bytes) outcomes[job] = decodeMessage(bytes) as CondensationOutcome;
      return !bytes;
    });
    let done = jobs.length - missing.length;
    const onResult = (at: number, outcome: CondensationOutcome): void => {
      // A cache that cannot be written is reported once, for the whole part.
      writeEntry(entries[missing[at]], encodeMessage((outcomes[missing[at]] = outcome)));
      report(++done);
    };
    const waiting = missing.map((job) => jobs[job]);
    const count = Math.min(waiting.length, context.threads?.count ?? 1);
    const size = waiting.reduce((sum, { matrices }) => sum + matrices.stiffness.values.length, 0);
    report(done);
    if (count > 1 && size >= LEAST_PARALLEL_ENTRIES) {
      const [workerFile, memoryLimit] = [
        installedPath('dist/substructure-worker.cjs'),
        context.memoryLimit ?? Infinity,
      ];
      condenseInParallel(waiting, { workerFile, count, memoryLimit, onResult, onWait: () => report(done) });
    } else {
      waiting.forEach((job, at) => onResult(at, condense(job, context)));
    }
    return outcomes;
  };
}
