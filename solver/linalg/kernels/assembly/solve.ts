// Triangular solves on row-major right-hand sides, a multiple of four wide. Each task writes only the rows of its own
// panels and sums in a fixed order, so the result does not depend on the number of threads.

import { Plan } from './plan';
import { copy, intAt, realAt, scale, subtractMultiple, subtractProduct, touch } from './product';

/** Rows of a panel that the backward sweep gathers at a time. */
const GATHERED_ROWS = 32;

function solveLower(triangle: usize, size: i32, x: usize, xRow: usize, width: i32): void {
  const rowBytes = usize(size) << 3;
  for (let i = 0; i < size; i++) touch(triangle + usize(i) * rowBytes, usize(i + 1) << 3);
  for (let i = 0; i < size; i += 4) {
    const end = min(i + 4, size);
    subtractProduct(
      end - i,
      width,
      i,
      triangle + usize(i) * rowBytes,
      rowBytes,
      8,
      x,
      xRow,
      32,
      x + usize(i) * xRow,
      xRow,
      0,
    );
    for (let r = i; r < end; r++) {
      const row = triangle + usize(r) * rowBytes;
      for (let p = i; p < r; p++) subtractMultiple(x + usize(r) * xRow, x + usize(p) * xRow, realAt(row, p), width);
      scale(x + usize(r) * xRow, realAt(row, r), width);
    }
  }
}

function solveUpper(triangle: usize, size: i32, x: usize, xRow: usize, width: i32): void {
  const rowBytes = usize(size) << 3;
  for (let i = 0; i < size; i++) touch(triangle + usize(i) * rowBytes, usize(i + 1) << 3);
  for (let i = (size - 1) & ~3; i >= 0; i -= 4) {
    const end = min(i + 4, size);
    const below = triangle + usize(end) * rowBytes + (usize(i) << 3);
    subtractProduct(
      end - i,
      width,
      size - end,
      below,
      8,
      rowBytes,
      x + usize(end) * xRow,
      xRow,
      32,
      x + usize(i) * xRow,
      xRow,
      0,
    );
    for (let r = end - 1; r >= i; r--) {
      const row = triangle + usize(r) * rowBytes;
      scale(x + usize(r) * xRow, realAt(row, r), width);
      for (let p = i; p < r; p++) subtractMultiple(x + usize(p) * xRow, x + usize(r) * xRow, realAt(row, p), width);
    }
  }
}

/** X := L⁻¹ X on the rows of one task. The scratch holds a spilled panel. */
export function forwardTask(task: i32, scratch: usize, planAddress: usize, x: usize, xRow: usize, width: i32): void {
  const plan = changetype<Plan>(planAddress);
  for (let panel = intAt(plan.taskFirst, task); panel <= intAt(plan.taskLast, task); panel++) {
    for (let u = intAt(plan.updateStarts, panel); u < intAt(plan.updateStarts, panel + 1); u++) {
      const source = intAt(plan.updates, 3 * u);
      const from = intAt(plan.updates, 3 * u + 1);
      const to = intAt(plan.updates, 3 * u + 2);
      const first = plan.first(source);
      const depth = plan.width(source);
      if (!plan.awaitColumn(first, task)) return;
      const values = plan.values(source, from, to, scratch);
      touch(values, usize((to - from) * depth) << 3);
      subtractProduct(
        to - from,
        width,
        depth,
        values,
        usize(depth) << 3,
        8,
        x + usize(first) * xRow,
        xRow,
        32,
        x,
        xRow,
        plan.rowList(source, from),
      );
    }
    const size = plan.width(panel);
    solveLower(plan.values(panel, 0, size, scratch), size, x + usize(plan.first(panel)) * xRow, xRow, width);
  }
  plan.finish(task);
}

/** X := L⁻ᵀ S X on the rows of one task, counted from the last. The scratch holds a spilled panel and gathered rows. */
export function backwardTask(
  fromLast: i32,
  scratch: usize,
  planAddress: usize,
  x: usize,
  xRow: usize,
  width: i32,
): void {
  const plan = changetype<Plan>(planAddress);
  const task = plan.taskCount - 1 - fromLast;
  const gathered = scratch + plan.spillBytes;
  const gatheredRow = usize(width) << 3;
  for (let panel = intAt(plan.taskLast, task); panel >= intAt(plan.taskFirst, task); panel--) {
    const first = plan.first(panel);
    const size = plan.width(panel);
    const own = x + usize(first) * xRow;
    for (let j = 0; j < size; j++) if (realAt(plan.pivots, first + j) < 0) scale(own + usize(j) * xRow, -1, width);
    // From the far end, which is ready first: the next panel can then start before this one ends.
    for (let to = plan.height(panel); to > size; to -= GATHERED_ROWS) {
      const from = max(size, to - GATHERED_ROWS);
      const rows = plan.rowList(panel, from);
      if (!plan.awaitColumn(intAt(rows, 0), task)) return;
      for (let i = 0; i < to - from; i++)
        copy(gathered + usize(i) * gatheredRow, x + usize(intAt(rows, i)) * xRow, width);
      const values = plan.values(panel, from, to, scratch);
      touch(values, usize((to - from) * size) << 3);
      subtractProduct(size, width, to - from, values, 8, usize(size) << 3, gathered, gatheredRow, 32, own, xRow, 0);
    }
    solveUpper(plan.values(panel, 0, size, scratch), size, own, xRow, width);
  }
  plan.finish(task);
}
