import type { StoredMatrix } from './stored-matrix';
import { panelEntries, WIDEST_PANEL, type FactorStructure } from './symbolic';
import { KERNEL_STRIP_ROWS, type Tall } from './tall';
import { roundUp, type Workspace } from './workspace';

const BANK_BYTES = 2 ** 30;
/** The kernels touch up to three values past the end of a panel. */
const PANEL_MARGIN = 32;
/** More right-hand sides than this are solved for in turns, to stay in the cache. */
const WIDEST_SOLVE = 32;

interface Placement {
  banks: Int32Array;
  addresses: Uint32Array;
  spillBytes: number;
}

function panelBytes(structure: FactorStructure, panel: number): number {
  return roundUp(8 * panelEntries(structure, panel) + PANEL_MARGIN, 64);
}

/** Puts the first panels in the workspace, up to `residentBytes`, and the rest in banks outside it. */
function placePanels(workspace: Workspace, structure: FactorStructure, residentBytes: number): Placement {
  const count = structure.firstColumns.length - 1;
  const banks = new Int32Array(count);
  const addresses = new Uint32Array(count);
  let spillBytes = 0;
  for (let first = 0, resident = true; first < count; resident = false) {
    let end = first;
    let used = 0;
    for (; end < count && used + panelBytes(structure, end) <= (resident ? residentBytes : BANK_BYTES); end++) {
      addresses[end] = used;
      used += panelBytes(structure, end);
      if (!resident) spillBytes = Math.max(spillBytes, panelBytes(structure, end));
    }
    const base = resident ? workspace.reserve(used) : 0;
    if (!resident) banks.fill(workspace.addBank(used), first, end);
    for (; first < end; first++) addresses[first] += base;
  }
  return { banks, addresses, spillBytes };
}

function factorScratchBytes(spillBytes: number, size: number): number {
  return 2 * spillBytes + 16 * WIDEST_PANEL ** 2 + 8 * size;
}

/** The most that a factor takes of its workspace besides its panels. */
export function factorOverheadBytes(structure: FactorStructure, threadCount: number): number {
  const { firstColumns, rows, updates, freeCount } = structure;
  const largestPanel = firstColumns
    .subarray(1)
    .reduce((most, _, panel) => Math.max(most, panelBytes(structure, panel)), 0);
  return (
    rows.byteLength + updates.byteLength + 32 * freeCount + threadCount * factorScratchBytes(largestPanel, freeCount)
  );
}

/** The storage of a factor L S Lᵀ, S = diag(±1), computed without pivoting, and the solves with it. */
export class SparseFactor {
  /** D of the equivalent L D Lᵀ, by position. */
  readonly pivots: Float64Array;
  private readonly plan: number;
  private readonly done: Int32Array;
  private readonly spillBytes: number;

  constructor(
    private readonly workspace: Workspace,
    structure: FactorStructure,
    residentBytes: number,
  ) {
    const { freeCount, firstColumns, rowStarts, rows, updateStarts, updates, taskFirst, taskLast, taskOfColumn } =
      structure;
    const { banks, addresses, spillBytes } = placePanels(workspace, structure, residentBytes);
    const arrays = [
      firstColumns,
      rowStarts,
      rows,
      updateStarts,
      updates,
      taskFirst,
      taskLast,
      taskOfColumn,
      banks,
      addresses,
    ];
    const stored = arrays.map((array) => workspace.store(array));
    const pivots = workspace.allocate(8 * freeCount);
    const done = workspace.allocate(4 * taskFirst.length);
    // The fields of `Plan` in kernels/assembly/plan.ts.
    this.plan = workspace.store(Uint32Array.of(freeCount, taskFirst.length, spillBytes, ...stored, pivots, done));
    this.pivots = workspace.reals(pivots, freeCount);
    this.done = workspace.integers(done, taskFirst.length);
    this.spillBytes = spillBytes;
  }

  /** Factors stiffness - shift · mass. */
  compute(stiffness: StoredMatrix, mass: StoredMatrix, shift: number, onProgress?: (fraction: number) => void): void {
    const tasks = this.done.fill(0).length;
    const scratch = factorScratchBytes(this.spillBytes, this.pivots.length);
    const args = [this.plan, WIDEST_PANEL, stiffness.address, mass.address, shift];
    this.workspace.run('factorTask', tasks, scratch, args, (task) => onProgress?.((task + 1) / tasks));
  }

  /** x := L⁻¹ x. Rows past the factor's are left alone. */
  forward(x: Tall): void {
    this.sweep('forwardTask', x);
  }

  /** x := L⁻ᵀ S x. */
  backward(x: Tall): void {
    this.sweep('backwardTask', x);
  }

  solve(x: Tall): void {
    this.forward(x);
    this.backward(x);
  }

  private sweep(kernel: 'forwardTask' | 'backwardTask', x: Tall): void {
    for (let first = 0; first < x.width; first += WIDEST_SOLVE) {
      const width = Math.min(WIDEST_SOLVE, x.paddedWidth - first);
      const scratch = this.spillBytes + 8 * KERNEL_STRIP_ROWS * width;
      this.workspace.run(kernel, this.done.fill(0).length, scratch, [
        this.plan,
        x.address + 8 * first,
        x.rowBytes,
        width,
      ]);
    }
  }
}
