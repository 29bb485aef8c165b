// How threads share a job: its description lies at the start of the memory, and each thread claims the next task until
// none is left. The calling thread works too, so a helper that starts late, or never, only costs time.

import { AnalysisError } from '../../base/errors';
import { instantiateKernels, KERNEL_NAMES, type KernelName, type Kernels, type KernelSetup } from './instance';

/** Slots of the control block. The kernels know the address of `ABANDONED`. */
const SIGNAL = 0;
const OPEN = 1;
const NEXT_TASK = 2;
const BUSY_HELPERS = 3;
const ABANDONED = 4;
const CREW = 5;
const SLOT_COUNT = 8;

const DESCRIPTION_ADDRESS = 64;
const DESCRIPTION_LENGTH = 32;
/** Jobs follow each other closely, and waking a sleeping thread costs more than this many looks. */
const SPINS_BEFORE_SLEEP = 4000;

export interface Job {
  kernel: KernelName;
  taskCount: number;
  /** Thread t works in the bytes from `scratch + t * scratchBytes`. */
  scratch: number;
  scratchBytes: number;
  args: number[];
}

export interface HelperSetup extends KernelSetup {
  /** From 1; the calling thread is 0. */
  thread: number;
  /** The helper ends when the control block names another crew. */
  crew: number;
}

export class JobBoard {
  private readonly slots: Int32Array;
  private readonly description: Float64Array;

  constructor(memory: WebAssembly.Memory) {
    this.slots = new Int32Array(memory.buffer, 0, SLOT_COUNT);
    this.description = new Float64Array(memory.buffer, DESCRIPTION_ADDRESS, DESCRIPTION_LENGTH);
  }

  get crew(): number {
    return Atomics.load(this.slots, CREW);
  }

  /** Runs a job with whichever helpers are there. `onTask` may throw to cancel it. */
  run(kernels: Kernels, job: Job, onTask?: (task: number) => void): void {
    const { slots } = this;
    const { kernel, taskCount, scratch, scratchBytes, args } = job;
    this.description.set([KERNEL_NAMES.indexOf(kernel), taskCount, scratch, scratchBytes, args.length, ...args]);
    Atomics.store(slots, NEXT_TASK, 0);
    Atomics.store(slots, ABANDONED, 0);
    if (taskCount > 1) {
      Atomics.store(slots, OPEN, 1);
      this.signal();
    }
    try {
      this.work(kernels, job, 0, onTask);
    } finally {
      Atomics.store(slots, OPEN, 0);
      for (let busy; (busy = Atomics.load(slots, BUSY_HELPERS)) > 0;) this.awaitChange(BUSY_HELPERS, busy);
    }
    if (Atomics.load(slots, ABANDONED)) throw new AnalysisError('A computing thread failed. Check the free memory.');
  }

  /** Ends the helpers, those still starting included. */
  dismiss(): void {
    Atomics.add(this.slots, CREW, 1);
    this.signal();
  }

  serve(setup: HelperSetup): void {
    const { slots } = this;
    const kernels = instantiateKernels(setup);
    for (;;) {
      const seen = Atomics.load(slots, SIGNAL);
      Atomics.add(slots, BUSY_HELPERS, 1);
      try {
        const open = Atomics.load(slots, OPEN);
        if (this.crew !== setup.crew) return;
        if (open) {
          // This thread learns only here that another has grown the memory.
          setup.memory.grow(0);
          this.work(kernels, this.postedJob(), setup.thread);
        }
      } finally {
        Atomics.sub(slots, BUSY_HELPERS, 1);
        Atomics.notify(slots, BUSY_HELPERS);
      }
      this.awaitChange(SIGNAL, seen);
    }
  }

  private postedJob(): Job {
    const [kernel, taskCount, scratch, scratchBytes, count, ...args] = this.description;
    return { kernel: KERNEL_NAMES[kernel], taskCount, scratch, scratchBytes, args: args.slice(0, count) };
  }

  private work(kernels: Kernels, job: Job, thread: number, onTask?: (task: number) => void): void {
    const kernel = kernels[job.kernel];
    const scratch = job.scratch + thread * job.scratchBytes;
    try {
      while (!Atomics.load(this.slots, ABANDONED)) {
        const task = Atomics.add(this.slots, NEXT_TASK, 1);
        if (task >= job.taskCount) return;
        kernel(task, scratch, ...job.args);
        onTask?.(task);
      }
    } catch (error) {
      Atomics.store(this.slots, ABANDONED, 1);
      throw error;
    }
  }

  private signal(): void {
    Atomics.add(this.slots, SIGNAL, 1);
    Atomics.notify(this.slots, SIGNAL);
  }

  private awaitChange(slot: number, value: number): void {
    for (let spins = 0; spins < SPINS_BEFORE_SLEEP; spins++) if (Atomics.load(this.slots, slot) !== value) return;
    Atomics.wait(this.slots, slot, value);
  }
}

/** The body of a thread started by `Threads.start`. It returns when the work is over. */
export function serveKernels(setup: unknown): void {
  const helper = setup as HelperSetup;
  new JobBoard(helper.memory).serve(helper);
}
