import type { Coordinates } from '../core/coordinates';
import type { Frame } from '../core/frame';
import { RECORDS, type Runtime } from '../kernels/runtime';

/** The frames whose six DOFs are coordinates. Their Jacobians are constant. */
export class Roots {
  private readonly records: number[] = [];
  private readonly turningRecords: number[] = [];
  /** The addresses of the kernels' lists of them. */
  private list = 0;
  private turningList = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly coordinates: Coordinates,
  ) {}

  /** `turnsFreely`: no rotation that it can make takes a free direction into a held one. */
  add(frame: Frame, first: number, turnsFreely: boolean, axes?: Float64Array): void {
    const { runtime } = this;
    const spin = this.coordinates.addSpin(first + 3, frame.quaternion, axes);
    const record = runtime.record(RECORDS.Root, {
      frame: runtime.frame(frame),
      first,
      origin: runtime.copyOf(frame.position),
      axes: spin.axes,
      orientation: spin.current,
      factoredAt: runtime.reserve(4),
    });
    this.records.push(record);
    if (turnsFreely && !axes) this.turningRecords.push(record);
    frame.columns = [0, 1, 2, 3, 4, 5].map((k) => first + k);
    if (!axes) return;
    frame.jacobian = runtime.doubles(36);
    for (let k = 0; k < 3; k++) {
      for (let i = 0; i < 3; i++) frame.jacobian[6 * k + i] = frame.jacobian[6 * k + 21 + i] = axes[3 * i + k];
    }
  }

  /** Call once, after the last `add`. */
  connect(): void {
    this.list = this.runtime.list(this.records);
    this.turningList = this.runtime.list(this.turningRecords);
  }

  updateMotion(): void {
    this.runtime.kernels.placeRoots(this.list, this.coordinates.record);
  }

  rememberOrientations(): void {
    this.runtime.kernels.rememberOrientations(this.turningList);
  }

  /** Turns each root's part of a vector in the runtime's memory as the root has turned since then, or back. */
  turn(vector: Float64Array, sign: 1 | -1): void {
    this.runtime.kernels.turnWithRoots(this.turningList, vector.byteOffset, sign);
  }

  /** Hands their residuals to the coordinates. */
  transmit(): void {
    this.runtime.kernels.transmitRoots(this.list, this.coordinates.record);
  }
}
