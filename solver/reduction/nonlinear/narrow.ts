import { congruent, matrixProduct, symmetricPart, tabulate, transposed } from '../../linalg/small-matrix';
import { stack } from '../../fe/dense';
import type { Superelement } from '../superelement';
import { selectDerivatives } from './selection';
import type { NonlinearTerms } from './terms';

export type NonlinearPart = Superelement & { nonlinear: NonlinearTerms };

/**
 * The same part with fewer of its modal derivatives as coordinates: the `most` that `weights` ranks highest. The others
 * are condensed into the force tensors. It needs no mesh, so each run can choose anew from one cached reduction.
 */
export function narrowDerivatives(part: NonlinearPart, weights: Float64Array, most: number): NonlinearPart {
  const { size: n, nonlinear: terms } = part;
  const [m, pairs] = [terms.derivativeCount, weights.length];
  const [first, features] = [n - m, terms.shifts.length / n];
  const corner = (matrix: Float64Array): Float64Array => tabulate(m, m, (i, j) => matrix[(first + i) * n + first + j]);
  const [stiffness, mass] = [corner(part.stiffness), corner(part.mass)];
  // The static response of the derivatives to each product. Their stiffness is diagonal.
  const responses = tabulate(m, pairs, (i, pair) => -terms.coupling[pair * n + first + i] / stiffness[i * (m + 1)]);
  const matrices = { stiffness: congruent(stiffness, responses, m, pairs), mass: congruent(mass, responses, m, pairs) };
  const { count, combinations, eigenvalues } = selectDerivatives(matrices, weights, most);
  const kept = matrixProduct(responses, combinations, m, pairs, count);
  const duals = tabulate(count, m, (k, i) => (kept[i * count + k] * stiffness[i * (m + 1)]) / eigenvalues[k]);
  const taken = matrixProduct(kept, matrixProduct(duals, responses, count, m, pairs), m, count, pairs);

  // The old coordinates are T times the new, and Θ times the products.
  const size = first + count;
  const t = tabulate(n, size, (i, j) =>
    i < first || j < first ? Number(i === j && i < first) : kept[(i - first) * count + j - first],
  );
  const θ = tabulate(n, pairs, (i, pair) =>
    i < first ? 0 : responses[(i - first) * pairs + pair] - taken[(i - first) * pairs + pair],
  );
  const onNew = (rows: Float64Array): Float64Array => matrixProduct(rows, t, rows.length / n, n, size);
  const square = (matrix: Float64Array): Float64Array => congruent(matrix, t, n, size);
  const unbalanced = matrixProduct(transposed(θ, n, pairs), part.stiffness, pairs, n, n).map(
    (value, at) => value + terms.coupling[at],
  );
  const relief = matrixProduct(
    unbalanced.map((value, at) => value + terms.coupling[at]),
    θ,
    pairs,
    n,
    pairs,
  );
  const invariants = Array.from({ length: 9 }, (_, ab) =>
    square(part.inertiaInvariants.subarray(ab * n * n, (ab + 1) * n * n)),
  );
  return {
    ...part,
    size,
    modeCount: part.modeCount - m + count,
    stiffness: square(part.stiffness),
    mass: square(part.mass),
    inertiaInvariants: stack(invariants),
    loadCases: new Map([...part.loadCases].map(([id, forces]) => [id, onNew(forces)])),
    nonlinear: {
      shapeCount: terms.shapeCount,
      derivativeCount: count,
      conditions: onNew(terms.conditions),
      amplitudes: onNew(terms.amplitudes),
      followerAmplitudes: matrixProduct(terms.amplitudes, θ, terms.shapeCount + 3, n, pairs).map(
        (value, at) => value + terms.followerAmplitudes[at],
      ),
      coupling: onNew(unbalanced),
      quartic: symmetricPart(
        terms.quartic.map((value, at) => value + relief[at]),
        pairs,
      ),
      distortion: terms.distortion,
      unfollowed: terms.unfollowed,
      regionTurns: terms.regionTurns,
      shifts: stack([
        terms.shifts.subarray(0, first * features),
        matrixProduct(duals, terms.shifts.subarray(first * features), count, m, features),
      ]),
      candidates: tabulate(m, count + pairs, (i, j) =>
        j < count ? kept[i * count + j] : θ[(first + i) * pairs + j - count],
      ),
    },
  };
}
