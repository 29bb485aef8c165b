/** Gaussian elimination with scaled partial pivoting, for small systems inside the time loop: it allocates nothing. */
export class SmallLu {
  /** Row-major. Fill it, then call `factor`. */
  readonly matrix: Float64Array;
  /** The unknown at which `factor` last gave up. */
  failedAt = -1;
  private readonly pivots: Int32Array;
  private readonly scales: Float64Array;

  constructor(readonly size: number) {
    this.matrix = new Float64Array(size * size);
    this.pivots = new Int32Array(size);
    this.scales = new Float64Array(size);
  }

  /** False if a pivot is no more than `tolerance` times the largest entry of its row. */
  factor(tolerance = 0): boolean {
    const { matrix: a, size: n, scales } = this;
    scales.fill(0);
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) scales[i] = Math.max(scales[i], Math.abs(a[i * n + j]));
    for (let k = 0; k < n; k++) {
      let best = k;
      for (let i = k + 1; i < n; i++)
        if (Math.abs(a[i * n + k]) * scales[best] > Math.abs(a[best * n + k]) * scales[i]) best = i;
      if (!(Math.abs(a[best * n + k]) > tolerance * scales[best])) {
        this.failedAt = k;
        return false;
      }
      this.pivots[k] = best;
      swap(scales, k, best);
      for (let j = 0; j < n; j++) swap(a, k * n + j, best * n + j);
      for (let i = k + 1; i < n; i++) {
        const factor = (a[i * n + k] /= a[k * n + k]);
        for (let j = k + 1; j < n; j++) a[i * n + j] -= factor * a[k * n + j];
      }
    }
    return true;
  }

  /** In place. */
  solve(x: Float64Array): void {
    const { matrix: a, size: n } = this;
    for (let i = 0; i < n; i++) {
      swap(x, i, this.pivots[i]);
      for (let j = 0; j < i; j++) x[i] -= a[i * n + j] * x[j];
    }
    for (let i = n - 1; i >= 0; i--) {
      for (let j = i + 1; j < n; j++) x[i] -= a[i * n + j] * x[j];
      x[i] /= a[i * n + i];
    }
  }
}

function swap(array: Float64Array, i: number, j: number): void {
  const kept = array[i];
  array[i] = array[j];
  array[j] = kept;
}
