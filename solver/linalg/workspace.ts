import { AnalysisError } from '../base/errors';
import {
  instantiateKernels,
  kernelModules,
  type KernelName,
  type Kernels,
  type KernelSetup,
  type OrderingKernels,
} from './kernels/instance';
import { JobBoard, type HelperSetup } from './kernels/job';
import type { Threads } from './threads';

const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;
const GROWTH_PAGES = 256;
const CACHE_LINE = 64;

/** What can be allocated in a workspace: a 32-bit memory less its first page, the control block, and a guard page. */
export const WORKSPACE_BYTES = (MOST_PAGES - 2) * PAGE_BYTES;

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** A WebAssembly memory, allocated as a stack, with the kernels and the threads that work on it. */
export class Workspace {
  private readonly setup: KernelSetup;
  private readonly kernels: Kernels & OrderingKernels;
  private readonly board: JobBoard;
  private threadCount = 1;
  private top = PAGE_BYTES;
  /** Memory above this has never been handed out, and is still zero. */
  private highWater = PAGE_BYTES;

  constructor() {
    const memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
    this.setup = { ...kernelModules(), memory, banks: [] };
    this.kernels = instantiateKernels(this.setup, (end) => this.reach(end));
    this.board = new JobBoard(memory);
  }

  /** The address of that many zeroed bytes. */
  allocate(bytes: number): number {
    const used = this.highWater;
    const address = this.reserve(bytes);
    this.reals(address, Math.ceil(Math.min(bytes, used - address) / 8)).fill(0);
    return address;
  }

  /** Copies an array in, and gives its address. */
  store(values: Int32Array | Uint32Array): number {
    const address = this.reserve(values.byteLength);
    this.integers(address, values.length).set(values);
    return address;
  }

  /** Lends the ordering all free memory, from an address on. `work` must not allocate. */
  ordering(work: (kernels: OrderingKernels, free: number) => void): void {
    work(this.kernels, this.top);
  }

  /** Frees, on return, whatever `work` allocated. */
  scoped<T>(work: () => T): T {
    const top = this.top;
    try {
      return work();
    } finally {
      this.top = top;
    }
  }

  /** A view that stays valid as the memory grows. */
  reals(address: number, count: number): Float64Array {
    return new Float64Array(this.setup.memory.buffer, address, count);
  }

  integers(address: number, count: number): Int32Array {
    return new Int32Array(this.setup.memory.buffer, address, count);
  }

  /** Adds storage outside the memory, and gives its number, from 1. Helpers see only the banks added before them. */
  addBank(bytes: number): number {
    return this.setup.banks.push(new SharedArrayBuffer(bytes));
  }

  /** Starts helpers, which run until `dismissHelpers`. */
  startHelpers(threads: Threads): void {
    for (; this.threadCount < threads.count; this.threadCount++) {
      const setup: HelperSetup = { ...this.setup, thread: this.threadCount, crew: this.board.crew };
      threads.start(setup);
    }
  }

  dismissHelpers(): void {
    this.board.dismiss();
    this.threadCount = 1;
  }

  /** Runs the tasks of a kernel on all threads, each with that much scratch of undefined content. */
  run(
    kernel: KernelName,
    taskCount: number,
    scratchSize: number,
    args: number[],
    onTask?: (task: number) => void,
  ): void {
    this.scoped(() => {
      const scratchBytes = roundUp(scratchSize, CACHE_LINE);
      const scratch = this.reserve(scratchBytes * this.threadCount);
      this.board.run(this.kernels, { kernel, taskCount, scratch, scratchBytes, args }, onTask);
    });
  }

  private reserve(bytes: number): number {
    const address = this.top;
    const end = address + roundUp(bytes, CACHE_LINE);
    this.reach(end);
    this.top = end;
    return address;
  }

  private reach(end: number): void {
    if (end > WORKSPACE_BYTES) {
      throw new AnalysisError(
        'The vectors of this problem need more than 4 GB. Use fewer modes or interface nodes, or a coarser mesh.',
      );
    }
    const { memory } = this.setup;
    const pages = memory.buffer.byteLength / PAGE_BYTES;
    const needed = Math.ceil(end / PAGE_BYTES);
    if (needed > pages) memory.grow(Math.min(MOST_PAGES - 1, needed + GROWTH_PAGES) - pages);
    this.highWater = Math.max(this.highWater, roundUp(end, CACHE_LINE));
  }
}
