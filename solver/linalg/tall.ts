import { roundUp, Workspace } from './workspace';

const MOST_TASKS = 32;
/** Sharing out less work than this costs more than it saves. */
const LEAST_TASK_OPERATIONS = 200_000;
/** Bounds the memory for the partial sums of a Gram matrix, in values. */
const MOST_PARTIAL_SUMS = 4_000_000;
/** Few enough to stay in the cache on their way out. */
const COPIED_ROWS = 512;

/**
 * A row-major matrix of many rows and few columns in a workspace, or a view of some of its columns. The kernels work
 * on four columns at a time, so rows are padded with zeros, and a view starts at a multiple of four.
 */
export class Tall {
  /** Entry (i, j) is `values[i * stride + j]`. */
  readonly values: Float64Array;

  private constructor(
    readonly workspace: Workspace,
    readonly address: number,
    readonly rows: number,
    readonly width: number,
    readonly stride: number,
  ) {
    this.values = workspace.reals(address, rows === 0 ? 0 : (rows - 1) * stride + roundUp(width, 4));
  }

  static zeros(workspace: Workspace, rows: number, width: number): Tall {
    const stride = roundUp(width, 4);
    return new Tall(workspace, workspace.allocate(8 * rows * stride), rows, width, stride);
  }

  /** With undefined content, for a product to be set in. */
  static blank(workspace: Workspace, rows: number, width: number): Tall {
    const stride = roundUp(width, 4);
    return new Tall(workspace, workspace.reserve(8 * rows * stride), rows, width, stride);
  }

  /** A copy of unpadded row-major values; of the listed `rows`, if given. */
  static from(workspace: Workspace, values: Float64Array, width: number, rows?: Int32Array): Tall {
    const tall = Tall.zeros(workspace, rows?.length ?? (width === 0 ? 0 : values.length / width), width);
    if (tall.stride === width && !rows) tall.values.set(values);
    else if (width > 0) {
      workspace.scoped(() => {
        const [from, map] = [workspace.store(values), rows ? workspace.store(rows) : 0];
        workspace.kernels.gatherRows(tall.rows, width, from, 8 * width, map, tall.address, tall.rowBytes);
      });
    }
    return tall;
  }

  get paddedWidth(): number {
    return roundUp(this.width, 4);
  }

  get rowBytes(): number {
    return 8 * this.stride;
  }

  columns(first: number, count: number): Tall {
    return new Tall(this.workspace, this.address + 8 * first, this.rows, count, this.stride);
  }

  /** A view with each `count` rows side by side as one, their padding included. It must be a whole matrix. */
  joinRows(count: number): Tall {
    return new Tall(this.workspace, this.address, this.rows / count, count * this.stride, count * this.stride);
  }

  /** Unpadded row-major values outside the workspace; of the listed `rows`, if given. */
  toArray(rows?: Int32Array): Float64Array {
    const { workspace, width, rowBytes } = this;
    const count = rows?.length ?? this.rows;
    const result = new Float64Array(count * width);
    workspace.scoped(() => {
      const map = rows ? workspace.store(rows) : 0;
      const strip = workspace.reserve(8 * COPIED_ROWS * width);
      for (let first = 0; first < count && width > 0; first += COPIED_ROWS) {
        const height = Math.min(COPIED_ROWS, count - first);
        const from = map ? this.address : this.address + first * rowBytes;
        workspace.kernels.gatherRows(height, width, from, rowBytes, map && map + 4 * first, strip, 8 * width);
        result.set(workspace.reals(strip, height * width), first * width);
      }
    });
    return result;
  }

  /** The number of tasks and the rows of each. They do not depend on the threads, so neither does the rounding. */
  share(operationsPerRow: number, mostTasks = MOST_TASKS): [number, number] {
    const tasks = Math.max(1, Math.min(mostTasks, Math.floor((this.rows * operationsPerRow) / LEAST_TASK_OPERATIONS)));
    return [tasks, Math.ceil(this.rows / tasks)];
  }

  copyFrom(source: Tall): void {
    const [tasks, share] = this.share(8 * this.width);
    const args = [this.rows, share, source.address, source.rowBytes, this.address, this.rowBytes, this.paddedWidth];
    this.workspace.run('copyTask', tasks, 0, args);
  }

  /** thisᵀ · other, row-major. */
  gram(other: Tall, mostTasks = MOST_TASKS): Float64Array {
    const { workspace, width: m } = this;
    const n = other.paddedWidth;
    if (m === 0 || n === 0) return new Float64Array(0);
    const [tasks, share] = this.share(m * n, Math.min(mostTasks, Math.ceil(MOST_PARTIAL_SUMS / (m * n))));
    return workspace.scoped(() => {
      const sums = workspace.allocate(8 * tasks * m * n);
      workspace.run('gramTask', tasks, 0, [
        this.rows,
        share,
        this.address,
        this.rowBytes,
        m,
        other.address,
        other.rowBytes,
        n,
        sums,
      ]);
      const negated = workspace.reals(sums, tasks * m * n);
      const { width } = other;
      const result = new Float64Array(m * width);
      for (let task = 0; task < tasks; task++) {
        for (let i = 0; i < m; i++)
          for (let j = 0; j < width; j++) result[i * width + j] -= negated[(task * m + i) * n + j];
      }
      return result;
    });
  }

  /** this := source · weights, the weights being row-major. The two may overlap. */
  setProduct(source: Tall, weights: Float64Array): void {
    this.combine(source, weights, true);
  }

  /** this -= source · weights, the weights being row-major. */
  subtractProduct(source: Tall, weights: Float64Array): void {
    if (source.width > 0 && this.width > 0) this.combine(source, weights, false);
  }

  private combine(source: Tall, weights: Float64Array, replace: boolean): void {
    const { workspace, width, paddedWidth: n } = this;
    const k = source.width;
    const sign = replace ? -1 : 1;
    workspace.scoped(() => {
      const packed = workspace.allocate(8 * k * n);
      const tiles = workspace.reals(packed, k * n);
      for (let p = 0; p < k; p++) {
        for (let j = 0; j < width; j++) tiles[(j & ~3) * k + 4 * p + (j & 3)] = sign * weights[p * width + j];
      }
      const [tasks, share] = this.share(k * n);
      const args = [
        this.rows,
        share,
        source.address,
        source.rowBytes,
        k,
        packed,
        this.address,
        this.rowBytes,
        n,
        Number(replace),
      ];
      workspace.run('combineTask', tasks, 8 * KERNEL_STRIP_ROWS * n, args);
    });
  }
}

/** The most rows that a kernel copies to its scratch at a time. */
export const KERNEL_STRIP_ROWS = 32;

/** Aᵀ B of two row-major matrices with the same number of rows. They are copied, so pass a long pair in parts. */
export function gram(a: Float64Array, aWidth: number, b: Float64Array, bWidth: number): Float64Array {
  return Workspace.borrow((workspace) => Tall.from(workspace, a, aWidth).gram(Tall.from(workspace, b, bWidth), 1));
}
