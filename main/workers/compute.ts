import { availableParallelism, totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Threads } from '../../solver/linalg/threads';
import { useWideVectors } from './wide-vectors';

/** Beyond this, the solves wait on memory and the factorisation on its last panels. */
const MOST_THREADS = 16;
/** The rest is for the mesh, its assembled matrices and the system. */
const USABLE_MEMORY_SHARE = 0.8;

export interface ComputeResources {
  threads: Threads;
  /** In bytes. */
  memoryLimit: number;
}

/** This machine's cores and memory, for a reduction. `workerFile` is the bundle of compute-worker.ts. */
export function computeResources(workerFile: string | URL): ComputeResources {
  useWideVectors();
  const start = (setup: unknown): void => {
    const worker = new Worker(workerFile, { workerData: setup });
    // The calling thread takes over the tasks of a helper that cannot start, and throws if one fails in a task.
    worker.on('error', (error) => process.emitWarning(`A computing thread failed: ${error.message}`));
    worker.unref();
  };
  return {
    threads: { count: Math.min(MOST_THREADS, availableParallelism()), start },
    memoryLimit: USABLE_MEMORY_SHARE * Math.min(totalmem(), process.constrainedMemory() || Infinity),
  };
}
