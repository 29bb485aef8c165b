// Threads that condense substructures side by side. A reduction is synchronous, so the caller blocks instead of
// returning to its event loop.

import { MessageChannel, Worker, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { Condensation, CondensationOutcome } from '../../solver/reduction/substructures/condensation';
import { toError, type Outcome } from '../api/failure';

/** How often a waiting caller reports, so that it can be cancelled. */
const REPORT_MILLISECONDS = 200;
const MOST_START_MILLISECONDS = 60_000;

export interface CondenserSetup {
  port: MessagePort;
  /** Counts the replies of all the threads. */
  signal: Int32Array;
  memoryLimit: number;
}

export type CondenserReply = 'ready' | Outcome<CondensationOutcome>;

interface Condenser {
  worker: Worker;
  port: MessagePort;
  job?: number;
}

export interface CondenserOptions {
  /** The bundle of substructure-worker.ts. */
  workerFile: string;
  count: number;
  /** For all of them together. */
  memoryLimit: number;
  onResult(job: number, outcome: CondensationOutcome): void;
  onWait(): void;
}

function start({ workerFile, count, memoryLimit }: CondenserOptions, signal: Int32Array): Condenser {
  const { port1, port2 } = new MessageChannel();
  const workerData: CondenserSetup = { port: port2, signal, memoryLimit: memoryLimit / count };
  const worker = new Worker(workerFile, { workerData, transferList: [port2] });
  worker.on('error', (error) => process.emitWarning(`A computing thread failed: ${error.message}`));
  return { worker, port: port1 };
}

export function condenseInParallel(jobs: Condensation[], options: CondenserOptions): void {
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const condensers = Array.from({ length: options.count }, () => start(options, signal));
  const started = Date.now();
  try {
    for (let next = 0, done = 0; done < jobs.length;) {
      const replies = Atomics.load(signal, 0);
      for (const condenser of condensers) {
        const reply = receiveMessageOnPort(condenser.port)?.message as CondenserReply | undefined;
        if (reply === undefined) continue;
        if (reply !== 'ready' && 'failure' in reply) throw toError(reply.failure);
        const finished = condenser.job;
        if (next < jobs.length) condenser.port.postMessage(jobs[(condenser.job = next++)]);
        if (reply === 'ready' || finished === undefined) continue;
        options.onResult(finished, reply.value);
        done++;
      }
      if (replies === 0 && Date.now() - started > MOST_START_MILLISECONDS)
        throw new Error('No computing thread started');
      options.onWait();
      if (done < jobs.length) Atomics.wait(signal, 0, replies, REPORT_MILLISECONDS);
    }
  } finally {
    for (const { worker, port } of condensers) {
      port.close();
      void worker.terminate();
    }
  }
}
