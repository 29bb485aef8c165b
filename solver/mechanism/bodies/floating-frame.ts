import { compose, identityQuaternion, type Quaternion } from '../../linalg/rotation';
import type { Vec3 } from '../../linalg/vector3';
import { Frame } from '../core/frame';
import type { StateStore } from '../core/state-store';
import { paddedSize } from '../kernels/model-record';
import { RECORDS, type Runtime } from '../kernels/runtime';
import type { ElasticModel } from './elastic-model';

export interface FramedParts {
  model: ElasticModel;
  triads: readonly Frame[];
  /** Of the part's axes, as modelled. */
  orientation: Quaternion;
  /** The first of consecutive coordinates, one for each internal mode. */
  firstMode: number;
}

const scratch = identityQuaternion();

/** A body's motion, split into that of a frame and a deformation. kernels/assembly/floating-frame.ts does the splitting. */
export class FloatingFrame {
  /** Once the results are refreshed, its velocity and acceleration are those of the centre of mass. */
  readonly frame: Frame;
  readonly deformation: Float64Array;
  /** The rate of deformation plus the rigid velocity of the undeformed part. */
  readonly velocity: Float64Array;
  /** The frame's angular velocity, in its own axes. */
  readonly spin: Vec3;
  readonly record: number;

  /** `constants` is the address of the model's record. */
  constructor(
    { model, triads, orientation, firstMode }: FramedParts,
    constants: number,
    runtime: Runtime,
    store: StateStore,
  ) {
    const width = paddedSize(model.size);
    const guide = model.hasRotation.indexOf(true);
    const rest = runtime.doubles(4 * triads.length);
    triads.forEach(({ quaternion }, j) => rest.set(compose(scratch, orientation, quaternion, -1), 4 * j));
    this.frame = new Frame(store, { position: triads[0].position, quaternion: orientation });
    this.record = runtime.record(RECORDS.Motion, {
      model: constants,
      frame: runtime.frame(this.frame),
      triads: runtime.list(triads.map((triad) => runtime.frame(triad))),
      firstMode,
      rest,
      guide,
      fromGuide: guide < 0 ? undefined : compose(store.allocate(4), triads[guide].quaternion, orientation, -1),
      deformation: (this.deformation = runtime.doubles(model.size, width)),
      deformationRate: runtime.reserve(width),
      velocity: (this.velocity = runtime.doubles(model.size, width)),
      acceleration: runtime.reserve(width),
      spin: (this.spin = runtime.doubles(3)),
      spinRate: runtime.reserve(3),
      inverseTangents: runtime.reserve(9 * triads.length),
      gain: runtime.reserve(9),
      momentsAt: runtime.reserve(width),
      moments: runtime.reserve(9 * width),
      swung: runtime.reserve(3 * width),
      squares: runtime.reserve(9),
    });
  }
}
