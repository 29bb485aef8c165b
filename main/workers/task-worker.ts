import { parentPort, workerData } from 'node:worker_threads';
import { CancelledError } from '../../solver/base/errors';
import { outcomeOf } from '../api/failure';
import { TASKS, type TaskListener, type TaskMessage, type TaskName, type TaskRequest } from './tasks';

const PROGRESS_MILLISECONDS = 50;

const cancelled = workerData as Int32Array;

function post(message: TaskMessage): void {
  parentPort?.postMessage(message);
}

function stopIfCancelled(): void {
  if (Atomics.load(cancelled, 0) !== 0) throw new CancelledError();
}

function listenerFor(id: number): TaskListener {
  let reportedAt = -Infinity;
  return {
    progress(stage, fraction) {
      stopIfCancelled();
      if (performance.now() - reportedAt < PROGRESS_MILLISECONDS) return;
      reportedAt = performance.now();
      post({ id, report: 'progress', values: [stage, fraction] });
    },
    status(status) {
      stopIfCancelled();
      post({ id, report: 'status', values: [status] });
    },
    problem: (problem) => post({ id, report: 'problem', values: [problem] }),
  };
}

/** `onSuccess` comes before the answer, after which the thread may be ended at any moment. */
export function serveTasks(onSuccess: (name: TaskName) => void): void {
  parentPort?.on('message', async ({ id, name, input }: TaskRequest) => {
    const task = TASKS[name] as (input: unknown, listener: TaskListener) => unknown;
    const outcome = await outcomeOf(() => task(input, listenerFor(id)));
    if ('value' in outcome) onSuccess(name);
    post({ id, outcome });
  });
}
