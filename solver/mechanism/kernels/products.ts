import { dotAt } from '../../linalg/arrays';
import type { Runtime } from './runtime';

/** Products of row-major matrices that lie in a mechanism's memory. Each adds a multiple of its result to `out`. */
export class Products {
  constructor(private readonly runtime: Runtime) {}

  /** Sets an array to zero. */
  clear(out: Float64Array): Float64Array {
    this.runtime.kernels.clearAll(out.byteOffset, out.length);
    return out;
  }

  /** matrix · x. `x` may be longer than a row. */
  apply(out: Float64Array, matrix: Float64Array, x: Float64Array, factor = 1): Float64Array {
    const inner = matrix.length / out.length;
    this.runtime.kernels.addRowProducts(out.byteOffset, matrix.byteOffset, x.byteOffset, out.length, inner, factor);
    return out;
  }

  /** matrixᵀ · x. */
  applyTransposed(out: Float64Array, matrix: Float64Array, x: Float64Array, factor = 1): Float64Array {
    return this.multiply(out, x, matrix, x.length, factor);
  }

  /** a · b, where `b` has `inner` rows. */
  multiply(
    out: Float64Array,
    a: Float64Array,
    b: Float64Array,
    inner: number,
    factor = 1,
    isTransposed = false,
  ): Float64Array {
    const { addProduct } = this.runtime.kernels;
    addProduct(
      out.byteOffset,
      a.byteOffset,
      b.byteOffset,
      a.length / inner,
      inner,
      b.length / inner,
      +isTransposed,
      factor,
    );
    return out;
  }

  /** aᵀ · b, where both have `inner` rows. */
  multiplyTransposed(out: Float64Array, a: Float64Array, b: Float64Array, inner: number, factor = 1): Float64Array {
    return this.multiply(out, a, b, inner, factor, true);
  }
}

/** xᵀ A x, of an x that lies in the mechanism's memory. */
export type QuadraticForm = (x: Float64Array) => number;

export function quadraticForm(runtime: Runtime, matrix: Float64Array): QuadraticForm {
  const products = new Products(runtime);
  const [own, image] = [runtime.copyOf(matrix), runtime.doubles(Math.round(Math.sqrt(matrix.length)))];
  return (x) => dotAt(products.apply(products.clear(image), own, x), 0, x);
}
