import { AnalysisError } from '../../base/errors';

const PAGE = 1 << 16;
export const MOST_PAGES = 1 << 16;

/** A whole number, an address, or an array in the arena. Absent: the null address. */
export type Word = number | Float64Array | undefined;

export function pagesFor(bytes: number): number {
  if (bytes < MOST_PAGES * PAGE) return Math.ceil(bytes / PAGE);
  throw new AnalysisError(
    "The mechanism's matrix needs more than 4 GB. Make its full nonlinear parts coarser, or nonlinear reduced.",
  );
}

/**
 * Hands out a WebAssembly memory piece by piece, zeroed, and takes nothing back. Only a shared memory keeps its arrays
 * valid as it grows, so any other must be large enough from the start.
 */
export class Arena {
  private buffer: ArrayBuffer;
  private words: Int32Array;
  /** A shared memory has another buffer after each growth, and the earlier ones stay valid. */
  private readonly buffers = new Set<ArrayBufferLike>();

  constructor(
    private readonly memory: WebAssembly.Memory,
    private used: number,
  ) {
    this.buffers.add((this.buffer = memory.buffer));
    this.words = new Int32Array(this.buffer);
  }

  /** The address of room for some doubles. */
  reserve(count: number): number {
    const address = 16 * Math.ceil(this.used / 16);
    this.used = address + 8 * count;
    if (this.used > this.buffer.byteLength) {
      const pages = this.buffer.byteLength / PAGE;
      this.memory.grow(Math.max(pagesFor(this.used), Math.min(2 * pages, MOST_PAGES - 1)) - pages);
      this.buffers.add((this.buffer = this.memory.buffer));
      this.words = new Int32Array(this.buffer);
    }
    return address;
  }

  /** `room` may be more than the length, for a kernel that reads on. */
  doubles(length: number, room = length): Float64Array {
    const address = this.reserve(room);
    return new Float64Array(this.buffer, address, length);
  }

  copyOf(values: ArrayLike<number>): Float64Array {
    const copy = this.doubles(values.length);
    copy.set(values);
    return copy;
  }

  holds(array: Float64Array): boolean {
    return this.buffers.has(array.buffer);
  }

  /** The address of a kernel's `List`. */
  list(items: ArrayLike<number>): number {
    const address = this.reserve((items.length + 1) / 2);
    this.words[address / 4] = items.length;
    this.words.set(items, address / 4 + 1);
    return address;
  }

  /** The address of a record with these fields, which the build lists for each class of a kernel. */
  record<Field extends string>(fields: readonly Field[], values: Record<Field, Word>): number {
    const address = this.reserve(fields.length / 2);
    for (let k = 0; k < fields.length; k++) {
      const value = values[fields[k]];
      this.words[address / 4 + k] = typeof value === 'object' ? value.byteOffset : (value ?? 0);
    }
    return address;
  }
}
