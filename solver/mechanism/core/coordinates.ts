import { copyQuaternion, inverseTangent, turn, type Quaternion } from '../../linalg/rotation';
import { load, transform, vec3 } from '../../linalg/vector3';
import type { TriadDof } from '../../model/dofs';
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

const increment = vec3();
const change = vec3();
const tangent = new Float64Array(9);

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

  constructor(private readonly store: StateStore) {}

  get count(): number {
    return this.info.length;
  }

  add(info: CoordinateInfo): number {
    return this.info.push(info) - 1;
  }

  addSpin(first: number, orientation: Quaternion, axes?: Float64Array): Spin {
    const spin = {
      first,
      axes,
      current: this.store.allocate(4, orientation),
      committed: this.store.allocate(4, orientation),
    };
    this.spins.push(spin);
    return spin;
  }

  /** Call once, after the last `add`. */
  allocate(): void {
    const array = (): Float64Array => this.store.allocate(this.count);
    this.position = array();
    this.velocity = array();
    this.acceleration = array();
    this.increment = array();
    this.committedPosition = array();
    this.residual = array();
    this.weights = Float64Array.from(this.info, ({ weight }) => weight);
  }

  /** Brings positions and orientations up to date with the increments. */
  applyIncrements(): void {
    const { position, committedPosition, increment: increments } = this;
    for (let i = 0; i < position.length; i++) position[i] = committedPosition[i] + increments[i];
    for (const { first, axes, current, committed } of this.spins) {
      load(increment, increments, first);
      turn(current, committed, axes ? transform(increment, axes, increment) : increment);
    }
  }

  /** Turns a Newton correction, whose rotations are about fixed axes, into a change of the increments. */
  toIncrementChange(correction: Float64Array, held: Uint8Array): void {
    for (const { first } of this.spins) {
      inverseTangent(tangent, 0, load(increment, this.increment, first));
      transform(change, tangent, load(change, correction, first));
      for (let k = 0; k < 3; k++) if (!held[first + k]) correction[first + k] = change[k];
    }
  }

  commit(): void {
    this.committedPosition.set(this.position);
    this.increment.fill(0);
    for (const { current, committed } of this.spins) copyQuaternion(committed, current);
  }
}
