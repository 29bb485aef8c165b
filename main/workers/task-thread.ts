import { Worker } from 'node:worker_threads';
import { CancelledError } from '../../solver/base/errors';
import { toError } from '../api/failure';
import { installedPath } from '../services/installation';
import type { TaskInput, TaskListener, TaskMessage, TaskName, TaskRequest, TaskResult } from './tasks';
import { useWideVectors } from './wide-vectors';

/** How long a task has to notice that it is cancelled, before its thread is ended. */
const GRACE_MILLISECONDS = 1500;

interface Pending {
  resolve(value: unknown): void;
  reject(error: unknown): void;
  listener: Partial<TaskListener>;
}

/** A worker thread that does tasks in turn. It starts on demand, so after a crash the next task gets a new one. */
export class TaskThread {
  private worker?: Worker;
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(4));
  private readonly pending = new Map<number, Pending>();
  private nextId = 0;

  run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    listener: Partial<TaskListener> = {},
  ): Promise<TaskResult<Name>> {
    return new Promise((resolve, reject) => {
      const id = this.nextId++;
      (this.worker ??= this.start()).postMessage({ id, name, input } satisfies TaskRequest);
      this.pending.set(id, { resolve, reject, listener });
    });
  }

  /** Asks its tasks to stop at their next report, so that they can keep what they have. */
  cancel(): void {
    Atomics.store(this.cancelled, 0, 1);
    setTimeout(() => this.stop(), GRACE_MILLISECONDS).unref();
  }

  /** Ends the thread at once. Its tasks reject with `reason`. */
  stop(reason: unknown = new CancelledError()): void {
    void this.worker
      ?.removeAllListeners()
      .on('error', () => undefined)
      .terminate();
    this.worker = undefined;
    for (const { reject } of this.pending.values()) reject(reason);
    this.pending.clear();
  }

  private start(): Worker {
    Atomics.store(this.cancelled, 0, 0);
    useWideVectors();
    const worker = new Worker(installedPath('dist/task-worker.cjs'), { workerData: this.cancelled });
    const crashed = (cause: string): void =>
      this.stop(new Error(`The computing thread stopped: ${cause}. The project and earlier results are unharmed.`));
    worker.on('message', (message: TaskMessage) => this.receive(message));
    worker.on('error', ({ code, message }: NodeJS.ErrnoException) =>
      crashed(code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it ran out of memory' : message),
    );
    worker.on('exit', (code) => crashed(`it exited with code ${code}`));
    return worker;
  }

  private receive(message: TaskMessage): void {
    const task = this.pending.get(message.id);
    if (!task) return;
    if ('outcome' in message) {
      this.pending.delete(message.id);
      if ('failure' in message.outcome) task.reject(toError(message.outcome.failure));
      else task.resolve(message.outcome.value);
      return;
    }
    try {
      Reflect.apply(task.listener[message.report] ?? (() => undefined), undefined, message.values);
    } catch (error) {
      this.stop(error);
    }
  }
}
