import { AnalysisError } from '../base/errors';
import {
  instantiateKernels,
  kernelModules,
  type KernelName,
  type Kernels,
  type KernelSetup,
  type Routines,
} from './kernels/instance';
import { JobBoard, type HelperSetup } from './kernels/job';
import type { Threads } from './threads';

const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;
const GROWTH_PAGES = 256;
const CACHE_LINE = 64;
const MARKS_ADDRESS = 32;
/** The top of the stack, and the address above which nothing has been handed out, so that all is still zero. */
const [TOP, READY] = [0, 1];

/** What can be allocated in a workspace: a 32-bit memory less its first page, the control block, and a guard page. */
export const WORKSPACE_BYTES = (MOST_PAGES - 2) * PAGE_BYTES;

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

const idle: WeakRef<Workspace>[] = [];

/** A WebAssembly memory, allocated as a stack, with the kernels and the threads that work on it. */
export class Workspace {
  readonly kernels: Kernels & Routines;
  private readonly setup: KernelSetup;
  private readonly board: JobBoard;
  private threadCount = 1;
  /** In the control block, where kernels/assembly/stack.ts finds them: `TOP` and `READY`. */
  private readonly marks: Uint32Array;
  private readonly instances = new Map<WebAssembly.Module, unknown>();

  constructor() {
    const memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
    this.setup = { ...kernelModules(), memory, banks: [] };
    this.kernels = instantiateKernels(this.setup, (end) => this.reach(end));
    this.board = new JobBoard(memory);
    this.marks = new Uint32Array(memory.buffer, MARKS_ADDRESS, 2).fill(PAGE_BYTES);
  }

  /**
   * Lends `work` an empty workspace, and nothing that it returns may be a view of that. The last one is used again if
   * it has not been collected, since the first touch of a page costs more than most work on it.
   */
  static borrow<T>(work: (workspace: Workspace) => T): T {
    const last = idle.pop()?.deref();
    const workspace = last && last.setup.wideProduct === kernelModules().wideProduct ? last : new Workspace();
    try {
      return workspace.scoped(() => work(workspace));
    } finally {
      if (workspace.setup.banks.length === 0) idle.push(new WeakRef(workspace));
    }
  }

  /** The functions of another module that works on this memory and its stack. */
  instance<Exports>(module: WebAssembly.Module): Exports {
    if (!this.instances.has(module)) {
      const imports = { env: { memory: this.setup.memory }, host: { reserve: (end: number) => this.reach(end) } };
      this.instances.set(module, new WebAssembly.Instance(module, imports).exports);
    }
    return this.instances.get(module) as Exports;
  }

  /** The address of that many bytes of undefined content. */
  reserve(bytes: number): number {
    const address = roundUp(this.marks[TOP], CACHE_LINE);
    const end = address + roundUp(bytes, CACHE_LINE);
    this.reach(end);
    this.marks[TOP] = end;
    return address;
  }

  /** The address of that many zeroed bytes. */
  allocate(bytes: number): number {
    const used = this.marks[READY];
    const address = this.reserve(bytes);
    this.kernels.zero(address, Math.min(roundUp(bytes, 8), used - address));
    return address;
  }

  /** Copies an array in, and gives its address. */
  store(values: Int32Array | Uint32Array | Float64Array): number {
    const address = this.reserve(values.byteLength);
    if (values instanceof Float64Array) this.reals(address, values.length).set(values);
    else this.integers(address, values.length).set(values);
    return address;
  }

  /** The address of a record with the fields that the build lists for a kernel's class. Arrays are copied in. */
  record<Field extends string>(
    fields: readonly Field[],
    values: Record<Field, number | Int32Array | Uint32Array | Float64Array | undefined>,
  ): number {
    const words = fields.map((field) => values[field] ?? 0);
    return this.store(Uint32Array.from(words, (word) => (typeof word === 'number' ? word : this.store(word))));
  }

  /** The counts and addresses in a record that a kernel made. */
  readRecord<Field extends string>(fields: readonly Field[], address: number): Record<Field, number> {
    const words = this.integers(address, fields.length);
    return Object.fromEntries(fields.map((field, k) => [field, words[k] >>> 0])) as Record<Field, number>;
  }

  /** Frees, on return, whatever `work` and its kernels allocated. */
  scoped<T>(work: () => T): T {
    const top = this.marks[TOP];
    try {
      return work();
    } finally {
      this.marks[TOP] = top;
    }
  }

  /** A view that stays valid as the memory grows. A kernel gives an address above 2 GB as a negative number. */
  reals(address: number, count: number): Float64Array {
    return new Float64Array(this.setup.memory.buffer, address >>> 0, count);
  }

  integers(address: number, count: number): Int32Array {
    return new Int32Array(this.setup.memory.buffer, address >>> 0, count);
  }

  /** Adds storage outside the memory, and gives its number, from 1. Helpers see only the banks added before them. */
  addBank(bytes: number): number {
    return this.setup.banks.push(new SharedArrayBuffer(bytes));
  }

  /** Starts helpers, which run until `dismissHelpers`. */
  startHelpers(threads: Threads): void {
    for (; this.threadCount < threads.count; this.threadCount++) {
      const setup: HelperSetup = { ...this.setup, thread: this.threadCount, crew: this.board.crew };
      threads.start(setup, this.threadCount);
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
    this.marks[READY] = Math.max(this.marks[READY], roundUp(end, CACHE_LINE));
  }
}
