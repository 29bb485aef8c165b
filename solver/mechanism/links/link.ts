import { add, load, transform, transformBack, store, vec3, type Vec3 } from '../../linalg/vector3';
import type { Coordinates, Freedom, Spin } from '../core/coordinates';
import { copyQuaternion } from '../../linalg/rotation';
import type { Frame } from '../core/frame';

/** Gives a frame its motion from the coordinates and from frames placed before it. */
export interface Link {
  readonly end: Frame;
  updateMotion(): void;
  /** Hands the residual of its frame on to the coordinates and frames that carry it. */
  transmit(): void;
  /** Updates its frame's Jacobian, and adds the stiffness that comes from the turning of the load it carries. */
  addTangent(values: Float64Array, geometric: number): void;
}

const scratch = vec3();

/** A frame whose six DOFs are coordinates. */
export class RootLink implements Link {
  private readonly origin: Vec3;
  private readonly spin: Spin;

  constructor(
    readonly end: Frame,
    private readonly coordinates: Coordinates,
    private readonly first: number,
    private readonly axes?: Float64Array,
  ) {
    this.origin = vec3(end.position);
    this.spin = coordinates.addSpin(first + 3, end.quaternion, axes);
    end.columns = [0, 1, 2, 3, 4, 5].map((k) => first + k);
    if (!axes) return;
    end.jacobian = new Float64Array(36);
    for (let k = 0; k < 3; k++) {
      for (let i = 0; i < 3; i++) end.jacobian[6 * k + i] = end.jacobian[6 * k + 21 + i] = axes[3 * i + k];
    }
  }

  private read(out: Vec3, from: Float64Array, offset: number): Vec3 {
    load(out, from, this.first + offset);
    return this.axes ? transform(out, this.axes, out) : out;
  }

  updateMotion(): void {
    const { end } = this;
    const { position, velocity, acceleration } = this.coordinates;
    add(this.read(end.position, position, 0), this.origin);
    copyQuaternion(end.quaternion, this.spin.current);
    end.updateRotation();
    this.read(end.velocity, velocity, 0);
    this.read(end.angularVelocity, velocity, 3);
    this.read(end.acceleration, acceleration, 0);
    this.read(end.angularAcceleration, acceleration, 3);
  }

  transmit(): void {
    const { axes, first, end } = this;
    const { residual } = this.coordinates;
    store(residual, first, axes ? transformBack(scratch, axes, end.force) : end.force);
    store(residual, first + 3, axes ? transformBack(scratch, axes, end.moment) : end.moment);
  }

  addTangent(): void {
    // Its Jacobian is constant.
  }
}

/** The Jacobian of a frame that depends on other frames and on freedoms, by the chain rule. */
export class Dependence {
  /** Six numbers for each DOF of each base, then for each freedom: the motion of the frame that it causes. */
  readonly local: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly baseColumns: Int32Array[];
  private readonly freedomColumns: Int32Array;

  constructor(
    private readonly end: Frame,
    private readonly bases: readonly Frame[],
    private readonly freedoms: readonly Freedom[],
    { info }: Coordinates,
  ) {
    const all = [...bases.flatMap(({ columns }) => columns), ...freedoms.map(({ coordinate }) => coordinate)];
    const columns = [...new Set(all)].filter((coordinate) => info[coordinate].support !== 'fixed');
    this.local = new Float64Array(36 * bases.length + 6 * freedoms.length);
    this.jacobian = end.jacobian = new Float64Array(6 * columns.length);
    end.columns = columns;
    this.baseColumns = bases.map((base) => Int32Array.from(base.columns, (coordinate) => columns.indexOf(coordinate)));
    this.freedomColumns = Int32Array.from(freedoms, ({ coordinate }) => columns.indexOf(coordinate));
  }

  /** The work that the frame's residual does in one local column. */
  work(column: number): number {
    const { force, moment } = this.end;
    const { local } = this;
    const at = 6 * column;
    return (
      local[at] * force[0] +
      local[at + 1] * force[1] +
      local[at + 2] * force[2] +
      local[at + 3] * moment[0] +
      local[at + 4] * moment[1] +
      local[at + 5] * moment[2]
    );
  }

  transmit(): void {
    let column = 0;
    for (const { force, moment } of this.bases) {
      for (let k = 0; k < 3; k++) {
        force[k] += this.work(column + k);
        moment[k] += this.work(column + 3 + k);
      }
      column += 6;
    }
    for (const freedom of this.freedoms) freedom.load += this.work(column++);
  }

  private addColumn(target: number, column: number, factor: number): void {
    if (target < 0 || factor === 0) return;
    for (let i = 0; i < 6; i++) this.jacobian[6 * target + i] += factor * this.local[6 * column + i];
  }

  updateJacobian(): void {
    const { bases, freedoms } = this;
    this.jacobian.fill(0);
    for (let b = 0; b < bases.length; b++) {
      const { jacobian } = bases[b];
      const targets = this.baseColumns[b];
      for (let c = 0; c < targets.length; c++) {
        if (jacobian) for (let k = 0; k < 6; k++) this.addColumn(targets[c], 6 * b + k, jacobian[6 * c + k]);
        else this.addColumn(targets[c], 6 * b + c, 1);
      }
    }
    for (let f = 0; f < freedoms.length; f++)
      this.addColumn(this.freedomColumns[f], 6 * bases.length + f, freedoms[f].factor);
  }
}
