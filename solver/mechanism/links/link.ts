import type { Coordinates, Freedom } from '../core/coordinates';
import type { Frame } from '../core/frame';

/** Gives a frame its motion from the coordinates, the roots and the frames placed before it. */
export interface Link {
  readonly end: Frame;
  updateMotion(): void;
  /** Hands the residual of its frame on to the coordinates and frames that carry it. */
  transmit(): void;
  /** Updates its frame's Jacobian, and adds the stiffness that comes from the turning of the load it carries. */
  addTangent(values: Float64Array, geometric: number): void;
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
    { info, runtime }: Coordinates,
  ) {
    const all = [...bases.flatMap(({ columns }) => columns), ...freedoms.map(({ coordinate }) => coordinate)];
    const columns = [...new Set(all)].filter((coordinate) => info[coordinate].support !== 'fixed');
    this.local = new Float64Array(36 * bases.length + 6 * freedoms.length);
    this.jacobian = end.jacobian = runtime.doubles(6 * columns.length);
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
