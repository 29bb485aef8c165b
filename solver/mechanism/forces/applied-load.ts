import { compose, copyQuaternion, identityQuaternion, rotationVector } from '../../linalg/rotation';
import {
  add,
  addSkew,
  copy,
  dot,
  length,
  multiply3,
  scale,
  subtract,
  transform,
  vec3,
  type Vec3,
} from '../../linalg/vector3';
import { INPUT, type Drive, type Element, type Ledger, type Step, type TangentFactors } from '../core/element';
import type { Frame } from '../core/frame';
import type { StateStore } from '../core/state-store';
import { scratchMatrix, Stencil } from '../core/stencil';
import { WorkingForce, type ForceLaw, type Variable } from './connector';

/** A load along a joint's DOF. */
export class DofLoad implements ForceLaw {
  readonly force: WorkingForce;

  constructor(
    private readonly variable: Variable,
    private readonly drive: Drive,
    private readonly ledger: Ledger,
    store: StateStore,
  ) {
    this.force = new WorkingForce(store);
  }

  apply(step: Step, isActive: boolean): void {
    this.force.value = isActive ? this.drive.at(step) : 0;
    this.variable.load -= this.force.value;
  }

  commit(): void {
    this.ledger[INPUT] += this.force.commit() * this.variable.travel;
  }
}

/** Something that carries points along. A flexible body's frame has no Jacobian, and its first triad's stands in. */
export interface Carrier {
  pose: Frame;
  mover: Frame;
}

export interface CarriedPoint {
  carrier: Carrier;
  /** In the axes of the carrier's pose. */
  offset: Vec3;
}

const scratch = vec3();
const turned = identityQuaternion();
const [across, skew, product] = [new Float64Array(9), new Float64Array(9), new Float64Array(9)];

/** A force or a torque on a triad, along the line from one carried point to another. */
export class AppliedLoad implements Element {
  readonly stencil: Stencil;
  readonly vector = vec3();
  value = 0;
  private readonly arms = [vec3(), vec3()];
  private readonly line = vec3();
  private readonly committedVector: Vec3;
  private readonly committedPose: Float64Array;

  constructor(
    private readonly triad: Frame,
    private readonly isTorque: boolean,
    private readonly magnitude: Drive,
    private readonly ends: readonly [CarriedPoint, CarriedPoint],
    private readonly ledger: Ledger,
    store: StateStore,
  ) {
    this.stencil = new Stencil([triad, ...ends.map(({ carrier }) => carrier.mover)]);
    this.committedVector = store.allocate(3);
    this.committedPose = isTorque ? store.allocate(4, triad.quaternion) : store.allocate(3, triad.position);
  }

  updateMotion(): void {
    const { ends, arms, line } = this;
    for (let k = 0; k < 2; k++) transform(arms[k], ends[k].carrier.pose.rotation, ends[k].offset);
    subtract(line, ends[1].carrier.pose.position, ends[0].carrier.pose.position);
    add(add(line, arms[1]), arms[0], -1);
  }

  addResidual(step: Step): void {
    this.value = this.magnitude.at(step);
    scale(this.vector, this.line, this.value / length(this.line));
    add(this.isTorque ? this.triad.moment : this.triad.force, this.vector, -1);
  }

  addTangent(values: Float64Array, { geometric }: TangentFactors): void {
    const { line, ends } = this;
    if (
      geometric * this.value === 0 ||
      ends[0].carrier.mover.columns.length + ends[1].carrier.mover.columns.length === 0
    )
      return;
    const matrix = scratchMatrix(18);
    const squared = dot(line, line);
    for (let k = 0; k < 2; k++) {
      const factor = ((k ? -geometric : geometric) * this.value) / Math.sqrt(squared);
      for (let at = 0; at < 9; at++)
        across[at] = factor * (+(at % 4 === 0) - (line[at % 3] * line[(at / 3) | 0]) / squared);
      addSkew(skew.fill(0), 0, 3, this.arms[k], -1);
      multiply3(product, across, skew);
      for (let at = 0; at < 9; at++) {
        const entry = 18 * ((this.isTorque ? 3 : 0) + ((at / 3) | 0)) + 6 + 6 * k + (at % 3);
        matrix[entry] = across[at];
        matrix[entry + 3] = product[at];
      }
    }
    this.stencil.addMatrix(values, matrix);
  }

  commit(): void {
    const { triad, committedPose, committedVector } = this;
    if (this.isTorque) {
      rotationVector(scratch, compose(turned, triad.quaternion, committedPose, 1, -1));
      copyQuaternion(committedPose, triad.quaternion);
    } else {
      subtract(scratch, triad.position, committedPose);
      copy(committedPose, triad.position);
    }
    this.ledger[INPUT] += dot(add(committedVector, this.vector), scratch) / 2;
    copy(committedVector, this.vector);
  }
}
