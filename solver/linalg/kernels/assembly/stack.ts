// Arrays on the stack of a workspace, which the kernels share with workspace.ts. Only its calling thread may use it.

import { Reals } from './arrays';
import { reserve } from './host';

/** Where the control block holds the top of the stack, and the end of the memory that is ready for it. */
const TOP: usize = 32;
const READY: usize = 36;
const RESERVE_STEP: u64 = 1 << 18;

/** A row of 32-bit integers, of a length that its user knows. */
@unmanaged
export class Integers {
  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this.from(index)));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this.from(index)), value);
  }

  @inline
  from(index: i32): Integers {
    return changetype<Integers>(changetype<usize>(this) + (usize(index) << 2));
  }

  /** The value, which is then raised by one. */
  @inline
  advance(index: i32): i32 {
    const value = this[index];
    this[index] = value + 1;
    return value;
  }
}

export function stackTop(): usize {
  return load<usize>(TOP);
}

/** Frees all that was taken since `stackTop` gave the address. */
export function release(address: usize): void {
  store<usize>(TOP, address);
}

function takeBytes(bytes: u64): usize {
  const address = stackTop();
  const end = (u64(address) + bytes + 7) & ~7;
  if (end > u64(load<usize>(READY))) reserve(f64(end + RESERVE_STEP));
  release(usize(end));
  return address;
}

/** With undefined content, as are `integers` and `reals`. */
export function record<Fields>(): Fields {
  return changetype<Fields>(takeBytes(offsetof<Fields>()));
}

export function integers(count: i32): Integers {
  return changetype<Integers>(takeBytes(4 * u64(count)));
}

export function reals(count: i32): Reals {
  return changetype<Reals>(takeBytes(8 * u64(count)));
}

/** `value` is 0 or -1. */
export function filled(count: i32, value: i32): Integers {
  const array = integers(count);
  memory.fill(changetype<usize>(array), u8(value), usize(count) << 2);
  return array;
}

export function zeros(count: i32): Reals {
  const array = reals(count);
  memory.fill(changetype<usize>(array), 0, usize(count) << 3);
  return array;
}

export function copyIntegers(to: Integers, from: Integers, count: i32): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), usize(count) << 2);
}

/** Turns counts, each stored one place late, into the start of each list. Gives a copy, to count on from. */
export function accumulate(starts: Integers, count: i32): Integers {
  for (let i = 0; i < count; i++) starts[i + 1] += starts[i];
  const next = integers(count);
  copyIntegers(next, starts, count);
  return next;
}

export function inversePermutation(order: Integers, count: i32): Integers {
  const inverse = integers(count);
  for (let i = 0; i < count; i++) inverse[order[i]] = i;
  return inverse;
}

/** Shell, "A high-speed sorting procedure", 1959: quick on the nearly sorted lists of a sparse matrix. */
export function sortIntegers(items: Integers, count: i32): void {
  let gap = 1;
  while (9 * gap < count) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let i = gap; i < count; i++) {
      const item = items[i];
      let j = i;
      for (; j >= gap && items[j - gap] > item; j -= gap) items[j] = items[j - gap];
      items[j] = item;
    }
  }
}
