import { AnalysisError } from '../base/errors';
import { Workspace } from './workspace';

export interface Eigensystem {
  /** Descending. */
  values: Float64Array;
  /** Row k is the unit vector of `values[k]`. */
  vectors: Float64Array;
}

/** All eigenpairs of a symmetric row-major matrix, of which the upper triangle is read. */
export function symmetricEigensystem(matrix: Float64Array, n: number): Eigensystem {
  return Workspace.borrow((workspace) => {
    const [values, rows] = [n, n * n].map((count) => workspace.reals(workspace.allocate(8 * count), count));
    if (!workspace.kernels.solveEigenproblem(workspace.store(matrix), n, values.byteOffset, rows.byteOffset)) {
      throw new AnalysisError(
        'An eigenvalue problem did not converge. Check for a stiffness or mass that is not a finite number.',
      );
    }
    const order = Array.from(values.keys()).sort((i, j) => values[j] - values[i]);
    const vectors = new Float64Array(n * n);
    order.forEach((from, to) => vectors.set(rows.subarray(from * n, from * n + n), to * n));
    return { values: Float64Array.from(order, (i) => values[i]), vectors };
  });
}
