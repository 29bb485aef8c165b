import { InputError } from '../../base/errors';
import { combined, innerProducts, oneColumn, orthonormalColumns, type Columns } from '../../linalg/columns';
import { multiplySymmetric, type SymmetricMatrix } from '../../linalg/sparse';
import { DEPENDENT } from './null-space';

/** The share of a load that may be out of balance by round-off. */
const UNBALANCED = 1e-7;

/** The free motions of a structure as its mass sees them. */
export class RigidInertia {
  /** Orthonormal in the mass matrix. */
  private readonly shapes: Columns;
  private readonly loads: Columns;

  constructor(
    mass: SymmetricMatrix,
    private readonly free: Columns,
  ) {
    const times = (columns: Columns): Columns => ({
      ...columns,
      values: multiplySymmetric(mass, columns.values, columns.count),
    });
    this.shapes = orthonormalColumns(free, DEPENDENT, times(free));
    this.loads = times(this.shapes);
  }

  /** The acceleration that a load gives, from the principal equations, and the load less its inertia forces. */
  relieve(load: Float64Array, file?: string): { acceleration: Float64Array; balanced: Float64Array } {
    const amplitudes = innerProducts(this.shapes, oneColumn(load));
    const inertia = combined(this.loads, amplitudes, 1).values;
    const balanced = load.map((value, i) => value - inertia[i]);
    const sizes = innerProducts(
      { ...this.free, values: this.free.values.map(Math.abs) },
      oneColumn(load.map((value, i) => Math.abs(value) + Math.abs(inertia[i]))),
    );
    const size = Math.max(...sizes);
    if (innerProducts(this.free, oneColumn(balanced)).some((left) => Math.abs(left) > UNBALANCED * size))
      throw new InputError(
        'The load drives a motion that has neither stiffness nor mass. Give the materials a density, or balance the load.',
        { file },
      );
    return { acceleration: combined(this.shapes, amplitudes, 1).values, balanced };
  }

  /** A displacement less its mean free motion. */
  inMeanAxes(displacement: Float64Array): Float64Array {
    const mean = combined(this.shapes, innerProducts(this.loads, oneColumn(displacement)), 1).values;
    return displacement.map((value, i) => value - mean[i]);
  }
}
