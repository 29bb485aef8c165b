import { readPanel } from './host';
import { intAt } from './product';

/**
 * The structure of a factor, as symbolic.ts describes it. sparse-factor.ts writes these fields in this order; all but
 * the first three are addresses of arrays.
 */
@unmanaged
export class Plan {
  size: i32;
  taskCount: i32;
  /** The bytes of the largest panel kept by the host. */
  spillBytes: usize;
  firstColumns: usize;
  rowStarts: usize;
  rows: usize;
  updateStarts: usize;
  updates: usize;
  taskFirst: usize;
  taskLast: usize;
  taskOfColumn: usize;
  /** 0 for a panel in this memory, or else the host's bank, from 1. */
  banks: usize;
  addresses: usize;
  /** The pivot of each column. */
  pivots: usize;
  /** 1 for each task that is done. */
  done: usize;

  first(panel: i32): i32 {
    return intAt(this.firstColumns, panel);
  }

  width(panel: i32): i32 {
    return intAt(this.firstColumns, panel + 1) - intAt(this.firstColumns, panel);
  }

  height(panel: i32): i32 {
    return intAt(this.rowStarts, panel + 1) - intAt(this.rowStarts, panel);
  }

  /** The address of the panel's row numbers, from its row `from` on. */
  rowList(panel: i32, from: i32): usize {
    return this.rows + (usize(intAt(this.rowStarts, panel) + from) << 2);
  }

  /** The address of the panel's rows from `from` to `to`; in `buffer` if the host keeps them. */
  values(panel: i32, from: i32, to: i32, buffer: usize): usize {
    const rowBytes = usize(this.width(panel)) << 3;
    const address = usize(intAt(this.addresses, panel)) + usize(from) * rowBytes;
    const bank = intAt(this.banks, panel);
    if (bank === 0) return address;
    readPanel(bank, address, usize(to - from) * rowBytes, buffer);
    return buffer;
  }

  /** Waits until the column's task is done, unless that is `task`. False if the job was abandoned meanwhile. */
  awaitColumn(column: i32, task: i32): bool {
    const owner = intAt(this.taskOfColumn, column);
    if (owner === task) return true;
    const flag = this.done + (usize(owner) << 2);
    for (let spins = 0; atomic.load<i32>(flag) === 0; spins++) {
      if (spins < SPINS_BEFORE_SLEEP) continue;
      if (atomic.load<i32>(ABANDONED) !== 0) return false;
      atomic.wait<i32>(flag, 0, SLEEP_NANOSECONDS);
    }
    return true;
  }

  finish(task: i32): void {
    const flag = this.done + (usize(task) << 2);
    atomic.store<i32>(flag, 1);
    atomic.notify(flag, i32.MAX_VALUE);
  }
}

/** The address of the flag that job.ts raises when a job fails or is cancelled. */
const ABANDONED: usize = 16;
const SPINS_BEFORE_SLEEP = 20000;
const SLEEP_NANOSECONDS: i64 = 20_000_000;
