import { Arena, pagesFor } from './kernels/arena';
import { decode } from './kernels/decode';
import { BINARY, RECORDS } from './kernels/system-lu.generated';
import type { SystemPattern } from './system-pattern';

interface Kernels {
  firstFreeAddress(): number;
  factor(factors: number): void;
  solve(factors: number): void;
  negativePivots: WebAssembly.Global;
  lostPivots: WebAssembly.Global;
}

let compiled: WebAssembly.Module | undefined;

/** An upper bound, with a page for the kernels' own use. */
function bytesFor({ fronts, size, valueCount }: SystemPattern): number {
  return fronts.reduce((sum, { equations }) => sum + 96 + 8 * equations.length, 65536 + 8 * valueCount + 40 * size);
}

/**
 * LU factors of a mechanism's matrix. Follower loads and gyroscopic terms make it unsymmetric, but its symmetric part
 * dominates, so no rows are swapped.
 */
export class SystemLu {
  /** Equations that had no pivot in the last factorisation. They were left out. */
  readonly singular: number[] = [];
  negativePivots = 0;
  private readonly kernels: Kernels;
  private readonly record: number;
  private readonly factors: Float64Array;
  private readonly floor: Float64Array;
  private readonly reciprocals: Float64Array;
  private readonly solution: Float64Array;

  constructor(private readonly pattern: SystemPattern) {
    const memory = new WebAssembly.Memory({ initial: pagesFor(bytesFor(pattern)) });
    compiled ??= new WebAssembly.Module(decode(BINARY));
    this.kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
    const arena = new Arena(memory, this.kernels.firstFreeAddress());
    const { fronts, size } = pattern;
    const values = (this.factors = arena.doubles(pattern.valueCount));
    const records = fronts.map(({ equations, pivots, start, parent, inParent }) =>
      arena.record(RECORDS.Front, {
        values: values.byteOffset + 8 * start,
        equations: arena.list(equations),
        pivots,
        parent: parent < 0 ? undefined : values.byteOffset + 8 * fronts[parent].start,
        parentWidth: parent < 0 ? 0 : fronts[parent].equations.length,
        inParent: arena.list(inParent),
      }),
    );
    this.record = arena.record(RECORDS.Factors, {
      fronts: arena.list(records),
      diagonal: arena.list(pattern.diagonal),
      values,
      floor: (this.floor = arena.doubles(size)),
      reciprocals: (this.reciprocals = arena.doubles(size)),
      solution: (this.solution = arena.doubles(size)),
      local: arena.reserve(size),
    });
  }

  /** Equations marked in `held` are left out, and solve to zero. So are those whose pivot is at most its `floor`. */
  factor(values: Float64Array, held: Uint8Array, floor?: Float64Array): void {
    const { kernels, reciprocals, factors } = this;
    // Faster than `set`, which is slow from shared memory.
    for (let at = 0; at < factors.length; at++) factors[at] = values[at];
    for (let i = 0; i < held.length; i++) this.floor[i] = held[i] ? -1 : floor ? floor[i] : 0;
    kernels.factor(this.record);
    this.negativePivots = kernels.negativePivots.value;
    this.singular.length = 0;
    if (kernels.lostPivots.value === 0) return;
    for (const { equations, pivots } of this.pattern.fronts) {
      for (let k = 0; k < pivots; k++)
        if (reciprocals[equations[k]] === 0 && !held[equations[k]]) this.singular.push(equations[k]);
    }
  }

  /** Replaces a right-hand side by the solution. */
  solve(x: Float64Array): void {
    this.solution.set(x);
    this.kernels.solve(this.record);
    x.set(this.solution);
  }
}
