import {
  add,
  addCross,
  addSkew,
  copy,
  dot,
  multiply3,
  scale,
  subtract,
  transform,
  vec3,
  type Vec3,
} from '../../linalg/vector3';
import { KINETIC, LOSS, POTENTIAL, type Element, type Ledger, type Step, type TangentFactors } from '../core/element';
import type { Frame } from '../core/frame';
import type { StateStore } from '../core/state-store';
import { scratchMatrix, Stencil } from '../core/stencil';

const scratch = vec3();
const mean = vec3();
const product = new Float64Array(9);
const skew = new Float64Array(9);

/** Books the potential energy of a mass whose centre has moved, and adds it to the system's totals. */
export function commitMass(step: Step, ledger: Ledger, mass: number, centre: Vec3, committedCentre: Vec3): void {
  add(copy(mean, step.gravity), step.committedGravity);
  ledger[POTENTIAL] -= (mass * dot(mean, subtract(scratch, centre, committedCentre))) / 2;
  copy(committedCentre, centre);
  step.mass += mass;
  add(step.massMoment, centre, mass);
}

/** A mass and an inertia at a frame: Newton's and Euler's equations. */
export class RigidMass implements Element {
  readonly stencil: Stencil;
  /** In global axes. */
  private readonly inertia = new Float64Array(9);
  private readonly angularMomentum = vec3();
  private readonly committedPosition: Vec3;
  private readonly committedVelocity: Vec3;
  private readonly committedAngularVelocity: Vec3;

  /** `ownInertia` is in the frame's axes; `damping` is Rayleigh's mass factor. */
  constructor(
    private readonly frame: Frame,
    private readonly mass: number,
    private readonly ownInertia: Float64Array,
    private readonly damping: number,
    private readonly ledger: Ledger,
    store: StateStore,
  ) {
    this.stencil = new Stencil([frame]);
    this.committedPosition = store.allocate(3, frame.position);
    this.committedVelocity = store.allocate(3);
    this.committedAngularVelocity = store.allocate(3);
  }

  updateMotion(): void {
    const r = this.frame.rotation;
    multiply3(product, r, this.ownInertia);
    for (let i = 0; i < 9; i += 3) {
      for (let j = 0; j < 3; j++) {
        this.inertia[i + j] = product[i] * r[3 * j] + product[i + 1] * r[3 * j + 1] + product[i + 2] * r[3 * j + 2];
      }
    }
    transform(this.angularMomentum, this.inertia, this.frame.angularVelocity);
  }

  addResidual(step: Step): void {
    const { frame, angularMomentum, damping } = this;
    add(frame.force, add(subtract(scratch, frame.acceleration, step.gravity), frame.velocity, damping), this.mass);
    add(frame.moment, transform(scratch, this.inertia, frame.angularAcceleration));
    add(addCross(frame.moment, frame.angularVelocity, angularMomentum), angularMomentum, damping);
  }

  addTangent(values: Float64Array, factors: TangentFactors): void {
    const matrix = scratchMatrix(6);
    const factor = factors.mass + factors.damping * this.damping;
    addSkew(skew.fill(0), 0, 3, this.frame.angularVelocity, factors.gyroscopic);
    multiply3(product, skew, this.inertia);
    for (let i = 0; i < 3; i++) {
      matrix[7 * i] = factor * this.mass;
      for (let j = 0; j < 3; j++) matrix[21 + 6 * i + j] = factor * this.inertia[3 * i + j] + product[3 * i + j];
    }
    addSkew(matrix, 21, 6, this.angularMomentum, -factors.gyroscopic);
    this.stencil.addMatrix(values, matrix);
  }

  commit(step: Step): void {
    const { mass, ledger, angularMomentum } = this;
    const { position, velocity, angularVelocity } = this.frame;
    ledger[KINETIC] += (mass * dot(velocity, velocity) + dot(angularVelocity, angularMomentum)) / 2;

    const lossFactor = (step.duration * this.damping) / 4;
    add(copy(mean, velocity), this.committedVelocity);
    ledger[LOSS] += lossFactor * mass * dot(mean, mean);
    add(copy(mean, angularVelocity), this.committedAngularVelocity);
    ledger[LOSS] += lossFactor * dot(mean, transform(scratch, this.inertia, mean));
    copy(this.committedVelocity, velocity);
    copy(this.committedAngularVelocity, angularVelocity);

    commitMass(step, ledger, mass, position, this.committedPosition);
    add(step.momentum, scale(scratch, velocity, mass));
    add(addCross(step.angularMomentum, position, scratch), angularMomentum);
  }
}
