/**
 * A small rigid piece of an element's material. An element's mass matrix and its inertia invariants are both sums over
 * such points, so they cannot disagree.
 */
export interface InertiaPoint {
  mass: number;
  /** ∫ρ r rᵀ dV about the point, 3 x 3. */
  secondMoment: ArrayLike<number>;
  /** Six rows that give the point's translation and rotation from the element's DOFs. */
  motion: Float64Array;
}

const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** The second moment tr(J)/2·I − J of the material whose rotary inertia is J. */
export function secondMomentOf(inertia: ArrayLike<number>): number[] {
  const half = (inertia[0] + inertia[4] + inertia[8]) / 2;
  return IDENTITY.map((one, k) => one * half - inertia[k]);
}

/** The rotary inertia tr(S)·I − S of the material whose second moment is S. */
export function rotaryInertiaOf(secondMoment: ArrayLike<number>): number[] {
  const trace = secondMoment[0] + secondMoment[4] + secondMoment[8];
  return IDENTITY.map((one, k) => one * trace - secondMoment[k]);
}

/** Adds factor · (row i)ᵀ (row j) of `motion` to `target`. */
function addRowProduct(target: Float64Array, motion: Float64Array, i: number, j: number, factor: number): void {
  if (factor === 0) return;
  const size = motion.length / 6;
  for (let p = 0; p < size; p++) {
    const left = factor * motion[i * size + p];
    if (left !== 0) for (let q = 0; q < size; q++) target[p * size + q] += left * motion[j * size + q];
  }
}

export function massOfPoints(points: InertiaPoint[], size: number): Float64Array {
  const matrix = new Float64Array(size * size);
  for (const { mass, secondMoment, motion } of points) {
    const inertia = rotaryInertiaOf(secondMoment);
    for (let i = 0; i < 3; i++) {
      addRowProduct(matrix, motion, i, i, mass);
      for (let j = 0; j < 3; j++) addRowProduct(matrix, motion, 3 + i, 3 + j, inertia[3 * i + j]);
    }
  }
  return matrix;
}

/** The nine matrices ∫ρ Φaᵀ Φb dV, laid out as in `Superelement`. */
export function invariantsOfPoints(points: InertiaPoint[], size: number): Float64Array {
  const invariants = new Float64Array(9 * size * size);
  for (let ab = 0; ab < 9; ab++) {
    const target = invariants.subarray(ab * size * size, (ab + 1) * size * size);
    const [a, b] = [Math.floor(ab / 3), ab % 3];
    // (θ × r)a = θ[a1] r[a2] − θ[a2] r[a1]
    const [a1, a2, b1, b2] = [(a + 1) % 3, (a + 2) % 3, (b + 1) % 3, (b + 2) % 3];
    for (const { mass, secondMoment, motion } of points) {
      addRowProduct(target, motion, a, b, mass);
      addRowProduct(target, motion, 3 + a1, 3 + b1, secondMoment[3 * a2 + b2]);
      addRowProduct(target, motion, 3 + a1, 3 + b2, -secondMoment[3 * a2 + b1]);
      addRowProduct(target, motion, 3 + a2, 3 + b1, -secondMoment[3 * a1 + b2]);
      addRowProduct(target, motion, 3 + a2, 3 + b2, secondMoment[3 * a1 + b1]);
    }
  }
  return invariants;
}
