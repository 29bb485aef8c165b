import { Matrix } from 'ml-matrix';
import type { Element } from '../../control/element';
import type { Snapshot } from '../../mechanism/core/state-store';
import type { System } from '../../mechanism/system';
import type { Simulation } from '../stepping/simulation';
import { tangentFactors } from '../stepping/system-solver';

/** Free of units. Round-off and curvature then both err by about 1e-10. */
const DISTURBANCE = 1e-6;

/** Derivatives of the residual, of what the sensors read, and of the signals that are watched; a column a variable. */
export interface Partials {
  residual: Matrix;
  readings: Matrix;
  signals: Matrix;
}

interface Variable {
  size: number;
  change(by: number): void;
}

/** Differentiates a mechanism at its present state. Sources that are overridden count as independent variables. */
export class Prober {
  private readonly system: System;
  private readonly snapshot: Snapshot;

  constructor(
    private readonly simulation: Simulation,
    /** The coordinates that can move. */
    private readonly free: number[],
    private readonly sensors: Element[],
    private readonly watched: (() => number)[],
  ) {
    this.system = simulation.system;
    this.snapshot = this.system.store.snapshot();
    this.snapshot.save();
  }

  private evaluate(): number[] {
    const { signals, coordinates } = this.system;
    signals.update(this.simulation.time);
    this.simulation.evaluate();
    return [
      ...this.free.map((i) => coordinates.residual[i]),
      ...this.sensors.map((sensor) => sensor.output(signals.values)),
      ...this.watched.map((read) => read()),
    ];
  }

  private differentiate(variables: Variable[], prepare?: () => void): Partials {
    const columns = variables.map(({ size, change }) => {
      const [ahead, behind] = [size, -size].map((by) => {
        prepare?.();
        change(by);
        const values = this.evaluate();
        change(0);
        this.snapshot.restore();
        return values;
      });
      return ahead.map((value, i) => (value - behind[i]) / (2 * size));
    });
    let first = 0;
    const [residual, readings, signals] = [this.free, this.sensors, this.watched].map(({ length }) => {
      const block = matrixOf(length, columns.length, (i, j) => columns[j][first + i]);
      first += length;
      return block;
    });
    return { residual, readings, signals };
  }

  private entries(array: Float64Array, share: number): Variable[] {
    const { weights } = this.system.coordinates;
    return this.free.map((i) => {
      const base = array[i];
      return { size: share * (1 / weights[i] + Math.abs(base)), change: (by) => (array[i] = base + by) };
    });
  }

  private stop(): void {
    this.system.coordinates.velocity.fill(0);
    this.system.coordinates.acceleration.fill(0);
  }

  /**
   * Differences of stiff elastic forces would bury the soft motions in round-off. So the stiffness at rest is the
   * engine's tangent, and differences give only what the motion adds to it.
   */
  byPosition(): Partials {
    const { system, free } = this;
    const variables = this.entries(system.coordinates.increment, DISTURBANCE);
    const partials = this.differentiate(variables);
    partials.residual.sub(this.differentiate(variables, () => this.stop()).residual);
    this.stop();
    this.evaluate();
    const values = new Float64Array(system.pattern.valueCount);
    system.assemble(values, tangentFactors({ stiffness: 1, geometric: 1 }));
    this.snapshot.restore();
    free.forEach((coordinate, j) => {
      const unit = new Float64Array(system.coordinates.count);
      const column = unit.slice();
      unit[coordinate] = 1;
      system.pattern.addProduct(column, values, unit);
      free.forEach((row, i) => partials.residual.set(i, j, partials.residual.get(i, j) + column[row]));
    });
    return partials;
  }

  byVelocity(): Partials {
    return this.differentiate(this.entries(this.system.coordinates.velocity, DISTURBANCE));
  }

  /** The residual is linear in the accelerations, so a large disturbance is the most accurate. */
  byAcceleration(): Partials {
    return this.differentiate(this.entries(this.system.coordinates.acceleration, 1));
  }

  /** By the force in each active condition of a closed loop. Its residual is the transpose of their Jacobian. */
  byLoopForce(): Partials {
    const variables = this.system.welds.flatMap(({ active, multipliers }) =>
      [...multipliers].flatMap((base, k) =>
        active[k] ? [{ size: 1 + Math.abs(base), change: (by: number) => (multipliers[k] = base + by) }] : [],
      ),
    );
    return this.differentiate(variables);
  }

  bySources(ids: string[]): Partials {
    const { signals } = this.system;
    this.evaluate();
    const variables = ids.map((id): Variable => {
      const base = signals.signal({ source: id }).value;
      return { size: DISTURBANCE * (1 + Math.abs(base)), change: (by) => signals.override(id, base + by) };
    });
    return this.differentiate(variables);
  }
}

export function matrixOf(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
  const matrix = new Matrix(rows, columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) matrix.set(i, j, entry(i, j));
  return matrix;
}
