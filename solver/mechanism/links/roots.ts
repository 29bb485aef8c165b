import type { Coordinates } from '../core/coordinates';
import type { Frame } from '../core/frame';
import { RECORDS, type Runtime } from '../kernels/runtime';

/** The frames whose six DOFs are coordinates. Their Jacobians are constant. */
export class Roots {
  private readonly records: number[] = [];
  private list = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly coordinates: Coordinates,
  ) {}

  add(frame: Frame, first: number, axes?: Float64Array): void {
    const { runtime } = this;
    const spin = this.coordinates.addSpin(first + 3, frame.quaternion, axes);
    this.records.push(
      runtime.record(RECORDS.Root, {
        frame: runtime.frame(frame),
        first,
        origin: runtime.copyOf(frame.position),
        axes: spin.axes,
        orientation: spin.current,
      }),
    );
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
  }

  updateMotion(): void {
    this.runtime.kernels.placeRoots(this.list, this.coordinates.record);
  }

  /** Hands their residuals to the coordinates. */
  transmit(): void {
    this.runtime.kernels.transmitRoots(this.list, this.coordinates.record);
  }
}
