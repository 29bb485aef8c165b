import type { Quaternion } from '../../linalg/rotation';
import type { TriadDof } from '../../model/dofs';
import { RECORDS, type Runtime } from '../kernels/runtime';
import type { StateStore } from './state-store';

export type Support = NonNullable<TriadDof['support']>;

export interface CoordinateInfo {
  /** For messages: "Rz of triad 'Wheel'". */
  label: string;
  /** The id of the object it belongs to. */
  object: string;
  type: 'translation' | 'rotation' | 'mode';
  /** Makes it free of units: 1 for an angle, one over the size of the model for a length. */
  weight: number;
  support: Support;
  /** Nothing need resist it: it is the rotation of a node that has none. */
  optional?: boolean;
}

/** Three consecutive coordinates whose increments turn an orientation, so that no angle is ever its state. */
export interface Spin {
  first: number;
  /** The axes of the three coordinates. Absent: the axes in which the orientation is given. */
  axes?: Float64Array;
  current: Quaternion;
  committed: Quaternion;
}

/** One DOF of a joint: offset + factor · coordinate. Geared DOFs share a coordinate. */
export class Freedom {
  coordinate = -1;
  factor = 1;
  offset = 0;
  /** Its share of the residual. */
  load = 0;
}

/** The unknowns of a mechanism, as flat arrays. */
export class Coordinates {
  readonly info: CoordinateInfo[] = [];
  readonly spins: Spin[] = [];

  /** From the model as drawn. Of a spin: the sum of its increments. */
  position: Float64Array = new Float64Array(0);
  velocity = this.position;
  acceleration = this.position;
  /** Since the last committed step. */
  increment = this.position;
  committedPosition = this.position;
  residual = this.position;
  weights = this.position;

  /** The address at which the kernels know them. */
  record = 0;

  constructor(
    readonly runtime: Runtime,
    private readonly store: StateStore,
  ) {}

  get count(): number {
    return this.info.length;
  }

  add(info: CoordinateInfo): number {
    return this.info.push(info) - 1;
  }

  addSpin(first: number, orientation: Quaternion, axes?: Float64Array): Spin {
    const spin = {
      first,
      axes: axes && this.runtime.copyOf(axes),
      current: this.store.allocate(4, orientation),
      committed: this.store.allocate(4, orientation),
    };
    this.spins.push(spin);
    return spin;
  }

  /** Call once, after the last `add`. */
  allocate(): void {
    const { runtime, count } = this;
    const spins = this.spins.map((spin) => runtime.record(RECORDS.Spin, { axes: undefined, ...spin }));
    this.record = runtime.record(RECORDS.Coordinates, {
      count,
      position: (this.position = this.store.allocate(count)),
      velocity: (this.velocity = this.store.allocate(count)),
      acceleration: (this.acceleration = this.store.allocate(count)),
      increment: (this.increment = this.store.allocate(count)),
      committedPosition: (this.committedPosition = this.store.allocate(count)),
      residual: (this.residual = this.store.allocate(count)),
      spins: runtime.list(spins),
    });
    this.weights = runtime.copyOf(this.info.map(({ weight }) => weight));
  }

  /** Brings positions and orientations up to date with the increments. */
  applyIncrements(): void {
    this.runtime.kernels.applyIncrements(this.record);
  }

  /**
   * Turns a Newton correction, whose rotations are about fixed axes, into a change of the increments. It must lie in the
   * runtime's memory.
   */
  toIncrementChange(correction: Float64Array): void {
    this.runtime.kernels.toIncrementChange(this.record, correction.byteOffset);
  }

  commit(): void {
    this.committedPosition.set(this.position);
    this.increment.fill(0);
    this.runtime.kernels.commitSpins(this.record);
  }
}
