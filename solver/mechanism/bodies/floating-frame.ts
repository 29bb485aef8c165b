import {
  compose,
  identityQuaternion,
  inverseTangent,
  rotationVector,
  turn,
  type Quaternion,
} from '../../linalg/rotation';
import {
  addCross,
  copy,
  cross,
  dot,
  invert3,
  load,
  set,
  store,
  subtract,
  transform,
  transformBack,
  vec3,
  type Vec3,
} from '../../linalg/vector3';
import type { Coordinates } from '../core/coordinates';
import { Frame } from '../core/frame';
import type { StateStore } from '../core/state-store';
import { DeformationMoments } from './deformation-moments';
import type { ElasticModel } from './elastic-model';

/** A correction of the frame below this angle is applied to first order, which is then exact to round-off. */
const SMALL_TURN = 3e-8;

const [a, b, point, correction] = [vec3(), vec3(), vec3(), vec3()];
const relative = identityQuaternion();
const gain = new Float64Array(9);

/**
 * Splits the motion of a body's triads into that of a frame and a deformation d (Wevers, 2024, chapter 3).
 *
 * A variation δp of the triads and modes, in the frame's axes, turns the frame by δΘ = C W H δp, and moves the material
 * by Φ (H δp + E δΘ) + δΘ × Φd. H is T⁻¹(θ) on each point's rotation, and otherwise the identity; E is [d] on its
 * translation and I − T⁻¹ on its rotation; C = (I − W E)⁻¹. Velocities and accelerations split in the same way.
 */
export class FloatingFrame {
  /** Only its pose is kept up to date. */
  readonly frame: Frame;
  readonly deformation: Float64Array;
  readonly deformationRate: Float64Array;
  readonly moments: DeformationMoments;
  /** w = ḋ + the rigid velocity of the undeformed part: the material moves at Φw + Ω × Φd. */
  readonly velocity: Float64Array;
  /** d̈ + the rigid acceleration of the undeformed part, less its centripetal part. */
  readonly acceleration: Float64Array;
  /** Ω and its rate, in the frame's axes. */
  readonly spin = vec3();
  readonly spinRate = vec3();
  /** T⁻¹ of each point. */
  readonly inverseTangents: Float64Array;
  /** C. */
  readonly gain = new Float64Array(9);

  /** Each triad's orientation in the frame, as modelled. */
  private readonly rest: Quaternion[];
  /** The triad that gives the first guess of the frame, and the frame as last seen from it. */
  private readonly guide: number;
  private readonly fromGuide: Quaternion;

  constructor(
    private readonly model: ElasticModel,
    private readonly triads: readonly Frame[],
    orientation: Quaternion,
    private readonly coordinates: Coordinates,
    private readonly firstMode: number,
    state: StateStore,
  ) {
    this.frame = new Frame(state, { position: triads[0].position, quaternion: orientation });
    this.deformation = new Float64Array(model.size);
    this.deformationRate = new Float64Array(model.size);
    this.moments = new DeformationMoments(model);
    this.velocity = new Float64Array(model.size);
    this.acceleration = new Float64Array(model.size);
    this.inverseTangents = new Float64Array(9 * triads.length);
    this.rest = triads.map(({ quaternion }) => compose(identityQuaternion(), orientation, quaternion, -1));
    this.guide = model.hasRotation.indexOf(true);
    this.fromGuide = state.allocate(4);
    this.rememberGuess();
  }

  private rememberGuess(): void {
    if (this.guide >= 0) compose(this.fromGuide, this.triads[this.guide].quaternion, this.frame.quaternion, -1);
  }

  update(): void {
    const { frame, deformation } = this;
    const { size, pointCount, rotationModes } = this.model;
    copy(frame.position, this.triads[0].position);
    if (this.guide >= 0) compose(frame.quaternion, this.triads[this.guide].quaternion, this.fromGuide);
    frame.updateRotation();
    const { position, velocity, acceleration } = this.coordinates;
    for (let i = 6 * pointCount, at = this.firstMode; i < size; i++, at++) {
      deformation[i] = position[at];
      this.velocity[i] = this.deformationRate[i] = velocity[at];
      this.acceleration[i] = acceleration[at];
    }
    for (let pass = 0; pass < 12; pass++) {
      this.measureDeformation();
      this.frameRotation(correction, deformation);
      turn(frame.quaternion, frame.quaternion, transform(a, frame.rotation, correction));
      frame.updateRotation();
      if (dot(correction, correction) < SMALL_TURN ** 2) break;
    }
    this.addCarried(deformation, correction);
    for (let i = 0; i < 6 * pointCount; i++) {
      deformation[i] -=
        rotationModes[i] * correction[0] +
        rotationModes[size + i] * correction[1] +
        rotationModes[2 * size + i] * correction[2];
    }
    this.rememberGuess();
    this.splitVelocity();
    this.splitAcceleration();
  }

  /** d, T⁻¹ and C for the frame as it stands. */
  private measureDeformation(): void {
    const { frame, deformation: d, inverseTangents: t } = this;
    const { points, hasRotation, conditions: w, size } = this.model;
    for (let k = 0; k < 9; k++) gain[k] = k % 4 ? 0 : 1;
    for (let j = 0; j < this.triads.length; j++) {
      const triad = this.triads[j];
      transformBack(a, frame.rotation, subtract(a, triad.position, frame.position));
      store(d, 6 * j, subtract(a, a, load(point, points, 3 * j)));
      if (hasRotation[j]) {
        rotationVector(
          b,
          compose(relative, compose(relative, frame.quaternion, triad.quaternion, -1), this.rest[j], 1, -1),
        );
      } else set(b, 0, 0, 0);
      store(d, 6 * j + 3, b);
      inverseTangent(t, 9 * j, b);
      for (let row = 0, at = 6 * j, tj = 9 * j; row < 9; row += 3, at += size) {
        const x = w[at],
          y = w[at + 1],
          z = w[at + 2],
          rx = w[at + 3],
          ry = w[at + 4],
          rz = w[at + 5];
        gain[row] -= y * a[2] - z * a[1] + rx - (rx * t[tj] + ry * t[tj + 3] + rz * t[tj + 6]);
        gain[row + 1] -= z * a[0] - x * a[2] + ry - (rx * t[tj + 1] + ry * t[tj + 4] + rz * t[tj + 7]);
        gain[row + 2] -= x * a[1] - y * a[0] + rz - (rx * t[tj + 2] + ry * t[tj + 5] + rz * t[tj + 8]);
      }
    }
    invert3(this.gain, gain);
  }

  /** out = C W x. */
  private frameRotation(out: Vec3, x: Float64Array): Vec3 {
    const { conditions: w, size } = this.model;
    let first = 0,
      second = 0,
      third = 0;
    for (let i = 0; i < size; i++) {
      first += w[i] * x[i];
      second += w[size + i] * x[i];
      third += w[2 * size + i] * x[i];
    }
    return transform(out, this.gain, set(out, first, second, third));
  }

  /** out = T⁻¹ v for point j. */
  private untwist(out: Vec3, j: number, v: Vec3): Vec3 {
    const t = this.inverseTangents;
    const at = 9 * j;
    return set(
      out,
      t[at] * v[0] + t[at + 1] * v[1] + t[at + 2] * v[2],
      t[at + 3] * v[0] + t[at + 4] * v[1] + t[at + 5] * v[2],
      t[at + 6] * v[0] + t[at + 7] * v[1] + t[at + 8] * v[2],
    );
  }

  /** out = T⁻ᵀ v for point j. */
  private untwistBack(out: Vec3, j: number, v: Vec3): Vec3 {
    const t = this.inverseTangents;
    const at = 9 * j;
    return set(
      out,
      t[at] * v[0] + t[at + 3] * v[1] + t[at + 6] * v[2],
      t[at + 1] * v[0] + t[at + 4] * v[1] + t[at + 7] * v[2],
      t[at + 2] * v[0] + t[at + 5] * v[1] + t[at + 8] * v[2],
    );
  }

  /** x += E · rotation. */
  addCarried(x: Float64Array, rotation: Vec3): void {
    for (let j = 0, at = 0; j < this.triads.length; j++, at += 6) {
      cross(a, load(a, this.deformation, at), rotation);
      this.untwist(b, j, rotation);
      for (let k = 0; k < 3; k++) {
        x[at + k] += a[k];
        x[at + 3 + k] += rotation[k] - b[k];
      }
    }
  }

  /** The deformed position of point j. */
  private placeOf(j: number): Vec3 {
    const { points } = this.model;
    const d = this.deformation;
    return set(point, points[3 * j] + d[6 * j], points[3 * j + 1] + d[6 * j + 1], points[3 * j + 2] + d[6 * j + 2]);
  }

  private splitVelocity(): void {
    const { velocity: w, deformationRate: rate, spin, triads } = this;
    const { rotation } = this.frame;
    const { rotationModes: z, size } = this.model;
    for (let j = 0; j < triads.length; j++) {
      store(w, 6 * j, transformBack(a, rotation, triads[j].velocity));
      store(w, 6 * j + 3, this.untwist(a, j, transformBack(a, rotation, triads[j].angularVelocity)));
    }
    this.addCarried(w, this.frameRotation(spin, w));
    for (let at = 0; at < 6 * triads.length; at += 6) {
      for (let k = 0, i = at; k < 6; k++, i++) {
        rate[i] = w[i] - (k < 3 ? w[k] : 0) - z[i] * spin[0] - z[size + i] * spin[1] - z[2 * size + i] * spin[2];
      }
    }
  }

  private splitAcceleration(): void {
    const { acceleration: x, deformationRate: rate, spin, triads } = this;
    const { rotation } = this.frame;
    for (let j = 0, at = 0; j < triads.length; j++, at += 6) {
      addCross(set(b, 2 * rate[at], 2 * rate[at + 1], 2 * rate[at + 2]), spin, this.placeOf(j));
      store(x, at, addCross(transformBack(a, rotation, triads[j].acceleration), spin, b, -1));
      transformBack(b, rotation, triads[j].angularVelocity);
      addCross(transformBack(a, rotation, triads[j].angularAcceleration), spin, b, -1);
      store(x, at + 3, this.untwist(a, j, a));
    }
    this.addCarried(x, this.frameRotation(this.spinRate, x));
  }

  /**
   * Turns forces that work on H δp + E δΘ, and a moment that works on δΘ, into the forces on the triads and modes, still
   * in the frame's axes. Overwrites both.
   */
  project(forces: Float64Array, moment: Vec3): void {
    const { conditions: w, size } = this.model;
    const count = this.triads.length;
    for (let j = 0, at = 0; j < count; j++, at += 6) {
      addCross(moment, load(a, forces, at), load(b, this.deformation, at));
      this.untwistBack(b, j, load(a, forces, at + 3));
      for (let k = 0; k < 3; k++) moment[k] += a[k] - b[k];
    }
    transformBack(moment, this.gain, moment);
    for (let i = 0; i < size; i++)
      forces[i] += w[i] * moment[0] + w[size + i] * moment[1] + w[2 * size + i] * moment[2];
    for (let j = 0; j < count; j++) store(forces, 6 * j + 3, this.untwistBack(a, j, load(a, forces, 6 * j + 3)));
  }
}
